#include "core/kernel/kernel.h"

sl_triangle_t sl_triangle(int lines, int *rows)
{
    int cells = 0;
    for (int i = 0; i < lines - 1; i++) {
        cells += (lines - i - 1 + SL_BLOCK - 1) / SL_BLOCK * SL_BLOCK;
        if (rows)
            rows[i] = cells - lines;
    }
    return (sl_triangle_t){rows, lines, cells};
}

int sl_kernels(const sl_kernel_t *kernels[SL_MAX_KERNELS])
{
    int count = 0;
    kernels[count++] = &sl_kernel_portable;
#ifdef SL_X86_KERNELS
    if (__builtin_cpu_supports("avx2"))
        kernels[count++] = &sl_kernel_avx2;
    if (__builtin_cpu_supports("avx512f"))
        kernels[count++] = &sl_kernel_avx512;
#endif
    return count;
}

const sl_kernel_t *sl_kernel_best(void)
{
    const sl_kernel_t *kernels[SL_MAX_KERNELS];
    return kernels[sl_kernels(kernels) - 1];
}
