/* The peak is flat, so the highest point scatters widely. It is also skewed, so a parabola would
 * put it too low. A cubic is therefore fitted to ln Δ against ln β, around the highest point. */
#include "simulate/peak.h"

#include "base/least_squares.h"
#include "base/memory.h"

#include <gsl/gsl_poly.h>

enum {
    TERMS = 4,
    LEAST_FITTED = TERMS + 1,
    NO_BATCH = DISR_MOST_BATCHES
};

/* The fit spans the points with this share of the highest Δ. The cubic's bias in β is then about
 * 1%; it doubles at 0.5, and above 0.6 the scatter grows. */
static const double FITTED_HEIGHT = 0.6;

disr_peak_point disr_peak_point_of(double beta, const disr_simulation *simulation)
{
    disr_simulation_summary units = simulation->summary;
    units.networks = units.networks > 1 ? units.networks : units.runs;
    disr_peak_point point = {.beta = beta,
                             .batches = disr_smaller(units.networks, DISR_MOST_BATCHES)};
    for (size_t unit = 0; unit < units.networks; unit++) {
        for (size_t run = disr_first_run(&units, unit); run < disr_first_run(&units, unit + 1);
             run++) {
            disr_tally_add(&point.batch[unit % point.batches], simulation->sizes[run]);
        }
    }
    return point;
}

static double variability_without(const disr_peak_point *point, size_t left_out)
{
    disr_tally runs = {0};
    for (size_t batch = 0; batch < point->batches; batch++) {
        if (batch != left_out) {
            disr_tally_merge(&runs, &point->batch[batch]);
        }
    }
    return runs.squares > 0 ? sqrt(runs.squares / runs.count) / runs.mean : 0;
}

/* The top of the cubic between these two points, which may be at either. Its β is NaN if too few
 * of them vary. */
static disr_peak fit_cubic(const disr_peak_point *first, const disr_peak_point *last,
                           size_t left_out)
{
    const double centre = sqrt(first->beta * last->beta), reach = log(last->beta / centre);
    double normal[TERMS * TERMS] = {0}, c[TERMS] = {0};
    size_t fitted = 0;
    for (const disr_peak_point *point = first; point <= last; point++) {
        const double variability = variability_without(point, left_out);
        const double x = log(point->beta / centre) / reach;
        const double power[TERMS] = {1, x, x * x, x * x * x};
        for (size_t i = 0; i < TERMS && variability > 0; i++) {
            c[i] += power[i] * log(variability);
            for (size_t j = 0; j < TERMS; j++) {
                normal[i * TERMS + j] += power[i] * power[j];
            }
        }
        fitted += variability > 0;
    }
    if (fitted < LEAST_FITTED || !disr_cholesky(TERMS, normal)) {
        return (disr_peak){NAN, NAN, NAN, false};
    }
    disr_cholesky_solve(TERMS, normal, c);
    double candidates[3] = {1, NAN, NAN}, top = -1;
    (void)gsl_poly_solve_quadratic(3 * c[3], 2 * c[2], c[1], &candidates[1], &candidates[2]);
    for (size_t i = 0; i < 3; i++) {
        const double x = candidates[i];
        top = fabs(x) <= 1 && gsl_poly_eval(c, TERMS, x) > gsl_poly_eval(c, TERMS, top) ? x : top;
    }
    return (disr_peak){centre * exp(reach * top), NAN, exp(gsl_poly_eval(c, TERMS, top)),
                       fabs(top) < 1};
}

/* The jackknife of Quenouille and Tukey, which leaves out one batch at every β at a time. */
static double standard_error(const disr_peak_point *first, const disr_peak_point *last)
{
    disr_tally refits = {0};
    for (size_t batch = 0; batch < first->batches; batch++) {
        disr_tally_add(&refits, fit_cubic(first, last, batch).beta);
    }
    return sqrt(refits.squares * (refits.count - 1) / refits.count);
}

disr_peak disr_find_peak(size_t count, const disr_peak_point *points)
{
    size_t best = 0;
    double highest = 0;
    for (size_t i = 0; i < count; i++) {
        const double variability = variability_without(&points[i], NO_BATCH);
        best = variability > highest ? i : best;
        highest = fmax(highest, variability);
    }
    if (highest == 0) {
        return (disr_peak){NAN, NAN, NAN, false};
    }
    size_t first = best, last = best;
    for (size_t i = 0; i < count; i++) {
        if (points[i].beta > 0 &&
            variability_without(&points[i], NO_BATCH) >= FITTED_HEIGHT * highest) {
            first = disr_smaller(first, i);
            last = disr_larger(last, i);
        }
    }
    disr_peak peak = fit_cubic(&points[first], &points[last], NO_BATCH);
    if (peak.is_inside) {
        peak.se = standard_error(&points[first], &points[last]);
        return peak;
    }

    /* Without a fit, the peak may be anywhere among those points and the highest's neighbours. */
    peak = (disr_peak){points[best].beta, NAN, highest, best > 0 && best + 1 < count};
    if (peak.is_inside) {
        peak.se = (points[disr_larger(last, best + 1)].beta -
                   points[disr_smaller(first, best - 1)].beta) /
                  sqrt(12);
    }
    return peak;
}
