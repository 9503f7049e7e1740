#include "kernels/kernels.h"

const disr_kernels *disr_kernels_select(disr_kernel_set set)
{
    const int widest = set == DISR_KERNELS_AUTO;
#ifdef __x86_64__
    const int has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    const int has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
    if (has_avx512 && (widest || set == DISR_KERNELS_AVX512)) {
        return &disr_kernels_avx512;
    }
    if (has_avx2 && (widest || set == DISR_KERNELS_AVX2)) {
        return &disr_kernels_avx2;
    }
#endif
    return widest || set == DISR_KERNELS_PORTABLE ? &disr_kernels_portable : NULL;
}

const char *disr_kernels_name(disr_kernel_set set)
{
    const disr_kernels *kernels = disr_kernels_select(set);
    return kernels != NULL ? kernels->name : NULL;
}
