/* Many runs of the process, on one network or several. */
#include <disr/simulate.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/options.h"
#include "base/tasks.h"
#include "network/given_scores.h"
#include "simulate/draw.h"
#include "simulate/events.h"
#include "simulate/process.h"
#include "simulate/simulation.h"
#include "simulate/statistics.h"
#include "theory/model.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

typedef struct {
    disr_contacts contacts;
    disr_model model;
    double beta;
    disr_simulation_options options;
    size_t first_run; /* on the present network */
    disr_simulation *results;
    _Atomic uint32_t *times_reached; /* of each user; may be NULL */
} experiment;

static void free_process(void *process)
{
    disr_process_release(process);
    free(process);
}

static void count_reached(const experiment *self, const disr_process *process, double size)
{
    const size_t users = self->contacts.users;
    if (disr_from_one_seed(&self->model) && size <= disr_largest_dead_run((double)users)) {
        return;
    }
    for (size_t user = 0; user < users; user++) {
        if (process->state[user] > DISR_IGNORANT) {
            atomic_fetch_add_explicit(&self->times_reached[user], 1, memory_order_relaxed);
        }
    }
}

static disr_status run_once(void *context, void **workspace, size_t index,
                            const disr_progress *progress, disr_error *error)
{
    const experiment *self = context;
    disr_process *process = *workspace;
    if (process == NULL) {
        process = *workspace = disr_allocate(1, sizeof *process);
        DISR_CHECK_MEMORY(process, error);
        DISR_TRY(disr_process_init(process, &self->contacts, &self->model, error));
    }
    const size_t run = self->first_run + index, times = self->options.time_count;
    const disr_record record = {times, self->options.times, self->results->reached + run * times,
                                self->results->spreaders + run * times};
    disr_process_start(process, self->options.seed, run);
    if (self->model.time == DISR_TIME_STEPS) {
        DISR_TRY(disr_process_record_steps(process, &record, progress, error));
        if (!self->options.only_times) {
            DISR_TRY(disr_process_run_steps(process, INFINITY, progress, error));
        }
    } else {
        DISR_TRY(disr_process_run_events(process, INFINITY, error));
        disr_process_record_events(process, &record);
    }
    self->results->sizes[run] = (double)process->reached / (double)self->contacts.users;
    if (self->times_reached != NULL) {
        count_reached(self, process, self->results->sizes[run]);
    }
    return DISR_OK;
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
    if (model->seed_fraction > 0 && seeds < DISR_FEW_SEEDS && !model->independent_seeds) {
        DISR_NOTE_TO(
            model,
            "the seed fraction rounds to %.0f of %zu users, so some runs may die out; r_inf "
            "includes them. The theories seed each user by chance instead, so their mean may "
            "differ",
            seeds, users);
    }
}

static disr_status check_options(const disr_simulation_options *options, disr_time time,
                                 disr_error *error)
{
    if (options->runs == 0 || options->runs > DISR_MAX_RUNS) {
        return DISR_BAD_INPUT(error, "there are %zu runs; there must be from 1 to %d",
                              options->runs, DISR_MAX_RUNS);
    }
    if (options->graph == NULL && options->distribution == NULL) {
        return DISR_BAD_INPUT(error, "there is no network; give a graph or a distribution");
    }
    if (options->graph == NULL && (options->networks == 0 || options->networks > options->runs)) {
        return DISR_BAD_INPUT(error, "%zu networks cannot share %zu runs; give from 1 to as many",
                              options->networks, options->runs);
    }
    return disr_check_times(time, options->time_count, options->times, error);
}

/* Sets the share of the users who are blocked beforehand. */
static disr_status run_network(experiment *self, const disr_graph *graph, size_t index,
                               double *blocked, disr_error *error)
{
    disr_simulation_summary *summary = &self->results->summary;
    self->first_run = disr_first_run(summary, index);
    const size_t runs = disr_first_run(summary, index + 1) - self->first_run;
    disr_status status =
        disr_contacts_init(&self->contacts, graph, &self->model,
                           disr_setting_at(&self->model, self->beta).lambda, error);
    if (status == DISR_OK) {
        const disr_tasks tasks = {run_once, free_process, self};
        const disr_progress whole = disr_model_progress(&self->model);
        const disr_progress part = disr_progress_step(&whole, index, summary->networks);
        status = disr_tasks_run(&tasks, runs, disr_model_threads(&self->model, runs), &part, error);
    }
    summary->users = self->contacts.users;
    *blocked = (double)self->contacts.blocked / (double)summary->users;
    if (status == DISR_OK && index == 0) {
        comment(graph, &self->model, self->contacts.blocked);
    }
    disr_contacts_release(&self->contacts);
    return status;
}

