/* Whether a prediction holds, by as few runs as will tell. */
#ifndef DISR_SIMULATE_VERDICT_H
#define DISR_SIMULATE_VERDICT_H

#include <disr/graph.h>
#include <disr/model.h>

#include <stdbool.h>

/* The columns of curve. NaN marks what is not known. */
typedef struct {
    double r_inf;
    double p_outbreak;
    double r_mean; /* needed */
} disr_forecast;

typedef struct {
    bool differs;
    bool of_outbreaks; /* the figures are sizes of an outbreak, and not means of all runs */
    double predicted;
    double simulated;
    double standard_error;
    size_t runs;
    double work; /* that it took */
} disr_trial_verdict;

/* What it takes to prepare the runs, in the units of a process's work. */
double disr_trial_setup_work(const disr_graph *graph);

/* Simulates in steps, on one thread and with seeds drawn as the theories draw them, until the
 * verdict is clear or `most_work` is spent. It always draws the same random numbers. */
disr_status disr_try_forecast(const disr_graph *graph, const disr_model *model, double beta,
                              const disr_forecast *forecast, double most_work,
                              disr_trial_verdict *verdict, disr_error *error);

#endif
