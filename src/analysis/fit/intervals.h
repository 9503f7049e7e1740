/* A parametric bootstrap, in which the slopes of the fit stand in for fitting each run anew. */
#ifndef DISR_ANALYSIS_FIT_INTERVALS_H
#define DISR_ANALYSIS_FIT_INTERVALS_H

#include "analysis/fit/fitting.h"
#include "simulate/statistics.h"

enum {
    DISR_LEAST_DRAWS = 40,
    DISR_WIDE_INTERVAL = 3 /* its upper end over its lower */
};

typedef struct {
    size_t count;    /* 0 if too few runs resemble the data */
    double *truths;  /* for each draw, the unknowns that would explain the data had it their luck */
    double *scratch; /* a number for each draw; one allocation, with `truths` */
    /* Sums of squares of what a fit leaves over: of the runs about their mean, and of the data
     * about that mean or about the theory, whichever is less. */
    disr_middle usual_misfit;
    double misfit;
    bool misfits;
} disr_draws;

/* It also moves the estimate, where the runs show it to be biased. The caller frees `truths`, even
 * on failure. */
disr_status disr_draw_truths(disr_fitting *fitting, const disr_progress *progress,
                             disr_draws *draws, disr_error *error);

#endif
