add_subdirectory(mcu)
add_subdirectory(bench)
