# The Python module. It finds the libraries from its own place, so that is fixed.
set(CCBSIM_PYTHON_DIR lib/python3/dist-packages CACHE INTERNAL "")
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ccbsim/*.py ccbsim/py.typed)
foreach(source ${sources})
    configure_file(${source} ${PROJECT_BINARY_DIR}/${CCBSIM_PYTHON_DIR}/${source} COPYONLY)
endforeach()
install(FILES ${sources} DESTINATION ${CCBSIM_PYTHON_DIR}/ccbsim COMPONENT python)
install(CODE "set(python_dir ${CCBSIM_PYTHON_DIR})" COMPONENT python)
install(SCRIPT install_path.cmake COMPONENT python)
