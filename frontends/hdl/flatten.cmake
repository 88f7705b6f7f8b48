# Writes the module with its includes in their places, so that a simulator needs no include path.
get_filename_component(folder ${source} DIRECTORY)
file(READ ${source} text)
while(text MATCHES "`include \"([^\"]+)\"\n")
    set(line "${CMAKE_MATCH_0}")
    file(READ ${folder}/${CMAKE_MATCH_1} included)
    string(REPLACE "${line}" "${included}" text "${text}")
endwhile()
file(WRITE ${output} "${text}")
