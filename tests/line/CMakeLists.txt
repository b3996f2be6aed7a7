# Debian's pyzmq belongs to Debian's interpreter, which need not be the first on PATH.
find_program(SAWLINE_PYTHON python3 HINTS /usr/bin DOC "Python with pytest, pyzmq and msgpack")

function(sawline_line_test name file)
    add_test(NAME line_${name} COMMAND ${SAWLINE_PYTHON} -B -m pytest -q -p no:cacheprovider
                                       ${CMAKE_CURRENT_SOURCE_DIR}/${file})
    set(environment SAWLINE_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
                    TSAN_OPTIONS=suppressions='${CMAKE_CURRENT_SOURCE_DIR}/tsan.supp')
    set_tests_properties(line_${name} PROPERTIES ENVIRONMENT "${environment}" LABELS "${ARGN}" TIMEOUT 900)
    if(file MATCHES "^(pages|clients)/") # the longest start first
        set_tests_properties(line_${name} PROPERTIES COST 100)
    endif()
endfunction()

file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.py)
# These test the pages' scripts and the value of plans, about which a sanitizer has nothing to say.
if(SAWLINE_SANITIZE)
    list(FILTER files EXCLUDE REGEX "^pages/|/test_quality")
endif()
foreach(file ${files})
    string(REGEX REPLACE "^.*/test_|\\.py$" "" name ${file})
    if(name MATCHES "^(daemon|journal|logins|monitor|put_cutlist|orders|several_orders|plan_order|report_command)$")
        sawline_line_test(${name} ${file} threads)
    else()
        sawline_line_test(${name} ${file})
    endif()
endforeach()