static disr_status simulate(const disr_model *model, double beta,
                            const disr_simulation_options *options, _Atomic uint32_t *times_reached,
                            disr_simulation **simulation, disr_error *error)
{
    *simulation = NULL;
    experiment self = {
        .beta = beta, .options = DISR_SIMULATION_OPTIONS_INIT, .times_reached = times_reached};
    DISR_TRY(disr_options_copy(&self.options, options, "disr_simulation_options", error));
    DISR_TRY(disr_model_copy_process(model, &self.model, error));
    DISR_TRY(disr_model_check_beta(&self.model, beta, error));
    DISR_TRY(check_options(&self.options, self.model.time, error));
    if (self.options.graph == NULL && self.model.scores != NULL &&
        self.model.scores->summary.by_user) {
        return DISR_BAD_INPUT(error, DISR_USERS_NEED_A_GRAPH);
    }
    disr_status status = disr_simulation_new(&self.options, &self.results, error);
    double blocked = 0;
    for (size_t i = 0; status == DISR_OK && i < self.results->summary.networks; i++) {
        const disr_graph *given = self.options.graph;
        disr_graph *drawn = NULL;
        status = given == NULL ? disr_draw_network(&self.options, i, &drawn, error) : DISR_OK;
        if (status == DISR_OK) {
            status = run_network(&self, given != NULL ? given : drawn, i, &blocked, error);
        }
        disr_graph_free(drawn);
    }
    if (status == DISR_OK) {
        status =
            disr_simulation_summarise(self.results, self.model.seed_fraction > 0, blocked, error);
    }
    if (status != DISR_OK) {
        disr_simulation_free(self.results);
        return status;
    }
    *simulation = self.results;
    return DISR_OK;
}

static disr_simulation_options on_graph(const disr_graph *graph, size_t runs, uint64_t seed)
{
    disr_simulation_options options = DISR_SIMULATION_OPTIONS_INIT;
    options.graph = graph;
    options.runs = runs;
    options.seed = seed;
    return options;
}

disr_status disr_simulate(const disr_graph *graph, const disr_model *model, double beta,
                          size_t runs, uint64_t seed, disr_simulation **simulation,
                          disr_error *error)
{
    const disr_simulation_options options = on_graph(graph, runs, seed);
    return simulate(model, beta, &options, NULL, simulation, error);
}

disr_status disr_simulate_with(const disr_model *model, double beta,
                               const disr_simulation_options *options, disr_simulation **simulation,
                               disr_error *error)
{
    return simulate(model, beta, options, NULL, simulation, error);
}

disr_status disr_simulate_users(const disr_graph *graph, const disr_model *model, double beta,
                                size_t runs, uint64_t seed, double *p_reached, double *p_reached_se,
                                disr_error *error)
{
    disr_model own;
    DISR_TRY(disr_model_copy_process(model, &own, error));
    const size_t users = disr_graph_describe(graph)->users;
    void *storage = disr_allocate(users, sizeof(_Atomic uint32_t));
    _Atomic uint32_t *times_reached = storage;
    DISR_CHECK_MEMORY(times_reached, error);
    disr_simulation *simulation;
    const disr_simulation_options options = on_graph(graph, runs, seed);
    const disr_status status = simulate(&own, beta, &options, times_reached, &simulation, error);
    if (status == DISR_OK) {
        const double counted =
            round((double)runs * (disr_from_one_seed(&own) ? simulation->summary.p_outbreak : 1));
        for (size_t user = 0; user < users; user++) {
            const double share = counted > 0 ? times_reached[user] / counted : (double)NAN;
            p_reached[user] = share;
            if (p_reached_se != NULL) {
                p_reached_se[user] =
                    counted > 1 ? sqrt(share * (1 - share) / (counted - 1)) : (double)NAN;
            }
        }
        if (counted == 0) {
            DISR_NOTE_TO(
                &own,
                "no run from one seed was an outbreak at beta = %g, so p_reached is empty; "
                "give ⟦--seed-fraction⟧ or ⟦--sources⟧",
                beta);
        }
    }
    disr_simulation_free(simulation);
    free(storage);
    return status;
}
