/* The β at which the variability Δ of simulated sizes peaks, with its standard error. */
#ifndef DISR_SIMULATE_PEAK_H
#define DISR_SIMULATE_PEAK_H

#include "simulate/simulation.h"
#include "simulate/statistics.h"

enum {
    DISR_MOST_BATCHES = 20
};

/* The runs at one β, in batches for the jackknife. */
typedef struct {
    double beta;
    size_t batches;
    size_t per_network; /* so many batches in a row hold the runs of one network, or of several */
    disr_tally batch[DISR_MOST_BATCHES];
} disr_peak_point;

disr_peak_point disr_peak_point_of(double beta, const disr_simulation *simulation);

typedef struct {
    double beta; /* NaN if the sizes never vary */
    double se;   /* NaN if the peak may lie outside the points, or the runs are too few */
    double variability;
    bool is_inside;
} disr_peak;

/* The points come by rising β, and have the same number of batches. */
disr_peak disr_find_peak(size_t count, const disr_peak_point *points);

#endif
