/* The data of a fit: how many users were newly reached at each time. */
#ifndef DISR_ANALYSIS_FIT_CASCADES_H
#define DISR_ANALYSIS_FIT_CASCADES_H

#include <disr/model.h>
#include <disr/observations.h>

#include <stdbool.h>

enum {
    DISR_MAX_CASCADES = 40
};

typedef struct {
    size_t count;
    double *times;  /* from 0; one allocation, with the next */
    double *gained; /* users since the time before; at first, the seeds */
    double total;
    double runs;  /* of which it is the mean */
    bool is_even; /* the times are evenly spaced */
} disr_cascade;

typedef struct {
    size_t count;
    disr_cascade items[DISR_MAX_CASCADES];
    size_t courses; /* before like ones were pooled */
    size_t rows;
    double users;
} disr_cascades;

/* `users` is 0 if it is unknown. The caller releases the cascades, even on failure. */
disr_status disr_cascades_gather(const disr_observations *observations, const disr_model *model,
                                 double users, disr_cascades *cascades, disr_error *error);

void disr_cascades_release(disr_cascades *cascades);

/* Time `index`, which beyond the data goes on at their mean spacing. */
double disr_cascade_time(const disr_cascade *self, size_t index);

/* The users reached a third of the way through, by which runs are aligned, and the first index at
 * which they are. */
double disr_cascade_landmark(const disr_cascade *self, size_t *index);

/* Anscombe's transform, which gives a count, or a mean of several, a variance of about 1. */
static inline double disr_stabilised(double count, double runs)
{
    return 2 * sqrt(runs * fmax(0, count) + 0.375);
}

#endif
