# libFuzzer comes with clang. A plain build only compiles the targets, so that they cannot rot.
add_library(fuzz_support STATIC job_maker.c support.c trial.c)
target_link_libraries(fuzz_support PUBLIC sawline_proto)

# Tracing each comparison helps through a parser, but only slows the engines' loops.
if(SAWLINE_SANITIZE MATCHES fuzzer-no-link)
    target_compile_options(sawline_core PRIVATE -fno-sanitize-coverage=trace-cmp)
endif()

add_custom_target(fuzz_tests)

function(sawline_fuzz_target name runs_in_ci)
    if(SAWLINE_SANITIZE MATCHES fuzzer-no-link)
        add_executable(fuzz_${name} fuzz_${name}.c)
        target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
        add_test(NAME fuzz_${name} COMMAND ${SAWLINE_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/fuzz.py
                                           $<TARGET_FILE:fuzz_${name}> -seed=1 -runs=${runs_in_ci})
        set_tests_properties(fuzz_${name} PROPERTIES LABELS fuzz TIMEOUT 900)
    else()
        add_library(fuzz_${name} OBJECT fuzz_${name}.c)
    endif()
    target_link_libraries(fuzz_${name} PRIVATE fuzz_support)
    add_dependencies(fuzz_tests fuzz_${name})
endfunction()

sawline_fuzz_target(cutlist 5000)
sawline_fuzz_target(json 30000)
sawline_fuzz_target(msgpack 100000)
sawline_fuzz_target(rules 20000)
sawline_fuzz_target(solve 500)
sawline_fuzz_target(workbook 5000)

pkg_check_modules(LIBZIP REQUIRED IMPORTED_TARGET libzip)
target_link_libraries(fuzz_workbook PRIVATE PkgConfig::LIBZIP)
