#include "analysis/block/candidates.h"

#include "base/error.h"
#include "base/memory.h"
#include "network/graph.h"
#include "network/score.h"
#include "theory/graph/harm.h"
#include "theory/model.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

/* A chosen user is this likely to stay unblocked, so that its messages exist. */
static const double TRACE = 1e-3;
static const double ROUGH_TOLERANCE = 3e-3;

disr_status disr_candidates_init(disr_candidates *self, const disr_graph *graph,
                                 const disr_model *model, double beta,
                                 const disr_block_options *options, disr_error *error)
{
    const size_t users = graph->summary.users;
    *self = (disr_candidates){.graph = disr_graph_share(graph),
                              .users = users,
                              .model = *model,
                              .beta = beta,
                              .unblocked = disr_allocate(3 * users, sizeof *self->unblocked),
                              .ranking = disr_allocate(users, sizeof *self->ranking),
                              .progress = disr_model_progress(model)};
    self->model.blocked = NULL;
    if (self->unblocked == NULL || self->ranking == NULL) {
        return DISR_NO_MEMORY(error);
    }
    self->harm = self->unblocked + users;
    self->scratch = self->harm + users;
    size_t kept = 0;
    DISR_TRY(disr_mark_users(users, model->blocked, model->blocked ? model->blocked_count : 0,
                             "blocked", &self->blocked, &self->blocked_count, error));
    DISR_TRY(disr_mark_users(users, options->keep, options->keep ? options->keep_count : 0, "kept",
                             &self->excluded, &kept, error));
    for (size_t user = 0; user < users; user++) {
        self->excluded[user] |= self->blocked[user];
        self->count += !self->excluded[user];
    }
    return DISR_OK;
}

void disr_candidates_release(disr_candidates *self)
{
    disr_graph_free(self->graph);
    free(self->blocked);
    free(self->excluded);
    free(self->unblocked);
    free(self->ranking);
}

disr_status disr_candidates_try(disr_candidates *self, disr_trial kind, disr_choice *choice,
                                disr_error *error)
{
    for (size_t user = 0; user < self->users; user++) {
        self->unblocked[user] = !self->blocked[user];
    }
    for (size_t i = 0; i < choice->count; i++) {
        self->unblocked[choice->users[i]] = kind == DISR_TRY_RELEASE ? TRACE : 0;
    }
    disr_progress part =
        disr_progress_open_step(&self->progress, self->trials++, self->expected_trials);
    DISR_TRY(disr_progress_report(&part, 0, error));
    disr_model model = self->model;
    disr_model_report_to(&model, &part);
    if (kind >= DISR_TRY_ROUGH_HARM) {
        model.tolerance = fmax(model.tolerance, ROUGH_TOLERANCE);
    }
    return disr_graph_harm(self->graph, &model, self->beta, self->unblocked, &choice->r_inf,
                           kind == DISR_TRY_SIZE ? NULL : self->harm, error);
}

static int by_falling_score(const void *left, const void *right)
{
    const disr_ranked *first = left, *second = right;
    return first->score != second->score
               ? (first->score < second->score) - (first->score > second->score)
               : (first->user > second->user) - (first->user < second->user);
}

void disr_candidates_rank(disr_candidates *self, size_t total, size_t wanted)
{
    if (wanted == 0) {
        return;
    }
    for (size_t i = 0; i < total; i++) {
        self->scratch[i] = self->ranking[i].score;
    }
    const double least = gsl_stats_select(self->scratch, 1, total, total - wanted);
    size_t count = 0;
    for (size_t i = 0; i < total; i++) {
        if (self->ranking[i].score >= least) {
            self->ranking[count++] = self->ranking[i];
        }
    }
    qsort(self->ranking, count, sizeof *self->ranking, by_falling_score);
}
