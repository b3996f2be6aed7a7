pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# sawline_unit_test(NAME SOURCES ... LIBRARIES ... [LABELS ...]) builds a cmocka program and registers it.
# Tests labelled `threads` also run under ThreadSanitizer.
function(sawline_unit_test name)
    cmake_parse_arguments(PARSE_ARGV 1 TEST "" "" "SOURCES;LIBRARIES;LABELS")
    add_executable(${name} ${TEST_SOURCES})
    target_link_libraries(${name} PRIVATE ${TEST_LIBRARIES} PkgConfig::CMOCKA)
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES LABELS "${TEST_LABELS}" TIMEOUT 600)
endfunction()

add_subdirectory(bench)
add_subdirectory(unit/core)
add_subdirectory(unit/proto)
add_subdirectory(unit/daemon)
add_subdirectory(unit/clients)
add_subdirectory(line)
add_subdirectory(fuzz)
