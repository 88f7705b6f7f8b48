set(CCBSIM_HDL_MODULE ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_DATADIR}/ccbsim/hdl/ccbsim_lcd.sv
    CACHE INTERNAL "")
add_custom_command(OUTPUT ${CCBSIM_HDL_MODULE}
    COMMAND ${CMAKE_COMMAND} -Dsource=${CMAKE_CURRENT_SOURCE_DIR}/ccbsim_lcd.sv
            -Doutput=${CCBSIM_HDL_MODULE} -P ${CMAKE_CURRENT_SOURCE_DIR}/flatten.cmake
    DEPENDS ccbsim_lcd.sv dpi.svh verilator.svh vpi.svh waking.svh waking_verilator.svh
            flatten.cmake VERBATIM)
add_custom_target(ccbsim_hdl_module DEPENDS ${CCBSIM_HDL_MODULE})

find_package(Threads REQUIRED)
add_library(ccbsim_instance OBJECT instance.c pins.c plusargs.c registry.c shutdown.c)
target_link_libraries(ccbsim_instance PUBLIC ccbsim_core Threads::Threads)
# Its signal handlers must outlast a simulator's dlclose().
target_link_options(ccbsim_instance INTERFACE LINKER:-z,nodelete)
add_dependencies(ccbsim_instance ccbsim_hdl_module)

add_library(ccbsim_dpi SHARED dpi.c)
target_link_libraries(ccbsim_dpi PRIVATE ccbsim_instance ccbsim_graphics_load)
set_target_properties(ccbsim_dpi PROPERTIES OUTPUT_NAME ccbsim-dpi)

find_path(VPI_INCLUDE_DIR vpi_user.h PATH_SUFFIXES iverilog)
if(VPI_INCLUDE_DIR)
    add_library(ccbsim_vpi MODULE vpi.c)
    target_include_directories(ccbsim_vpi SYSTEM PRIVATE ${VPI_INCLUDE_DIR})
    target_link_libraries(ccbsim_vpi PRIVATE ccbsim_instance ccbsim_graphics_load)
    set_target_properties(ccbsim_vpi PROPERTIES PREFIX "" OUTPUT_NAME ccbsim SUFFIX .vpi
                          LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${modules_dir}")
else()
    message(STATUS "Building without the Icarus Verilog binding: it needs iverilog")
endif()
