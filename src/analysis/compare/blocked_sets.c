/* The users whom a set leaves form a random network again, so the exact theory is solved on their
 * degrees among each other. Where the links matter, the graph theory takes the set as a list. */
#include "analysis/compare/blocked_sets.h"

#include "analysis/finite_runs.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/tasks.h"
#include "network/graph.h"
#include "simulate/process.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>
#include <string.h>

/* No larger network is drawn, since the scatter falls as 1/√N. */
static const double MOST_USERS = 100000;

/* On so few, the graph theory costs about as much as the simulation that is the reference. */
static const size_t FEW_LINKS = 15000;

/* Far below the scatter. */
static const double TOLERANCE = 1e-4;

typedef struct {
    const disr_evidence *evidence;
    const disr_predictor *predictor;
    disr_model model;
    bool follows_links;
    disr_contacts contacts;
    double *values;
} experiment;

/* `degree` has room for both layers of every user. */
static disr_status leave_degrees(const disr_process *process, uint32_t *degree, size_t *left,
                                 disr_distribution **distribution, disr_error *error)
{
    const disr_contacts *contacts = process->contacts;
    const uint32_t *start = contacts->links.start;
    uint32_t *k_a = degree, *k_b = degree + contacts->users;
    *left = 0;
    for (size_t user = 0; user < contacts->users; user++) {
        if (process->state[user] == DISR_BLOCKED) {
            continue;
        }
        for (size_t slot = start[user]; slot < start[user + 1]; slot++) {
            uint32_t *k = slot < start[user] + contacts->degree_b[user] ? k_b : k_a;
            k[*left] += process->state[process->neighbour[slot]] != DISR_BLOCKED;
        }
        ++*left;
    }
    return disr_distribution_from_table(*left, k_a, k_b, NULL, distribution, error);
}

/* `room` holds two numbers for each user, which start at 0. */
static disr_status solve_set(const experiment *self, const disr_process *process, uint32_t *room,
                             disr_progress progress, double *values, disr_error *error)
{
    const size_t users = self->contacts.users;
    disr_model model = self->model;
    disr_model_report_to(&model, &progress);
    model.rho = model.delta = 0;
    model.block_by = DISR_BLOCK_BY_PRODUCT;
    model.block_in = DISR_BLOCK_IN_BOTH;
    model.scores = NULL;
    size_t left = users;
    disr_distribution *degrees = NULL;
    if (self->follows_links) {
        model.blocked = room;
        for (size_t user = 0; user < users; user++) {
            room[model.blocked_count] = (uint32_t)user;
            model.blocked_count += process->state[user] == DISR_BLOCKED;
        }
    } else {
        DISR_TRY(leave_degrees(process, room, &left, &degrees, error));
        model.seed_fraction += (double)self->contacts.named.source_count / (double)left;
        model.sources = NULL;
        model.source_count = 0;
    }
    disr_solver *solver = NULL;
    disr_status status = disr_solver_new(degrees != NULL ? degrees : self->evidence->distribution,
                                         &model, &solver, error);
    if (status == DISR_OK) {
        status = self->predictor->predict(self->predictor->context, solver,
                                          (double)left / (double)users, values, error);
    }
    disr_solver_free(solver);
    disr_distribution_free(degrees);
    return status;
}

static disr_status draw_set(const experiment *self, size_t index, disr_progress progress,
                            disr_error *error)
{
    disr_process process;
    disr_status status = disr_process_init(&process, &self->contacts, &self->model, error);
    uint32_t *room = disr_allocate(2 * self->contacts.users, sizeof *room);
    status = status == DISR_OK && room == NULL ? DISR_NO_MEMORY(error) : status;
    if (status == DISR_OK) {
        disr_process_start(&process, ~self->evidence->options.seed, index);
        status = solve_set(self, &process, room, progress,
                           self->values + index * self->predictor->values, error);
    }
    free(room);
    disr_process_release(&process);
    return status;
}

static disr_status draw_later_set(void *context, void **workspace, size_t index,
                                  const disr_progress *progress, disr_error *error)
{
    (void)workspace;
    return draw_set(context, index + 1, *progress, error);
}

static disr_status draw_sets(experiment *self, const disr_graph *graph, size_t sets,
                             disr_error *error)
{
    const disr_model *stated = &self->evidence->model;
    const disr_progress whole = disr_model_progress(stated);
    const disr_progress end = disr_progress_part(&whole, 1, 1);
    disr_status status = disr_contacts_init(&self->contacts, graph, &self->model, 0, error);
    status = status == DISR_OK ? draw_set(self, 0, end, error) : status;
    if (status == DISR_OK) {
        const disr_tasks tasks = {draw_later_set, NULL, self};
        const int threads = disr_fits_side_by_side(graph) ? disr_model_threads(stated, sets) : 1;
        status = disr_tasks_run(&tasks, sets - 1, threads, &end, error);
    }
    disr_contacts_release(&self->contacts);
    return status;
}

static bool needs_links(const disr_evidence *evidence, const disr_model *model)
{
    const disr_graph *graph = evidence->distribution->graph;
    if (evidence->options.against == DISR_AGAINST_THEORY) {
        return disr_theory_describe(model->theory)->has_links;
    }
    if (graph == NULL || model->time != DISR_TIME_STEPS || disr_bans(model)) {
        return false;
    }
    return graph->arcs[0].items != NULL || graph->arcs[1].items != NULL ||
           graph->summary.links[0] + graph->summary.links[1] <= FEW_LINKS;
}

static void centre(size_t sets, size_t count, double scale, double *mean, double *values)
{
    for (size_t j = 0; j < count; j++) {
        mean[j] = gsl_stats_mean(values + j, count, sets);
        for (size_t set = 0; set < sets; set++) {
            values[set * count + j] = scale * (values[set * count + j] - mean[j]);
        }
    }
}

disr_status disr_scatter_of_sets(const disr_evidence *evidence, const disr_reading *reading,
                                 const disr_predictor *predictor, size_t sets, double *mean,
                                 double *shifts, disr_error *error)
{
    experiment self = {evidence, predictor, reading->model, needs_links(evidence, &reading->model),
                       .values = shifts};
    self.model.theory = self.follows_links ? DISR_THEORY_GRAPH : DISR_THEORY_EXACT;
    self.model.tolerance = fmax(TOLERANCE, self.model.tolerance);
    self.model.clusters = self.model.interpolate = 0;
    self.model.threads = 1;
    self.model.note = NULL;

    const disr_graph *given = evidence->distribution->graph;
    const double users = given != NULL ? reading->users : fmin(reading->users, MOST_USERS);
    const disr_simulation_options like =
        disr_finite_runs(evidence->distribution, users, 1, ~evidence->options.seed);
    disr_graph *drawn = NULL;
    disr_status status = given == NULL ? disr_draw_network(&like, 0, &drawn, error) : DISR_OK;
    if (status == DISR_OK) {
        status = draw_sets(&self, given != NULL ? given : drawn, sets, error);
    }
    disr_graph_free(drawn);
    if (status == DISR_ERROR_INPUT || status == DISR_ERROR_ACCURACY) {
        DISR_WARN_TO(&evidence->model,
                     "no theory gives the effect of a single blocked set here; if the simulator "
                     "draws its blocked users once, give them with ⟦--blocked⟧");
        memset(shifts, 0, sets * predictor->values * sizeof *shifts);
        status = DISR_OK;
    }
    DISR_TRY(status);
    centre(sets, predictor->values, sqrt(users / reading->users / (double)(sets - 1)), mean,
           shifts);
    return DISR_OK;
}
