/* Statistics of final sizes, for our own runs and for other people's. */
#ifndef DISR_SIMULATE_STATISTICS_H
#define DISR_SIMULATE_STATISTICS_H

#include <math.h>

/* An outbreak reaches more than sqrt(users): as far, in ratio, from one user as from all of them.
 */
static inline double disr_largest_dead_run(double users)
{
    return (sqrt(users) + 1e-6) / users;
}

/* How many users a run starts from. */
static inline double disr_seed_count(double seed_fraction, double unblocked_users)
{
    return fmax(1, round(seed_fraction * unblocked_users));
}

/* Start from {0}. */
typedef struct {
    double count;
    double mean;
    double squares; /* of the deviations from the mean */
} disr_tally;

/* The update of Chan, Golub and LeVeque. */
static inline void disr_tally_merge(disr_tally *self, const disr_tally *more)
{
    const double count = self->count + more->count;
    const double difference = more->mean - self->mean;
    self->squares += more->squares + difference * difference * self->count * more->count / count;
    self->mean += difference * (more->count / count);
    self->count = count;
}

static inline void disr_tally_add(disr_tally *self, double value)
{
    disr_tally_merge(self, &(disr_tally){1, value, 0});
}

static inline double disr_tally_standard_error(const disr_tally *self)
{
    return self->count > 1 ? sqrt(self->squares / (self->count - 1) / self->count) : (double)NAN;
}

#endif
