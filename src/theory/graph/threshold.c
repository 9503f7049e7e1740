/* r0 is the leading eigenvalue of the branching process's linear part, whose transpose carries the
 * rumor forward. Trees only stifle, so the matrix has a row for each message in the 2-core. */
#include "theory/graph/threshold.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/perron.h"
#include "base/root.h"
#include "theory/graph/branching.h"

#include <stdlib.h>

/* The relative precision of r0 and λ_c, as a share of the tolerance. */
static const double PRECISION_SHARE = 0.01;

/* Of one eigenvalue, and of a threshold. */
static const double TYPICAL_PRODUCTS = 30;
static const double TYPICAL_EIGENVALUES = 8;

typedef struct {
    const disr_core *core;
    disr_graph_branching *branching;
    disr_setting setting;
    double *vector;
    double products;
    double expected_products;
    double at_largest; /* r0 at the largest λ */
    disr_status status;
    disr_error *error;
} search;

static disr_status multiply(void *context, const double *from, double *to, disr_error *error)
{
    search *self = context;
    const disr_core *core = self->core;
    DISR_TRY(disr_progress_guess(&self->setting.progress, self->products++, self->expected_products,
                                 error));
    for (size_t i = 0; i < core->slots; i++) {
        self->branching->endless[core->slot[i]] = from[i];
    }
    DISR_TRY(disr_graph_branching_step(self->branching, core->users, core->user, NULL, error));
    for (size_t i = 0; i < core->slots; i++) {
        to[i] = self->branching->next[core->slot[i]];
    }
    return DISR_OK;
}

static disr_status find_r0(search *self, double lambda, double *r0)
{
    const double precision = PRECISION_SHARE * self->setting.tolerance;
    self->setting.lambda = lambda;
    DISR_TRY(
        disr_graph_branching_tabulate(self->branching, &self->setting, precision, 0, self->error));
    return disr_perron_root(self->core->slots, multiply, self, precision, self->vector, r0,
                            self->error);
}

static disr_status begin(search *self, const disr_graph_problem *problem,
                         const disr_setting *setting, disr_error *error)
{
    *self = (search){.core = problem->core,
                     .setting = *setting,
                     .vector = disr_allocate(problem->core->slots, sizeof *self->vector),
                     .expected_products = TYPICAL_PRODUCTS,
                     .error = error};
    return self->vector != NULL ? disr_graph_branching_new(problem, &self->branching, error)
                                : DISR_NO_MEMORY(error);
}

static void release(search *self)
{
    disr_graph_branching_free(self->branching);
    free(self->vector);
}

disr_status disr_graph_reproduction(const disr_graph_problem *problem, const disr_setting *setting,
                                    double *r0, disr_error *error)
{
    *r0 = 0;
    search self;
    disr_status status = begin(&self, problem, setting, error);
    if (status == DISR_OK && setting->lambda > 0) {
        status = find_r0(&self, setting->lambda, r0);
    }
    release(&self);
    return status;
}

static double log_r0(double log_lambda, void *context)
{
    search *self = context;
    double r0 = self->at_largest;
    if (self->status == DISR_OK && log_lambda < log(disr_largest_lambda(&self->setting))) {
        self->status = find_r0(self, exp(log_lambda), &r0);
    }
    return self->status == DISR_OK ? log(r0) : (double)NAN;
}

static disr_status find_threshold(search *self, double *lambda_c)
{
    const double precision = PRECISION_SHARE * self->setting.tolerance;
    const double largest = disr_largest_lambda(&self->setting);
    self->expected_products *= TYPICAL_EIGENVALUES;
    DISR_TRY(find_r0(self, largest, &self->at_largest));
    if (self->at_largest <= 1 + precision) {
        return DISR_OK;
    }
    /* A pair passes the rumor on with a chance from λ to 2 λ/γ. */
    const double least = largest * self->setting.gamma / (2 * self->at_largest);
    double root = 0;
    disr_error failure;
    const disr_status status =
        disr_find_root(log_r0, self, log(least), log(largest), precision, &root, &failure);
    *lambda_c = exp(root);
    return self->status != DISR_OK || status == DISR_OK
               ? self->status
               : DISR_FAIL(self->error, status, "%s", failure.message);
}

disr_status disr_graph_threshold(const disr_graph_problem *problem, const disr_setting *setting,
                                 double *lambda_c, disr_error *error)
{
    *lambda_c = INFINITY;
    if (problem->core->slots == 2 * problem->core->users) {
        return DISR_OK; /* nothing, or rings, on which a rumor cannot multiply */
    }
    search self;
    disr_status status = begin(&self, problem, setting, error);
    if (status == DISR_OK) {
        status = find_threshold(&self, lambda_c);
    }
    release(&self);
    return status;
}
