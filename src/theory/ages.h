/* Sums over a spreader's age d = 0, 1, 2…, at a cost that grows only with the logarithm of their
 * length. The terms are smooth and decay, so each octave, or doubling of the age, takes one Gauss
 * rule for the whole numbers in it. */
#ifndef DISR_THEORY_AGES_H
#define DISR_THEORY_AGES_H

#include "theory/model.h"

#include <stddef.h>

enum {
    DISR_SINGLE_AGES = 16,     /* summed one by one */
    DISR_AGES_PER_OCTAVE = 10, /* sums any exponential to about 1e-13 */
    DISR_ROUGH_SINGLE_AGES = 8,
    DISR_ROUGH_AGES_PER_OCTAVE = 4, /* to about 1e-6 */
    DISR_MAX_AGES = DISR_SINGLE_AGES + 60 * DISR_AGES_PER_OCTAVE
};

/* Start from {0}. It grows as longer sums are asked for. */
typedef struct {
    int is_rough; /* it must not change once there are ages */
    size_t count;
    double age[DISR_MAX_AGES];
    double weight[DISR_MAX_AGES];
} disr_ages;

/* *count is how many of the first ages sum everything up to `horizon`. */
disr_status disr_ages_cover(disr_ages *ages, double horizon, size_t *count, disr_error *error);

/* Replaces the ages by a rule for the integral from 0 to `horizon`, of terms that vary little
 * up to the age `finest`. disr_ages_cover must not follow on the same ages. */
disr_status disr_ages_grade(disr_ages *ages, double finest, double horizon, disr_error *error);

/* For each age d of a spreader, what has become of a neighbour who was ignorant and unblocked. */
typedef struct {
    double g_to_d[DISR_MAX_AGES];        /* g^d: not about that neighbour, but an informer */
    double lambda_l_to_d[DISR_MAX_AGES]; /* λ l^d: is informed in this step */
    double m[DISR_MAX_AGES];             /* m_d: is informed, and has not stifled */
    double stifled[DISR_MAX_AGES];       /* 1 - l^d - m_d: has stifled */
} disr_link_history;

/* `clock` gives only the kind of time and of stifling. */
void disr_link_history_fill(disr_link_history *self, const disr_ages *ages, size_t count,
                            double lambda, double gamma, const disr_setting *clock);

/* ln(1 - chance), finite so that a power of 0 is 1 at age 0. */
double disr_log_complement(double chance);

/* The rate at which a probability or rate of the setting's clock empties what it acts on. */
static inline double disr_hazard(const disr_setting *setting, double value)
{
    return setting->continuous ? value : -disr_log_complement(value);
}

#endif
