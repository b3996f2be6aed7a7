add_library(sawline_core STATIC
    array.c auto.c bands.c bound.c bthc.c budget.c catalog.c check.c compact.c dense.c dense_bars.c dense_harvest.c dense_planes.c dense_seed.c finish.c
    first_plan.c flaws.c grid.c harvest.c incumbent.c job.c kernel.c kernel_portable.c layout.c lid.c lines.c
    offcut.c outline.c plan.c pricing.c problem.c proof.c refill.c sample.c searcher.c sequence.c sieve.c solve.c sums.c table.c table_build.c
    table_cache.c walk.c)
target_link_libraries(sawline_core PUBLIC Threads::Threads m)

# Only these two files may use wider instructions, and kernel.c calls them only where the processor has them.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64)$")
    target_sources(sawline_core PRIVATE kernel_avx2.c kernel_avx512.c)
    target_compile_definitions(sawline_core PUBLIC SL_X86_KERNELS)
    set_source_files_properties(kernel_avx2.c PROPERTIES COMPILE_OPTIONS "-O3;-mavx2")
    set_source_files_properties(kernel_avx512.c PROPERTIES COMPILE_OPTIONS "-O3;-mavx512f")
endif()
set_source_files_properties(kernel_portable.c PROPERTIES COMPILE_OPTIONS -O3)
