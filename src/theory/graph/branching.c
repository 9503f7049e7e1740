#include "theory/graph/branching.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/subnormals.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

static const double WORK_PER_STEP = 1000;

static size_t scratch_per_thread(const disr_mesh *mesh)
{
    return mesh->users > 0 ? disr_mesh_degree(mesh, 0) * DISR_BRANCH_SCRATCH : 0;
}

disr_status disr_graph_branching_new(const disr_graph_problem *problem,
                                     disr_graph_branching **branching, disr_error *error)
{
    const size_t slots = problem->mesh->slots;
    disr_graph_branching *self = disr_allocate(1, sizeof *self);
    double *storage = disr_allocate(
        2 * slots + (size_t)problem->threads * scratch_per_thread(problem->mesh), sizeof *storage);
    *branching = NULL;
    if (self == NULL || storage == NULL) {
        free(self);
        free(storage);
        return DISR_NO_MEMORY(error);
    }
    self->problem = problem;
    self->endless = storage;
    self->next = storage + slots;
    self->scratch = storage + 2 * slots;
    *branching = self;
    return DISR_OK;
}

void disr_graph_branching_free(disr_graph_branching *self)
{
    if (self != NULL) {
        free(self->endless);
        free(self);
    }
}

disr_status disr_graph_branching_tabulate(disr_graph_branching *self, const disr_setting *setting,
                                          double precision, int for_first_spreader,
                                          disr_error *error)
{
    double lambda[DISR_PAIR_KINDS], gamma[DISR_PAIR_KINDS], range[2];
    disr_pair_rates(setting, lambda, gamma);
    disr_lambda_range(self->problem, setting, range);
    const double log_h = disr_log_complement(setting->forget);
    const double decay = -log_h - disr_log_complement(range[0]) -
                         (for_first_spreader ? 0 : disr_log_complement(setting->gamma));
    const double log_ratio =
        for_first_spreader ? 0
                           : disr_log_complement(setting->gamma) - disr_log_complement(range[1]);
    disr_generation *generation = &self->generation;
    DISR_TRY(disr_ages_cover(&self->ages, -log(precision) / decay, &generation->ages, error));
    memset(self->survival, 0, sizeof self->survival);
    double *lasting = self->survival[DISR_PAIR_KINDS];
    for (size_t i = 0; i < generation->ages; i++) {
        lasting[i] = self->ages.weight[i] * exp(self->ages.age[i] * log_h);
        /* Leaving out a neighbour divides Π v by l^d at most, and brings the factor g^d. */
        self->bound[i] =
            exp(fmin(700, self->ages.age[i] * log_ratio)) / (precision * -expm1(-decay));
    }
    generation->seed_survival = lasting;
    generation->bound = self->bound;
    for (int kind = 0; kind < DISR_PAIR_KINDS; kind++) {
        disr_link_history *link = &self->link[kind];
        disr_link_history_fill(link, &self->ages, generation->ages, lambda[kind], gamma[kind],
                               setting);
        for (size_t i = 0; i < generation->ages; i++) {
            self->survival[kind][i] = lasting[i] * link->unstifled[i];
        }
        generation->stifled[kind] = link->stifled;
        generation->waiting[kind] = link->waiting;
        generation->trying[kind] = link->trying;
        generation->survival[kind] = self->survival[kind];
    }
    return DISR_OK;
}

disr_status disr_graph_branching_step(disr_graph_branching *self, size_t count,
                                      const uint32_t *users, double *outbreak, disr_error *error)
{
    const disr_graph_problem *problem = self->problem;
    size_t slots = 0;
    for (size_t i = 0; i < count; i++) {
        slots += disr_mesh_degree(problem->mesh, users[i]);
    }
    self->work += (double)slots * (double)disr_padded(self->generation.ages) + WORK_PER_STEP;
    DISR_TRY(disr_check_work(problem, self->work, error));
#pragma omp parallel num_threads(disr_threads_for(slots, problem->threads))
    {
        const unsigned host = disr_subnormals_off();
        double *scratch =
            self->scratch + (size_t)omp_get_thread_num() * scratch_per_thread(problem->mesh);
#pragma omp for schedule(dynamic, 128) nowait
        for (size_t i = 0; i < count; i++) {
            const double chance = problem->kernels->branch(
                problem->mesh, &self->generation, users[i], self->endless, self->next, scratch);
            if (outbreak != NULL) {
                outbreak[users[i]] = chance;
            }
        }
        disr_subnormals_restore(host);
    }
    return DISR_OK;
}
