# What `cmake --install` and `cpack` deliver. Everything finds its parts by relative paths.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/ccbsim)
set(data_dir ${CMAKE_INSTALL_DATADIR}/ccbsim)

install(TARGETS ccbsim ccbsim_static EXPORT ccbsim
        LIBRARY COMPONENT library NAMELINK_COMPONENT dev ARCHIVE COMPONENT dev)
install(FILES sim/include/ccbsim.h TYPE INCLUDE COMPONENT dev)
install(EXPORT ccbsim NAMESPACE ccbsim:: FILE ccbsimConfig.cmake DESTINATION ${package_dir}
        COMPONENT dev)
write_basic_package_version_file(ccbsimConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/ccbsimConfigVersion.cmake DESTINATION ${package_dir} COMPONENT dev)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
include(scripts/cmake/install_manual.cmake)

file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pc_to_prefix ${pc_to_prefix})
function(install_pkg_config name component)
    configure_file(scripts/cmake/${name}.pc.in ${name}.pc @ONLY)
    install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig
            COMPONENT ${component})
endfunction()
install_pkg_config(ccbsim dev)

if(NOT CCBSIM_TOOLS)
    return()
endif()

install(TARGETS ccbsim_board EXPORT ccbsim LIBRARY COMPONENT board NAMELINK_COMPONENT dev)
install(FILES sim/include/ccbsim_board.h TYPE INCLUDE COMPONENT dev)
install_pkg_config(ccbsim-board dev)

install(TARGETS ccbsim_dpi COMPONENT hdl)
if(TARGET ccbsim_vpi)
    install(TARGETS ccbsim_vpi DESTINATION ${modules_dir} COMPONENT hdl)
endif()
install_pkg_config(ccbsim-hdl hdl)
install(FILES ${CCBSIM_HDL_MODULE} DESTINATION ${data_dir}/hdl COMPONENT hdl)

if(TARGET ccbsim_graphics)
    install(TARGETS ccbsim_graphics DESTINATION ${modules_dir} COMPONENT graphics)
endif()

install(TARGETS ccbsim_cli)
install(DIRECTORY traces/examples DESTINATION ${data_dir})

add_custom_command(OUTPUT ccbsim.1 ccbsim.bash
    COMMAND ccbsim_cli help man > ccbsim.1
    COMMAND ccbsim_cli help bash > ccbsim.bash
    DEPENDS ccbsim_cli)
add_custom_target(manual ALL DEPENDS ccbsim.1 ccbsim.bash)
install(FILES ${PROJECT_BINARY_DIR}/ccbsim.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/ccbsim.bash RENAME ccbsim
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

include(scripts/cmake/notices.cmake)
include(scripts/cmake/debian.cmake)
