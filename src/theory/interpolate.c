/* Newton's polynomial grows one node at a time. Each is the requested β where the polynomial is
 * least certain (a Leja point), so its residual checks the polynomial, and no work is wasted. */
#include "theory/interpolate.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

/* Shares of the tolerance, calibrated by the random sweep in the tests: for the nodes, and for the
 * most that any of the last terms changes anywhere. */
static const double NODE_SHARE = 0.5;
static const double TERM_SHARE = 0.15;

/* The variable is linear within this multiple of β_c from it, or less with few seeds. */
static const double BEND = 1.2;

/* From one seed a point costs about 1/(β/β_c - 1), so those within this distance are put off. */
static const double COSTLY_DISTANCE = 0.1;
static const double LEAST_PREFERENCE = 0.01;

enum {
    BATCH = 4, /* nodes that are solved at once, and that must all confirm the polynomial */
    LEAST_NODES = 12,
    MOST_NODES = 40,
    LEAST_POINTS = 24, /* fewer are solved as quickly one by one */
    RESULTS = 2        /* R(∞) and p_outbreak */
};

typedef struct {
    double beta;
    size_t index; /* in the curve */
    double x;     /* the smooth variable */
    double preference;
    double product; /* Π (x - each node), to scale */
    double ahead;   /* the same, with the nodes that are chosen but not yet solved */
    double guess[RESULTS];
} point;

typedef struct {
    disr_solver *solver;
    const disr_curve *curve;
    size_t results;
    bool *is_done; /* by index */
    double batches;
} job;

/* Points by rising β, that one polynomial is to cover. */
typedef struct {
    point *points;
    size_t count;
    bool starts_at_zero; /* every result is 0 at x = 0 */
    double scale;        /* keeps the products near 1 */
} piece;

static double *result_at(const job *self, size_t result, size_t index)
{
    return (result == 0 ? self->curve->r_inf : self->curve->p_outbreak) + index;
}

/* Solves those of the indices (NULL: all) that are not yet done, with the tolerance and progress of
 * `part`. `space` has room for 1 + RESULTS numbers for each. */
static disr_status solve(job *self, const size_t *indices, size_t count, double *space,
                         disr_curve part, disr_error *error)
{
    part.beta = space;
    part.r_inf = space + count;
    part.p_outbreak = self->results > 1 ? space + 2 * count : NULL;
    for (size_t i = 0; i < count; i++) {
        const size_t index = indices != NULL ? indices[i] : i;
        if (!self->is_done[index]) {
            space[part.count++] = self->curve->beta[index];
        }
    }
    DISR_TRY(self->solver->type->curve(self->solver, &part, error));
    for (size_t i = 0, next = 0; i < count; i++) {
        const size_t index = indices != NULL ? indices[i] : i;
        for (size_t result = 0; result < self->results && !self->is_done[index]; result++) {
            *result_at(self, result, index) = space[(1 + result) * count + next];
        }
        next += !self->is_done[index];
        self->is_done[index] = true;
    }
    return DISR_OK;
}

/* NULL if every point is a node. The ends come first, so that no rise lies beyond the nodes. One
 * that is already solved costs nothing. */
static point *choose_node(const job *self, const piece *part)
{
    point *best = NULL;
    double highest = 0;
    point *last = part->points + part->count - 1;
    for (point *at = part->points; at <= last; at++) {
        const bool is_end = at == last || (at == part->points && !part->starts_at_zero);
        const double score = fabs(at->ahead) * (is_end ? 1e100 : self->is_done[at->index] ? 2 : at->preference);
        best = score > highest ? at : best;
        highest = score > highest ? score : highest;
    }
    for (size_t i = 0; i < part->count && best != NULL; i++) {
        part->points[i].ahead *= (part->points[i].x - best->x) * part->scale;
    }
    return best;
}

/* Returns the most that the new term changes a result anywhere. */
static double add_node(const job *self, const piece *part, point node)
{
    double factor[RESULTS] = {0, 0}, largest = 0;
    for (size_t result = 0; result < self->results; result++) {
        factor[result] = (*result_at(self, result, node.index) - node.guess[result]) / node.product;
    }
    for (point *at = part->points; at < part->points + part->count; at++) {
        at->guess[0] += factor[0] * at->product;
        at->guess[1] += factor[1] * at->product;
        largest = fabs(at->product) > largest ? fabs(at->product) : largest;
        at->product *= (at->x - node.x) * part->scale;
    }
    return largest * fmax(fabs(factor[0]), fabs(factor[1]));
}

/* The nodes take the first half of the progress, and the points that are left the second. */
static disr_status add_batch(job *self, const piece *part, double *change, disr_error *error)
{
    const point *nodes[BATCH];
    size_t indices[BATCH], count = 0;
    for (; count < BATCH && (nodes[count] = choose_node(self, part)) != NULL; count++) {
        indices[count] = nodes[count]->index;
    }
    double space[(1 + RESULTS) * BATCH];
    const disr_progress half = disr_progress_part(&self->curve->progress, 0, 0.5);
    const disr_curve finely = {.tolerance = NODE_SHARE * self->curve->tolerance,
                               .progress = disr_progress_open_step(&half, self->batches++, 6)};
    DISR_TRY(solve(self, indices, count, space, finely, error));
    *change = 0;
    for (size_t i = 0; i < count; i++) {
        *change = fmax(*change, add_node(self, part, *nodes[i]));
    }
    return DISR_OK;
}

