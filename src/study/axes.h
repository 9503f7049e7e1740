/* The lists along which a map is interpolated, and where its values are smooth along them. */
#ifndef DISR_STUDY_AXES_H
#define DISR_STUDY_AXES_H

#include "base/interpolate.h"
#include "study/study.h"

enum {
    DISR_MAX_AXES = 2 /* besides β, which a solver interpolates by itself */
};

typedef struct {
    disr_option_id option;
    size_t count;
    size_t stride; /* from the case of one value to that of the next */
} disr_map_axis;

/* The longest smooth lists, in the order of the cases. Returns how many. */
size_t disr_choose_axes(const disr_study *study, disr_map_axis axes[DISR_MAX_AXES]);

/* Whether the option moves the cut between the scores that are blocked and the others. At a large
 * |δ| each score that it passes leaves a ripple in the results. */
bool disr_moves_cut(disr_option_id option);

/* Fills in where each value of the axis lies, on the line that starts at case `index`. If the axis
 * is ρ or δ, `network` is that case's. */
void disr_place_on_axis(const disr_study *study, const disr_map_axis *axis, size_t index,
                        const disr_case_network *network, disr_abscissa *places);

#endif
