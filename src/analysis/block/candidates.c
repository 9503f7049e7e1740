#include "analysis/block/candidates.h"

#include "base/error.h"
#include "base/memory.h"
#include "network/graph.h"
#include "network/score.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>
#include <string.h>

static const double ESTIMATE_TOLERANCE = 1e-3;

/* Chances below this say nothing of what the clusters change. */
static const double NEGLIGIBLE_CHANCE = 1e-4;

static int is_late(const disr_candidates *self)
{
    return self->model.block_at > 0;
}

static void mark_blocked(disr_candidates *self, const disr_choice *choice)
{
    memcpy(self->blocked, self->named.blocked, self->users);
    for (size_t i = 0; i < choice->count; i++) {
        self->blocked[choice->users[i]] = 1;
    }
}

/* Late blocking is left out unless `late` marks the users for it. */
static disr_status lay_out(disr_candidates *self, uint8_t *late, disr_graph_layout **layout,
                           disr_error *error)
{
    disr_named_users named = self->named;
    named.blocked = late;
    for (size_t user = 0; user < self->users; user++) {
        const int is_beyond_sources = self->layout != NULL && !self->is_in_layout[user];
        self->scratch[user] = !is_beyond_sources && (is_late(self) || !self->blocked[user]);
    }
    return disr_graph_layout_new(self->graph, &self->model, self->scratch, &named, layout, error);
}

static disr_status find_candidates(disr_candidates *self, const disr_block_options *options,
                                   disr_error *error)
{
    const uint8_t *sources = self->named.sources;
    size_t kept = 0;
    DISR_TRY(disr_mark_users(self->users, options->keep, options->keep ? options->keep_count : 0,
                             "kept", &self->excluded, &kept, error));
    for (size_t user = 0; user < self->users; user++) {
        self->excluded[user] |=
            self->named.blocked[user] || (sources != NULL && sources[user] && !is_late(self));
        self->count += !self->excluded[user];
        self->discount[user] = 1;
    }
    return DISR_OK;
}

static disr_status prepare_estimates(disr_candidates *self, disr_error *error)
{
    disr_graph_layout *layout = NULL;
    mark_blocked(self, &(disr_choice){0});
    const disr_status status = lay_out(self, NULL, &layout, error);
    self->layout = layout;
    DISR_TRY(status);
    const disr_adjacency *adjacency = layout->problem.adjacency;
    for (size_t user = 0; user < adjacency->users; user++) {
        self->is_in_layout[adjacency->original[user]] = 1;
    }
    disr_setting setting = disr_setting_at(&self->model, self->beta);
    setting.tolerance = ESTIMATE_TOLERANCE;
    setting.progress = disr_progress_part(&self->progress, 0, 0);
    DISR_TRY(disr_graph_check_lambda(self->graph, disr_layer_lambda(&setting, 0),
                                     disr_layer_lambda(&setting, 1), error));
    return disr_harm_new(layout, &setting, &self->estimator, error);
}

disr_status disr_candidates_init(disr_candidates *self, const disr_graph *graph,
                                 const disr_model *model, double beta,
                                 const disr_block_options *options, disr_error *error)
{
    static const uint32_t nobody = 0;
    const size_t users = graph->summary.users;
    *self = (disr_candidates){
        .graph = disr_graph_share(graph),
        .users = users,
        .model = *model,
        .beta = beta,
        .aim = isnan(options->target) || model->sources != NULL ? DISR_AIM_MEAN : DISR_AIM_SIZE,
        .blocked = disr_allocate(2 * users, sizeof *self->blocked),
        .harm = disr_allocate(5 * users, sizeof *self->harm),
        .ranking = disr_allocate(users, sizeof *self->ranking),
        .before = NAN,
        .by_rule = {NAN, NAN, NAN},
        .progress = disr_model_progress(model)};
    DISR_CHECK_MEMORY(self->blocked && self->harm && self->ranking, error);
    self->is_in_layout = self->blocked + users;
    self->predicted = self->harm + users;
    self->estimated = self->predicted + users;
    self->discount = self->estimated + users;
    self->scratch = self->discount + users;
    if (model->blocked == NULL) {
        self->model.blocked = &nobody;
        self->model.blocked_count = 0;
    }
    DISR_TRY(disr_named_users_init(&self->named, graph, &self->model, error));
    self->model.blocked = self->model.sources = NULL;
    self->model.seed_fraction += (double)self->named.source_count / (double)users;
    DISR_TRY(find_candidates(self, options, error));
    return prepare_estimates(self, error);
}

