add_library(ccbsim_graphics_load OBJECT graphics_load.c)
target_link_libraries(ccbsim_graphics_load PUBLIC ccbsim_core ${CMAKE_DL_LIBS})

file(GLOB sources CONFIGURE_DEPENDS cli/*.c)
add_executable(ccbsim_cli ${sources})
set_target_properties(ccbsim_cli PROPERTIES OUTPUT_NAME ccbsim)
target_link_libraries(ccbsim_cli PRIVATE ccbsim_graphics_load)
