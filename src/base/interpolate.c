/* For a smooth function, Newton's polynomial grows one node at a time. Each is the wanted point
 * where the polynomial is least certain (a Leja point), so its residual checks the polynomial, and
 * no work is wasted. For one with kinks, each gap between nodes has a polynomial of its own. */
#include "base/interpolate.h"

#include "base/error.h"
#include "base/memory.h"

#include <disr/model.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Shares of the tolerance, calibrated by the random sweeps in the tests: for the nodes, and for the
 * sum of the most that each of the last terms changes anywhere. */
static const double NODE_SHARE = 0.25;
static const double TERM_SHARE = 0.3;
static const double RIPPLED_TERM_SHARE = 0.1;

/* Where there are kinks: for the nodes, whose errors a polynomial of low degree magnifies less, and
 * for each of the last terms. */
static const double KINKED_NODE_SHARE = 0.5;
static const double KINKED_TERM_SHARE = 0.15;

/* A point that is already solved costs nothing, and may be this much worse a node. */
static const double KNOWN_PREFERENCE = 2;

enum {
    FIRST_GAPS = 8,
    GAP_NODES = 6, /* the nearest, through which a gap's polynomial goes */
    BATCH = 4,     /* nodes that must all confirm the polynomial, and can be solved at once */
    LEAST_NODES = 12,
    MOST_NODES = 48
};

typedef struct {
    size_t index;
    double x;
    double preference;
    size_t piece;
    double product; /* Π (x - each node), to scale */
    double ahead;   /* the same, with the nodes that are chosen but not yet solved */
    double guess[DISR_MAX_FUNCTIONS];
} point;

typedef struct {
    const disr_interpolation *problem;
    size_t results;
    double batches;
} job;

/* Points by rising x, that one polynomial is to cover. */
typedef struct {
    point *points;
    size_t count;
    bool starts_at_zero; /* every result is 0 at x = 0 */
    double scale;        /* keeps the products near 1 */
} piece;

static bool is_known(const job *self, const point *at)
{
    return !isnan(self->problem->values[0][at->index]);
}

/* The number of batches is not known, but typically `expected`. */
static disr_status solve(job *self, size_t count, const size_t *indices, double share,
                         double expected, disr_error *error)
{
    const disr_interpolation *problem = self->problem;
    const disr_progress part =
        disr_progress_open_step(&problem->progress, self->batches++, expected);
    return count > 0 ? problem->solve(problem->context, count, indices, share * problem->tolerance,
                                      &part, error)
                     : DISR_OK;
}

/* NULL if no point is left. The ends come first, so that no rise lies beyond the nodes. */
static point *choose_node(const job *self, const piece *part)
{
    const bool can_solve = self->problem->solve != NULL;
    point *best = NULL;
    double highest = 0;
    point *last = part->points + part->count - 1;
    for (point *at = part->points; at <= last; at++) {
        const bool is_end = at == last || (at == part->points && !part->starts_at_zero);
        const double score = fabs(at->ahead) * (is_end               ? 1e100
                                                : is_known(self, at) ? KNOWN_PREFERENCE
                                                                     : can_solve * at->preference);
        best = score > highest ? at : best;
        highest = score > highest ? score : highest;
    }
    for (size_t i = 0; i < part->count && best != NULL; i++) {
        part->points[i].ahead *= (part->points[i].x - best->x) * part->scale;
    }
    return best != NULL && (can_solve || is_known(self, best)) ? best : NULL;
}

/* Returns the most that the new term changes a result anywhere. */
static double add_node(const job *self, const piece *part, point node)
{
    double factor[DISR_MAX_FUNCTIONS] = {0}, largest_factor = 0, largest = 0;
    for (size_t result = 0; result < self->results; result++) {
        factor[result] =
            (self->problem->values[result][node.index] - node.guess[result]) / node.product;
        largest_factor = fmax(largest_factor, fabs(factor[result]));
    }
    for (point *at = part->points; at < part->points + part->count; at++) {
        for (size_t result = 0; result < DISR_MAX_FUNCTIONS; result++) {
            at->guess[result] += factor[result] * at->product;
        }
        largest = fabs(at->product) > largest ? fabs(at->product) : largest;
        at->product *= (at->x - node.x) * part->scale;
    }
    return largest * largest_factor;
}

/* *change is infinite if the polynomial cannot go on, for want of nodes or at an infinite value. */
static disr_status add_batch(job *self, const piece *part, double *change, disr_error *error)
{
    const point *nodes[BATCH];
    size_t indices[BATCH], count = 0, unsolved = 0;
    for (; count < BATCH && (nodes[count] = choose_node(self, part)) != NULL; count++) {
        indices[unsolved] = nodes[count]->index;
        unsolved += !is_known(self, nodes[count]);
    }
    DISR_TRY(solve(self, unsolved, indices, NODE_SHARE, 6, error));
    *change = count < BATCH && self->problem->solve == NULL ? (double)INFINITY : 0;
    for (size_t i = 0; i < count && isfinite(*change); i++) {
        *change += add_node(self, part, *nodes[i]);
    }
    return DISR_OK;
}

