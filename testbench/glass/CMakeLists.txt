foreach(tool sample_darkness rebind_shape)
    add_executable(${tool} ${tool}.c)
    target_link_libraries(${tool} PRIVATE ccbsim_core)
endforeach()
