#include "network/blocking.h"

#include "base/error.h"
#include "base/memory.h"
#include "network/coarse.h"
#include "network/graph.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Σ P b meets 1 - ρ to about this, far below the 1e-8 promised for β_c. */
static const double SHARE_PRECISION = 1e-12;

/* Halley's step cubes the error, so one from this close needs no check. */
static const double LAST_STEP = 2e-5;

/* With |δ| over 50 K, neighbouring whole K differ in weight by e^50, and the order is strict.
 * Beyond 1e9, δ ln K has too few digits left for the smooth form. */
static const double STRICT_DELTA_PER_SCORE = 50;
static const double STRICT_DELTA = 1e9;

enum {
    SCORES_AT_ONCE = 256
};

static double survival_at(const disr_blocking *blocking, double score)
{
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

static double given_survival(const disr_blocking *blocking, size_t class_index)
{
    return blocking->by_class != NULL ? blocking->by_class[class_index]
                                      : blocking->by_rank[blocking->ranking->rank[class_index]];
}

double disr_blocking_survival(const disr_blocking *blocking, double degree_a, double degree_b)
{
    if (blocking->ranking == NULL) {
        return survival_at(blocking, disr_score(blocking->by, degree_a, degree_b));
    }
    const size_t index = disr_distribution_find(blocking->distribution, degree_a, degree_b);
    return index != SIZE_MAX ? given_survival(blocking, index) : blocking->zero_share;
}

double disr_blocking_of_user(const disr_blocking *blocking, size_t user)
{
    uint32_t *const *degree = blocking->distribution->graph->degree;
    return blocking->by_class != NULL
               ? blocking->by_rank[blocking->ranking->rank[user]]
               : disr_blocking_survival(blocking, degree[0][user], degree[1][user]);
}

/* The smooth form, from class `first` on. A product and k_B have their logarithms at hand. */
static void keep_smoothly(const disr_blocking *blocking, disr_block_by by,
                          const disr_class_row *row, size_t first, double *kept, double sums[3])
{
    if (by == DISR_BLOCK_BY_PRODUCT || by == DISR_BLOCK_BY_B) {
        const double log_factor = by == DISR_BLOCK_BY_PRODUCT ? row->log_degree_a : 0;
        DISR_KERNEL(blocking->kernels, disr_survivors)
        (row->count - first, blocking->log_scale + blocking->delta * log_factor, blocking->delta,
         row->log_degree_b + first, row->probability + first, kept + first, sums);
        return;
    }
    for (; first < row->count; first += SCORES_AT_ONCE) {
        double log_score[SCORES_AT_ONCE];
        size_t count = 0;
        for (; count < SCORES_AT_ONCE && first + count < row->count; count++) {
            log_score[count] = log(disr_score(by, row->degree_a, row->degree_b[first + count]));
        }
        DISR_KERNEL(blocking->kernels, disr_survivors)
        (count, blocking->log_scale, blocking->delta, log_score, row->probability + first,
         kept + first, sums);
    }
}

/* Fills `kept`, which may be the row's own probabilities, with P b. Over K > 0 it adds
 * Σ P b to sums[0], and in the smooth form Σ P b (-ln b)^n to sums[n]. */
static void keep(const disr_blocking *blocking, disr_block_by by, const disr_class_row *row,
                 double *kept, double sums[3])
{
    size_t i = 0;
    for (; i < row->count && disr_score(by, row->degree_a, row->degree_b[i]) == 0; i++) {
        kept[i] = row->probability[i] * blocking->zero_share;
    }
    if (blocking->form == DISR_BLOCKING_SMOOTH) {
        keep_smoothly(blocking, by, row, i, kept, sums);
        return;
    }
    for (; i < row->count; i++) {
        kept[i] = row->probability[i] *
                  survival_at(blocking, disr_score(by, row->degree_a, row->degree_b[i]));
        sums[0] += kept[i];
    }
}

/* The same for a table of K with these weights, which looks like a row that is blocked by k_B. */
static void keep_table(const disr_blocking *blocking, const disr_layer *table,
                       const double *weights, double *kept, double sums[3])
{
    const disr_class_row row = {.count = table->count,
                                .degree_b = table->degree,
                                .log_degree_b = table->log_degree,
                                .probability = weights};
    keep(blocking, DISR_BLOCK_BY_B, &row, kept, sums);
}

/* b for each K of the blocking's table. */
static void tabulate_survival(const disr_blocking *blocking, double *b)
{
    for (size_t i = 0; i < blocking->scores.table->count; i++) {
        b[i] = 1;
    }
    keep_table(blocking, blocking->scores.table, b, b, (double[3]){0});
}

disr_class_row disr_blocking_row(const disr_blocking *blocking, size_t a, double *scratch)
{
    disr_class_row row = disr_distribution_row(blocking->summed, a, scratch);
    if (blocking->ranking != NULL) {
        const size_t first = disr_first_class(blocking->summed, a);
        for (size_t i = 0; i < row.count; i++) {
            scratch[i] = row.probability[i] * given_survival(blocking, first + i);
        }
    } else {
        keep(blocking, blocking->by, &row, scratch, (double[3]){0});
    }
    row.probability = scratch;
    return row;
}

/* Room for the table of K, and for any row. */
static double *new_scratch(const disr_blocking *blocking)
{
    const disr_layer *table = blocking->scores.table;
    return disr_allocate(
        disr_larger(table != NULL ? table->count : 0, blocking->summed->layer[1]->count),
        sizeof(double));
}

/* The search for the b that keeps `target` out of the share `total` of users with K > 0. */
typedef struct {
    disr_blocking *blocking;
    const disr_layer *table; /* of K; without one, the sums run over the classes */
    double total;
    double target;
    double *scratch;
} search;

static void sum_kept(const search *self, double sums[3])
{
    const disr_distribution *distribution = self->blocking->summed;
    sums[0] = sums[1] = sums[2] = 0;
    if (self->table != NULL) {
        keep_table(self->blocking, self->table, self->table->probability, self->scratch, sums);
        return;
    }
    for (size_t a = 0; a < distribution->layer[0]->count; a++) {
        const disr_class_row row = disr_distribution_row(distribution, a, self->scratch);
        keep(self->blocking, self->blocking->by, &row, self->scratch, sums);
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

/* The values of K above 0 have the places from 1 on. Without a table they are the whole numbers. */
static double score_at(const search *self, size_t place)
{
    return self->table != NULL ? self->table->degree[place - (self->table->degree[0] > 0)]
                               : (double)place;
}

static void solve_smooth(const search *self, size_t places)
{
    disr_blocking *blocking = self->blocking;
    const double at_one = log_hazard(self->target / self->total);
    const double at_least = at_one - blocking->delta * log(score_at(self, 1));
    const double at_most = at_one - blocking->delta * log(score_at(self, places));
    blocking->form = DISR_BLOCKING_SMOOTH;
    blocking->log_scale = (at_least + at_most) / 2;
    /* The sketch's root is much cheaper, and the whole table then has little to correct. */
    if (blocking->sketch != NULL) {
        search rough = *self;
        rough.table = blocking->sketch;
        find_scale(&rough, fmin(at_least, at_most), fmax(at_least, at_most));
    }
    find_scale(self, fmin(at_least, at_most), fmax(at_least, at_most));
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
static void solve_strict(const search *self, size_t places)
{
    disr_blocking *blocking = self->blocking;
    blocking->form = DISR_BLOCKING_STRICT;
    size_t too_few = blocking->delta > 0 ? 0 : places + 1;
    size_t enough = blocking->delta > 0 ? places : 1;
    while (disr_larger(enough, too_few) - disr_smaller(enough, too_few) > 1) {
        const size_t middle = (enough + too_few) / 2;
        const bool reaches = kept_with_boundary(self, score_at(self, middle), 1) >= self->target;
        *(reaches ? &enough : &too_few) = middle;
    }
    const double without = kept_with_boundary(self, score_at(self, enough), 0);
    const double with = kept_with_boundary(self, score_at(self, enough), 1);
    blocking->share = with > without ? fmin(1, (self->target - without) / (with - without)) : 1;
}

static disr_status solve_positive(disr_blocking *blocking, double total, double target,
                                  disr_error *error)
{
    const disr_layer *table = blocking->scores.table;
    const uint32_t *max = blocking->distribution->summary.max;
    const double max_score = disr_score(blocking->by, max[0], max[1]);
    const size_t places =
        table != NULL ? table->count - (table->degree[0] == 0) : (size_t)max_score;
    if (target <= 0 || target >= total || places == 0) {
        blocking->share = target >= total ? 1 : 0;
        return DISR_OK;
    }
    search self = {blocking, table, total, target, new_scratch(blocking)};
    DISR_CHECK_MEMORY(self.scratch, error);
    const bool is_strict =
        fabs(blocking->delta) >= STRICT_DELTA ||
        (blocking->ranking == NULL && fabs(blocking->delta) >= STRICT_DELTA_PER_SCORE * max_score);
    (is_strict ? solve_strict : solve_smooth)(&self, places);
    free(self.scratch);
    return DISR_OK;
}

/* The share of users with K = 0. `given` is the table of a score that is not built in. */
static double zero_scores(const disr_distribution *distribution, disr_block_by by,
                          const disr_layer *given)
{
    const disr_layer *table = given != NULL ? given : distribution->layer[by == DISR_BLOCK_BY_B];
    return by == DISR_BLOCK_BY_PRODUCT ? distribution->summary.zero_product
           : by == DISR_BLOCK_BY_SUM   ? distribution->isolated
           : table->degree[0] == 0     ? table->probability[0]
                                       : 0;
}

double disr_zero_scores(const disr_distribution *distribution, const disr_model *model)
{
    const disr_ranking *ranking =
        model->scores != NULL ? &model->scores->rankings[model->block_by - DISR_BLOCK_BY_GIVEN]
                              : NULL;
    return zero_scores(distribution, model->block_by,
                       ranking != NULL ? ranking->whole.table : NULL);
}

static disr_status solve_shares(disr_blocking *self, double rho, disr_error *error)
{
    const double zero = zero_scores(self->distribution, self->by, self->scores.table);
    const double positive = 1 - zero;
    if (self->delta == 0 || rho == 0 || rho == 1 || positive <= 0) {
        return DISR_OK;
    }
    /* Users with K = 0 have no weight for δ > 0, and so go last; for δ < 0 they go first. */
    if (self->delta > 0) {
        self->zero_share = rho > positive ? fmin(1, (1 - rho) / zero) : 1;
        return solve_positive(self, positive, positive - rho, error);
    }
    self->zero_share = rho < zero ? 1 - rho / zero : 0;
    return solve_positive(self, positive, 1 - rho, error);
}

/* Picks the shortest tables on which b is smooth enough. */
static disr_status solve_built_in(disr_blocking *self, const disr_model *model, disr_error *error)
{
    const disr_products *products = self->distribution->products;
    const double steepness = model->rho > 0 ? fabs(model->delta) : 0;
    if (products != NULL && self->by == DISR_BLOCK_BY_PRODUCT) {
        const bool is_smooth = model->compress && steepness <= DISR_SKETCH_DELTA;
        self->scores = is_smooth ? products->sketch : products->whole;
        self->sketch = is_smooth ? NULL : products->sketch.table;
    } else if (self->by == DISR_BLOCK_BY_A || self->by == DISR_BLOCK_BY_B) {
        self->scores.table = self->distribution->layer[self->by == DISR_BLOCK_BY_B];
    }
    if (model->compress) {
        DISR_TRY(disr_distribution_coarsen(self->distribution, steepness, &self->coarse, error));
    }
    self->summed = self->coarse != NULL ? self->coarse : self->distribution;
    return solve_shares(self, model->rho, error);
}

/* A given score need not be smooth in the degrees, so every class gets its own b. */
static disr_status solve_given(disr_blocking *self, const disr_model *model, disr_error *error)
{
    const disr_ranking *shared = model->scores->rankings;
    self->ranking = shared != NULL ? &shared[self->by - DISR_BLOCK_BY_GIVEN] : NULL;
    if (shared == NULL || self->ranking->distribution != self->distribution) {
        self->ranking = self->own = disr_allocate(1, sizeof *self->own);
        DISR_CHECK_MEMORY(self->own, error);
        DISR_TRY(disr_ranking_init(self->own, self->distribution, model, error));
    }
    self->scores = self->ranking->whole;
    self->sketch = self->ranking->sketch;
    DISR_TRY(solve_shares(self, model->rho, error));
    self->by_rank = disr_allocate(self->scores.table->count, sizeof *self->by_rank);
    DISR_CHECK_MEMORY(self->by_rank, error);
    tabulate_survival(self, self->by_rank);
    return self->ranking->class_of != NULL
               ? disr_ranking_average(self->ranking, self->by_rank, &self->by_class, error)
               : DISR_OK;
}

void disr_blocking_release(disr_blocking *blocking)
{
    if (blocking->own != NULL) {
        disr_ranking_release(blocking->own);
    }
    free(blocking->own);
    free(blocking->by_rank);
    free(blocking->by_class);
    disr_distribution_free(blocking->coarse);
}

disr_status disr_blocking_solve(const disr_distribution *distribution, const disr_model *model,
                                disr_blocking *blocking, disr_error *error)
{
    *blocking = (disr_blocking){.distribution = distribution,
                                .summed = distribution,
                                .kernels = disr_kernels_select(model->kernels),
                                .by = model->block_by,
                                .in = model->block_in,
                                .zero_share = 1 - model->rho,
                                .form = DISR_BLOCKING_UNIFORM,
                                .delta = model->delta,
                                .share = 1 - model->rho};
    return (model->scores != NULL ? solve_given : solve_built_in)(blocking, model, error);
}

static void sum_pairs_by_score(const disr_blocking *blocking, const double *kept,
                               double pairs[2][2])
{
    const size_t count = blocking->scores.table->count;
    const double *weights = blocking->scores.pairs;
    double in_a = 0, in_b = 0, across = 0;
#pragma omp simd reduction(+ : in_a, in_b, across)
    for (size_t i = 0; i < count; i++) {
        in_a += kept[i] * weights[i];
        in_b += kept[i] * weights[count + i];
        across += kept[i] * weights[2 * count + i];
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
    if (blocking->by_rank != NULL) {
        sum_pairs_by_score(blocking, blocking->by_rank, pairs);
    } else if (blocking->scores.pairs != NULL) {
        tabulate_survival(blocking, scratch);
        sum_pairs_by_score(blocking, scratch, pairs);
    } else {
        sum_pairs_by_row(blocking, scratch, pairs);
    }
    pairs[1][0] = pairs[0][1];
    if (blocking->in != DISR_BLOCK_IN_BOTH) {
        const int y = !disr_banned_layer(blocking->in);
        const disr_layer *kept = blocking->distribution->layer[y];
        pairs[y][y] = 0;
        for (size_t i = 0; i < kept->count; i++) {
            pairs[y][y] += kept->probability[i] * kept->degree[i] * (kept->degree[i] - 1);
        }
    }
    free(scratch);
    return DISR_OK;
}
