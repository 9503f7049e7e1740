#include "commands/task.h"

const task *task_for(const settings *given)
{
    static const task *const usual[COMMAND_RUN] = {
        [COMMAND_CURVE] = &CURVE_TASK,       [COMMAND_THRESHOLD] = &THRESHOLD_TASK,
        [COMMAND_SPECTRUM] = &SPECTRUM_TASK, [COMMAND_EVOLVE] = &EVOLVE_TASK,
        [COMMAND_DESCRIBE] = &DESCRIBE_TASK, [COMMAND_PLAN] = &PLAN_TASK,
        [COMMAND_SIMULATE] = &SIMULATE_TASK, [COMMAND_COMPARE] = &COMPARE_TASK,
        [COMMAND_RISK] = &RISK_TASK,         [COMMAND_BLOCK] = &BLOCK_TASK,
    };
    if (settings_has(given, OPTION_CLASSES)) {
        return &CLASSES_TASK;
    }
    if (settings_has(given, OPTION_VARIABILITY_PEAK)) {
        return &VARIABILITY_PEAK_TASK;
    }
    return settings_has(given, OPTION_PER_RUN) ? &PER_RUN_TASK : usual[given->command];
}
