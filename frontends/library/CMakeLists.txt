# libccbsim-board: what the public library cannot do with libc alone.
add_library(ccbsim_board SHARED calls.c files.c master.c questions.c)
target_link_libraries(ccbsim_board PUBLIC ccbsim PRIVATE ccbsim_graphics_load)
set_target_properties(ccbsim_board PROPERTIES OUTPUT_NAME ccbsim-board EXPORT_NAME board
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} INSTALL_RPATH "$ORIGIN")
add_library(ccbsim::board ALIAS ccbsim_board)