static void fill_in(job *self, const piece *part)
{
    const disr_interpolation *problem = self->problem;
    const double least = problem->are_chances ? problem->tolerance : -(double)INFINITY;
    const double most = problem->are_chances ? 1 : (double)INFINITY;
    for (const point *at = part->points; at < part->points + part->count; at++) {
        if (!is_known(self, at) && fmin(at->guess[0], at->guess[self->results > 1]) >= least) {
            for (size_t result = 0; result < self->results; result++) {
                problem->values[result][at->index] = fmin(most, at->guess[result]);
            }
        }
    }
}

/* Raises the degree until the polynomial holds, and else halves the range. */
static disr_status cover(job *self, piece part, disr_error *error)
{
    if (part.count < DISR_LEAST_INTERPOLATED) {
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
        memset(at->guess, 0, sizeof at->guess);
    }
    const double share = self->problem->may_ripple ? RIPPLED_TERM_SHARE : TERM_SHARE;
    double change = 0;
    for (size_t nodes = BATCH; nodes <= MOST_NODES && isfinite(change); nodes += BATCH) {
        DISR_TRY(add_batch(self, &part, &change, error));
        if (nodes >= LEAST_NODES && change <= share * self->problem->tolerance) {
            fill_in(self, &part);
            return DISR_OK;
        }
    }
    size_t lower = 1;
    while (part.points[lower].x < (part.points[0].x + high) / 2) {
        lower++;
    }
    if (self->problem->solve == NULL &&
        !(is_known(self, &part.points[lower - 1]) && is_known(self, &part.points[lower]))) {
        *self->problem->lacks_nodes = true;
        return DISR_OK;
    }
    DISR_TRY(cover(self, (piece){part.points + lower, part.count - lower, false, 0}, error));
    return cover(self, (piece){part.points, lower, part.starts_at_zero, 0}, error);
}

/* The nodes around the gap after nodes[gap], from the nearest. There are at least GAP_NODES. */
static void find_nearest(const piece *part, const size_t *nodes, size_t count, size_t gap,
                         const point *nearest[GAP_NODES])
{
    const double middle = (part->points[nodes[gap]].x + part->points[nodes[gap + 1]].x) / 2;
    for (size_t i = 0, left = gap + 1, right = gap + 1; i < GAP_NODES; i++) {
        const bool takes_left =
            i < 2 ? i == 0
                  : right == count || (left > 0 && middle - part->points[nodes[left - 1]].x <
                                                       part->points[nodes[right]].x - middle);
        nearest[i] = &part->points[nodes[takes_left ? --left : right++]];
    }
}

/* Guesses one result between the first two nodes. Returns the most that either of the last two
 * terms changes it. A result that is 0 or 1 at both stays so, and a small one is left to be solved.
 * So is one with a 0 among its nodes, since there is a corner where it starts. */
static double guess_in_gap(const job *self, const piece *part, const point *nodes[GAP_NODES],
                           size_t result)
{
    double factor[GAP_NODES], change = 0, least = 1;
    for (size_t i = 0; i < GAP_NODES; i++) {
        factor[i] = self->problem->values[result][nodes[i]->index];
        least = fmin(least, factor[i]);
    }
    const bool is_flat = factor[0] == factor[1] && (factor[0] == 0 || factor[0] == 1);
    if (!is_flat && (least == 0 || fmin(factor[0], factor[1]) < self->problem->tolerance)) {
        return INFINITY;
    }
    for (size_t order = 1; order < GAP_NODES; order++) {
        for (size_t i = GAP_NODES - 1; i >= order; i--) {
            factor[i] =
                is_flat ? 0 : (factor[i] - factor[i - 1]) / (nodes[i]->x - nodes[i - order]->x);
        }
    }
    for (point *at = part->points + (nodes[0] - part->points) + 1; at < nodes[1]; at++) {
        double product = 1;
        at->guess[result] = 0;
        for (size_t i = 0; i < GAP_NODES; i++) {
            at->guess[result] += factor[i] * product;
            if (i + 2 >= GAP_NODES && !(fabs(factor[i] * product) <= change)) {
                change = fabs(factor[i] * product); /* NaN where two nodes coincide */
            }
            product *= at->x - nodes[i]->x;
        }
    }
    return change;
}

/* The position of the point between two others that is nearest to x. */
static size_t nearest_between(const piece *part, size_t left, size_t right, double x)
{
    size_t position = left + 1;
    while (position + 1 < right &&
           part->points[position].x + part->points[position + 1].x < 2 * x) {
        position++;
    }
    return position;
}

/* Evenly spaced as far as the list allows. Where the values start at 0, the first point is the
 * costliest and may not be needed. */
