# What we owe to the authors of others' code: a notice for each component that is built with some.
set(notices ${PROJECT_BINARY_DIR}/notices)
file(REMOVE_RECURSE ${notices})
file(COPY LICENSE DESTINATION ${notices})

function(install_notice component text)
    file(WRITE ${notices}/${component} "${text}")
    install(FILES ${notices}/${component} RENAME ${component}.txt
            DESTINATION ${CMAKE_INSTALL_DOCDIR}/notices COMPONENT ${component})
endfunction()

if(TARGET ccbsim_fst)
    set(text "The program ccbsim-fst is compiled with three files from GTKWave, under these terms.\n")
    foreach(source fstapi.c fastlz.c lz4.c)
        file(READ ${FST_SOURCE_DIR}/${source} head LIMIT 4096)
        string(FIND "${head}" "*/" end)
        string(SUBSTRING "${head}" 0 ${end} head)
        string(APPEND text "\n${source}:\n${head}*/\n")
    endforeach()
    install_notice(program "${text}")
endif()

find_file(CCBSIM_GPL_TEXT GPL-3 PATHS /usr/share/common-licenses DOC "The text of the GPL, version 3")
function(install_gpl_notice component file library)
    install_notice(${component} "The file ${file} is linked with ${library}.
As built, it may be passed on only under the GNU General Public License,
version 3, together with its source. That source is ccbsim's, of this version.
On Debian the licence is in /usr/share/common-licenses/GPL-3.\n")
    if(CCBSIM_GPL_TEXT)
        install(FILES ${CCBSIM_GPL_TEXT} RENAME ${component}-GPL-3.txt
                DESTINATION ${CMAKE_INSTALL_DOCDIR}/notices COMPONENT ${component})
    endif()
endfunction()

if(TARGET ccbsim_avr)
    install_gpl_notice(avr ccbsim-avr "libsimavr, by Michel Pollet and others")
endif()
if(TARGET ccbsim_film)
    install_gpl_notice(film film.so "FFmpeg, which Debian builds under the GPL")
endif()
