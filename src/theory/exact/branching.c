#include "theory/exact/branching.h"

#include "base/eigen.h"
#include "base/error.h"
#include "base/root.h"
#include "theory/threshold.h"

#include <math.h>

/* A drop over this gap, divided by it, is a derivative to every digit. */
static const double TINY_GAP = 1e-30;

/* The relative precision of λ_c, and of the sums behind it. */
static const double THRESHOLD_PRECISION = 1e-12;

/* Shares of the tolerance: the chance of an outbreak also feeds the variability, its square root.
 */
static const double SUM_SHARE = 1e-3;
static const double NEWTON_SHARE = 1e-4;

/* In ln λ. */
static const double FIRST_BRACKET = 1, WIDEST_BRACKET = 4;

/* Next to the threshold, the errors of a rumor's end may leave it this much growth. */
static const double END_GROWTH = 1.001;
static const double ROUGH_PRECISION = 1e-4; /* of a T that is only held against that */

static const double DIFFERENCE_STEP = 1e-6;

enum {
    MAX_NEWTON_STEPS = 200 /* near the threshold each one only halves the distance at first */
};

double disr_link_decay(const disr_setting *setting)
{
    return disr_hazard(setting, disr_least_lambda(setting)) + disr_hazard(setting, setting->gamma) +
           disr_hazard(setting, setting->forget);
}

double disr_rise_fading(const disr_rise *rise, const disr_setting *setting)
{
    double slowest = INFINITY;
    for (int x = 0; x < 2; x++) {
        slowest = rise->passed[x] > 0 ? fmin(slowest, rise->pace[x]) : slowest;
    }
    return disr_link_decay(setting) + slowest;
}

double disr_seed_lingering(const disr_setting *setting)
{
    const double lambda = disr_least_lambda(setting);
    const double rate = lambda + setting->forget * (setting->continuous ? 1 : 1 - lambda);
    return setting->seed_fraction > 0 && lambda > 0 ? 1 / rate : 0;
}

static double greatest_lambda(const disr_setting *setting)
{
    return setting->lambda * fmax(1, setting->layer_ratio);
}

double disr_youth_rate(const disr_grid *grid, const disr_setting *setting)
{
    const double lambda = greatest_lambda(setting);
    return lambda + setting->gamma + setting->forget +
           sqrt(grid->max_degree * lambda * setting->gamma);
}

/* Tabulates the ages until terms that fall as exp(-decay d) are below `precision`. */
static disr_status tabulate(disr_branching *self, const disr_setting *setting, double decay,
                            double precision, disr_error *error)
{
    const double horizon = -log(precision) / decay;
    if (setting->continuous) {
        /* A hub starts an outbreak within about 1/(k λ). */
        const disr_grid *grid = self->sampler.grid;
        const double fastest =
            disr_youth_rate(grid, setting) + grid->max_degree * greatest_lambda(setting);
        DISR_TRY(disr_ages_grade(&self->ages, 2 / fastest, horizon, error));
        self->count = self->ages.count;
    } else {
        self->ages.count = self->continuous ? 0 : self->ages.count;
        DISR_TRY(disr_ages_cover(&self->ages, horizon, &self->count, error));
    }
    self->continuous = setting->continuous;
    disr_link_history_fill(&self->link[0], &self->ages, self->count, disr_layer_lambda(setting, 0),
                           setting->gamma, setting);
    self->other = &self->link[setting->layer_ratio != 1];
    if (self->other != self->link) {
        disr_link_history_fill(&self->link[1], &self->ages, self->count,
                               disr_layer_lambda(setting, 1), setting->gamma, setting);
    }
    const double forgetting = disr_hazard(setting, setting->forget);
    for (size_t i = 0; i < self->count; i++) {
        self->lasting[i] =
            self->ages.weight[i] * (forgetting > 0 ? exp(-forgetting * self->ages.age[i]) : 1);
    }
    return disr_sampler_reserve(&self->sampler, self->count, error);
}

static const disr_link_history *link_in(const disr_branching *self, int layer)
{
    return layer == 0 ? self->link : self->other;
}

