# CPack runs this on the staged files, to add what Debian asks of each package's documents.
function(compress path)
    execute_process(COMMAND gzip -9n ${path} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
foreach(component ${CPACK_COMPONENTS_ALL})
    set(share ${CPACK_TEMPORARY_DIRECTORY}/${component}/usr/share)
    set(folder ${share}/doc/${CPACK_CCBSIM_NAME_${component}})
    file(READ ${CPACK_CCBSIM_NOTICES}/LICENSE copyright)
    if(EXISTS ${CPACK_CCBSIM_NOTICES}/${component})
        file(READ ${CPACK_CCBSIM_NOTICES}/${component} notice)
        string(APPEND copyright "\n${notice}")
    endif()
    file(WRITE ${folder}/copyright "${copyright}")
    file(WRITE ${folder}/changelog
        "ccbsim (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium\n\n"
        "  * See docs/upgrading.md in the manual for what has changed.\n\n"
        " -- ${CPACK_PACKAGE_CONTACT}  ${date}\n")
    file(GLOB pages ${share}/man/*/*)
    compress("${folder}/changelog;${pages}")
endforeach()
