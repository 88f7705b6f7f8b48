# ccbsim-avr, the only thing here that is linked with libsimavr, which is under the GPL.
option(CCBSIM_AVR "Build the program that runs AVR firmware, if libsimavr is found" ON)
if(CCBSIM_AVR)
    pkg_check_modules(SIMAVR IMPORTED_TARGET GLOBAL simavr)
endif()
if(NOT CCBSIM_AVR OR NOT SIMAVR_FOUND)
    message(STATUS "Building without the AVR core: it needs libsimavr")
    return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(ccbsim_avr ${sources})
target_link_libraries(ccbsim_avr PRIVATE PkgConfig::SIMAVR)
set_target_properties(ccbsim_avr PROPERTIES OUTPUT_NAME ccbsim-avr
                      RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${modules_dir}")
add_dependencies(ccbsim_cli ccbsim_avr)
install(TARGETS ccbsim_avr DESTINATION ${modules_dir} COMPONENT avr)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/traces/sketches DESTINATION ${CMAKE_INSTALL_DATADIR}/ccbsim
        COMPONENT avr)
