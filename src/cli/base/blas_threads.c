#include "base/blas_threads.h"

#include <stddef.h>

/* OpenBLAS starts its workers when it is loaded, before main. Even unused, they spin for as long as
 * a whole curve takes, and they hang under a limit on virtual memory. It asks this function for
 * OPENBLAS_NUM_THREADS, and the program's definition takes the place of its own. */
__attribute__((visibility("default"))) int openblas_num_threads_env(void);

int openblas_num_threads_env(void)
{
    return 1;
}

/* For builds of OpenBLAS that do not ask. Weak, because any other BLAS lacks it. */
void openblas_set_num_threads(int count) __attribute__((weak));

void blas_threads_stop(void)
{
    if (openblas_set_num_threads != NULL) {
        openblas_set_num_threads(1);
    }
}
