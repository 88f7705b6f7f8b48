pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
add_executable(test_board board.c)
target_link_libraries(test_board PRIVATE ccbsim_board PkgConfig::CMOCKA)
target_compile_definitions(test_board PRIVATE EXAMPLES="${PROJECT_SOURCE_DIR}/traces/examples")
add_test(NAME board COMMAND test_board)

find_package(Threads REQUIRED)
add_executable(test_host host.c)
target_link_libraries(test_host PRIVATE ccbsim_board PkgConfig::CMOCKA Threads::Threads)
add_test(NAME host COMMAND test_host)
set_tests_properties(host PROPERTIES
    ENVIRONMENT LSAN_OPTIONS=suppressions=${PROJECT_SOURCE_DIR}/testbench/cli/foreign_leaks.txt)
