#include "analysis/fit/intervals.h"

#include "analysis/fit/estimate.h"
#include "analysis/fit/replicas.h"
#include "base/dot.h"
#include "base/error.h"
#include "base/least_squares.h"
#include "base/memory.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* It keeps J'J positive, and lets a direction that the data leave open scatter very widely. */
static const double RIDGE = 1e-6;

static const double MISFIT = 2; /* times the sum of squares that 97.5% of runs stay below */

/* The slopes hold as far as the sum of squares rises by at most this many times what they say. */
static const double MOST_CURVATURE = 2;

enum {
    MOST_BATCHES = 8 /* of runs, to make up for those that die out */
};

/* Fills in one cascade's part of each draw's deviation from the best fit, and lowers *count to the
 * draws that it could fill. */
static disr_status deviate(const disr_fitting *fitting, size_t k, size_t offset,
                           const disr_progress *progress, double *gained, double *deviations,
                           size_t *count, disr_error *error)
{
    const disr_cascade *cascade = &fitting->data.items[k];
    size_t filled = 0;
    for (size_t batch = 0; batch < MOST_BATCHES && 4 * filled < 3 * *count; batch++) {
        const disr_replica_order order = {k,
                                          fitting->best,
                                          cascade->count,
                                          *count,
                                          fitting->options.seed + k * MOST_BATCHES + batch,
                                          NULL};
        const disr_progress part = disr_progress_open_step(progress, (double)batch, 1);
        size_t kept = 0;
        DISR_TRY(disr_replicate(fitting, &order, &part, gained, &kept, error));
        for (size_t run = 0; run < kept && filled < *count; run++, filled++) {
            for (size_t i = 0; i < cascade->count; i++) {
                deviations[filled * fitting->data.rows + offset + i] =
                    disr_stabilised(gained[run * cascade->count + i], cascade->runs) -
                    disr_stabilised(cascade->gained[i], cascade->runs) -
                    fitting->residuals[offset + i];
            }
        }
    }
    *count = filled;
    return DISR_OK;
}

static int factor_normal_matrix(const disr_fitting *fitting, double *matrix)
{
    const size_t order = fitting->unknowns;
    for (size_t entry = 0; entry < order * order; entry++) {
        const size_t a = entry / order, b = entry % order;
        matrix[entry] = 0;
        for (const double *row = fitting->jacobian;
             row < fitting->jacobian + fitting->data.rows * order; row += order) {
            matrix[entry] += row[a] * row[b];
        }
        matrix[entry] += a == b ? RIDGE + 1e-12 * matrix[entry] : 0;
    }
    return disr_cholesky(order, matrix);
}

/* A run would shift the fit by J⁺ times its deviation, which becomes what is then left over. */
static void undo_shift(const disr_fitting *fitting, const double *factor, double *deviation,
                       double *truth)
{
    const size_t order = fitting->unknowns, entries = fitting->data.rows * order;
    for (size_t entry = 0; entry < entries; entry++) {
        truth[entry % order] += fitting->jacobian[entry] * deviation[entry / order];
    }
    disr_cholesky_solve(order, factor, truth);
    for (size_t entry = 0; entry < entries; entry++) {
        deviation[entry / order] -= fitting->jacobian[entry] * truth[entry % order];
    }
    for (size_t j = 0; j < order; j++) {
        truth[j] = fitting->best[j] - truth[j];
    }
}

/* The runs' mean holds the theory's own error on this network, which the data may share. */
static void weigh_misfit(const disr_fitting *fitting, const double *left_over, disr_draws *draws)
{
    const size_t rows = fitting->data.rows;
    double from_theory = 0, from_runs = 0;
    for (size_t i = 0; i < rows; i++) {
        double mean = 0;
        for (size_t draw = 0; draw < draws->count; draw++) {
            mean += left_over[draw * rows + i] / (double)draws->count;
        }
        for (size_t draw = 0; draw < draws->count; draw++) {
            draws->scratch[draw] += pow(left_over[draw * rows + i] - mean, 2);
        }
        from_theory += pow(fitting->residuals[i], 2);
        from_runs += pow(fitting->residuals[i] + mean, 2);
    }
    draws->usual_misfit = disr_middle_of(draws->count, draws->scratch);
    draws->misfit = fmin(from_theory, from_runs);
    draws->misfits = draws->misfit > MISFIT * draws->usual_misfit.high;
}

/* Where the data hardly tell γ or f, spreaders stop soon in any case, and a larger one changes ever
 * less. The slopes then hold for the lifetime 1/γ rather than for ln γ, which stretches a rise. */
