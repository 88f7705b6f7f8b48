# The converter between FST and VCD, round GTKWave's own reader and writer, which Verilator ships.
find_path(FST_SOURCE_DIR fstapi.c
          HINTS ENV VERILATOR_ROOT PATH_SUFFIXES include/gtkwave share/verilator/include/gtkwave
          PATHS ${CMAKE_SYSTEM_PREFIX_PATH} DOC "The folder with GTKWave's fstapi.c")
option(CCBSIM_FST "Read and write FST, if GTKWave's code for it is found" ON)
if(NOT CCBSIM_FST OR NOT FST_SOURCE_DIR)
    message(STATUS "Building without FST: it needs verilator, which ships GTKWave's code for it")
    return()
endif()

add_library(gtkwave_fst OBJECT
            ${FST_SOURCE_DIR}/fstapi.c ${FST_SOURCE_DIR}/fastlz.c ${FST_SOURCE_DIR}/lz4.c)
target_include_directories(gtkwave_fst SYSTEM PUBLIC ${FST_SOURCE_DIR})
target_link_libraries(gtkwave_fst PRIVATE PkgConfig::FILES)
target_compile_definitions(gtkwave_fst PRIVATE _DEFAULT_SOURCE FST_CONFIG_INCLUDE="fst_config.h"
                           calloc=fst_calloc uncompress=fst_uncompress)
# It is not ours to warn about, and it reads unaligned words on purpose.
target_compile_options(gtkwave_fst PRIVATE -w -fno-sanitize=all -fno-strict-aliasing)
set_target_properties(gtkwave_fst PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

add_executable(ccbsim_fst main.c from_fst.c to_fst.c give_up.c substitutes.c)
target_link_libraries(ccbsim_fst PRIVATE gtkwave_fst ccbsim_core)
set_target_properties(ccbsim_fst PROPERTIES OUTPUT_NAME ccbsim-fst
                      RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${modules_dir}")
add_dependencies(ccbsim_cli ccbsim_fst)
install(TARGETS ccbsim_fst DESTINATION ${modules_dir})