/* T from the sampled slopes, with what is passed on after a time t divided by e^(t pace). */
static disr_offspring sum_offspring(const disr_branching *self, double pace)
{
    disr_offspring matrix = {{{0}}};
    const double delay = self->continuous ? 0 : 1;
    for (size_t i = 0; i < self->count; i++) {
        const double discount = pace > 0 ? exp(-pace * (self->ages.age[i] + delay)) : 1;
        for (int x = 0; x < 2; x++) {
            const disr_link_history *link = link_in(self, x);
            const double chance =
                discount * self->lasting[i] * link->unstifled[i] * link->trying[i];
            for (int y = 0; y < 2; y++) {
                matrix.entry[x][y] += chance * self->sampler.points.slope[x][y][i];
            }
        }
    }
    return matrix;
}

/* T_xy = Σ λ_x (g h l_x)^d ∂G_x/∂z_y (z(d)) */
static disr_status offspring_to(disr_branching *self, const disr_setting *setting, double precision,
                                disr_offspring *matrix, disr_error *error)
{
    DISR_TRY(tabulate(self, setting, disr_link_decay(setting), precision, error));
    for (int x = 0; x < 2; x++) {
        for (size_t i = 0; i < self->count; i++) {
            self->sampler.points.deficit[x][i] =
                self->sampler.grid->reach[x] * link_in(self, x)->stifled[i];
        }
    }
    disr_sampler_run_slopes(&self->sampler, self->count);
    *matrix = sum_offspring(self, 0);
    self->first_growth = disr_offspring_growth(matrix);
    return DISR_OK;
}

disr_status disr_branching_offspring(disr_branching *self, const disr_setting *setting,
                                     disr_offspring *matrix, disr_error *error)
{
    /* Seeds need T only for the pace of their rumor, which is at least sqrt(ε). */
    const double rough = fmin(ROUGH_PRECISION, sqrt(setting->seed_fraction) / 10);
    const double flatness = disr_grid_flatness(self->sampler.grid);
    return offspring_to(self, setting,
                        flatness * fmax(fmin(setting->tolerance, ROUGH_PRECISION), rough), matrix,
                        error);
}

disr_status disr_branching_reproduction(disr_branching *self, const disr_setting *setting,
                                        double *r0, disr_error *error)
{
    disr_offspring matrix;
    DISR_TRY(offspring_to(self, setting, THRESHOLD_PRECISION, &matrix, error));
    return disr_leading_eigenvalue(2, matrix.entry[0], r0, error);
}

/* T's eigenvalue if only informers stifled, which is larger, and takes a single point. */
static double bound_growth(disr_branching *self, const disr_setting *setting,
                           const double passed[2])
{
    disr_offspring matrix;
    for (int x = 0; x < 2; x++) {
        self->sampler.points.deficit[x][0] = passed[x];
    }
    disr_sampler_run_slopes(&self->sampler, 1);
    for (int x = 0; x < 2; x++) {
        const double passing = disr_layer_lambda(setting, x) / disr_turnover(setting);
        for (int y = 0; y < 2; y++) {
            matrix.entry[x][y] = passing * self->sampler.points.slope[x][y][0];
        }
    }
    return disr_offspring_growth(&matrix);
}

/* T among the users who are left. The neighbours who were informed before stifle as well. */
int disr_branching_can_end(disr_branching *self, const disr_setting *setting,
                           const double passed[2])
{
    if (self->first_growth <= 1 || bound_growth(self, setting, passed) <= 1) {
        return 1;
    }
    const double unseeded = 1 - setting->seed_fraction;
    double drop[DISR_G_COUNT];
    disr_sampler_drop_from_one(&self->sampler, passed, drop);
    for (int x = 0; x < 2; x++) {
        const disr_link_history *link = link_in(self, x);
        const double reach = self->sampler.grid->reach[x];
        const double ignorant = unseeded * fmax(0, reach - drop[x]);
        const double waiting = fmax(0, reach - ignorant - passed[x]);
        for (size_t i = 0; i < self->count; i++) {
            self->sampler.points.deficit[x][i] =
                passed[x] + waiting * (1 - link->unstifled[i]) + ignorant * link->stifled[i];
        }
    }
    disr_sampler_run_slopes(&self->sampler, self->count);
    const disr_offspring matrix = sum_offspring(self, 0);
    return unseeded * disr_offspring_growth(&matrix) <= END_GROWTH;
}

