#include "base/tasks.h"

#include "base/error.h"

#include <math.h>
#include <omp.h>
#include <stdatomic.h>

typedef struct {
    disr_progress whole;
    size_t count;
    atomic_size_t finished;
    atomic_bool reporting;
    atomic_bool cancelled;
} account;

/* A thread that finds another one reporting has nothing to add. */
static int report_task(void *context, double done)
{
    account *self = context;
    if (!self->cancelled && !atomic_exchange(&self->reporting, 1)) {
        const double share = fmin(1, ((double)self->finished + done) / (double)self->count);
        if (!self->cancelled && disr_progress_relay(&self->whole, share)) {
            self->cancelled = 1;
        }
        self->reporting = 0;
    }
    return self->cancelled;
}

disr_status disr_tasks_run(const disr_tasks *tasks, size_t count, int threads,
                           const disr_progress *progress, disr_error *error)
{
    account shared = {.whole = *progress, .count = count};
    const disr_progress part = {progress->function != NULL ? report_task : NULL, &shared, 0, 1};
    atomic_size_t first_failure = count;
    disr_error failure = {DISR_OK, ""};
    /* A critical section would be the whole process's, and so could be held across a fork. */
    omp_lock_t failing;
    omp_init_lock(&failing);
#pragma omp parallel num_threads(threads)
    {
        void *workspace = NULL;
        disr_error own;
#pragma omp for schedule(dynamic) nowait
        for (size_t i = 0; i < count; i++) {
            if (i < first_failure &&
                (disr_progress_report(&part, 0, &own) != DISR_OK ||
                 tasks->run(tasks->context, &workspace, i, &part, &own) != DISR_OK)) {
                omp_set_lock(&failing);
                if (i < first_failure) {
                    first_failure = i;
                    failure = own;
                }
                omp_unset_lock(&failing);
            }
            shared.finished++;
        }
        if (workspace != NULL) {
            tasks->free(workspace);
        }
    }
    omp_destroy_lock(&failing);
    return first_failure < count ? disr_error_copy(error, &failure) : DISR_OK;
}
