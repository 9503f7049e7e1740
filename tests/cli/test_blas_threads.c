#include "cli/base/blas_threads.h"
#include "support/support.h"

#include <omp.h>

static int blas_threads;

/* What an OpenMP build of OpenBLAS does. */
void openblas_set_num_threads(int count);
void openblas_set_num_threads(int count)
{
    blas_threads = count;
    omp_set_num_threads(count);
}

static void quieting_blas_leaves_our_own_threads(void **unused)
{
    (void)unused;
    omp_set_num_threads(3);
    blas_threads_stop();
    assert_int_equal(blas_threads, 1);
    assert_int_equal(omp_get_max_threads(), 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quieting_blas_leaves_our_own_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