typedef struct {
    const disr_branching *branching;
    int layer; /* -1 for both together */
} pace_search;

static double log_discounted_growth(double pace, void *context)
{
    const pace_search *search = context;
    const disr_offspring matrix = sum_offspring(search->branching, pace);
    const int x = search->layer;
    return log(x < 0 ? disr_offspring_growth(&matrix) : matrix.entry[x][x]);
}

disr_status disr_branching_rise(const disr_branching *self, const disr_onset *onset,
                                disr_rise *rise, disr_error *error)
{
    double direction[2];
    disr_offspring matrix = sum_offspring(self, 0);
    const int coupled = disr_offspring_direction(&matrix, direction);
    *rise = (disr_rise){{onset->passed[0], onset->passed[1]}, {0, 0}};
    for (int x = 0; x < (coupled ? 1 : 2); x++) {
        pace_search search = {self, coupled ? -1 : x};
        if (onset->growth[x] > 1) {
            /* In continuous time the discounted T is at most λ B/pace. */
            const double lambda = fmax(self->link->trying[0], self->other->trying[0]);
            const double fastest = self->continuous
                                       ? 2 * lambda * disr_grid_growth(self->sampler.grid)
                                       : log(onset->growth[x]);
            DISR_TRY(disr_find_root(log_discounted_growth, &search, 0, fastest, 1e-14 * fastest,
                                    &rise->pace[x], error));
        }
    }
    if (coupled) {
        rise->pace[1] = rise->pace[0];
        matrix = sum_offspring(self, rise->pace[0]);
        disr_offspring_direction(&matrix, direction);
        for (int x = 0; x < 2; x++) {
            rise->passed[x] = direction[x] * fmax(onset->passed[0], onset->passed[1]);
        }
    }
    return DISR_OK;
}

typedef struct {
    disr_branching *branching;
    disr_setting setting;
    disr_status status;
    disr_error error;
} threshold_search;

static double log_growth(double log_lambda, void *context)
{
    threshold_search *search = context;
    double growth = 0;
    search->setting.lambda = exp(log_lambda);
    if (search->status == DISR_OK) {
        search->status = disr_branching_reproduction(search->branching, &search->setting, &growth,
                                                     &search->error);
    }
    return search->status == DISR_OK ? log(growth) : (double)NAN;
}

disr_status disr_branching_threshold(disr_branching *self, const disr_setting *setting,
                                     double *lambda_c, disr_error *error)
{
    /* The paper's threshold for the faster layer is a lower bound. As both layers' λ become
     * certain or infinite, T becomes the paper's matrix. */
    const double branching = disr_grid_growth(self->sampler.grid);
    const double paper = disr_paper_lambda_c(branching, setting->continuous ? 1 : setting->gamma);
    *lambda_c = INFINITY;
    if (isinf(paper)) {
        return DISR_OK;
    }
    threshold_search search = {.branching = self, .setting = *setting};
    const double top = log(disr_largest_lambda(setting));
    double low =
        log(paper * (setting->continuous ? setting->gamma : 1) / fmax(1, setting->layer_ratio));
    double high = fmin(top, low + FIRST_BRACKET);
    for (double width = FIRST_BRACKET; log_growth(high, &search) < 0; width *= 2) {
        if (high == top) {
            return DISR_OK;
        }
        low = high;
        high = fmin(top, high + fmin(width, WIDEST_BRACKET));
    }
    double root = 0;
    const disr_status status =
        disr_find_root(log_growth, &search, low, high, THRESHOLD_PRECISION, &root, error);
    *lambda_c = exp(root);
    return search.status != DISR_OK ? DISR_FAIL(error, search.status, "%s", search.error.message)
                                    : status;
}

/* `endless` is u - w: the chance that a neighbour is unblocked and that its line never ends. Sums
 * over the age at which a user first informs such a neighbour: for a user who has an informer, by
 * the layer of that link, and for the first spreader. This is 1 - w and p_outbreak, telescoped so
 * that every term is positive. */
