# Debian's pyzmq belongs to Debian's interpreter, which need not be the first on PATH.
find_program(SAWLINE_PYTHON python3 HINTS /usr/bin DOC "Python with pytest, pyzmq and msgpack")

function(sawline_line_test name)
    add_test(NAME line_${name} COMMAND ${SAWLINE_PYTHON} -B -m pytest -q -p no:cacheprovider
                                       ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py)
    set(environment SAWLINE_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
                    TSAN_OPTIONS=suppressions='${CMAKE_CURRENT_SOURCE_DIR}/tsan.supp')
    set_tests_properties(line_${name} PROPERTIES ENVIRONMENT "${environment}" LABELS "${ARGN}" TIMEOUT 900)
endfunction()

sawline_line_test(boards)
sawline_line_test(clients)
sawline_line_test(config)
sawline_line_test(cutlists)
sawline_line_test(daemon threads)
sawline_line_test(journal threads)
sawline_line_test(keys)
sawline_line_test(limits)
sawline_line_test(overload)
sawline_line_test(recovery)
sawline_line_test(replay)
sawline_line_test(solve)
sawline_line_test(supervision)
sawline_line_test(units)
