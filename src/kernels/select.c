#include "kernels/kernels.h"

disr_kernel_set disr_kernels_select(disr_kernel_set set)
{
    const int widest = set == DISR_KERNELS_AUTO;
#ifdef __x86_64__
    const int has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    const int has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
    if (has_avx512 && (widest || set == DISR_KERNELS_AVX512)) {
        return DISR_KERNELS_AVX512;
    }
    if (has_avx2 && (widest || set == DISR_KERNELS_AVX2)) {
        return DISR_KERNELS_AVX2;
    }
#endif
    return widest || set == DISR_KERNELS_PORTABLE ? DISR_KERNELS_PORTABLE : DISR_KERNELS_AUTO;
}

const char *disr_kernels_name(disr_kernel_set set)
{
    static const char *const names[] = {NULL, "portable", "avx2", "avx512"};
    return names[disr_kernels_select(set)];
}
