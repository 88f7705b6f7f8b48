find_package(Python3 3.9 REQUIRED)
add_executable(compare_scanning scanning.c)
target_link_libraries(compare_scanning PRIVATE ccbsim_core)
add_executable(sweep sweep.c)
target_link_libraries(sweep PRIVATE ccbsim_core)
add_executable(from_memory from_memory.c)
target_link_libraries(from_memory PRIVATE ccbsim_core)

file(GLOB suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
if(CCBSIM_SANITIZE)
    list(REMOVE_ITEM suites test_benches.py test_design.py test_cosim.py test_hdl.py
         test_hdl_verdicts.py test_install.py test_python.py)
endif()
foreach(suite ${suites})
    string(REGEX REPLACE "test_(.*).py" "\\1" name ${suite})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${suite}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    # A suite that needs the third-party files skips whole, and says so, where they are absent.
    set_tests_properties(${name} PROPERTIES TIMEOUT 900 SKIP_REGULAR_EXPRESSION "OK \\(skipped"
        ENVIRONMENT "CCBSIM_BUILD=${PROJECT_BINARY_DIR};CCBSIM_SANITIZE=${CCBSIM_SANITIZE};LSAN_OPTIONS=print_suppressions=0:suppressions=${CMAKE_CURRENT_SOURCE_DIR}/foreign_leaks.txt")
endforeach()

add_test(NAME goldens COMMAND ccbsim_cli test ${PROJECT_SOURCE_DIR}/traces/cases --strict
                              --pictures ${CMAKE_CURRENT_BINARY_DIR})