static void spread_once(disr_branching *self, const double endless[2], double sums[DISR_G_COUNT])
{
    const disr_points *points = &self->sampler.points;
    const double instant =
        self->continuous ? TINY_GAP / fmax(self->link->trying[0], self->other->trying[0]) : 1;
    for (int x = 0; x < 2; x++) {
        const disr_link_history *link = link_in(self, x);
        for (size_t i = 0; i < self->count; i++) {
            points->deficit[x][i] =
                self->sampler.grid->reach[x] * link->stifled[i] + endless[x] * link->waiting[i];
            points->gap[x][i] = instant * endless[x] * link->trying[i];
        }
    }
    disr_sampler_run(&self->sampler, self->count);
    for (int g = 0; g < DISR_G_COUNT; g++) {
        sums[g] = 0;
        for (size_t i = 0; i < self->count; i++) {
            const double survival = g == DISR_G_0 ? 1 : self->link->unstifled[i];
            sums[g] += self->lasting[i] / instant * survival * points->drop[g][i];
        }
    }
}

/* Moves `endless` towards its fixed point, and returns the relative size of the move. */
static double newton_step(disr_branching *self, double endless[2])
{
    const double size = fmax(endless[0], endless[1]);
    double image[DISR_G_COUNT];
    double m[2][2]; /* the identity less the Jacobian */
    spread_once(self, endless, image);
    for (int y = 0; y < 2; y++) {
        double moved[2] = {endless[0], endless[1]};
        double moved_image[DISR_G_COUNT];
        moved[y] -= DIFFERENCE_STEP * size;
        spread_once(self, moved, moved_image);
        for (int x = 0; x < 2; x++) {
            m[x][y] = (x == y) - (image[x] - moved_image[x]) / (DIFFERENCE_STEP * size);
        }
    }
    const double residual[2] = {endless[0] - image[0], endless[1] - image[1]};
    const double determinant = m[0][0] * m[1][1] - m[0][1] * m[1][0];
    double move = 0;
    for (int x = 0; x < 2; x++) {
        /* Where rounding hides the slope, a plain iteration is still a step the right way. */
        const double change =
            determinant > 0
                ? (m[1 - x][1 - x] * residual[x] - m[x][1 - x] * residual[1 - x]) / determinant
                : residual[x];
        move = fmax(move, fabs(change));
        endless[x] = fmin(self->sampler.grid->reach[x], fmax(endless[x] / 16, endless[x] - change));
    }
    return move / size;
}

disr_status disr_branching_outbreak(disr_branching *self, const disr_setting *setting,
                                    double *p_outbreak, disr_error *error)
{
    const disr_grid *grid = self->sampler.grid;
    const double precision = SUM_SHARE * setting->tolerance;
    DISR_TRY(tabulate(self, setting, disr_link_decay(setting), precision, error));
    /* The map is concave, so from above Newton's method falls to the largest fixed point. */
    double endless[2] = {grid->reach[0], grid->reach[1]};
    for (int step = 0;; step++) {
        if (step == MAX_NEWTON_STEPS) {
            return DISR_FAIL(error, DISR_ERROR_SOLVER,
                             "the chance of an outbreak does not converge; raise the tolerance");
        }
        const double move = newton_step(self, endless);
        const double bound = fmax(endless[0], endless[1]) * grid->links / grid->unblocked;
        /* The error left is about move², or at worst the whole move. Next to the threshold,
         * rounding keeps the move from falling any further. */
        const double allowed = NEWTON_SHARE * setting->tolerance;
        if (move * move <= allowed || (move <= 1e-3 && move * bound <= allowed) ||
            bound <= DISR_MIN_TOLERANCE) {
            break;
        }
    }
    /* The first spreader has no informer to stifle it, so its terms fall only as (h l)^d. */
    double sums[DISR_G_COUNT];
    DISR_TRY(tabulate(self, setting,
                      disr_hazard(setting, disr_least_lambda(setting)) +
                          disr_hazard(setting, setting->forget),
                      precision, error));
    spread_once(self, endless, sums);
    *p_outbreak = fmin(1, fmax(0, sums[DISR_G_0] / grid->unblocked));
    return DISR_OK;
}
