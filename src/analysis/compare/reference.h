/* What a right simulator would show on a finite network, by a theory or by disr's own runs. */
#ifndef DISR_ANALYSIS_COMPARE_REFERENCE_H
#define DISR_ANALYSIS_COMPARE_REFERENCE_H

#include <disr/compare.h>
#include <disr/solver.h>

/* With fewer runs, their spread is too uncertain to go by. */
enum {
    DISR_RUNS_FOR_SPREAD = 8
};

typedef struct {
    double beta; /* given; the rest is worked out */
    int is_possible;
    int is_near_threshold;
    double distance;                 /* |ln(β/β_c)| */
    double size_slope, chance_slope; /* by ln β */
    double ceiling;                  /* near the threshold, the largest size that is possible */
    double size;                     /* of an outbreak, or with many seeds of any run */
    double size_error;               /* the reference's own */
    double size_spread;              /* from run to run */
    double size_allowance;
    double chance; /* NaN in a theory that has none */
    double chance_allowance;
    double runs; /* behind the chance; infinite for a theory */
    double mean; /* over all runs */
    double mean_error;
    double dead_allowance; /* for what the runs that die out add to the mean */
} disr_expectation;

/* A solver that does not warn of a graph's links: a comparison shows whether they matter. */
disr_status disr_reference_solver(const disr_distribution *distribution, const disr_model *model,
                                  disr_solver **solver, disr_error *error);

/* The points differ only in β. */
disr_status disr_expect(const disr_distribution *distribution, const disr_model *model,
                        const disr_compare_options *options, double users, size_t count,
                        disr_expectation *points, disr_error *error);

#endif