/* Values below the tolerance are left to the theory, which gives them their own digits. */
static void fill_in(job *self, const piece *part)
{
    const disr_model *model = &self->solver->model;
    const double unblocked = 1 - model->rho;
    for (const point *at = part->points; at < part->points + part->count; at++) {
        if (!self->is_done[at->index] &&
            fmin(at->guess[0], at->guess[self->results - 1]) >= self->curve->tolerance) {
            *result_at(self, 0, at->index) =
                fmin(unblocked, fmax(model->seed_fraction * unblocked, at->guess[0]));
            if (self->results > 1) {
                *result_at(self, 1, at->index) = fmin(1, at->guess[1]);
            }
            self->is_done[at->index] = true;
        }
    }
}

/* Raises the degree until the polynomial holds, and else halves the range. */
static disr_status cover(job *self, piece part, disr_error *error)
{
    if (part.count < LEAST_POINTS) {
        return DISR_OK;
    }
    const double low = part.starts_at_zero ? 0 : part.points[0].x,
                 high = part.points[part.count - 1].x;
    if (!(high - low > 1e-9 && isfinite(high - low))) {
        return DISR_OK;
    }
    part.scale = 4 / (high - low);
    for (point *at = part.points; at < part.points + part.count; at++) {
        at->product = at->ahead = part.starts_at_zero ? at->x * part.scale : 1;
        at->guess[0] = at->guess[1] = 0;
    }
    for (size_t nodes = BATCH; nodes <= MOST_NODES; nodes += BATCH) {
        double change = 0;
        DISR_TRY(add_batch(self, &part, &change, error));
        if (nodes >= LEAST_NODES && change <= TERM_SHARE * self->curve->tolerance) {
            fill_in(self, &part);
            return DISR_OK;
        }
    }
    size_t lower = 1;
    while (part.points[lower].x < (part.points[0].x + high) / 2) {
        lower++;
    }
    DISR_TRY(cover(self, (piece){part.points + lower, part.count - lower, false, 0}, error));
    return cover(self, (piece){part.points, lower, part.starts_at_zero, 0}, error);
}

static int by_beta(const void *left, const void *right)
{
    const point *first = left, *second = right;
    return first->beta != second->beta
               ? (first->beta > second->beta) - (first->beta < second->beta)
               : (first->index > second->index) - (first->index < second->index);
}

/* From one seed the curve starts at β_c, and on an infinite network from 0. Seeds round that corner
 * off, over about sqrt(ε) β_c. Either way it is smooth in asinh of the distance. */
static disr_status interpolate(job *self, point *points, disr_error *error)
{
    const disr_model *model = &self->solver->model;
    double beta_c = 0;
    DISR_TRY(disr_solver_lambda_c(self->solver, &beta_c, error));
    beta_c /= model->gamma;
    const bool has_seeds = model->seed_fraction > 0;
    const double rounding = 3 * sqrt(model->seed_fraction);
    piece whole = {points, 0, !has_seeds && !self->solver->type->summary.has_links, 0};
    for (size_t i = 0; i < self->curve->count; i++) {
        const double beta = self->curve->beta[i];
        const double distance = isfinite(beta_c) ? (beta - beta_c) / beta_c : beta;
        const double ease = has_seeds ? 1 : distance / COSTLY_DISTANCE;
        if (beta > (has_seeds ? 0 : beta_c)) {
            points[whole.count++] =
                (point){.beta = beta,
                        .index = i,
                        .x = asinh(distance / (has_seeds ? fmin(BEND, rounding) : BEND)),
                        .preference = fmin(1, fmax(LEAST_PREFERENCE, ease * ease * ease))};
        }
    }
    qsort(points, whole.count, sizeof *points, by_beta);
    return cover(self, whole, error);
}

disr_status disr_interpolate_curve(disr_solver *solver, const disr_curve *curve, disr_error *error)
{
    if (curve->count < LEAST_POINTS || NODE_SHARE * curve->tolerance < DISR_MIN_TOLERANCE) {
        return solver->type->curve(solver, curve, error);
    }
    job self = {.solver = solver,
                .curve = curve,
                .results = curve->p_outbreak != NULL ? 2 : 1,
                .is_done = disr_allocate(curve->count, sizeof(bool))};
    point *points = disr_allocate(curve->count, sizeof *points);
    double *space = disr_allocate(curve->count, (1 + RESULTS) * sizeof *space);
    disr_status status = points != NULL && space != NULL && self.is_done != NULL
                             ? interpolate(&self, points, error)
                             : DISR_NO_MEMORY(error);
    /* What misses the nodes' tolerance may yet meet the one that was asked for. */
    if (status == DISR_OK || status == DISR_ERROR_ACCURACY || status == DISR_ERROR_SOLVER) {
        const disr_curve rest = {
            .tolerance = curve->tolerance,
            .progress = disr_progress_part(&curve->progress, self.batches > 0 ? 0.5 : 0, 1)};
        status = solve(&self, NULL, curve->count, space, rest, error);
    }
    free(points);
    free(space);
    free(self.is_done);
    return status;
}
