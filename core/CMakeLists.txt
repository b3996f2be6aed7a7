file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "_avx[0-9]+\\.c$")
add_library(sawline_core STATIC ${sources})
target_link_libraries(sawline_core PUBLIC Threads::Threads m)

# Fused operations would round differently from one processor to the next.
target_compile_options(sawline_core PUBLIC -ffp-contract=off)

# Only these two files may use wider instructions, and kernel.c calls them only where the processor has them.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64)$")
    target_sources(sawline_core PRIVATE kernel/kernel_avx2.c kernel/kernel_avx512.c)
    target_compile_definitions(sawline_core PUBLIC SL_X86_KERNELS)
    set_source_files_properties(kernel/kernel_avx2.c PROPERTIES COMPILE_OPTIONS "-O3;-mavx2")
    set_source_files_properties(kernel/kernel_avx512.c PROPERTIES COMPILE_OPTIONS "-O3;-mavx512f")
endif()
set_source_files_properties(kernel/kernel_portable.c PROPERTIES COMPILE_OPTIONS -O3)