static size_t list_first_nodes(const piece *part, size_t *indices)
{
    const size_t last = part->count - 1;
    size_t count = 0;
    if (!part->starts_at_zero) {
        indices[count++] = part->points[0].index;
    }
    for (size_t gaps_left = FIRST_GAPS, position = 0; gaps_left > 1; gaps_left--) {
        const double x = part->points[position].x;
        position = nearest_between(part, position, last + 2 - gaps_left,
                                   x + (part->points[last].x - x) / (double)gaps_left);
        indices[count++] = part->points[position].index;
    }
    indices[count++] = part->points[last].index;
    return count;
}

/* The last point at which the values should still be 0, by the secant of the first two nodes. */
static const point *guess_last_zero(const job *self, const piece *part, const size_t *nodes)
{
    const point *first = &part->points[nodes[0]], *second = &part->points[nodes[1]];
    const double *values = self->problem->values[0];
    const double slope = (values[second->index] - values[first->index]) / (second->x - first->x);
    const point *at = first - 1;
    while (at > part->points && !(slope * (first->x - at->x) >= values[first->index])) {
        at--;
    }
    return at;
}

/* Lists the middle of each gap that is not good enough yet, and returns how many they are. Points
 * before the first node keep their guess of 0, once that node is 0 too. */
static size_t judge_gaps(const job *self, const piece *part, size_t *nodes, size_t *indices)
{
    size_t count = 0, added = 0;
    for (size_t position = 0; position < part->count; position++) {
        nodes[count] = position;
        count += is_known(self, &part->points[position]);
    }
    if (nodes[0] > 0 && self->problem->values[0][part->points[nodes[0]].index] > 0) {
        indices[added++] = guess_last_zero(self, part, nodes)->index;
    }
    for (size_t gap = 0; gap + 1 < count; gap++) {
        const size_t left = nodes[gap], right = nodes[gap + 1];
        /* Values that start at 0 bend most there, and the first gap has nodes on one side only. */
        bool holds = gap > 0 || !part->starts_at_zero ||
                     self->problem->values[0][part->points[right].index] == 0;
        for (size_t result = 0; result < self->results && holds && right > left + 1; result++) {
            const point *nearest[GAP_NODES];
            find_nearest(part, nodes, count, gap, nearest);
            holds = guess_in_gap(self, part, nearest, result) <=
                    KINKED_TERM_SHARE * self->problem->tolerance;
        }
        if (!holds && right > left + 1) {
            const double middle = (part->points[left].x + part->points[right].x) / 2;
            indices[added++] = part->points[nearest_between(part, left, right, middle)].index;
        }
    }
    return added;
}

/* Halves every gap until its polynomial holds. Each round solves a point, so that there is an end.
 */
static disr_status cover_by_gaps(job *self, piece part, disr_error *error)
{
    if (part.count < DISR_LEAST_INTERPOLATED) {
        return DISR_OK;
    }
    size_t *indices = disr_allocate(2 * part.count, sizeof *indices);
    DISR_CHECK_MEMORY(indices, error);
    disr_status status = DISR_OK;
    for (size_t count = list_first_nodes(&part, indices); count > 0;) {
        status = solve(self, count, indices, KINKED_NODE_SHARE, 4, error);
        count = status == DISR_OK ? judge_gaps(self, &part, indices + part.count, indices) : 0;
    }
    for (const point *at = part.points; at < part.points + part.count && status == DISR_OK; at++) {
        const size_t unknown = is_known(self, at) ? 0 : self->results;
        for (size_t result = 0; result < unknown; result++) {
            self->problem->values[result][at->index] = fmin(1, fmax(0, at->guess[result]));
        }
    }
    free(indices);
    return status;
}

static int by_position(const void *left, const void *right)
{
    const point *first = left, *second = right;
    if (first->piece != second->piece) {
        return (first->piece > second->piece) - (first->piece < second->piece);
    }
    return first->x != second->x ? (first->x > second->x) - (first->x < second->x)
                                 : (first->index > second->index) - (first->index < second->index);
}

disr_status disr_interpolate(const disr_interpolation *problem, disr_error *error)
{
    if (NODE_SHARE * problem->tolerance < DISR_MIN_TOLERANCE) {
        return DISR_OK;
    }
    job self = {problem, 1U + (problem->values[1] != NULL) + (problem->values[2] != NULL), 0};
    point *points = disr_allocate(problem->count, sizeof *points);
    DISR_CHECK_MEMORY(points, error);
    size_t count = 0;
    for (size_t i = 0; i < problem->count; i++) {
        const disr_abscissa at = problem->abscissa(problem->context, i);
        if (!isnan(at.x)) {
            points[count++] =
                (point){.index = i, .x = at.x, .preference = at.preference, .piece = at.piece};
        }
    }
    qsort(points, count, sizeof *points, by_position);
    disr_status status = DISR_OK;
    for (size_t first = 0, end = 0; first < count && status == DISR_OK; first = end) {
        while (end < count && points[end].piece == points[first].piece) {
            end++;
        }
        const piece part = {points + first, end - first, problem->starts_at_zero, 0};
        status = (problem->has_kinks ? cover_by_gaps : cover)(&self, part, error);
    }
    free(points);
    return status;
}
