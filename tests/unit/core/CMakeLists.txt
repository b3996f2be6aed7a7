add_library(core_test_support STATIC brute_force.c print_job.c support.c)
target_link_libraries(core_test_support PUBLIC sawline_core PkgConfig::CMOCKA)

foreach(name beam check kernel table paper plans properties memory)
    sawline_unit_test(core_${name} SOURCES test_${name}.c LIBRARIES core_test_support)
endforeach()
sawline_unit_test(core_limits SOURCES test_limits.c LIBRARIES core_test_support LABELS threads)
target_link_options(core_memory PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc)

# One program for each cutting rule: rules/test_kerf.c is the test core_rule_kerf.
file(GLOB rule_tests CONFIGURE_DEPENDS rules/test_*.c)
foreach(source ${rule_tests})
    cmake_path(GET source STEM stem)
    string(REGEX REPLACE "^test_" "core_rule_" name ${stem})
    sawline_unit_test(${name} SOURCES ${source} LIBRARIES core_test_support)
endforeach()
