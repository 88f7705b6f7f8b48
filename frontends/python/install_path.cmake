# Where Python looks in another folder under the prefix, as it does in /usr/local, a .pth file there
# leads it to the module.
execute_process(COMMAND python3 -c "import site; print(*site.getsitepackages(), site.getusersitepackages(), sep=';')"
                OUTPUT_VARIABLE folders OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}" ABSOLUTE)
list(FIND folders "${prefix}/${python_dir}" found)
foreach(folder ${folders})
    string(FIND "${folder}" "${prefix}/lib" place)
    if(found EQUAL -1 AND place EQUAL 0)
        file(RELATIVE_PATH path "${folder}" "${prefix}/${python_dir}")
        file(WRITE "$ENV{DESTDIR}${folder}/ccbsim.pth" "${path}\n")
        list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${folder}/ccbsim.pth")
        break()
    endif()
endforeach()
