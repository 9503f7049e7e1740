#include "network/blocking.h"

#include "base/error.h"
#include "base/memory.h"
#include "network/coarse.h"
#include "network/products.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Σ P b meets 1 - ρ to about this, far below the 1e-8 promised for β_c. */
static const double SHARE_PRECISION = 1e-12;

/* Halley's step cubes the error, so one from this close needs no check. */
static const double LAST_STEP = 2e-5;

/* With |δ| over 50 K, neighbouring K differ in weight by e^50, and the order is strict. Beyond 1e9,
 * δ ln K has too few digits left for the smooth form. */
static const double STRICT_DELTA_PER_SCORE = 50;
static const double STRICT_DELTA = 1e9;

enum {
    SCORES_AT_ONCE = 256
};

double disr_blocking_survival(const disr_blocking *blocking, double degree_a, double degree_b)
{
    const double score = disr_score(blocking->by, degree_a, degree_b);
    if (score == 0) {
        return blocking->zero_share;
    }
    if (blocking->form == DISR_BLOCKING_SMOOTH) {
        return exp(-exp(blocking->log_scale + blocking->delta * log(score)));
    }
    if (blocking->form == DISR_BLOCKING_STRICT && score != blocking->boundary) {
        return (score < blocking->boundary) == (blocking->delta > 0) ? 1 : 0;
    }
    return blocking->share;
}

/* The smooth form, from class `first` on. Only a product has its logarithms at hand. */
static void keep_smoothly(const disr_blocking *blocking, const disr_class_row *row, size_t first,
                          double *kept, double sums[3])
{
    if (blocking->by == DISR_BLOCK_BY_PRODUCT) {
        DISR_KERNEL(blocking->kernels, disr_survivors)
        (row->count - first, blocking->log_scale + blocking->delta * row->log_degree_a,
         blocking->delta, row->log_degree_b + first, row->probability + first, kept + first, sums);
        return;
    }
    for (; first < row->count; first += SCORES_AT_ONCE) {
        double log_score[SCORES_AT_ONCE];
        size_t count = 0;
        for (; count < SCORES_AT_ONCE && first + count < row->count; count++) {
            log_score[count] =
                log(disr_score(blocking->by, row->degree_a, row->degree_b[first + count]));
        }
        DISR_KERNEL(blocking->kernels, disr_survivors)
        (count, blocking->log_scale, blocking->delta, log_score, row->probability + first,
         kept + first, sums);
    }
}

/* Fills `kept`, which may be the row's own probabilities, with P b. Over K > 0 it adds
 * Σ P b to sums[0], and in the smooth form Σ P b (-ln b)^n to sums[n]. */
static void keep(const disr_blocking *blocking, const disr_class_row *row, double *kept,
                 double sums[3])
{
    size_t i = 0;
    for (; i < row->count && disr_score(blocking->by, row->degree_a, row->degree_b[i]) == 0; i++) {
        kept[i] = row->probability[i] * blocking->zero_share;
    }
    if (blocking->form == DISR_BLOCKING_SMOOTH) {
        keep_smoothly(blocking, row, i, kept, sums);
        return;
    }
    for (; i < row->count; i++) {
        kept[i] =
            row->probability[i] * disr_blocking_survival(blocking, row->degree_a, row->degree_b[i]);
        sums[0] += kept[i];
    }
}

disr_class_row disr_blocking_row(const disr_blocking *blocking, size_t a, double *scratch)
{
    disr_class_row row = disr_distribution_row(blocking->summed, a, scratch);
    keep(blocking, &row, scratch, (double[3]){0});
    row.probability = scratch;
    return row;
}

/* To blocking, the distribution of K looks like one row with k_A = 1. */
static disr_class_row row_of_products(const disr_layer *products)
{
    return (disr_class_row){.count = products->count,
                            .degree_a = 1,
                            .degree_b = products->degree,
                            .log_degree_b = products->log_degree,
                            .probability = products->probability};
}

/* Room for that row if there is one, and else for any other. */
static double *new_scratch(const disr_blocking *blocking)
{
    const disr_layer *widest =
        blocking->scores != NULL ? blocking->scores->table : blocking->summed->layer[1];
    return disr_allocate(widest->count, sizeof(double));
}

/* The search for the b that keeps `target` out of the share `total` of users with K > 0. */
typedef struct {
    disr_blocking *blocking;
    double total;
    double target;
    double *scratch;
} search;

static void sum_kept(const search *self, double sums[3])
{
    const disr_distribution *distribution = self->blocking->summed;
    sums[0] = sums[1] = sums[2] = 0;
    if (self->blocking->scores != NULL) {
        const disr_class_row row = row_of_products(self->blocking->scores->table);
        keep(self->blocking, &row, self->scratch, sums);
        return;
    }
    for (size_t a = 0; a < distribution->layer[0]->count; a++) {
        const disr_class_row row = disr_distribution_row(distribution, a, self->scratch);
        keep(self->blocking, &row, self->scratch, sums);
    }
}

