#include "theory/interpolate.h"

#include "base/chebyshev.h"
#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

/* Shares of the tolerance: for the solved values, whose errors a polynomial magnifies up to
 * threefold; for its last quarter of terms; and for its misses at the probes. */
static const double NODE_SHARE = 0.25;
static const double TAIL_SHARE = 0.25;
static const double PROBE_SHARE = 0.3;

/* From one seed, the nodes crowd in on β_c down to this share of it. */
static const double BEND = 0.3;

enum {
    LEAST_DEGREE = DISR_MAX_CHEBYSHEV / 4,
    PROBES = 2,
    LEAST_POINTS = 32, /* fewer are solved as quickly one by one */
    RESULTS = 2        /* R(∞) and p_outbreak */
};

/* Far from every node: where the curve bends most, and where a ripple would be largest. */
static const double PROBE_AT[PROBES] = {-0.55, 0.8};

typedef struct {
    double beta;
    size_t index; /* in the curve */
} point;

typedef struct {
    disr_solver *solver;
    const disr_curve *curve;
    size_t results;
    double centre; /* the curve is smooth in asinh((β - centre)/width) */
    double width;
    point *points; /* by rising β */
    bool *is_done; /* by index */
    size_t done;
    double effort; /* the tries so far */
} job;

/* A range of β, and the values at the points of the largest degree, as far as they are solved. */
typedef struct {
    double low, high;
    double middle, radius; /* in the smooth variable */
    double value[RESULTS][DISR_MAX_CHEBYSHEV + 1];
    disr_chebyshev fit[RESULTS];
} piece;

static double smooth_variable(const job *self, double beta)
{
    return asinh((beta - self->centre) / self->width);
}

static double beta_within(const job *self, const piece *part, double x)
{
    const double beta = self->centre + self->width * sinh(part->middle + part->radius * x);
    return fmin(part->high, fmax(part->low, beta));
}

/* The tries take the first half of the progress, and the points that are left the second. */
static disr_status solve_finely(job *self, size_t count, const double *beta,
                                double values[RESULTS][DISR_MAX_CHEBYSHEV + 1], disr_error *error)
{
    const disr_progress half = disr_progress_part(&self->curve->progress, 0, 0.5);
    const disr_curve nodes = {count,
                              beta,
                              values[0],
                              self->results > 1 ? values[1] : NULL,
                              NODE_SHARE * self->curve->tolerance,
                              disr_progress_open_step(&half, self->effort++, 4)};
    return self->solver->type->curve(self->solver, &nodes, error);
}

static disr_status raise_degree(job *self, piece *part, size_t degree, disr_error *error)
{
    const size_t stride = DISR_MAX_CHEBYSHEV / degree;
    const size_t first = degree > LEAST_DEGREE, step = 1 + first;
    double beta[DISR_MAX_CHEBYSHEV + 1], values[RESULTS][DISR_MAX_CHEBYSHEV + 1];
    size_t count = 0;
    for (size_t i = first; i <= degree; i += step) {
        beta[count++] = beta_within(self, part, disr_chebyshev_point(i, degree));
    }
    DISR_TRY(solve_finely(self, count, beta, values, error));
    for (size_t result = 0; result < self->results; result++) {
        for (size_t i = 0; i < count; i++) {
            part->value[result][(first + i * step) * stride] = values[result][i];
        }
        part->fit[result] = disr_chebyshev_fit(degree, part->value[result], stride);
    }
    return DISR_OK;
}

static double estimate_error(const job *self, const piece *part)
{
    double largest = 0;
    for (size_t result = 0; result < self->results; result++) {
        const disr_chebyshev *fit = &part->fit[result];
        largest = fmax(largest, disr_chebyshev_tail(fit, 3 * fit->degree / 4 + 1));
    }
    return largest;
}

static disr_status probe(job *self, const piece *part, bool *holds, disr_error *error)
{
    double beta[PROBES], values[RESULTS][DISR_MAX_CHEBYSHEV + 1];
    for (size_t i = 0; i < PROBES; i++) {
        beta[i] = beta_within(self, part, PROBE_AT[i]);
    }
    DISR_TRY(solve_finely(self, PROBES, beta, values, error));
    *holds = true;
    for (size_t result = 0; result < self->results; result++) {
        for (size_t i = 0; i < PROBES; i++) {
            const double miss =
                disr_chebyshev_at(&part->fit[result], PROBE_AT[i]) - values[result][i];
            *holds = *holds && fabs(miss) <= PROBE_SHARE * self->curve->tolerance;
        }
    }
    return DISR_OK;
}

/* Values below the tolerance are left to the theory, which gives them their own digits. */
static void fill_in(job *self, const piece *part, const point *points, size_t count)
{
    const disr_curve *curve = self->curve;
    for (const point *at = points; at < points + count; at++) {
        const double x = (smooth_variable(self, at->beta) - part->middle) / part->radius;
        const double r_inf = disr_chebyshev_at(&part->fit[0], x);
        const double chance = self->results > 1 ? disr_chebyshev_at(&part->fit[1], x) : 1;
        const disr_model *model = &self->solver->model;
        curve->r_inf[at->index] =
            fmin(1 - model->rho, fmax(model->seed_fraction * (1 - model->rho), r_inf));
        if (self->results > 1) {
            curve->p_outbreak[at->index] = fmin(1, chance);
        }
        self->is_done[at->index] = fmin(r_inf, chance) >= curve->tolerance;
        self->done += self->is_done[at->index];
    }
}

