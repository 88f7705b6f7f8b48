pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

add_library(rig STATIC rig.c sheets.c)
target_link_libraries(rig PUBLIC PkgConfig::CMOCKA m)

# The datasheet tests see only the shared library, as a user's program would.
foreach(name control_tables waveforms bus keys skipping glass)
    add_executable(test_${name} ${name}.c)
    target_link_libraries(test_${name} PRIVATE rig $<IF:$<STREQUAL:${name},glass>,ccbsim_core,ccbsim>)
    add_test(NAME ${name} COMMAND test_${name})
endforeach()

add_executable(test_receiver receiver.c)
target_link_libraries(test_receiver PRIVATE PkgConfig::CMOCKA ccbsim_core)
add_test(NAME receiver COMMAND test_receiver)

target_compile_definitions(test_glass PRIVATE EXAMPLES="${PROJECT_SOURCE_DIR}/traces/examples")

get_property(suites DIRECTORY PROPERTY TESTS)
set_tests_properties(${suites} PROPERTIES LABELS unit)
