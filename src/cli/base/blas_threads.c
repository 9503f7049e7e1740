#include "base/blas_threads.h"

#include <dlfcn.h>
#include <omp.h>
#include <stddef.h>

/* OpenBLAS starts its workers when it is loaded, before main. Even unused, they spin for as long as
 * a whole curve takes, and they hang under a limit on virtual memory. It asks this function for
 * OPENBLAS_NUM_THREADS, and the program's definition takes the place of its own. */
__attribute__((visibility("default"))) int openblas_num_threads_env(void);

int openblas_num_threads_env(void)
{
    return 1;
}

/* For builds of OpenBLAS that do not ask. Any other BLAS lacks the function. One that is built on
 * OpenMP also sets OpenMP's own number of threads. */
void blas_threads_stop(void)
{
    void *program = dlopen(NULL, RTLD_LAZY);
    void (*set_threads)(int) = NULL;
    *(void **)&set_threads = program != NULL ? dlsym(program, "openblas_set_num_threads") : NULL;
    if (set_threads != NULL) {
        const int threads = omp_get_max_threads();
        set_threads(1);
        omp_set_num_threads(threads);
    }
}
