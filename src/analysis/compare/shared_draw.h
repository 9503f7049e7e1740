/* One set of blocked users for all runs, which moves all final sizes of a curve together. */
#ifndef DISR_ANALYSIS_COMPARE_SHARED_DRAW_H
#define DISR_ANALYSIS_COMPARE_SHARED_DRAW_H

#include "analysis/compare/judge.h"

/* Fills in the `draws` of the sample's curve, unless that has been done. The evidence has the
 * curve's own network. */
disr_status disr_tabulate_draws(const disr_evidence *evidence, const disr_sample *sample,
                                disr_error *error);

/* The expectation, with room for what a set does beyond changing the degrees. */
disr_expectation disr_allow_for_wiring(const disr_evidence *evidence, const disr_sample *sample,
                                       disr_expectation expected);

/* What a fitted draw adds to -2 ln of the likelihood. */
typedef struct {
    double chi_square;      /* for its size */
    double log_determinant; /* for the freedom to fit it */
} disr_draw_fit;

/* Moves the expectations by the draw that best explains the findings, but no further than a rare
 * draw would. */
disr_draw_fit disr_fit_draw(const disr_draws *draws, size_t count, const disr_finding *findings,
                            disr_expectation *expected);

#endif
