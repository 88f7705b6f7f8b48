# The engine and the AVR core as WebAssembly. scripts/web fetches the libraries and runs this.
include(libraries.cmake)
set(CMAKE_EXECUTABLE_SUFFIX .wasm)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# Node 18 has all of these, and so has every browser that can show the page.
set(features simd128 bulk-memory sign-ext nontrapping-fptoint)
list(TRANSFORM features PREPEND -m)
add_compile_options(${features} -Wno-enum-float-conversion)
# Standalone, so that there is no generated JavaScript: runtime/ gives the modules their imports.
# Emscripten would take those for undefined symbols, so bundle/main.ts looks for such in its place.
add_link_options(-O2 -sSTANDALONE_WASM -sALLOW_MEMORY_GROWTH -sERROR_ON_UNDEFINED_SYMBOLS=0
                 -sWARN_ON_UNDEFINED_SYMBOLS=0)

# host/ stands in for the files that are left out here.
set(top ${PROJECT_SOURCE_DIR})
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${top}/models/*.c ${top}/sim/*.c ${top}/frontends/cli/*.c
     ${top}/frontends/sinks/*.c ${top}/frontends/film/patterns/*.c)
list(FILTER sources EXCLUDE REGEX
     "/(sim/host/(module|process|workspace)|cli/(map|map_report|test/workers)|sim/api)\\.c$")
file(GLOB own CONFIGURE_DEPENDS host/*.c engine/*.c)
add_executable(ccbsim_core ${sources} ${own})
include(${top}/sim/driver/embed.cmake)
set_target_properties(ccbsim_core PROPERTIES OUTPUT_NAME engine)
set_source_files_properties(${top}/frontends/cli/main.c PROPERTIES
    COMPILE_DEFINITIONS main=command_main COMPILE_OPTIONS -Wno-missing-prototypes)
target_compile_definitions(ccbsim_core PRIVATE CCBSIM_LIBZIP="libzip")
target_link_libraries(ccbsim_core PRIVATE cjson deflate expat zip zlib)
target_link_options(ccbsim_core PRIVATE --no-entry -sTOTAL_STACK=8MB -sINITIAL_MEMORY=32MB
                    -sEXPORTED_FUNCTIONS=_malloc,_free)

if(CCBSIM_AVR)
    file(GLOB sources CONFIGURE_DEPENDS ${top}/frontends/avr/*.c avr/*.c)
    add_executable(avr ${sources})
    target_link_libraries(avr PRIVATE simavr)
    target_link_options(avr PRIVATE -sTOTAL_STACK=256KB -sINITIAL_MEMORY=2MB
                        -sEXPORTED_FUNCTIONS=_main,_malloc)
    # The core waits for requests in the middle of an instruction, so its stack must be unwound.
    add_custom_command(TARGET avr POST_BUILD VERBATIM
        COMMAND wasm-opt -O3 --enable-simd --enable-bulk-memory --enable-sign-ext
                --enable-nontrapping-float-to-int --asyncify --pass-arg=asyncify-imports@host.receive
                $<TARGET_FILE:avr> -o $<TARGET_FILE:avr>)
else()
    file(REMOVE ${PROJECT_BINARY_DIR}/avr.wasm)
endif()
