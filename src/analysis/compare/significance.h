/* Tests of a difference. A deviate is the normal one with the same tail, 0 or more. */
#ifndef DISR_ANALYSIS_COMPARE_SIGNIFICANCE_H
#define DISR_ANALYSIS_COMPARE_SIGNIFICANCE_H

/* A mean whose standard error was estimated with this many degrees of freedom, or is known. */
double disr_mean_deviate(double excess, double standard_error, double freedom);

/* Successes in trials, neither of which need be whole, against any chance from `low` to `high`. */
double disr_count_deviate(double successes, double trials, double low, double high);

/* A sum of squares with this mean and variance, as a scaled chi-squared (Satterthwaite). */
double disr_distance_deviate(double distance, double mean, double variance);

/* The sum of squares that has this deviate. */
double disr_distance_at(double deviate, double mean, double variance);

/* The chance that a right model has a larger chi-squared over so many tests. */
double disr_fit_likelihood(double chi_square, double tests);

#endif
