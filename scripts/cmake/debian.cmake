# The Debian packages: one for each component, so that the heavy libraries come only if asked for.
set(CCBSIM_MAINTAINER "ccbsim contributors <ccbsim@example.org>" CACHE STRING
    "Who answers for the Debian packages")

# debian_package(COMPONENT NAME SUMMARY TEXT [OURS packages] [DEPENDS ...] [SUGGESTS ...])
function(debian_package component name summary text)
    cmake_parse_arguments(PARSE_ARGV 4 arg "" "" "OURS;DEPENDS;SUGGESTS")
    list(TRANSFORM arg_OURS APPEND " (= ${PROJECT_VERSION})")
    string(REPLACE ";" ", " depends "${arg_OURS};${arg_DEPENDS}")
    string(REGEX REPLACE "^, |, $" "" depends "${depends}")
    string(REPLACE ";" ", " suggests "${arg_SUGGESTS}")
    string(TOUPPER "CPACK_DEBIAN_${component}" key)
    set(${key}_PACKAGE_NAME ${name} PARENT_SCOPE)
    set(${key}_PACKAGE_DEPENDS "${depends}" PARENT_SCOPE)
    set(${key}_PACKAGE_SUGGESTS "${suggests}" PARENT_SCOPE)
    set(${key}_DESCRIPTION "${summary}\n${about}\n\n${text}" PARENT_SCOPE)
    if(NOT name STREQUAL ccbsim)
        # Release 1.0.0 had every file in one package.
        set(${key}_PACKAGE_BREAKS "ccbsim (<< 1.1.0)" PARENT_SCOPE)
        set(${key}_PACKAGE_REPLACES "ccbsim (<< 1.1.0)" PARENT_SCOPE)
    endif()
    set(CPACK_CCBSIM_NAME_${component} ${name} PARENT_SCOPE)
endfunction()

set(triggers ${PROJECT_BINARY_DIR}/debian/triggers)
file(WRITE ${triggers} "activate-noawait ldconfig\n")

# What dpkg must know of a package with a shared library.
function(debian_library component library)
    set(folder ${PROJECT_BINARY_DIR}/debian/${component})
    file(WRITE ${folder}/shlibs
         "${library} ${PROJECT_VERSION_MAJOR} ${CPACK_CCBSIM_NAME_${component}} (>= ${PROJECT_VERSION})\n")
    string(TOUPPER "CPACK_DEBIAN_${component}" key)
    set(${key}_PACKAGE_CONTROL_EXTRA "${triggers};${folder}/shlibs" PARENT_SCOPE)
    set(${key}_PACKAGE_SECTION libs PARENT_SCOPE)
endfunction()

# libzip is loaded on demand, so dpkg-shlibdeps cannot see it.
execute_process(COMMAND dpkg-query -S ${ZIP_SONAME} OUTPUT_VARIABLE zip_owner ERROR_QUIET)
string(REGEX MATCH "^[^:]+" libzip "${zip_owner}")
set(library libccbsim${PROJECT_VERSION_MAJOR})
set(board libccbsim-board${PROJECT_VERSION_MAJOR})

set(about "ccbsim simulates the Sanyo/onsemi LCD drivers on the three-wire CCB bus,
such as the LC75897, LC75876 and LC75847.")
debian_package(program ccbsim "simulator of LCD drivers on the CCB bus"
    "This package has the command line, the examples and the manual."
    DEPENDS ${libzip} SUGGESTS ccbsim-graphics ccbsim-avr ccbsim-film ccbsim-hdl gtkwave)
debian_package(graphics ccbsim-graphics "simulator of CCB LCD drivers: pictures and the window"
    "This package draws the glass, as a PNG, as a GIF or in a window."
    DEPENDS fonts-dejavu-core)
debian_package(avr ccbsim-avr "simulator of CCB LCD drivers: AVR core"
    "This package runs Arduino sketches and other AVR firmware."
    OURS ccbsim SUGGESTS arduino-builder arduino-core-avr)
debian_package(film ccbsim-film "simulator of CCB LCD drivers: reader of films"
    "This package maps the segments of real glass from a film of it."
    OURS ccbsim)
debian_package(hdl ccbsim-hdl "simulator of CCB LCD drivers: SystemVerilog module"
    "This package puts a driver in a test bench under Verilator or Icarus."
    SUGGESTS verilator iverilog ccbsim-graphics)
debian_package(library ${library} "simulator of CCB LCD drivers: library of chips"
    "This package has the models of the chips, as a shared library.")
debian_package(board ${board} "simulator of CCB LCD drivers: library of panels"
    "This package adds panels, a bus master and dumps to the library of chips."
    OURS ${library} SUGGESTS ccbsim-graphics)
debian_package(dev libccbsim-dev "simulator of CCB LCD drivers: development files"
    "This package has the headers, and the files for pkg-config and CMake."
    OURS ${library} ${board})
debian_package(python python3-ccbsim "simulator of CCB LCD drivers: Python module"
    "This package gives a simulated driver to tests in pytest or cocotb."
    OURS ${board} DEPENDS "python3:any (>= 3.10)" SUGGESTS ccbsim-graphics)
debian_library(library libccbsim)
debian_library(board libccbsim-board)
set(CPACK_DEBIAN_HDL_PACKAGE_CONTROL_EXTRA ${triggers})
set(CPACK_DEBIAN_DEV_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_PYTHON_PACKAGE_SECTION python)
set(CPACK_DEBIAN_PYTHON_PACKAGE_ARCHITECTURE all)

set(CPACK_GENERATOR DEB)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_PACKAGE_CONTACT "${CCBSIM_MAINTAINER}")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS ${CMAKE_LIBRARY_OUTPUT_DIRECTORY})

set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/debian_documents.cmake)
set(CPACK_CCBSIM_NOTICES ${notices})
include(CPack)
