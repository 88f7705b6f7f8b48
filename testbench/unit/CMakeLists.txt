pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

add_library(rig STATIC rig.c sheets.c)
target_link_libraries(rig PUBLIC PkgConfig::CMOCKA m)

# The datasheet tests see only the shared library, as a user's program would.
foreach(name control_tables waveforms bus keys skipping glass)
    add_executable(test_${name} ${name}.c)
    target_link_libraries(test_${name} PRIVATE rig $<IF:$<STREQUAL:${name},glass>,ccbsim_core,ccbsim>)
    add_test(NAME ${name} COMMAND test_${name})
endforeach()

# These look inside it. They link only its objects, so that scripts/mutate has little to rebuild.
add_library(story STATIC story.c)
target_link_libraries(story PUBLIC rig)
foreach(name notation layout draft pinout dividers drive keyscan receiver crystal
             chip check_bus check_blocks check_shown check_state describe diagnostics)
    add_executable(test_${name} ${name}.c)
    target_link_libraries(test_${name} PRIVATE story ccbsim_models ccbsim_chip)
    add_test(NAME ${name} COMMAND test_${name})
endforeach()

target_compile_definitions(test_glass PRIVATE EXAMPLES="${PROJECT_SOURCE_DIR}/traces/examples")

get_property(suites DIRECTORY PROPERTY TESTS)
set_tests_properties(${suites} PROPERTIES LABELS unit)
