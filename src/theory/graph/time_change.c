#include "theory/graph/time_change.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>

/* Shares of the tolerance: for each run, whose error the extrapolation magnifies up to five times,
 * and for the change that ends the extrapolation. */
static const double RUN_SHARE = 0.1;
static const double CHANGE_SHARE = 0.3;

/* The least onset and n: in steps, and in lifetimes of a spreader who has an informer. */
static const double LEAST_STEPS = 32;
static const double LEAST_LIFETIMES = 20;

/* A time change saves nothing unless the seeds wait this many times n. */
static const double WAITS_TO_GAIN = 8;

enum {
    ORDERS = 3
};

/* A seed that nobody can stifle goes on until it has informed a neighbour. Of the neighbours who
 * may be blocked, only the slowest link may be left. */
static double find_seed_rate(const disr_graph_problem *problem, const disr_pair_rates *rates,
                             double least_lambda)
{
    const disr_adjacency *adjacency = problem->adjacency;
    double least = 1;
    for (size_t user = adjacency->linked; user-- > 0 && least > least_lambda;) {
        double certain = 0, slowest = INFINITY;
        for (size_t slot = adjacency->start[user];
             problem->seeded[user] > 0 && slot < adjacency->start[user + 1]; slot++) {
            const double lambda = rates[adjacency->kind[slot]].lambda;
            const uint32_t neighbour = adjacency->neighbour[slot];
            const int is_late = problem->late != NULL && problem->late[neighbour];
            certain += problem->unblocked[neighbour] == 1 && !is_late ? lambda : 0;
            slowest = lambda > 0 && lambda < slowest ? lambda : slowest;
        }
        least = fmin(least, fmax(certain, slowest));
    }
    return least;
}

disr_status disr_plan_schedule(const disr_graph_problem *problem, const disr_setting *setting,
                               int for_course, double last_time, disr_schedule *schedule,
                               disr_error *error)
{
    disr_pair_rates *rates = disr_allocate(problem->adjacency->kind_count, sizeof *rates);
    DISR_CHECK_MEMORY(rates, error);
    double range[2];
    disr_find_pair_rates(problem, setting, rates, range);
    const double informing = find_seed_rate(problem, rates, range[0]);
    free(rates);
    const double seed_rate = informing + setting->forget;
    /* A course also follows the seeds who can only forget. */
    const double slowest = for_course && setting->forget > 0 ? setting->forget : seed_rate;
    const double lifetime = 1 / disr_either(setting->gamma, setting->forget);
    *schedule = (disr_schedule){.for_course = for_course,
                                .last_time = last_time,
                                .seed_rate = seed_rate,
                                .seeds_end = (3 - log(setting->tolerance)) / slowest,
                                .onset = ceil(fmax(LEAST_STEPS, LEAST_LIFETIMES * lifetime)) +
                                         (problem->late != NULL ? problem->block_at : 0)};
    return DISR_OK;
}

static int is_worth_it(const disr_schedule *schedule, const disr_setting *setting, double n)
{
    const double wait = fmin(schedule->seeds_end, schedule->last_time) / -log(setting->tolerance);
    return WAITS_TO_GAIN * n < wait;
}

static int agree(const disr_run_results *results, const double *first, const double *second,
                 double tolerance)
{
    double size = 0, sum = 0, largest = 0;
    for (size_t i = 0; i < results->tested; i++) {
        size += first[i];
        sum += fabs(first[i] - second[i]);
        largest = fmax(largest, fabs(first[i] - second[i]));
    }
    return sum <= CHANGE_SHARE * DISR_GRAPH_SMALL_RESULT * size &&
           (results->divisor > 0 ? sum / results->divisor : largest) <= CHANGE_SHARE * tolerance;
}

/* Adds a run at twice the n of the last to Richardson's table, whose row k has lost the first k
 * powers of 1/n. Returns whether a row has converged; `values` is then that row. */
static int extend_table(const disr_run_results *results, int runs, double tolerance, double *table,
                        double *values)
{
    for (int order = 0; order < ORDERS && order <= runs; order++) {
        double *row = table + (size_t)order * results->count;
        if (order < runs && agree(results, values, row, tolerance)) {
            return 1;
        }
        for (size_t i = 0; i < results->count; i++) {
            const double earlier = row[i];
            row[i] = values[i];
            values[i] = fmax(0, fmin(1, values[i] + (values[i] - earlier) / ((2 << order) - 1)));
        }
    }
    return 0;
}

/* *has_converged stays 0 if n grows so large that the plain schedule is as quick. */
static disr_status extrapolate(const disr_run_results *results, const disr_setting *setting,
                               disr_schedule schedule, double *table, double *values,
                               int *has_converged, disr_error *error)
{
    disr_setting tighter = *setting;
    tighter.tolerance *= RUN_SHARE;
    schedule.n = schedule.onset;
    for (int runs = 0, all = 0; !*has_converged && is_worth_it(&schedule, setting, schedule.n);) {
        tighter.progress = disr_progress_open_step(&setting->progress, all++, ORDERS);
        double steps = 0;
        DISR_TRY(results->run(results->context, &tighter, &schedule, values, &steps, error));
        if (steps > 2 * disr_steps_until(&schedule, schedule.seeds_end)) {
            /* The seeds have overtaken a slow cascade, which must come first. */
            schedule.n = schedule.onset = steps;
            runs = 0;
        } else {
            *has_converged = extend_table(results, runs++, setting->tolerance, table, values);
            schedule.n *= 2;
        }
    }
    return DISR_OK;
}

disr_status disr_run_on_schedule(const disr_run_results *results, const disr_setting *setting,
                                 const disr_schedule *plain, double *values, disr_error *error)
{
    int has_converged = 0;
    if (is_worth_it(plain, setting, (1 << (ORDERS - 1)) * plain->onset)) {
        double *table = disr_allocate_large(results->count, ORDERS * sizeof *table);
        const disr_status status = table != NULL ? extrapolate(results, setting, *plain, table,
                                                               values, &has_converged, error)
                                                 : DISR_NO_MEMORY(error);
        free(table);
        DISR_TRY(status);
    }
    double steps = 0;
    return has_converged ? DISR_OK
                         : results->run(results->context, setting, plain, values, &steps, error);
}
