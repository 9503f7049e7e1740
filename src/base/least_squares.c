/* GSL's error handler aborts, so GSL is never given cause to call it: it sees only finite numbers,
 * and a row for each unknown keeps its matrix at full rank. */
#include "base/least_squares.h"

#include "base/error.h"
#include "base/memory.h"

#include <gsl/gsl_multifit_nlinear.h>
#include <lapacke.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_ITERATIONS = 40,
    MOST_UPDATES = 3, /* in a row */
    SPARE_BYTES = 1 << 20
};

/* Longer steps are turned down unseen, which spares evaluations far from any fit. */
static const double LONGEST_STEP = 1.5;

/* Two iterations that gain less than this share of the sum, or of 1, are the last. On a budget,
 * one below the second share is: with 50 residuals, that is a tenth of the variance of one. */
static const double LEAST_GAIN = 2e-4;
static const double LEAST_COSTLY_GAIN = 2e-3;

static const double RIDGE = 1e-6;
static const double FORBIDDING = 1e60;

typedef struct {
    const disr_squares *problem;
    double *x;        /* the best point so far */
    double *values;   /* its residuals */
    double *jacobian; /* likewise */
    double *trial;    /* the latest point */
    double *trial_values;
    bool has_begun;
    size_t evaluations;
    int updates; /* of the Jacobian, since its slopes were found */
    disr_status status;
    disr_error *error;
} search;

static double sum_of_squares(size_t count, const double *values)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += values[i] * values[i];
    }
    return sum < FORBIDDING ? sum : (double)INFINITY;
}

static bool can_take_trial(search *self)
{
    const disr_squares *problem = self->problem;
    if (self->status == DISR_OK) {
        self->evaluations++;
        self->status =
            problem->evaluate(problem->context, self->trial, self->trial_values, self->error);
    }
    return self->status == DISR_OK &&
           isfinite(sum_of_squares(problem->residuals, self->trial_values));
}

static double relative_gain(const search *self, double before, const double *values)
{
    return (before - sum_of_squares(self->problem->residuals, values)) / fmax(1, before);
}

static double gain_of_trial(const search *self)
{
    return relative_gain(self, sum_of_squares(self->problem->residuals, self->values),
                         self->trial_values);
}

static bool is_spent(const search *self)
{
    return self->problem->budget > 0 && self->evaluations >= self->problem->budget;
}

/* A point beyond a bound counts as the nearest one on it. */
static int give_residuals(const gsl_vector *x, void *context, gsl_vector *f)
{
    search *self = context;
    const disr_squares *problem = self->problem;
    double step = 0, step_inside = 0;
    for (size_t j = 0; j < problem->unknowns; j++) {
        self->trial[j] = fmin(problem->high[j], fmax(problem->low[j], gsl_vector_get(x, j)));
        step = fmax(step, fabs(gsl_vector_get(x, j) - self->x[j]));
        step_inside = fmax(step_inside, fabs(self->trial[j] - self->x[j]));
    }
    if (self->has_begun && (step < problem->precision || is_spent(self))) {
        return GSL_ETOLX;
    }
    const bool is_taken = !self->has_begun || (step_inside <= LONGEST_STEP && can_take_trial(self));
    if (is_taken && self->updates > 0 && gain_of_trial(self) <= 0) {
        return GSL_ENOPROG; /* the updated slopes have misled */
    }
    gsl_vector_set_zero(f);
    for (size_t i = 0; i < problem->residuals; i++) {
        gsl_vector_set(f, i, is_taken ? self->trial_values[i] : FORBIDDING);
    }
    return self->status == DISR_OK ? GSL_SUCCESS : GSL_EFAILED;
}

/* Forwards, or else backwards. */
static void find_slopes(search *self, size_t j)
{
    const disr_squares *problem = self->problem;
    double step = 0;
    for (int sign = 1; sign >= -1 && step == 0; sign -= 2) {
        self->trial[j] = self->x[j] + sign * problem->probe;
        if (self->trial[j] >= problem->low[j] && self->trial[j] <= problem->high[j] &&
            can_take_trial(self)) {
            step = sign * problem->probe;
        }
    }
    self->trial[j] = self->x[j];
    for (size_t i = 0; i < problem->residuals; i++) {
        self->jacobian[i * problem->unknowns + j] =
            step != 0 ? (self->trial_values[i] - self->values[i]) / step : 0;
    }
}

/* Broyden's: J += (Δr - J Δx) Δx' / |Δx|², for the step to the latest trial. */
static void update_slopes(search *self)
{
    const size_t unknowns = self->problem->unknowns;
    for (size_t i = 0; i < self->problem->residuals; i++) {
        double *row = self->jacobian + i * unknowns;
        double missed = self->trial_values[i] - self->values[i], length = 0;
        for (size_t j = 0; j < unknowns; j++) {
            missed -= row[j] * (self->trial[j] - self->x[j]);
            length += pow(self->trial[j] - self->x[j], 2);
        }
        for (size_t j = 0; j < unknowns; j++) {
            row[j] += missed * (self->trial[j] - self->x[j]) / length;
        }
    }
}

/* GSL asks for it at each point that it accepts, which is the latest trial. An unknown that
 * presses against its bound gets no slopes, and so stays there. */
