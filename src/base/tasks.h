/* Independent tasks on several threads, with one account of their progress. */
#ifndef DISR_BASE_TASKS_H
#define DISR_BASE_TASKS_H

#include "base/progress.h"

#include <stddef.h>

/* *workspace is the thread's own, and NULL until a task makes it. */
typedef disr_status (*disr_task)(void *context, void **workspace, size_t index,
                                 const disr_progress *progress, disr_error *error);

typedef struct {
    disr_task run;
    void (*free)(void *workspace); /* may be NULL */
    void *context;
} disr_tasks;

/* Gives the failure with the lowest index, whichever thread meets it. */
disr_status disr_tasks_run(const disr_tasks *tasks, size_t count, int threads,
                           const disr_progress *progress, disr_error *error);

#endif
