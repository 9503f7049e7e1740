/* Many runs of the process, and their statistics. */
#include <disr/simulate.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/tasks.h"
#include "network/score.h"
#include "simulate/events.h"
#include "simulate/process.h"
#include "simulate/statistics.h"
#include "theory/model.h"

#include <math.h>
#include <stdlib.h>

static const double FEW_SEEDS = 10;

enum {
    STEPS_PER_REPORT = 16
};

struct disr_simulation {
    disr_simulation_summary summary;
    double sizes[];
};

typedef struct {
    disr_contacts contacts;
    disr_model model;
    double lambda;
    uint64_t seed;
    double *sizes;
} experiment;

static void free_process(void *process)
{
    disr_process_release(process);
    free(process);
}

static disr_status run_once(void *context, void **workspace, size_t run,
                            const disr_progress *progress, disr_error *error)
{
    const experiment *self = context;
    disr_process *process = *workspace;
    if (process == NULL) {
        process = *workspace = disr_allocate(1, sizeof *process);
        if (process == NULL) {
            return DISR_NO_MEMORY(error);
        }
        DISR_TRY(disr_process_init(process, &self->contacts, &self->model, self->lambda, error));
    }
    disr_process_start(process, self->seed, run);
    const int in_steps = self->model.time == DISR_TIME_STEPS;
    if (!in_steps) {
        DISR_TRY(disr_process_run_events(process, INFINITY, error));
    }
    for (size_t step = 1; in_steps && disr_process_leap(process); step++) {
        if (step % STEPS_PER_REPORT == 0) {
            DISR_TRY(disr_progress_report(progress, 0, error));
        }
    }
    self->sizes[run] = (double)process->reached / (double)self->contacts.users;
    return DISR_OK;
}

static void summarise(disr_simulation *self, size_t users, size_t runs, int seeded)
{
    disr_tally all = {0};
    disr_tally outbreaks = {0};
    for (size_t run = 0; run < runs; run++) {
        disr_tally_add(&all, self->sizes[run]);
        if (seeded || self->sizes[run] > disr_largest_dead_run((double)users)) {
            disr_tally_add(&outbreaks, self->sizes[run]);
        }
    }
    self->summary = (disr_simulation_summary){
        .users = users,
        .runs = runs,
        .r_mean = all.mean,
        .r_mean_se = disr_tally_standard_error(&all),
        .variability = all.mean > 0 ? sqrt(all.squares / all.count) / all.mean : (double)NAN,
        .p_outbreak = seeded ? (double)NAN : outbreaks.count / all.count,
        .r_inf = outbreaks.count > 0 ? outbreaks.mean : (double)NAN,
        .r_inf_se = disr_tally_standard_error(&outbreaks),
    };
}

static void comment(const disr_graph *graph, const disr_model *model, size_t blocked)
{
    const disr_graph_summary *summary = disr_graph_describe(graph);
    const size_t users = summary->users;
    double lone_links[2] = {0, 0};
    for (int x = 0; x < 2; x++) {
        const uint32_t *own = disr_graph_degrees(graph, x), *other = disr_graph_degrees(graph, !x);
        for (size_t user = 0; user < users; user++) {
            lone_links[x] += other[user] == 0 ? own[user] : 0;
        }
    }
    disr_warn_of_zero_scores(model, lone_links,
                             2 * (double)(summary->links[0] + summary->links[1]));
    const double seeds = disr_seed_count(model->seed_fraction, (double)(users - blocked));
    if (model->seed_fraction > 0 && seeds < FEW_SEEDS) {
        disr_note(model->note, model->note_context,
                  "the seed fraction rounds to %.0f of %zu users, so some runs may die out; r_inf "
                  "includes them",
                  seeds, users);
    }
}

disr_status disr_simulate(const disr_graph *graph, const disr_model *model, double beta,
                          size_t runs, uint64_t seed, disr_simulation **simulation,
                          disr_error *error)
{
    disr_model own;
    *simulation = NULL;
    DISR_TRY(disr_model_copy_process(model, &own, error));
    DISR_TRY(disr_model_check_beta(&own, beta, error));
    if (runs == 0 || runs > DISR_MAX_RUNS) {
        return DISR_BAD_INPUT(error, "there are %zu runs; there must be from 1 to %d", runs,
                              DISR_MAX_RUNS);
    }
    disr_simulation *self = disr_allocate(1, sizeof *self + runs * sizeof *self->sizes);
    if (self == NULL) {
        return DISR_NO_MEMORY(error);
    }
    experiment all = {.model = own,
                      .lambda = disr_setting_at(&own, beta).lambda,
                      .seed = seed,
                      .sizes = self->sizes};
    disr_status status = disr_contacts_init(&all.contacts, graph, &own, error);
    if (status == DISR_OK) {
        const disr_tasks tasks = {run_once, free_process, &all};
        const disr_progress progress = disr_model_progress(&own);
        status = disr_tasks_run(&tasks, runs, disr_model_threads(&own, runs), &progress, error);
    }
    disr_contacts_release(&all.contacts);
    if (status != DISR_OK) {
        free(self);
        return status;
    }
    summarise(self, disr_graph_describe(graph)->users, runs, own.seed_fraction > 0);
    comment(graph, &own, all.contacts.blocked);
    *simulation = self;
    return DISR_OK;
}

const disr_simulation_summary *disr_simulation_describe(const disr_simulation *simulation)
{
    return &simulation->summary;
}

const double *disr_simulation_sizes(const disr_simulation *simulation)
{
    return simulation->sizes;
}

void disr_simulation_free(disr_simulation *simulation)
{
    free(simulation);
}
