#include "network/ranking.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/sort.h"
#include "network/graph.h"
#include "network/products.h"

#include <stdlib.h>

static const double NOTABLE_UNLISTED = 0.01;

static disr_status score_users(disr_ranking *self, const disr_model *model, double *score,
                               double *share, disr_error *error)
{
    uint32_t *const *degree = self->distribution->graph->degree;
    self->class_of = disr_allocate(self->count, sizeof *self->class_of);
    DISR_CHECK_MEMORY(self->class_of, error);
    for (size_t user = 0; user < self->count; user++) {
        self->class_of[user] =
            (uint32_t)disr_distribution_find(self->distribution, degree[0][user], degree[1][user]);
        share[user] = 1 / (double)self->count;
    }
    return disr_scores_look_up(model, self->count, degree[0], degree[1], score, error);
}

static disr_status score_classes(const disr_ranking *self, const disr_model *model, double *score,
                                 double *share, disr_error *error)
{
    uint32_t *k_a = disr_allocate(2 * self->count, sizeof *k_a);
    DISR_CHECK_MEMORY(k_a, error);
    uint32_t *k_b = k_a + self->count;
    for (size_t i = 0; i < self->count; i++) {
        (void)disr_distribution_class(self->distribution, i, &k_a[i], &k_b[i], &share[i],
                                      NULL); /* it exists */
    }
    const disr_status status = disr_scores_look_up(model, self->count, k_a, k_b, score, error);
    free(k_a);
    return status;
}

static void warn_of_unlisted(const disr_ranking *self, const disr_model *model, const double *score,
                             const double *share)
{
    double unlisted = 0;
    for (size_t i = 0; i < self->count; i++) {
        unlisted += isnan(score[i]) ? share[i] : 0;
    }
    if (unlisted > NOTABLE_UNLISTED * (1 + 1e-9)) {
        DISR_WARN_TO(model,
                     "%.3g%% of the users %s not listed in the scores, and so have the score 0",
                     100 * unlisted, self->class_of != NULL ? "are" : "have degrees that are");
    }
}

/* `sorted` has room for the scores. */
static disr_status tabulate(disr_ranking *self, double *score, const double *share, double *sorted,
                            disr_error *error)
{
    for (size_t i = 0; i < self->count; i++) {
        sorted[i] = score[i] = score[i] > 0 ? score[i] : 0;
    }
    DISR_TRY(disr_layer_new(disr_sort_distinct(self->count, sorted), &self->table, error));
    for (size_t i = 0; i < self->table->count; i++) {
        self->table->degree[i] = sorted[i];
        self->table->log_degree[i] = log(sorted[i]);
    }
    for (size_t i = 0; i < self->count; i++) {
        self->rank[i] = (uint32_t)disr_layer_rank(self->table, score[i]);
        self->table->probability[self->rank[i]] += share[i];
    }
    disr_score_table sketch = {0};
    const disr_status status = disr_sketch(&(disr_score_table){self->table, NULL}, &sketch, error);
    self->sketch = sketch.table;
    return status;
}

disr_status disr_ranking_init(disr_ranking *self, const disr_distribution *distribution,
                              const disr_model *model, disr_error *error)
{
    const bool by_user = model->scores->summary.by_user;
    *self = (disr_ranking){.distribution = distribution, .count = distribution->summary.classes};
    if (by_user && distribution->graph == NULL) {
        return DISR_BAD_INPUT(error, DISR_USERS_NEED_A_GRAPH);
    }
    if (self->count > DISR_MAX_LISTED_CLASSES) {
        return DISR_BAD_INPUT(error,
                              "%zu classes are over the %d that can be given scores; lower kmax",
                              self->count, DISR_MAX_LISTED_CLASSES);
    }
    self->count = by_user ? distribution->graph->summary.users : self->count;
    self->rank = disr_allocate(self->count, sizeof *self->rank);
    DISR_CHECK_MEMORY(self->rank, error);
    double *score = disr_allocate(3 * self->count, sizeof *score);
    DISR_CHECK_MEMORY(score, error);
    double *share = score + self->count;
    disr_status status = by_user ? score_users(self, model, score, share, error)
                                 : score_classes(self, model, score, share, error);
    if (status == DISR_OK) {
        warn_of_unlisted(self, model, score, share);
        status = tabulate(self, score, share, share + self->count, error);
    }
    free(score);
    return status;
}

void disr_ranking_release(disr_ranking *self)
{
    disr_layer_free(self->table);
    disr_layer_free(self->sketch);
    free(self->rank);
    free(self->class_of);
    *self = (disr_ranking){0};
}

disr_status disr_ranking_average(const disr_ranking *self, const double *by_rank, double *by_class,
                                 disr_error *error)
{
    if (self->class_of == NULL) {
        for (size_t i = 0; i < self->count; i++) {
            by_class[i] = by_rank[self->rank[i]];
        }
        return DISR_OK;
    }
    uint32_t *users = disr_allocate(self->distribution->summary.classes, sizeof *users);
    DISR_CHECK_MEMORY(users, error);
    for (size_t user = 0; user < self->count; user++) {
        by_class[self->class_of[user]] += by_rank[self->rank[user]];
        users[self->class_of[user]]++;
    }
    for (size_t i = 0; i < self->distribution->summary.classes; i++) {
        by_class[i] /= users[i];
    }
    free(users);
    return DISR_OK;
}
