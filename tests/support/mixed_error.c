#include "support/mixed_error.h"

#include "support/support.h"

#include <math.h>
#include <stdlib.h>

double mixed_error(size_t count, const double *found, double tolerance, results_function converged,
                   void *context)
{
    const double factors[] = {1, 1 - tolerance, 1 + tolerance};
    double *results = calloc(3 * count, sizeof *results), error = INFINITY;
    assert_non_null(results);
    double *low = results + count, *high = low + count;
    for (size_t pass = 0; pass < COUNT(factors) && error > tolerance; pass++) {
        converged(context, factors[pass], results);
        error = 0;
        for (size_t i = 0; i < count; i++) {
            assert_false(isnan(found[i] + results[i]));
            low[i] = pass == 0 ? results[i] : fmin(low[i], results[i]);
            high[i] = pass == 0 ? results[i] : fmax(high[i], results[i]);
            error = fmax(error, fmax(low[i] - found[i], found[i] - high[i]));
        }
    }
    free(results);
    return error;
}