static double stretch(double rise, double room)
{
    return rise > 0 ? fmax(rise, fmin(room, -log(fmax(DBL_MIN, 1 - rise)))) : rise;
}

/* The draws scatter more by as much as the data scatter more than the runs. Their median is the
 * best fit less its bias, of which runs that are unlike the data say nothing. */
static void widen(const disr_fitting *fitting, disr_draws *draws, double *centre)
{
    const double excess = sqrt(fmax(1, draws->misfit / fmax(1, draws->usual_misfit.median)));
    for (size_t j = 0; j < fitting->unknowns; j++) {
        for (size_t draw = 0; draw < draws->count; draw++) {
            draws->scratch[draw] = draws->truths[draw * fitting->unknowns + j];
        }
        const disr_middle middle = disr_middle_of(draws->count, draws->scratch);
        const bool is_stretched =
            j < fitting->shared &&
            (fitting->parameter[j] == DISR_FIT_GAMMA || fitting->parameter[j] == DISR_FIT_FORGET) &&
            excess * (middle.high - middle.low) > log(DISR_WIDE_INTERVAL);
        centre[j] = draws->misfits ? fitting->best[j] : middle.median;
        for (size_t draw = 0; draw < draws->count; draw++) {
            double *truth = &draws->truths[draw * fitting->unknowns + j];
            const double rise = excess * (*truth - middle.median);
            *truth =
                centre[j] + (is_stretched ? stretch(rise, fitting->high[j] - centre[j]) : rise);
        }
    }
}

/* The estimate is drawn as the line, so it moves only within the bounds, and as far as the slopes
 * hold. */
static disr_status move_estimate(disr_fitting *fitting, const double *centre,
                                 const disr_progress *progress, disr_error *error)
{
    const size_t rows = fitting->data.rows, order = fitting->unknowns;
    double step[DISR_MAX_UNKNOWNS], rise = 0, sum = NAN;
    for (size_t j = 0; j < order; j++) {
        step[j] = centre[j] - fitting->best[j];
        if (fmin(centre[j], fitting->best[j]) <= fitting->low[j] ||
            fmax(centre[j], fitting->best[j]) >= fitting->high[j]) {
            return DISR_OK;
        }
    }
    for (size_t i = 0; i < rows; i++) {
        rise += pow(disr_dot(order, fitting->jacobian + i * order, step), 2);
    }
    DISR_TRY(disr_fitting_sum(fitting, centre, progress, &sum, error));
    if (sum - disr_dot(rows, fitting->residuals, fitting->residuals) <=
        MOST_CURVATURE * (1 + rise)) {
        memcpy(fitting->estimate, centre, order * sizeof *centre);
    }
    return DISR_OK;
}

disr_status disr_draw_truths(disr_fitting *fitting, const disr_progress *progress,
                             disr_draws *draws, disr_error *error)
{
    const size_t runs = fitting->options.runs, rows = fitting->data.rows;
    const size_t order = fitting->unknowns;
    *draws =
        (disr_draws){.truths = disr_allocate(runs, (order + 1) * sizeof(double)), .misfits = true};
    double *deviations = disr_allocate(runs, 2 * rows * sizeof *deviations);
    disr_status status = draws->truths && deviations ? DISR_OK : DISR_NO_MEMORY(error);
    size_t count = runs;
    for (size_t k = 0, offset = 0; k < fitting->data.count && status == DISR_OK; k++) {
        const disr_progress part = disr_progress_step(progress, k, fitting->data.count);
        status =
            deviate(fitting, k, offset, &part, deviations + runs * rows, deviations, &count, error);
        offset += fitting->data.items[k].count;
    }
    double factor[DISR_MAX_UNKNOWNS * DISR_MAX_UNKNOWNS];
    if (status == DISR_OK && 2 * count >= DISR_LEAST_DRAWS &&
        factor_normal_matrix(fitting, factor)) {
        draws->count = count;
        draws->scratch = draws->truths + runs * order;
        for (size_t draw = 0; draw < count; draw++) {
            undo_shift(fitting, factor, deviations + draw * rows, draws->truths + draw * order);
        }
        weigh_misfit(fitting, deviations, draws);
        double centre[DISR_MAX_UNKNOWNS] = {0};
        widen(fitting, draws, centre);
        const disr_progress end = disr_progress_part(progress, 1, 1);
        status = draws->misfits ? DISR_OK : move_estimate(fitting, centre, &end, error);
    }
    free(deviations);
    return status;
}
