/* Newton's polynomial grows one node at a time. Each is the wanted point where the polynomial is
 * least certain (a Leja point), so its residual checks the polynomial, and no work is wasted. */
#include "base/leja.h"

#include "base/error.h"
#include "base/memory.h"

#include <disr/model.h>

#include <math.h>
#include <stdlib.h>

/* Shares of the tolerance, calibrated by the random sweep in the tests: for the nodes, and for the
 * most that any of the last terms changes anywhere. */
static const double NODE_SHARE = 0.25;
static const double TERM_SHARE = 0.1;

enum {
    BATCH = 4, /* nodes that are solved at once, and that must all confirm the polynomial */
    LEAST_NODES = 12,
    MOST_NODES = 40
};

typedef struct {
    size_t index;
    double x;
    double preference;
    double product; /* Π (x - each node), to scale */
    double ahead;   /* the same, with the nodes that are chosen but not yet solved */
    double guess[2];
} point;

typedef struct {
    const disr_family *family;
    size_t results;
    bool *is_done; /* by index */
    double batches;
} job;

/* Points by rising x, that one polynomial is to cover. */
typedef struct {
    point *points;
    size_t count;
    bool starts_at_zero; /* every result is 0 at x = 0 */
    double scale;        /* keeps the products near 1 */
} piece;

static disr_status solve(job *self, size_t count, const size_t *indices, double share,
                         disr_progress progress, disr_error *error)
{
    const disr_family *family = self->family;
    DISR_TRY(family->solve(family->context, count, indices, share * family->tolerance, &progress,
                           error));
    for (size_t i = 0; i < count; i++) {
        self->is_done[indices[i]] = true;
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
        const double score = fabs(at->ahead) * (is_end                     ? 1e100
                                                : self->is_done[at->index] ? 2
                                                                           : at->preference);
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
    double factor[2] = {0, 0}, largest = 0;
    for (size_t result = 0; result < self->results; result++) {
        factor[result] =
            (self->family->values[result][node.index] - node.guess[result]) / node.product;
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
    size_t indices[BATCH], count = 0, unsolved = 0;
    for (; count < BATCH && (nodes[count] = choose_node(self, part)) != NULL; count++) {
        indices[unsolved] = nodes[count]->index;
        unsolved += !self->is_done[nodes[count]->index];
    }
    const disr_progress half = disr_progress_part(&self->family->progress, 0, 0.5);
    DISR_TRY(solve(self, unsolved, indices, NODE_SHARE,
                   disr_progress_open_step(&half, self->batches++, 6), error));
    *change = 0;
    for (size_t i = 0; i < count; i++) {
        *change = fmax(*change, add_node(self, part, *nodes[i]));
    }
    return DISR_OK;
}

/* Values below the tolerance are left to be solved, which gives them their own digits. */
static void fill_in(job *self, const piece *part)
{
    for (const point *at = part->points; at < part->points + part->count; at++) {
        if (!self->is_done[at->index] &&
            fmin(at->guess[0], at->guess[self->results - 1]) >= self->family->tolerance) {
            for (size_t result = 0; result < self->results; result++) {
                self->family->values[result][at->index] = fmin(1, at->guess[result]);
            }
            self->is_done[at->index] = true;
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
        at->guess[0] = at->guess[1] = 0;
    }
    for (size_t nodes = BATCH; nodes <= MOST_NODES; nodes += BATCH) {
        double change = 0;
        DISR_TRY(add_batch(self, &part, &change, error));
        if (nodes >= LEAST_NODES && change <= TERM_SHARE * self->family->tolerance) {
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

static int by_place(const void *left, const void *right)
{
    const point *first = left, *second = right;
    return first->x != second->x ? (first->x > second->x) - (first->x < second->x)
                                 : (first->index > second->index) - (first->index < second->index);
}

static disr_status cover_all(job *self, disr_error *error)
{
    const disr_family *family = self->family;
    piece whole = {disr_allocate(family->count, sizeof(point)), 0, family->starts_at_zero, 0};
    if (whole.points == NULL) {
        return DISR_NO_MEMORY(error);
    }
    for (size_t i = 0; i < family->count; i++) {
        const disr_abscissa at = family->place(family->context, i);
        if (!isnan(at.x)) {
            whole.points[whole.count++] =
                (point){.index = i, .x = at.x, .preference = at.preference};
        }
    }
    qsort(whole.points, whole.count, sizeof *whole.points, by_place);
    const disr_status status = cover(self, whole, error);
    free(whole.points);
    return status;
}

disr_status disr_interpolate(const disr_family *family, disr_error *error)
{
    job self = {family, family->values[1] != NULL ? 2 : 1,
                disr_allocate(family->count, sizeof(bool)), 0};
    size_t *rest = disr_allocate(family->count, sizeof *rest);
    disr_status status = rest != NULL && self.is_done != NULL ? DISR_OK : DISR_NO_MEMORY(error);
    if (status == DISR_OK && NODE_SHARE * family->tolerance >= DISR_MIN_TOLERANCE) {
        status = cover_all(&self, error);
    }
    /* What misses the nodes' tolerance may yet meet the one that was asked for. */
    if (status == DISR_OK || status == DISR_ERROR_ACCURACY || status == DISR_ERROR_SOLVER) {
        size_t count = 0;
        for (size_t i = 0; i < family->count; i++) {
            rest[count] = i;
            count += !self.is_done[i];
        }
        status = solve(&self, count, rest, 1,
                       disr_progress_part(&family->progress, self.batches > 0 ? 0.5 : 0, 1), error);
    }
    free(rest);
    free(self.is_done);
    return status;
}
