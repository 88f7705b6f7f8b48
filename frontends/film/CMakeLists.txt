file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(ccbsim_mapping STATIC ${sources})
target_link_libraries(ccbsim_mapping PUBLIC ccbsim_core)
target_link_libraries(ccbsim_cli PRIVATE ccbsim_mapping)
