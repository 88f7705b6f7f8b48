cmake_minimum_required(VERSION 3.18)
project(ccbsim VERSION 1.1.0 LANGUAGES C
        DESCRIPTION "Simulator of the Sanyo/onsemi LCD drivers on the CCB bus")

# Another project that fetches this one gets the library alone, which needs nothing but libc.
string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(CCBSIM_TOOLS "Build the ccbsim program and the HDL bindings" ${top_level})
option(CCBSIM_GRAPHICS "Build pictures and the window, if their libraries are found" ON)
option(CCBSIM_TESTS "Build the tests, the MCU test bench and the benchmarks" OFF)
option(CCBSIM_WERROR "Treat warnings as errors" OFF)
set(CCBSIM_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined")

if(top_level AND NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
if(NOT EMSCRIPTEN)
    set(CMAKE_POSITION_INDEPENDENT_CODE ON)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# The build tree has the shape of an installation, so the program finds its modules alike in both.
set(modules_dir "${CMAKE_INSTALL_LIBDIR}/ccbsim")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_BINDIR}")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_LIBDIR}")
file(RELATIVE_PATH bin_to_modules "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}/ccbsim")

include_directories("${PROJECT_SOURCE_DIR}" sim/include)
add_compile_definitions(_XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64 CCBSIM_VERSION="${PROJECT_VERSION}"
                        CCBSIM_BIN_TO_MODULES="${bin_to_modules}")
# No fused multiply-add: the same input must give the same bytes on every processor.
add_compile_options(-ffp-contract=off -fno-math-errno
    "$<$<COMPILE_LANGUAGE:C>:-Wall;-Wextra;-Wpedantic;-Wshadow;-Wconversion>"
    "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes;-Wundef;-Wvla;-Wcast-qual>"
    "$<$<COMPILE_LANGUAGE:C>:-Wno-missing-field-initializers>"
    "$<$<AND:$<COMPILE_LANGUAGE:C>,$<BOOL:${CCBSIM_WERROR}>>:-Werror>")
if(CMAKE_C_COMPILER_ID MATCHES Clang)
    add_compile_options(-Wno-enum-float-conversion) # in C, enum is the way to name an int
endif()
if(MINGW)
    add_compile_options(-Wno-float-conversion) # its own isnan() draws that warning
endif()
if(CCBSIM_SANITIZE)
    add_compile_options(-fsanitize=${CCBSIM_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${CCBSIM_SANITIZE})
endif()

if(EMSCRIPTEN AND top_level)
    add_subdirectory(frontends/web)
    return()
endif()
if(CCBSIM_TOOLS)
    find_package(PkgConfig REQUIRED)
endif()
add_subdirectory(models)
add_subdirectory(sim)
if(CCBSIM_TOOLS)
    add_subdirectory(frontends)
endif()
if(top_level)
    include(scripts/cmake/install.cmake)
endif()
if(CCBSIM_TESTS)
    enable_testing()
    add_subdirectory(testbench)
endif()