/* The log_scale that would keep this share if every K were 1. */
static double log_hazard(double share)
{
    return log(-log(fmin(fmax(share, DBL_MIN), 1 - DBL_EPSILON)));
}

/* Halley's step for the log_hazard of the kept share, which is nearly linear in log_scale. */
static double step_to_target(const search *self, const double sums[3])
{
    const double log_now = log_hazard(sums[0] / self->total);
    const double excess = log_now - log_hazard(self->target / self->total);
    const double mean = sums[1] / sums[0];
    const double slope = mean / exp(log_now);
    const double curvature = 1 - sums[2] / sums[1] + mean - slope; /* over the slope */
    return -excess / fmax(slope / 2, slope - excess * curvature / 2);
}

/* Starts from the present log_scale, and bisects where the steps do not shrink. */
static void find_scale(const search *self, double low, double high)
{
    double *scale = &self->blocking->log_scale;
    for (double latest = INFINITY, earlier = INFINITY;
         high - low > SHARE_PRECISION / 1000 + 4 * DBL_EPSILON * fabs(*scale);) {
        double sums[3];
        sum_kept(self, sums);
        if (fabs(sums[0] - self->target) <= SHARE_PRECISION * self->target) {
            return;
        }
        *(sums[0] > self->target ? &low : &high) = *scale;
        const double next = *scale + step_to_target(self, sums);
        const double taken = low < next && next < high && fabs(next - *scale) < earlier / 2
                                 ? next
                                 : (low + high) / 2;
        earlier = latest;
        latest = fabs(taken - *scale);
        *scale = taken;
        if (taken == next && fmax(latest, fabs(sums[0] / self->target - 1)) <= LAST_STEP) {
            return;
        }
    }
}

static void solve_smooth(const search *self, double max_score)
{
    disr_blocking *blocking = self->blocking;
    const double at_one = log_hazard(self->target / self->total);
    const double at_max = at_one - blocking->delta * log(max_score);
    blocking->form = DISR_BLOCKING_SMOOTH;
    blocking->log_scale = (at_one + at_max) / 2;
    /* The sketch's root is much cheaper, and the whole table then has little to correct. */
    const disr_products *products = blocking->distribution->products;
    if (products != NULL && blocking->scores == &products->whole) {
        blocking->scores = &products->sketch;
        find_scale(self, fmin(at_one, at_max), fmax(at_one, at_max));
        blocking->scores = &products->whole;
    }
    find_scale(self, fmin(at_one, at_max), fmax(at_one, at_max));
}

static double kept_with_boundary(const search *self, double boundary, double share)
{
    self->blocking->boundary = boundary;
    self->blocking->share = share;
    double sums[3];
    sum_kept(self, sums);
    return sums[0];
}

/* Bisects for the first K, in the order in which users are kept, that reaches the target. */
static void solve_strict(const search *self, double max_score)
{
    disr_blocking *blocking = self->blocking;
    blocking->form = DISR_BLOCKING_STRICT;
    double too_few = blocking->delta > 0 ? 0 : max_score + 1;
    double enough = blocking->delta > 0 ? max_score : 1;
    while (fabs(enough - too_few) > 1) {
        const double middle = floor((enough + too_few) / 2);
        *(kept_with_boundary(self, middle, 1) >= self->target ? &enough : &too_few) = middle;
    }
    const double without = kept_with_boundary(self, enough, 0);
    const double with = kept_with_boundary(self, enough, 1);
    blocking->share = with > without ? fmin(1, (self->target - without) / (with - without)) : 1;
}

static disr_status solve_positive(disr_blocking *blocking, double total, double target,
                                  disr_error *error)
{
    const disr_distribution *distribution = blocking->distribution;
    if (target <= 0 || target >= total) {
        blocking->share = target >= total ? 1 : 0;
        return DISR_OK;
    }
    search self = {blocking, total, target, new_scratch(blocking)};
    DISR_CHECK_MEMORY(self.scratch, error);
    const double max_score =
        disr_score(blocking->by, distribution->summary.max[0], distribution->summary.max[1]);
    if (fabs(blocking->delta) >= fmin(STRICT_DELTA_PER_SCORE * max_score, STRICT_DELTA)) {
        solve_strict(&self, max_score);
    } else {
        solve_smooth(&self, fmax(max_score, 1));
    }
    free(self.scratch);
    return DISR_OK;
}

