/* Statistics of final sizes, for our own runs and for other people's. */
#ifndef DISR_SIMULATE_STATISTICS_H
#define DISR_SIMULATE_STATISTICS_H

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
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

/* With fewer, it matters that a simulation has a whole number of seeds, and a theory has not. */
#define DISR_FEW_SEEDS 10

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

/* The median, and the ends of the middle 95%. */
typedef struct {
    double low;
    double median;
    double high;
} disr_middle;

/* It sorts the values. Without any, all three are NaN. */
static inline disr_middle disr_middle_of(size_t count, double *values)
{
    if (count == 0) {
        return (disr_middle){NAN, NAN, NAN};
    }
    gsl_sort(values, 1, count);
    return (disr_middle){gsl_stats_quantile_from_sorted_data(values, 1, count, 0.025),
                         gsl_stats_quantile_from_sorted_data(values, 1, count, 0.5),
                         gsl_stats_quantile_from_sorted_data(values, 1, count, 0.975)};
}

#endif
