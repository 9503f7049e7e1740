#include "analysis/compare/significance.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

/* Beyond these the normal law is close enough, and GSL's series may not converge. */
static const double NORMAL_FREEDOM = 1000;
static const double NORMAL_VARIANCE = 1000;

static double deviate_of(double tail, double approximation)
{
    return tail > 1e-300 ? fmax(0, gsl_cdf_ugaussian_Qinv(fmin(0.5, tail)))
                         : fmax(37, approximation);
}

double disr_mean_deviate(double excess, double standard_error, double freedom)
{
    if (!(excess > 0)) {
        return 0;
    }
    const double ratio = excess / fmax(standard_error, 1e-12);
    return freedom < NORMAL_FREEDOM ? deviate_of(gsl_cdf_tdist_Q(ratio, freedom), 0) : ratio;
}

/* For at least this many successes. */
static double upper_deviate(double successes, double trials, double chance)
{
    const double variance = trials * chance * (1 - chance);
    const double normal = (successes - trials * chance) / sqrt(fmax(variance, 1e-12));
    if (!(normal > 0) || variance > NORMAL_VARIANCE) {
        return fmax(0, normal);
    }
    return deviate_of(gsl_cdf_beta_P(chance, successes, trials - successes + 1), 0);
}

double disr_count_deviate(double successes, double trials, double low, double high)
{
    successes = fmin(trials, fmax(0, successes));
    return fmax(upper_deviate(successes, trials, fmin(1, high)),
                upper_deviate(trials - successes, trials, fmin(1, 1 - low)));
}

double disr_fit_likelihood(double chi_square, double tests)
{
    return tests > 0 ? gsl_cdf_chisq_Q(fmin(chi_square, 1e3 * tests), tests) : 1;
}

/* By Wilson and Hilferty's cube root. */
double disr_distance_deviate(double distance, double mean, double variance)
{
    const double spread = variance / (9 * mean * mean);
    return fmax(0, (cbrt(distance / mean) - 1 + spread) / sqrt(spread));
}

double disr_distance_at(double deviate, double mean, double variance)
{
    const double spread = variance / (9 * mean * mean);
    return mean * pow(1 - spread + deviate * sqrt(spread), 3);
}
