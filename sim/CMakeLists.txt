# The library: a chip and its public interface.
file(GLOB chip_sources CONFIGURE_DEPENDS chip/*.c)
add_library(ccbsim_chip OBJECT ${chip_sources} base/format.c board/board.c api.c)
set(library_objects $<TARGET_OBJECTS:ccbsim_models> $<TARGET_OBJECTS:ccbsim_chip>)

add_library(ccbsim SHARED ${library_objects})
set_target_properties(ccbsim PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_link_libraries(ccbsim PRIVATE m)

# Hidden visibility means nothing in a DLL or an archive, so they are told the header's functions.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/ccbsim.h)
file(STRINGS include/ccbsim.h declarations REGEX "^[^t /].*ccbsim_[a-z_]+\\(")
string(REGEX MATCHALL "ccbsim_[a-z_]+\\(" public "${declarations}")
string(REGEX REPLACE "\\(;?" "\n" public "${public}")
file(GENERATE OUTPUT public.txt CONTENT "${public}")
if(WIN32)
    file(GENERATE OUTPUT ccbsim.def CONTENT "EXPORTS\n${public}")
    target_sources(ccbsim PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/ccbsim.def)
endif()
add_custom_command(OUTPUT joined.o
    COMMAND ${CMAKE_LINKER} -r -o joined.o ${library_objects}
    COMMAND ${CMAKE_OBJCOPY} --keep-global-symbols=public.txt joined.o
    DEPENDS ccbsim_models ccbsim_chip ${library_objects} COMMAND_EXPAND_LISTS VERBATIM)
add_library(ccbsim_static STATIC joined.o)
set_target_properties(ccbsim_static PROPERTIES OUTPUT_NAME ccbsim EXPORT_NAME static LINKER_LANGUAGE C)
target_link_libraries(ccbsim_static INTERFACE m)

foreach(library ccbsim ccbsim_static)
    target_include_directories(${library} INTERFACE
        $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()
add_library(ccbsim::ccbsim ALIAS ccbsim)
add_library(ccbsim::static ALIAS ccbsim_static)

# Everything else that the frontends share. It is internal, and never installed.
if(CCBSIM_TOOLS)
    pkg_check_modules(FILES REQUIRED IMPORTED_TARGET GLOBAL libcjson libdeflate zlib expat)
    pkg_check_modules(ZIP REQUIRED libzip)
    execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${ZIP_LINK_LIBRARIES} OUTPUT_VARIABLE zip_header)
    string(REGEX MATCH "SONAME +([^\n]+)" zip_soname "${zip_header}")
    set(ZIP_SONAME "${CMAKE_MATCH_1}" CACHE INTERNAL "")
    set_source_files_properties(capture/libzip.c PROPERTIES COMPILE_DEFINITIONS CCBSIM_LIBZIP="${ZIP_SONAME}")
    file(GLOB sources CONFIGURE_DEPENDS
         base/*.c board/*.c bus/*.c capture/*.c capture/csv/*.c compare/*.c design/*.c driver/*.c edit/*.c firmware/*.c host/*.c layout/*.c
         finder/*.c geometry/*.c panel/*.c picture/*.c report/*.c run/*.c script/*.c source/*.c text/*.c vcd/*.c)
    list(FILTER sources EXCLUDE REGEX "(base/format|board/board).c$")
    find_package(Threads REQUIRED)
    add_library(ccbsim_core STATIC ${sources} ${library_objects})
    include(driver/embed.cmake)
    target_link_libraries(ccbsim_core PUBLIC PkgConfig::FILES Threads::Threads m ${CMAKE_DL_LIBS})
    target_include_directories(ccbsim_core SYSTEM PRIVATE ${ZIP_INCLUDE_DIRS})
endif()
