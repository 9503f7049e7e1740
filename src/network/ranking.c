#include "network/ranking.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/sort.h"
#include "network/graph.h"

#include <stdlib.h>
#include <string.h>

static const double NOTABLE_UNLISTED = 0.01;

/* The users or the classes. */
typedef struct {
    uint32_t *k_a, *k_b; /* one allocation */
    double *share;       /* of all users; one allocation, with the next two */
    double *score;
    double *sorted;
} members;

static void list_members(const disr_ranking *self, const members *all)
{
    const disr_distribution *distribution = self->distribution;
    for (size_t i = 0; i < self->count; i++) {
        if (self->class_of == NULL) {
            (void)disr_distribution_class(distribution, i, &all->k_a[i], &all->k_b[i],
                                          &all->share[i], NULL); /* it exists */
            continue;
        }
        all->k_a[i] = distribution->graph->degree[0][i];
        all->k_b[i] = distribution->graph->degree[1][i];
        all->share[i] = 1 / (double)self->count;
        self->class_of[i] =
            (uint32_t)disr_distribution_find(distribution, all->k_a[i], all->k_b[i]);
    }
}

static void fill_in_unlisted(const disr_ranking *self, const disr_model *model, const members *all)
{
    double unlisted = 0;
    for (size_t i = 0; i < self->count; i++) {
        unlisted += isnan(all->score[i]) ? all->share[i] : 0;
        all->score[i] = all->score[i] > 0 ? all->score[i] : 0;
    }
    if (unlisted > NOTABLE_UNLISTED * (1 + 1e-9)) {
        DISR_WARN_TO(model,
                     "%.3g%% of the users %s not listed in the scores, and so have the score 0",
                     100 * unlisted, self->class_of != NULL ? "are" : "have degrees that are");
    }
}

static disr_status tabulate(disr_ranking *self, const disr_model *model, const members *all,
                            disr_error *error)
{
    list_members(self, all);
    DISR_TRY(disr_scores_look_up(model, self->count, all->k_a, all->k_b, all->score, error));
    fill_in_unlisted(self, model, all);
    memcpy(all->sorted, all->score, self->count * sizeof *all->sorted);
    const size_t ranks = disr_sort_distinct(self->count, all->sorted);
    DISR_TRY(disr_layer_new(ranks, &self->whole.table, error));
    self->whole.pairs = disr_allocate(3 * ranks, sizeof *self->whole.pairs);
    DISR_CHECK_MEMORY(self->whole.pairs, error);
    disr_layer *table = self->whole.table;
    for (size_t i = 0; i < ranks; i++) {
        table->degree[i] = all->sorted[i];
        table->log_degree[i] = log(all->sorted[i]);
    }
    for (size_t i = 0; i < self->count; i++) {
        self->rank[i] = (uint32_t)disr_layer_rank(table, all->score[i]);
        table->probability[self->rank[i]] += all->share[i];
        disr_add_pairs(&self->whole, self->rank[i], all->share[i], all->k_a[i], all->k_b[i]);
    }
    disr_score_table sketch = {0};
    const disr_status status = disr_sketch(&(disr_score_table){table, NULL}, &sketch, error);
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
    const size_t count = self->count = by_user ? distribution->graph->summary.users : self->count;
    self->rank = disr_allocate((by_user ? 2 : 1) * count, sizeof *self->rank);
    uint32_t *degrees = disr_allocate(2 * count, sizeof *degrees);
    double *values = disr_allocate(3 * count, sizeof *values);
    disr_status status = self->rank && degrees && values ? DISR_OK : DISR_NO_MEMORY(error);
    if (status == DISR_OK) {
        self->class_of = by_user ? self->rank + count : NULL;
        const members all = {degrees, degrees + count, values, values + count, values + 2 * count};
        status = tabulate(self, model, &all, error);
    }
    free(degrees);
    free(values);
    return status;
}

void disr_ranking_release(disr_ranking *self)
{
    disr_layer_free(self->whole.table);
    free(self->whole.pairs);
    disr_layer_free(self->sketch);
    free(self->rank);
    *self = (disr_ranking){0};
}

disr_status disr_ranking_average(const disr_ranking *self, const double *by_rank, double **by_class,
                                 disr_error *error)
{
    const size_t classes = self->distribution->summary.classes;
    double *mean = *by_class = disr_allocate(2 * classes, sizeof *mean);
    DISR_CHECK_MEMORY(mean, error);
    double *users = mean + classes;
    for (size_t user = 0; user < self->count; user++) {
        mean[self->class_of[user]] += by_rank[self->rank[user]];
        users[self->class_of[user]]++;
    }
    for (size_t i = 0; i < classes; i++) {
        mean[i] /= users[i];
    }
    return DISR_OK;
}
