/* A parametric bootstrap, in which the slopes of the fit stand in for fitting each run anew. */
#ifndef DISR_ANALYSIS_FIT_INTERVALS_H
#define DISR_ANALYSIS_FIT_INTERVALS_H

#include "analysis/fit/estimate.h"
#include "simulate/statistics.h"

enum {
    DISR_LEAST_DRAWS = 40
};

typedef struct {
    size_t count;    /* 0 if too few runs resemble the data */
    double *truths;  /* for each draw, the unknowns that would explain the data had it their luck */
    double *scratch; /* a number for each draw; one allocation, with `truths` */
    /* Sums of squares of what a fit leaves over: of the runs about their mean, and of the data
     * about that mean or about the theory, whichever is less. */
    disr_middle usual_misfit;
    double misfit;
} disr_draws;

/* The caller frees `truths`, even on failure. */
disr_status disr_draw_truths(const disr_fitting *fitting, const disr_progress *progress,
                             disr_draws *draws, disr_error *error);

/* The points of the fit and of its band, to the end of the rumor. The caller frees *points, even on
 * failure. */
disr_status disr_forecast_cascades(const disr_fitting *fitting, const disr_draws *draws,
                                   const disr_progress *progress, disr_fitted_point **points,
                                   size_t *count, disr_error *error);

#endif