void disr_candidates_release(disr_candidates *self)
{
    disr_harm_free(self->estimator);
    disr_graph_layout_free(self->layout);
    disr_named_users_release(&self->named);
    disr_graph_free(self->graph);
    free(self->excluded);
    free(self->blocked);
    free(self->harm);
    free(self->ranking);
}

static disr_status begin_trial(disr_candidates *self, const disr_choice *choice,
                               disr_progress *part, disr_error *error)
{
    mark_blocked(self, choice);
    *part = disr_progress_open_step(&self->progress, self->trials++, self->expected_trials);
    return disr_progress_report(part, 0, error);
}

static disr_status solve(disr_candidates *self, disr_graph_layout *layout, disr_aim aim,
                         const disr_setting *setting, double *size, disr_error *error)
{
    disr_graph_outcome outcome;
    DISR_TRY(disr_graph_layout_prepare(layout, 0, aim == DISR_AIM_MEAN, &setting->progress,
                                       &outcome, error));
    outcome.reached = self->scratch;
    DISR_TRY(disr_outcome_from_seeds(&layout->problem, setting, &outcome, error));
    const disr_adjacency *adjacency = layout->problem.adjacency;
    memset(self->predicted, 0, self->users * sizeof *self->predicted);
    for (size_t user = 0; user < adjacency->users; user++) {
        self->predicted[adjacency->original[user]] = outcome.reached[user];
    }
    *size = aim == DISR_AIM_MEAN ? outcome.r_mean : outcome.r_inf;
    return DISR_OK;
}

disr_status disr_candidates_predict(disr_candidates *self, disr_aim aim, disr_choice *choice,
                                    disr_error *error)
{
    disr_setting setting = disr_setting_at(&self->model, self->beta);
    DISR_TRY(begin_trial(self, choice, &setting.progress, error));
    disr_graph_layout *layout = NULL;
    disr_status status = lay_out(self, self->blocked, &layout, error);
    if (status == DISR_OK) {
        status = solve(self, layout, aim, &setting, &choice->size, error);
    }
    disr_graph_layout_free(layout);
    return status;
}

/* A user whom only a clique that feeds itself would reach does that much less harm. */
static void update_discounts(disr_candidates *self)
{
    for (size_t user = 0; user < self->users; user++) {
        if (self->is_in_layout[user] && (is_late(self) || !self->blocked[user])) {
            self->discount[user] =
                fmin(1, (self->predicted[user] + NEGLIGIBLE_CHANCE) /
                            (fmax(0, self->estimated[user]) + NEGLIGIBLE_CHANCE));
        }
    }
}

disr_status disr_candidates_estimate(disr_candidates *self, disr_aim aim, unsigned extras,
                                     disr_choice *choice, disr_error *error)
{
    disr_progress part;
    DISR_TRY(begin_trial(self, choice, &part, error));
    if (extras & DISR_WITH_NEW_TAU) {
        DISR_TRY(disr_harm_refresh(self->estimator, self->blocked, &part, error));
    }
    choice->size = disr_harm_estimate(self->estimator, self->blocked, aim,
                                      extras & DISR_WITH_HARM ? self->harm : NULL, self->estimated);
    if (extras & DISR_AFTER_PREDICTION) {
        update_discounts(self);
    }
    for (size_t user = 0; user < self->users && (extras & DISR_WITH_HARM); user++) {
        self->harm[user] *= self->discount[user];
    }
    return DISR_OK;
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
