/* Choosing whom to block: the request, the result, and how it compares. */
#include "analysis/block/rules.h"
#include "analysis/block/search.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/options.h"
#include "network/graph.h"
#include "theory/model.h"

#include <disr/simulate.h>

#include <stdlib.h>
#include <string.h>

/* The confirming simulation takes as many runs as visit this many links, within these bounds. */
static const double SIMULATED_LINKS = 3e7;
static const double FEWEST_RUNS = 10;
static const double MOST_RUNS = 1000;

static const double NOTICEABLE = 0.01;   /* in R(∞) */
static const double SEARCH_SHARE = 0.95; /* of the progress */

struct disr_blockers {
    disr_blockers_summary summary;
    disr_candidates candidates;
    uint32_t *chosen; /* after the users who were blocked already */
    uint32_t *scratch;
};

static disr_status check_target(disr_blockers *self, double target, disr_error *error)
{
    disr_candidates *all = &self->candidates;
    const double seeds =
        all->model.seed_fraction * (1 - (double)all->blocked_count / (double)all->users);
    if (!(target >= 0 && target <= 1)) {
        return DISR_BAD_INPUT(error, "the target is %g; it must be a share from 0 to 1", target);
    }
    if (target < seeds) {
        return DISR_BAD_INPUT(
            error,
            "the seeds alone are %.4g of the users, above the target of %g; raise "
            "--target, or lower --seed-fraction from %g",
            seeds, target, all->model.seed_fraction);
    }
    disr_choice everyone = {.count = all->count, .users = self->scratch};
    disr_order_by_score(all, DISR_BLOCK_BY_SUM, all->count, everyone.users);
    DISR_TRY(disr_candidates_try(all, DISR_TRY_SIZE, &everyone, error));
    if (everyone.r_inf > target) {
        return DISR_BAD_INPUT(
            error,
            "among the kept users alone the rumor reaches %.4g, above the target of "
            "%g; raise --target, or keep fewer",
            everyone.r_inf, target);
    }
    return DISR_OK;
}

static disr_status confirm(disr_blockers *self, const disr_progress *whole, disr_error *error)
{
    const disr_candidates *all = &self->candidates;
    const disr_graph_summary *graph = &all->graph->summary;
    const double runs =
        SIMULATED_LINKS / (double)(graph->links[0] + graph->links[1] + graph->users);
    disr_progress part = disr_progress_part(whole, SEARCH_SHARE, 1);
    disr_model model = all->model;
    model.blocked = self->chosen;
    model.blocked_count = all->blocked_count + self->summary.count;
    model.note = NULL;
    disr_model_report_to(&model, &part);
    disr_simulation *simulation = NULL;
    DISR_TRY(disr_simulate(all->graph, &model, all->beta,
                           (size_t)fmax(FEWEST_RUNS, fmin(MOST_RUNS, runs)), 1, &simulation,
                           error));
    self->summary.r_simulated = disr_simulation_describe(simulation)->r_mean;
    self->summary.r_simulated_se = disr_simulation_describe(simulation)->r_mean_se;
    disr_simulation_free(simulation);
    return DISR_OK;
}

static disr_status predict_rivals(disr_blockers *self, double r_inf[3], disr_error *error)
{
    for (disr_block_order order = 0; order <= DISR_ORDER_SUM; order++) {
        DISR_TRY(disr_blockers_predict(self, order,
                                       order == DISR_ORDER_CHOSEN ? 0 : self->summary.count,
                                       &r_inf[order], error));
    }
    return DISR_OK;
}

static void warn_of_excess(const disr_blockers *self, double target)
{
    const disr_model *model = &self->candidates.model;
    const disr_blockers_summary *found = &self->summary;
    const size_t unblocked = self->candidates.users - self->candidates.blocked_count - found->count;
    const double at_least = found->r_simulated - 3 * found->r_simulated_se;
    if (unblocked > 0 && model->seed_fraction * (double)unblocked < 1 &&
        at_least > found->r_inf + NOTICEABLE) {
        disr_note(
            model->note, model->note_context,
            "warning: the seeds, %g of %zu unblocked users, are less than one user, so a rumor "
            "that does start goes further than predicted; give --seed-fraction %.2g or more",
            model->seed_fraction, unblocked, 1.05 / (double)unblocked);
    }
    if (at_least > target) {
        disr_note(model->note, model->note_context,
                  "warning: in simulation the chosen users miss the target of %g", target);
    }
}

