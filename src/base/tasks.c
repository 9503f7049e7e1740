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

typedef struct {
    const disr_tasks *tasks;
    account done;
    disr_progress part;
    atomic_size_t next;
    atomic_size_t first_failure;
    disr_error failure;
    /* A critical section would be the whole process's, and so could be held across a fork. */
    omp_lock_t failing;
} queue;

static void work_off(queue *self)
{
    void *workspace = NULL;
    disr_error own;
    for (size_t i = self->next++; i < self->first_failure; i = self->next++) {
        if (disr_progress_report(&self->part, 0, &own) != DISR_OK ||
            self->tasks->run(self->tasks->context, &workspace, i, &self->part, &own) != DISR_OK) {
            omp_set_lock(&self->failing);
            if (i < self->first_failure) {
                self->first_failure = i;
                self->failure = own;
            }
            omp_unset_lock(&self->failing);
        }
        self->done.finished++;
    }
    if (workspace != NULL) {
        self->tasks->free(workspace);
    }
}

disr_status disr_tasks_run(const disr_tasks *tasks, size_t count, int threads,
                           const disr_progress *progress, disr_error *error)
{
    queue self = {tasks, {.whole = *progress, .count = count}, .first_failure = count};
    self.part = (disr_progress){progress->function != NULL ? report_task : NULL, &self.done, 0, 1};
    omp_init_lock(&self.failing);
    /* Within a parallel region, even of one thread, OpenMP starts new threads for each team. */
    if (threads > 1) {
#pragma omp parallel num_threads(threads)
        work_off(&self);
    } else {
        work_off(&self);
    }
    omp_destroy_lock(&self.failing);
    return self.first_failure < count ? disr_error_copy(error, &self.failure) : DISR_OK;
}
