# The portable kernel once more, with vectorising off, as the baseline.
add_library(kernel_scalar OBJECT ${PROJECT_SOURCE_DIR}/core/kernel/kernel_portable.c)
target_compile_definitions(kernel_scalar PRIVATE sl_kernel_portable=sl_kernel_scalar)
target_compile_options(kernel_scalar PRIVATE -O3 -fno-tree-vectorize -fno-tree-slp-vectorize)

add_executable(kernel_rate kernel_rate.c $<TARGET_OBJECTS:kernel_scalar>)
target_link_libraries(kernel_rate PRIVATE sawline_core)
