#include "base/root.h"

#include "base/error.h"
#include "base/memory.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>
#include <stdlib.h>

enum {
    MAX_ITERATIONS = 1000
};

typedef struct {
    disr_function function;
    void *context;
    double end[2], end_value[2];
    int failed;
} guarded_function;

static double guarded_value(double x, void *context)
{
    guarded_function *self = context;
    const double value = x == self->end[0]   ? self->end_value[0]
                         : x == self->end[1] ? self->end_value[1]
                                             : self->function(x, self->context);
    self->failed |= !isfinite(value);
    return self->failed ? 0 : value;
}

static int converges(gsl_root_fsolver *solver, guarded_function *guarded, double width)
{
    gsl_function function = {guarded_value, guarded};
    int code = gsl_root_fsolver_set(solver, &function, guarded->end[0], guarded->end[1]);
    for (int i = 0; i < MAX_ITERATIONS && code == GSL_SUCCESS && !guarded->failed; i++) {
        if (solver->x_upper - solver->x_lower <= width + 4 * DBL_EPSILON * fabs(solver->root)) {
            return 1;
        }
        code = gsl_root_fsolver_iterate(solver);
    }
    return 0;
}

disr_status disr_find_root(disr_function function, void *context, double low, double high,
                           double width, double *root, disr_error *error)
{
    const double at_low = function(low, context);
    const double at_high = function(high, context);
    if (!isfinite(at_low) || !isfinite(at_high)) {
        return DISR_FAIL(error, DISR_ERROR_SOLVER, "a root finder met a value that is not finite");
    }
    if (!(low < high) || (at_low < 0) == (at_high < 0)) {
        *root = fabs(at_low) < fabs(at_high) ? low : high;
        return DISR_OK;
    }
    /* gsl_root_fsolver_alloc would abort if memory ran out. */
    gsl_root_fsolver solver = {.type = gsl_root_fsolver_brent};
    solver.state = disr_allocate(1, solver.type->size);
    DISR_CHECK_MEMORY(solver.state, error);
    guarded_function guarded = {function, context, {low, high}, {at_low, at_high}, 0};
    const int converged = converges(&solver, &guarded, width);
    free(solver.state);
    *root = solver.root;
    return converged ? DISR_OK : DISR_FAIL(error, DISR_ERROR_SOLVER, "a root finder failed");
}