/* Doubles the degree until a polynomial holds, and else halves the range. */
static disr_status cover(job *self, const point *points, size_t count, disr_error *error)
{
    if (count < LEAST_POINTS) {
        return DISR_OK;
    }
    piece part = {.low = points[0].beta, .high = points[count - 1].beta};
    const double start = smooth_variable(self, part.low), end = smooth_variable(self, part.high);
    part.middle = (start + end) / 2;
    part.radius = (end - start) / 2;
    if (!(start < part.middle && part.middle < end && isfinite(part.radius))) {
        return DISR_OK;
    }
    for (size_t degree = LEAST_DEGREE; degree <= DISR_MAX_CHEBYSHEV && count >= 3 * degree / 2;
         degree *= 2) {
        bool holds = false;
        DISR_TRY(raise_degree(self, &part, degree, error));
        if (estimate_error(self, &part) <= TAIL_SHARE * self->curve->tolerance) {
            DISR_TRY(probe(self, &part, &holds, error));
        }
        if (holds) {
            fill_in(self, &part, points, count);
            return DISR_OK;
        }
    }
    size_t lower = 1;
    while (smooth_variable(self, points[lower].beta) < part.middle) {
        lower++;
    }
    /* On a curve that is rough everywhere, the tries cost no more than its points would. */
    if (self->effort * DISR_MAX_CHEBYSHEV < (double)self->curve->count) {
        DISR_TRY(cover(self, points + lower, count - lower, error));
        DISR_TRY(cover(self, points, lower, error));
    }
    return DISR_OK;
}

static int by_beta(const void *left, const void *right)
{
    const point *first = left, *second = right;
    return (first->beta > second->beta) - (first->beta < second->beta);
}

/* From one seed the curve starts at β_c. Seeds round that corner off, over about sqrt(ε) β_c. */
static disr_status interpolate(job *self, disr_error *error)
{
    const disr_model *model = &self->solver->model;
    double beta_c = 0;
    DISR_TRY(disr_solver_lambda_c(self->solver, &beta_c, error));
    beta_c /= model->gamma;
    size_t count = 0;
    for (size_t i = 0; i < self->curve->count; i++) {
        if (self->curve->beta[i] > (model->seed_fraction > 0 ? 0 : beta_c)) {
            self->points[count++] = (point){self->curve->beta[i], i};
        }
    }
    qsort(self->points, count, sizeof *self->points, by_beta);
    self->centre = isfinite(beta_c) ? beta_c : 0;
    self->width = (isfinite(beta_c) ? beta_c : 1) *
                  (model->seed_fraction > 0 ? fmin(BEND, 3 * sqrt(model->seed_fraction)) : BEND);
    return cover(self, self->points, count, error);
}

static disr_status solve_the_rest(const job *self, disr_error *error)
{
    const disr_curve *curve = self->curve;
    const size_t count = curve->count - self->done;
    double *beta = disr_allocate(count, (1 + RESULTS) * sizeof *beta);
    if (beta == NULL) {
        return DISR_NO_MEMORY(error);
    }
    for (size_t i = 0, next = 0; i < curve->count; i++) {
        if (!self->is_done[i]) {
            beta[next++] = curve->beta[i];
        }
    }
    const disr_curve rest = {count,
                             beta,
                             beta + count,
                             self->results > 1 ? beta + 2 * count : NULL,
                             curve->tolerance,
                             disr_progress_part(&curve->progress, self->effort > 0 ? 0.5 : 0, 1)};
    const disr_status status = self->solver->type->curve(self->solver, &rest, error);
    for (size_t i = 0, next = 0; i < curve->count && status == DISR_OK; i++) {
        if (!self->is_done[i] && self->results > 1) {
            curve->p_outbreak[i] = rest.p_outbreak[next];
        }
        curve->r_inf[i] = self->is_done[i] ? curve->r_inf[i] : rest.r_inf[next++];
    }
    free(beta);
    return status;
}

disr_status disr_interpolate_curve(disr_solver *solver, const disr_curve *curve, disr_error *error)
{
    if (curve->count < LEAST_POINTS || NODE_SHARE * curve->tolerance < DISR_MIN_TOLERANCE) {
        return solver->type->curve(solver, curve, error);
    }
    job self = {.solver = solver,
                .curve = curve,
                .results = curve->p_outbreak != NULL ? 2 : 1,
                .points = disr_allocate(curve->count, sizeof(point)),
                .is_done = disr_allocate(curve->count, sizeof(bool))};
    disr_status status = self.points != NULL && self.is_done != NULL ? interpolate(&self, error)
                                                                     : DISR_NO_MEMORY(error);
    /* What fails at a node, or at the nodes' tolerance, may yet succeed where it was asked for. */
    if (status == DISR_OK || status == DISR_ERROR_ACCURACY || status == DISR_ERROR_SOLVER) {
        status = solve_the_rest(&self, error);
    }
    free(self.points);
    free(self.is_done);
    return status;
}
