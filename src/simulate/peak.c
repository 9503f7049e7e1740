/* The peak is flat, so the highest point scatters widely. It is also skewed, so a parabola would
 * put it too low. A cubic is therefore fitted to ln Δ against ln β, around the highest point. */
#include "simulate/peak.h"

#include "base/least_squares.h"
#include "base/memory.h"

#include <gsl/gsl_poly.h>

enum {
    TERMS = 4,
    LEAST_FITTED = TERMS + 1
};

typedef struct {
    size_t first;
    size_t count;
} batch_range;

static const batch_range NO_BATCH = {0, 0};

/* The fit spans the points with this share of the highest Δ. The cubic's bias in β is then about
 * 1%; it doubles at 0.5, and above 0.6 the scatter grows. */
static const double FITTED_HEIGHT = 0.6;

disr_peak_point disr_peak_point_of(double beta, const disr_simulation *simulation)
{
    const disr_simulation_summary *summary = &simulation->summary;
    const size_t groups = disr_smaller(summary->networks, DISR_MOST_BATCHES);
    const size_t each =
        disr_larger(1, disr_smaller(DISR_MOST_BATCHES / groups, summary->runs / summary->networks));
    disr_peak_point point = {.beta = beta, .batches = groups * each, .per_network = each};
    for (size_t network = 0; network < summary->networks; network++) {
        for (size_t run = disr_first_run(summary, network);
             run < disr_first_run(summary, network + 1); run++) {
            disr_tally_add(&point.batch[network % groups * each + run % each],
                           simulation->sizes[run]);
        }
    }
    return point;
}

static double variability_without(const disr_peak_point *point, batch_range left_out)
{
    disr_tally runs = {0};
    for (size_t batch = 0; batch < point->batches; batch++) {
        if (batch < left_out.first || batch >= left_out.first + left_out.count) {
            disr_tally_merge(&runs, &point->batch[batch]);
        }
    }
    return runs.squares > 0 ? sqrt(runs.squares / runs.count) / runs.mean : 0;
}

/* The top of the cubic between these two points, which may be at either. Its β is NaN if too few
 * of them vary. */
static disr_peak fit_cubic(const disr_peak_point *first, const disr_peak_point *last,
                           batch_range left_out)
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

/* The jackknife of Quenouille and Tukey, which leaves out `size` batches at every β at a time. */
static double jackknife(const disr_peak_point *first, const disr_peak_point *last, size_t size)
{
    disr_tally refits = {0};
    for (size_t batch = 0; batch < first->batches; batch += size) {
        disr_tally_add(&refits, fit_cubic(first, last, (batch_range){batch, size}).beta);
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
        /* A few networks may agree by chance, more closely than their runs allow. One gives NaN. */
        peak.se = fmax(jackknife(&points[first], &points[last], 1),
                       jackknife(&points[first], &points[last], points->per_network));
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
