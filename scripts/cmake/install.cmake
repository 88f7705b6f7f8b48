# What `cmake --install` and `cpack` deliver. Everything finds its parts by relative paths.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/ccbsim)
set(data_dir ${CMAKE_INSTALL_DATADIR}/ccbsim)

install(TARGETS ccbsim ccbsim_static EXPORT ccbsim)
install(FILES sim/include/ccbsim.h TYPE INCLUDE)
install(EXPORT ccbsim NAMESPACE ccbsim:: FILE ccbsimConfig.cmake DESTINATION ${package_dir})
write_basic_package_version_file(ccbsimConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/ccbsimConfigVersion.cmake DESTINATION ${package_dir})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
include(scripts/cmake/install_manual.cmake)

file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pc_to_prefix ${pc_to_prefix})
function(install_pkg_config name)
    configure_file(scripts/cmake/${name}.pc.in ${name}.pc @ONLY)
    install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()
install_pkg_config(ccbsim)

if(NOT CCBSIM_TOOLS)
    return()
endif()

install(TARGETS ccbsim_board EXPORT ccbsim)
install(FILES sim/include/ccbsim_board.h TYPE INCLUDE)
install_pkg_config(ccbsim-board)

install(TARGETS ccbsim_cli ccbsim_dpi)
foreach(module ccbsim_graphics ccbsim_vpi)
    if(TARGET ${module})
        install(TARGETS ${module} DESTINATION ${modules_dir})
    endif()
endforeach()
install_pkg_config(ccbsim-hdl)
install(FILES ${CCBSIM_HDL_MODULE} DESTINATION ${data_dir}/hdl)
install(DIRECTORY traces/examples DESTINATION ${data_dir})

add_custom_command(OUTPUT ccbsim.1 ccbsim.bash
    COMMAND ccbsim_cli help man > ccbsim.1
    COMMAND ccbsim_cli help bash > ccbsim.bash
    DEPENDS ccbsim_cli)
add_custom_target(manual ALL DEPENDS ccbsim.1 ccbsim.bash)
install(FILES ${PROJECT_BINARY_DIR}/ccbsim.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/ccbsim.bash RENAME ccbsim
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

# libzip is loaded on demand, so dpkg-shlibdeps cannot see it.
execute_process(COMMAND dpkg-query -S ${ZIP_SONAME} OUTPUT_VARIABLE zip_owner ERROR_QUIET)
string(REGEX MATCH "^[^:]+" zip_package "${zip_owner}")
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The ccbsim contributors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "${zip_package}, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gtkwave, verilator, iverilog")
include(CPack)
