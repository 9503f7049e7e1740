#include "base/blas_threads.h"

#include <stddef.h>

/* Weak, because any other BLAS lacks them. */
void openblas_set_num_threads(int count) __attribute__((weak));
int blas_thread_shutdown_(void) __attribute__((weak));

/* OpenBLAS starts its workers when it is loaded. Even unused, they spin for about as long as a
 * whole curve takes, on the cores that OpenMP needs. */
void blas_threads_stop(void)
{
    if (openblas_set_num_threads != NULL) {
        openblas_set_num_threads(1);
        if (blas_thread_shutdown_ != NULL) {
            (void)blas_thread_shutdown_(); /* it always returns 0 */
        }
    }
}
