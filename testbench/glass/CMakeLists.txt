foreach(tool list_figures panel_as_svg sample_darkness edit_panel)
    add_executable(${tool} ${tool}.c)
    target_link_libraries(${tool} PRIVATE ccbsim_core)
endforeach()

if(TARGET ccbsim_render)
    add_executable(test_buttons buttons.c)
    target_link_libraries(test_buttons PRIVATE rig ccbsim_render)
    target_compile_definitions(test_buttons PRIVATE FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}")
    add_test(NAME buttons COMMAND test_buttons)
    set_tests_properties(buttons PROPERTIES
        ENVIRONMENT LSAN_OPTIONS=suppressions=${PROJECT_SOURCE_DIR}/testbench/cli/foreign_leaks.txt)
endif()
