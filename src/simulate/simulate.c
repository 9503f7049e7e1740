/* Many runs of the process, and their statistics. */
#include <disr/simulate.h>

#include "base/error.h"
#include "base/memory.h"
#include "simulate/process.h"
#include "simulate/statistics.h"
#include "theory/model.h"

#include <math.h>
#include <stdlib.h>

static const double FEW_SEEDS = 10;

struct disr_simulation {
    disr_simulation_summary summary;
    double sizes[];
};

static disr_status run_all(const disr_contacts *contacts, const disr_model *model, double lambda,
                           size_t runs, uint64_t seed, double *sizes, disr_error *error)
{
    int failed = 0;
#pragma omp parallel num_threads(disr_model_threads(model, runs)) reduction(| : failed)
    {
        disr_process process;
        failed = disr_process_init(&process, contacts, model, lambda, NULL) != DISR_OK;
#pragma omp for schedule(dynamic) nowait
        for (size_t run = 0; run < runs; run++) {
            if (!failed) {
                disr_process_start(&process, seed, run);
                disr_process_finish(&process);
                sizes[run] = (double)process.reached / (double)contacts->users;
            }
        }
        disr_process_release(&process);
    }
    return failed ? DISR_NO_MEMORY(error) : DISR_OK;
}

static void summarise(disr_simulation *self, size_t users, size_t runs, int seeded)
{
    disr_tally all = {0};
    disr_tally outbreaks = {0};
    for (size_t run = 0; run < runs; run++) {
        disr_tally_add(&all, self->sizes[run]);
        if (seeded || disr_is_outbreak(self->sizes[run], (double)users)) {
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

static void note_few_seeds(const disr_model *model, size_t users)
{
    const double seeds = disr_seed_count(model->seed_fraction, (1 - model->rho) * (double)users);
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
    DISR_TRY(disr_beta_check(beta, own.gamma, error));
    if (runs == 0 || runs > DISR_MAX_RUNS) {
        return DISR_BAD_INPUT(error, "there are %zu runs; there must be from 1 to %d", runs,
                              DISR_MAX_RUNS);
    }
    disr_simulation *self = disr_allocate(1, sizeof *self + runs * sizeof *self->sizes);
    if (self == NULL) {
        return DISR_NO_MEMORY(error);
    }
    disr_contacts contacts;
    disr_status status = disr_contacts_init(&contacts, graph, error);
    if (status == DISR_OK) {
        status =
            run_all(&contacts, &own, disr_lambda(beta, own.gamma), runs, seed, self->sizes, error);
    }
    disr_contacts_release(&contacts);
    if (status != DISR_OK) {
        free(self);
        return status;
    }
    summarise(self, disr_graph_describe(graph)->users, runs, own.seed_fraction > 0);
    note_few_seeds(&own, disr_graph_describe(graph)->users);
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
