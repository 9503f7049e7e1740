/* The theory's course at the estimate, and the band in which counts should lie. */
#ifndef DISR_ANALYSIS_FIT_FORECAST_H
#define DISR_ANALYSIS_FIT_FORECAST_H

#include "analysis/fit/intervals.h"

typedef struct {
    disr_fitted_point *points;
    size_t count;
    size_t capacity;
    bool is_cut_short; /* a course stops before the rumor has ended */
} disr_fit_forecast;

/* It switches the model's clusters off if they cost too much. The caller frees the points, even on
 * failure. */
disr_status disr_forecast_cascades(disr_fitting *fitting, const disr_draws *draws,
                                   const disr_progress *progress, disr_fit_forecast *forecast,
                                   disr_error *error);

#endif
