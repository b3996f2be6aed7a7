add_library(core_test_support STATIC brute_force.c support.c)
target_link_libraries(core_test_support PUBLIC sawline_core PkgConfig::CMOCKA)

foreach(name check kernel table paper plans properties memory)
    sawline_unit_test(core_${name} SOURCES test_${name}.c LIBRARIES core_test_support)
endforeach()
sawline_unit_test(core_limits SOURCES test_limits.c LIBRARIES core_test_support LABELS threads)
target_link_options(core_memory PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc)