static disr_status choose(disr_blockers *self, disr_block_options *options, disr_error *error)
{
    disr_candidates *all = &self->candidates;
    const disr_model *model = &all->model;
    const disr_progress whole = all->progress;
    all->progress = disr_progress_part(&whole, 0, SEARCH_SHARE);
    all->expected_trials = INFINITY;
    if (!isnan(options->target)) {
        DISR_TRY(check_target(self, options->target, error));
    } else if (options->count > all->count) {
        disr_note(model->note, model->note_context,
                  "warning: the budget is %zu users, but only %zu can be blocked; all are listed",
                  options->count, all->count);
        options->count = all->count;
    }
    disr_choice best = {.users = self->chosen};
    for (uint32_t user = 0; user < all->users; user++) {
        if (all->blocked[user]) {
            *best.users++ = user;
        }
    }
    DISR_TRY(disr_search_blockers(all, options, &best, error));
    self->summary =
        (disr_blockers_summary){.count = best.count, .users = best.users, .r_inf = best.r_inf};
    double rivals[DISR_ORDER_SUM + 1] = {0};
    DISR_TRY(model->note != NULL ? predict_rivals(self, rivals, error) : DISR_OK);
    DISR_TRY(confirm(self, &whole, error));
    all->progress = disr_progress_part(&whole, 1, 1);
    disr_note(model->note, model->note_context,
              "the predicted final size is %.4g with %s blocking; with %zu blocked it is %.4g for "
              "the top "
              "k_A k_B, %.4g for the top k_A + k_B, and %.4g for those chosen, where simulation "
              "gives %.4g +- %.2g",
              rivals[DISR_ORDER_CHOSEN], all->blocked_count > 0 ? "no further" : "no", best.count,
              rivals[DISR_ORDER_PRODUCT], rivals[DISR_ORDER_SUM], best.r_inf,
              self->summary.r_simulated, self->summary.r_simulated_se);
    warn_of_excess(self, options->target);
    return DISR_OK;
}

disr_status disr_choose_blockers(const disr_graph *graph, const disr_model *model, double beta,
                                 const disr_block_options *options, disr_blockers **blockers,
                                 disr_error *error)
{
    disr_block_options asked = DISR_BLOCK_OPTIONS_INIT;
    disr_model own;
    *blockers = NULL;
    DISR_TRY(disr_options_copy(&asked, options, "disr_block_options", error));
    DISR_TRY(disr_model_copy_process(model, &own, error));
    own.theory = DISR_THEORY_GRAPH;
    own.seed_fraction = own.seed_fraction > 0 ? own.seed_fraction : DISR_BLOCK_SEED_FRACTION;
    DISR_TRY(disr_model_check(&own, error));
    DISR_TRY(disr_model_check_beta(&own, beta, error));
    if (own.rho > 0) {
        return DISR_BAD_INPUT(error, "the choice of blockers takes the place of rho; give a count");
    }
    disr_blockers *self = disr_allocate(1, sizeof *self);
    if (self == NULL) {
        return DISR_NO_MEMORY(error);
    }
    disr_status status = disr_candidates_init(&self->candidates, graph, &own, beta, &asked, error);
    if (status == DISR_OK) {
        self->chosen = disr_allocate(graph->summary.users, sizeof *self->chosen);
        self->scratch = disr_allocate(graph->summary.users, sizeof *self->scratch);
        status =
            self->chosen && self->scratch ? choose(self, &asked, error) : DISR_NO_MEMORY(error);
    }
    if (status != DISR_OK) {
        disr_blockers_free(self);
        return status;
    }
    *blockers = self;
    return DISR_OK;
}

const disr_blockers_summary *disr_blockers_describe(const disr_blockers *blockers)
{
    return &blockers->summary;
}

disr_status disr_blockers_predict(disr_blockers *blockers, disr_block_order order, size_t count,
                                  double *r_inf, disr_error *error)
{
    if ((size_t)order > DISR_ORDER_SUM || count > blockers->summary.count) {
        return DISR_BAD_INPUT(error, "there are no %zu users in order %d; %zu were chosen", count,
                              (int)order, blockers->summary.count);
    }
    disr_choice choice = {.count = count, .users = blockers->scratch};
    if (order == DISR_ORDER_CHOSEN) {
        memcpy(choice.users, blockers->summary.users, count * sizeof *choice.users);
    } else {
        disr_order_by_score(&blockers->candidates,
                            order == DISR_ORDER_SUM ? DISR_BLOCK_BY_SUM : DISR_BLOCK_BY_PRODUCT,
                            count, choice.users);
    }
    DISR_TRY(disr_candidates_try(&blockers->candidates, DISR_TRY_SIZE, &choice, error));
    *r_inf = choice.r_inf;
    return DISR_OK;
}

void disr_blockers_free(disr_blockers *blockers)
{
    if (blockers != NULL) {
        disr_candidates_release(&blockers->candidates);
        free(blockers->chosen);
        free(blockers->scratch);
        free(blockers);
    }
}
