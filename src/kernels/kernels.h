/* A kernel is an inner loop that is compiled once for each instruction set. It lies in the folder
 * that owns it, in a file that is listed under `kernel_sources`. */
#ifndef DISR_KERNELS_KERNELS_H
#define DISR_KERNELS_KERNELS_H

#include <disr/model.h>

/* The doubles in the widest register. A "padded" array has a multiple of this many entries. */
enum {
    DISR_MAX_LANES = 8,
    DISR_ALIGNMENT = DISR_MAX_LANES * sizeof(double)
};

static inline size_t disr_padded(size_t count)
{
    return (count + DISR_MAX_LANES - 1) / DISR_MAX_LANES * DISR_MAX_LANES;
}

/* Where the next register can start, which is less than DISR_ALIGNMENT bytes on. */
static inline void *disr_aligned(void *storage)
{
    return (char *)storage + -(uintptr_t)storage % DISR_ALIGNMENT;
}

/* The set itself, or for DISR_KERNELS_AUTO the widest. DISR_KERNELS_AUTO if the processor lacks it.
 */
disr_kernel_set disr_kernels_select(disr_kernel_set set);

/* Each build of a kernel, or of a table of them, has the set's name as a suffix. */
#define DISR_VARIANTS(name) name##_portable, name##_avx2, name##_avx512
#define DISR_DECLARE_KERNEL(type, name, ...)                                                       \
    type name##_portable(__VA_ARGS__), name##_avx2(__VA_ARGS__), name##_avx512(__VA_ARGS__)

/* The name in this build, which defines VARIANT. */
#define DISR_VARIANT(name) DISR_SUFFIXED(name, VARIANT)
#define DISR_SUFFIXED(name, suffix) DISR_PASTED(name, suffix)
#define DISR_PASTED(name, suffix) name##_##suffix

/* Points to the build for a set that was selected. */
#ifdef __x86_64__
#define DISR_KERNEL(set, name)                                                                     \
    ((set) == DISR_KERNELS_AVX512 ? &name##_avx512                                                 \
     : (set) == DISR_KERNELS_AVX2 ? &name##_avx2                                                   \
                                  : &name##_portable)
#else
#define DISR_KERNEL(set, name) ((void)(set), &name##_portable)
#endif

#endif
