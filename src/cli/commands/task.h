/* What each command computes. A command with several kinds of row has a task for each. */
#ifndef CLI_TASK_H
#define CLI_TASK_H

#include "commands/sweep.h"

typedef struct {
    column_id columns[MAX_COLUMNS];         /* the parameters' own come before these */
    column_id plotted[MAX_COLUMNS];         /* the default of --plot-y */
    bool ignores_model;                     /* of the parameters, its rows show only r_s */
    size_t default_steps;                   /* of β, if the task can pick its own range */
    outcome (*check)(const request *asked); /* optional: what only this task demands */
    outcome (*run)(const request *asked, network *net, row_sink sink);
} task;

/* For any command but `run`. */
const task *task_for(const settings *given);

extern const task CURVE_TASK;
extern const task THRESHOLD_TASK;
extern const task SPECTRUM_TASK;
extern const task EVOLVE_TASK;
extern const task DESCRIBE_TASK;
extern const task CLASSES_TASK;
extern const task PLAN_TASK;
extern const task RISK_TASK;
extern const task BLOCK_TASK;
extern const task SIMULATE_TASK;
extern const task PER_RUN_TASK;
extern const task VARIABILITY_PEAK_TASK;
extern const task COMPARE_TASK;

#endif