/* The share of users with K = 0. */
static double zero_scores(const disr_distribution *distribution, disr_block_by by)
{
    const disr_layer *layer = distribution->layer[by == DISR_BLOCK_BY_B];
    return by == DISR_BLOCK_BY_PRODUCT ? distribution->summary.zero_product
           : by == DISR_BLOCK_BY_SUM   ? distribution->isolated
           : layer->degree[0] == 0     ? layer->probability[0]
                                       : 0;
}

/* Picks the shortest table on which b is smooth enough. */
static disr_status choose_tables(disr_blocking *self, const disr_model *model, disr_error *error)
{
    const disr_products *products = self->distribution->products;
    const double steepness = model->rho > 0 ? fabs(model->delta) : 0;
    if (products != NULL && self->by == DISR_BLOCK_BY_PRODUCT) {
        self->scores = model->compress && steepness <= DISR_SKETCH_DELTA ? &products->sketch
                                                                         : &products->whole;
    }
    if (model->compress) {
        DISR_TRY(disr_distribution_coarsen(self->distribution, steepness, &self->coarse, error));
    }
    self->summed = self->coarse != NULL ? self->coarse : self->distribution;
    return DISR_OK;
}

void disr_blocking_release(disr_blocking *blocking)
{
    disr_distribution_free(blocking->coarse);
}

disr_status disr_blocking_solve(const disr_distribution *distribution, const disr_model *model,
                                disr_blocking *blocking, disr_error *error)
{
    const double rho = model->rho;
    const double delta = model->delta;
    *blocking = (disr_blocking){.distribution = distribution,
                                .kernels = disr_kernels_select(model->kernels),
                                .by = model->block_by,
                                .zero_share = 1 - rho,
                                .form = DISR_BLOCKING_UNIFORM,
                                .delta = delta,
                                .share = 1 - rho};
    DISR_TRY(choose_tables(blocking, model, error));
    const double zero = zero_scores(distribution, model->block_by);
    const double positive = 1 - zero;
    if (delta == 0 || rho == 0 || rho == 1 || positive <= 0) {
        return DISR_OK;
    }
    /* Users with K = 0 have no weight for δ > 0, and so go last; for δ < 0 they go first. */
    if (delta > 0) {
        blocking->zero_share = rho > positive ? fmin(1, (1 - rho) / zero) : 1;
        return solve_positive(blocking, positive, positive - rho, error);
    }
    blocking->zero_share = rho < zero ? 1 - rho / zero : 0;
    return solve_positive(blocking, positive, 1 - rho, error);
}

static void sum_pairs_by_product(const disr_blocking *blocking, double *kept, double pairs[2][2])
{
    disr_class_row row = row_of_products(blocking->scores->table);
    const double *weights = blocking->scores->pairs;
    double in_a = 0, in_b = 0, across = 0;
    for (size_t i = 0; i < row.count; i++) {
        kept[i] = 1;
    }
    row.probability = kept;
    keep(blocking, &row, kept, (double[3]){0});
#pragma omp simd reduction(+ : in_a, in_b, across)
    for (size_t i = 0; i < row.count; i++) {
        in_a += kept[i] * weights[i];
        in_b += kept[i] * weights[row.count + i];
        across += kept[i] * weights[2 * row.count + i];
    }
    pairs[0][0] = in_a;
    pairs[1][1] = in_b;
    pairs[0][1] = across;
}

static void sum_pairs_by_row(const disr_blocking *blocking, double *scratch, double pairs[2][2])
{
    pairs[0][0] = pairs[1][1] = pairs[0][1] = 0;
    for (size_t a = 0; a < blocking->summed->layer[0]->count; a++) {
        const disr_class_row row = disr_blocking_row(blocking, a, scratch);
        double users = 0, links = 0, in_b = 0;
#pragma omp simd reduction(+ : users, links, in_b)
        for (size_t i = 0; i < row.count; i++) {
            users += row.probability[i];
            links += row.probability[i] * row.degree_b[i];
            in_b += row.probability[i] * row.degree_b[i] * (row.degree_b[i] - 1);
        }
        pairs[0][0] += users * row.degree_a * (row.degree_a - 1);
        pairs[1][1] += in_b;
        pairs[0][1] += links * row.degree_a;
    }
}

disr_status disr_blocking_pairs(const disr_blocking *blocking, double pairs[2][2],
                                disr_error *error)
{
    double *scratch = new_scratch(blocking);
    DISR_CHECK_MEMORY(scratch, error);
    if (blocking->scores != NULL) {
        sum_pairs_by_product(blocking, scratch, pairs);
    } else {
        sum_pairs_by_row(blocking, scratch, pairs);
    }
    pairs[1][0] = pairs[0][1];
    free(scratch);
    return DISR_OK;
}
