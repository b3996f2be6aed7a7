# Makes PAGE.gz. Options are declared once, in the programs, so a page takes them from --help.

function(help_of variable)
    execute_process(COMMAND ${ARGN} --help OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
    set(${variable} "${help}" PARENT_SCOPE)
endfunction()

# Usage in bold, each option as an entry of its own, and the example as it is.
function(to_scdoc variable help)
    string(REGEX MATCH "^usage: ([^\n]*)\n\n(.*)\n  --help, --version\n\nexample:\n(.*)$" matched "${help}")
    set(usage "${CMAKE_MATCH_1}")
    set(body "${CMAKE_MATCH_2}")
    string(REPLACE "\\" "\\\\" example "${CMAKE_MATCH_3}")
    string(REGEX REPLACE "([\\*_])" "\\\\\\1" body "${body}")
    string(REGEX REPLACE "\n([-.0-9])" " \\1" body "${body}")
    string(REGEX REPLACE "\n  (--[a-z0-9-]+)( [A-Za-z.,:]*) +" "\n\n*\\1*\\2\n\t" body "${body}")
    string(REGEX REPLACE "\n +" "\n" body "${body}")
    set(${variable} "*${usage}*\n\n${body}\n\nFor example:\n\n```\n${example}```\n" PARENT_SCOPE)
endfunction()

help_of(help ${SAWLINED})
to_scdoc(DAEMON_HELP "${help}")

help_of(help ${SAWLINE})
string(REGEX MATCHALL "\n  [a-z-]+  " names "${help}")
foreach(name ${names})
    string(STRIP "${name}" name)
    help_of(help ${SAWLINE} ${name})
    to_scdoc(section "${help}")
    string(APPEND COMMAND_HELP "## ${name}\n\n${section}\n")
endforeach()

configure_file(${CMAKE_CURRENT_LIST_DIR}/${PAGE}.scd ${PAGE}.scd @ONLY)
execute_process(COMMAND ${SCDOC} COMMAND gzip -9n INPUT_FILE ${PAGE}.scd OUTPUT_FILE ${PAGE}.gz
                COMMAND_ERROR_IS_FATAL ANY)
