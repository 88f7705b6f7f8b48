# The npm package and the page, which scripts/web builds. Without them, these skip.
find_package(Python3 3.9 REQUIRED)
set(environment CCBSIM_BUILD=${PROJECT_BINARY_DIR} CCBSIM_ROOT=${PROJECT_SOURCE_DIR}
                PYTHONPATH=${PROJECT_SOURCE_DIR}/testbench/cli)

add_test(NAME web_package COMMAND Python3::Interpreter -B -m unittest test_package.py
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(web_package PROPERTIES TIMEOUT 1800 ENVIRONMENT "${environment}"
                     SKIP_REGULAR_EXPRESSION "OK \\(skipped")

foreach(browser chromium firefox)
    add_test(NAME web_${browser} COMMAND node ${PROJECT_BINARY_DIR}/node/out/tests/page.test.js)
    set_tests_properties(web_${browser} PROPERTIES TIMEOUT 1800 SKIP_REGULAR_EXPRESSION "OK \\(skipped"
                         ENVIRONMENT "${environment};CCBSIM_BROWSER=${browser}")
endforeach()
