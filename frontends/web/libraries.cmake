# The C libraries, from Debian's source packages. Their own builds would probe the system for minutes.
set(CCBSIM_SOURCES ${PROJECT_BINARY_DIR}/sources CACHE PATH "A folder for each source package")
option(CCBSIM_AVR "Build the module that runs AVR firmware, which is under the GPL" ON)
set(generated ${PROJECT_BINARY_DIR}/include)

# Leaves an unchanged file alone, so that nothing is compiled again.
function(generate name text)
    file(CONFIGURE OUTPUT ${generated}/${name} CONTENT "${text}" @ONLY)
endfunction()

function(add_foreign_library name folder)
    cmake_parse_arguments(PARSE_ARGV 2 arg "" "EXCLUDE" "FILES;INCLUDE")
    list(TRANSFORM arg_FILES PREPEND ${CCBSIM_SOURCES}/${folder}/)
    list(TRANSFORM arg_INCLUDE PREPEND ${CCBSIM_SOURCES}/${folder}/)
    file(GLOB sources ${arg_FILES})
    if(arg_EXCLUDE)
        list(FILTER sources EXCLUDE REGEX "/[^/]*(${arg_EXCLUDE})[^/]*$")
    endif()
    add_library(${name} STATIC ${sources})
    set_target_properties(${name} PROPERTIES COMPILE_OPTIONS -w C_EXTENSIONS ON)
    target_compile_definitions(${name} PRIVATE _GNU_SOURCE)
    target_include_directories(${name} SYSTEM PUBLIC ${generated} ${arg_INCLUDE})
endfunction()

add_foreign_library(cjson cjson FILES cJSON.c)
configure_file(${CCBSIM_SOURCES}/cjson/cJSON.h ${generated}/cjson/cJSON.h COPYONLY)
add_foreign_library(deflate libdeflate FILES lib/*.c INCLUDE .)
add_foreign_library(zlib zlib FILES *.c EXCLUDE "gz|infback" INCLUDE .)

generate(expat_config.h "#define BYTEORDER 1234\n#define XML_CONTEXT_BYTES 1024
#define XML_DTD 1\n#define XML_NS\n#define XML_GE 1\n#define XML_POOR_ENTROPY\n")
add_foreign_library(expat expat/expat FILES lib/xmlparse.c lib/xmlrole.c lib/xmltok.c INCLUDE lib)

# libzip only reads here, and is given its bytes.
set(types "#include <stdint.h>\n#define _Nullable\n#define _Nonnull\n")
foreach(bits 8 16 32 64)
    string(APPEND types "typedef int${bits}_t zip_int${bits}_t;\ntypedef uint${bits}_t zip_uint${bits}_t;\n"
           "#define ZIP_INT${bits}_MIN INT${bits}_MIN\n#define ZIP_INT${bits}_MAX INT${bits}_MAX\n"
           "#define ZIP_UINT${bits}_MAX UINT${bits}_MAX\n")
endforeach()
generate(zipconf.h "#pragma once\n#define LIBZIP_VERSION \"\"\n${types}")
set(features "#include \"zipconf.h\"\n#define SIZEOF_OFF_T 8\n#define SIZEOF_SIZE_T 4\n")
foreach(feature FILENO FSEEKO FTELLO SNPRINTF STRCASECMP STRDUP STDBOOL_H STRINGS_H UNISTD_H)
    string(APPEND features "#define HAVE_${feature}\n")
endforeach()
generate(config.h "${features}")

file(STRINGS ${CCBSIM_SOURCES}/libzip/lib/zip.h errors REGEX "^#define ZIP_ER_")
set(error_line "^[^/]*/\\* ([NSZ]) (.*) \\*/$")
list(TRANSFORM errors REPLACE ${error_line} "\"\\2\"," OUTPUT_VARIABLE words)
list(TRANSFORM errors REPLACE ${error_line} "\\1," OUTPUT_VARIABLE kinds)
string(CONCAT words ${words})
string(CONCAT kinds ${kinds})
generate(zip_errors.c "#include \"zipint.h\"
enum { N = ZIP_ET_NONE, S = ZIP_ET_SYS, Z = ZIP_ET_ZLIB };
const char *const _zip_err_str[] = {${words}};
const int _zip_err_type[] = {${kinds}};
const int _zip_nerr_str = sizeof _zip_err_type / sizeof(int);\n")
add_foreign_library(zip libzip/lib FILES *.c INCLUDE .
    EXCLUDE "bzip2|_xz|crypto|win32|_uwp|winzip|comment|_add\\.|_set_|_fdopen|rename|replace|delete")
target_sources(zip PRIVATE ${generated}/zip_errors.c)
target_link_libraries(zip PUBLIC zlib)

if(CCBSIM_AVR)
    file(GLOB cores ${CCBSIM_SOURCES}/simavr/simavr/cores/*.c)
    set(declarations "")
    set(kinds "")
    foreach(core ${cores})
        file(STRINGS ${core} kind REGEX "^avr_kind_t ")
        if(kind MATCHES "^avr_kind_t ([a-z0-9_]+)")
            string(APPEND declarations "extern avr_kind_t ${CMAKE_MATCH_1};\n")
            string(APPEND kinds "&${CMAKE_MATCH_1}, ")
        endif()
    endforeach()
    generate(sim_core_config.h "\n")
    generate(sim_core_decl.h "${declarations}avr_kind_t *avr_kind[] = {${kinds}NULL};\n")
    add_foreign_library(simavr simavr/simavr FILES sim/*.c cores/*.c INCLUDE sim cores
                        EXCLUDE "run_avr|sim_elf|sim_hex|sim_gdb")
    set_source_files_properties(${cores} PROPERTIES COMPILE_DEFINITIONS AVR_CORE=1)
    target_compile_options(simavr PRIVATE -idirafter /usr/lib/avr/include)
endif()