static int give_jacobian(const gsl_vector *x, void *context, gsl_matrix *jacobian)
{
    (void)x;
    search *self = context;
    const disr_squares *problem = self->problem;
    const bool is_updated = problem->budget > 0 && self->has_begun &&
                            self->updates < MOST_UPDATES &&
                            gain_of_trial(self) >= LEAST_COSTLY_GAIN;
    self->updates = is_updated ? self->updates + 1 : 0;
    if (is_updated) {
        update_slopes(self);
    }
    memcpy(self->x, self->trial, problem->unknowns * sizeof *self->x);
    memcpy(self->values, self->trial_values, problem->residuals * sizeof *self->values);
    self->has_begun = true;
    gsl_matrix_set_zero(jacobian);
    for (size_t j = 0; j < problem->unknowns; j++) {
        if (!is_updated) {
            find_slopes(self, j);
        }
        double slope = 0; /* of half the sum of squares */
        for (size_t i = 0; i < problem->residuals; i++) {
            slope += self->jacobian[i * problem->unknowns + j] * self->values[i];
        }
        const bool is_held = self->x[j] == (slope > 0 ? problem->low[j] : problem->high[j]);
        for (size_t i = 0; i < problem->residuals && !is_held; i++) {
            gsl_matrix_set(jacobian, i, j, self->jacobian[i * problem->unknowns + j]);
        }
        gsl_matrix_set(jacobian, problem->residuals + j, j, RIDGE);
    }
    return self->status == DISR_OK ? GSL_SUCCESS : GSL_EFAILED;
}

/* GSL would abort if memory ran out, and its workspace is private, so that it cannot be made by
 * hand. Far more than it needs is therefore taken and given back just before. */
static gsl_multifit_nlinear_workspace *new_workspace(size_t rows, size_t unknowns)
{
    void *volatile room =
        disr_allocate(SPARE_BYTES + 8 * sizeof(double) * rows * (unknowns + 4), 1);
    if (room == NULL) {
        return NULL;
    }
    free(room);
    gsl_multifit_nlinear_parameters method = gsl_multifit_nlinear_default_parameters();
    method.scale = gsl_multifit_nlinear_scale_levenberg;
    return gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &method, rows, unknowns);
}

static disr_status descend(search *self)
{
    const size_t residuals = self->problem->residuals, unknowns = self->problem->unknowns;
    gsl_multifit_nlinear_workspace *workspace = new_workspace(residuals + unknowns, unknowns);
    DISR_CHECK_MEMORY(workspace, self->error);
    gsl_multifit_nlinear_fdf functions = {.f = give_residuals,
                                          .df = give_jacobian,
                                          .n = residuals + unknowns,
                                          .p = unknowns,
                                          .params = self};
    const gsl_vector_view best = gsl_vector_view_array(self->x, unknowns);
    const bool is_costly = self->problem->budget > 0;
    int code = gsl_multifit_nlinear_init(&best.vector, &functions, workspace);
    for (int i = 0, small_gains = 0;
         i < MAX_ITERATIONS && code == GSL_SUCCESS && small_gains < (is_costly ? 1 : 2); i++) {
        const double before = sum_of_squares(residuals, self->values);
        const bool was_updated = self->updates > 0;
        code = gsl_multifit_nlinear_iterate(workspace);
        gsl_vector_memcpy(gsl_multifit_nlinear_position(workspace), &best.vector);
        const double gain = relative_gain(self, before, self->values);
        small_gains = !was_updated && gain < (is_costly ? LEAST_COSTLY_GAIN : LEAST_GAIN)
                          ? small_gains + 1
                          : 0;
    }
    gsl_multifit_nlinear_free(workspace);
    return self->status;
}

disr_status disr_least_squares(const disr_squares *problem, double *x, double *sum,
                               double *jacobian, disr_error *error)
{
    const size_t residuals = problem->residuals, unknowns = problem->unknowns;
    double *storage = disr_allocate(residuals * (unknowns + 2) + unknowns, sizeof *storage);
    DISR_CHECK_MEMORY(storage, error);
    search self = {.problem = problem,
                   .x = x,
                   .values = storage,
                   .trial_values = storage + residuals,
                   .trial = storage + 2 * residuals,
                   .jacobian = jacobian != NULL ? jacobian : storage + 2 * residuals + unknowns,
                   .error = error};
    for (size_t j = 0; j < unknowns; j++) {
        self.trial[j] = x[j] = fmin(problem->high[j], fmax(problem->low[j], x[j]));
    }
    *sum = INFINITY;
    if (can_take_trial(&self)) {
        do { /* a descent that ends on updated slopes starts anew on true ones */
            self.has_begun = false;
            self.updates = 0;
            self.status = descend(&self);
            memcpy(self.trial_values, self.values, residuals * sizeof *self.values);
        } while (self.status == DISR_OK && self.updates > 0);
        *sum = sum_of_squares(residuals, self.values);
    }
    free(storage);
    return self.status;
}

int disr_cholesky(size_t order, double *matrix)
{
    const lapack_int n = (lapack_int)order;
    return isfinite(sum_of_squares(order * order, matrix)) &&
           LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', n, matrix, n) == 0;
}

void disr_cholesky_whiten(size_t order, const double *factor, double *vector)
{
    const lapack_int n = (lapack_int)order;
    (void)LAPACKE_dtrtrs_work(LAPACK_COL_MAJOR, 'L', 'N', 'N', n, 1, factor, n, vector, n);
}

void disr_cholesky_solve(size_t order, const double *factor, double *vector)
{
    const lapack_int n = (lapack_int)order;
    (void)LAPACKE_dpotrs_work(LAPACK_COL_MAJOR, 'L', n, 1, factor, n, vector, n);
}
