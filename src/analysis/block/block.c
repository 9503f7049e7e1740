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

static const char *const RULE_NAMES[] = {[DISR_ORDER_PRODUCT] = "the top k_A k_B",
                                         [DISR_ORDER_SUM] = "the top k_A + k_B",
                                         [DISR_ORDER_OUT_DEGREE] = "the top out-degree",
                                         [DISR_ORDER_NEIGHBOURS] = "the sources' neighbours"};

struct disr_blockers {
    disr_blockers_summary summary;
    disr_candidates candidates;
    uint32_t *chosen; /* after the users who were blocked already */
    uint32_t *scratch;
};

static disr_status predict(disr_blockers *self, disr_block_order order, size_t count, disr_aim aim,
                           double *size, disr_error *error)
{
    disr_choice choice = {.count = count, .users = self->scratch};
    if (order != DISR_ORDER_CHOSEN) {
        DISR_TRY(disr_order_by_rule(&self->candidates, order, count, choice.users, error));
    } else if (count > 0) {
        memcpy(choice.users, self->summary.users, count * sizeof *choice.users);
    }
    DISR_TRY(disr_candidates_predict(&self->candidates, aim, &choice, error));
    *size = choice.size;
    return DISR_OK;
}

static disr_status check_target(disr_blockers *self, double target, disr_error *error)
{
    const disr_candidates *all = &self->candidates;
    const int has_sources = all->named.sources != NULL, is_late = all->model.block_at > 0;
    const size_t unseeded = has_sources || is_late ? 0 : all->named.blocked_count;
    const double seeds = all->model.seed_fraction * (1 - (double)unseeded / (double)all->users);
    if (!(target >= 0 && target <= 1)) {
        return DISR_BAD_INPUT(error, "the target is %g; it must be a share from 0 to 1", target);
    }
    if (target < seeds) {
        return DISR_BAD_INPUT(
            error, "the %s alone are %.4g of the users, above the target of %g; raise ⟦--target⟧%s",
            has_sources ? "sources" : "seeds", seeds, target,
            has_sources ? "" : ", or lower ⟦--seed-fraction⟧");
    }
    double least = 0;
    DISR_TRY(predict(self, DISR_ORDER_SUM, all->count, all->aim, &least, error));
    if (least > target) {
        return DISR_BAD_INPUT(error,
                              "with everyone blocked who may be, the rumor reaches %.4g, above the "
                              "target of %g; raise ⟦--target⟧, or %s",
                              least, target, is_late ? "block earlier" : "keep fewer");
    }
    return DISR_OK;
}

/* `given` is the caller's model, with its sources. */
static disr_status confirm(disr_blockers *self, const disr_model *given, const disr_progress *whole,
                           disr_error *error)
{
    const disr_candidates *all = &self->candidates;
    const disr_graph_summary *graph = &all->graph->summary;
    const double runs =
        SIMULATED_LINKS / (double)(graph->links[0] + graph->links[1] + graph->users);
    disr_progress part = disr_progress_part(whole, SEARCH_SHARE, 1);
    disr_model model = *given;
    model.blocked = self->chosen;
    model.blocked_count = all->named.blocked_count + self->summary.count;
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

/* The search has found one of the chosen set's two figures, and for a budget the means too. */
static disr_status fill_in_figures(disr_blockers *self, double found, disr_error *error)
{
    disr_blockers_summary *summary = &self->summary;
    const int has_mean = self->candidates.aim == DISR_AIM_MEAN;
    summary->r_inf = summary->r_mean = found;
    DISR_TRY(predict(self, DISR_ORDER_CHOSEN, summary->count,
                     has_mean ? DISR_AIM_SIZE : DISR_AIM_MEAN,
                     has_mean ? &summary->r_inf : &summary->r_mean, error));
    for (int which = 0; which < 2; which++) {
        summary->rival[which] = disr_rival(&self->candidates, which);
        summary->r_rival[which] = self->candidates.by_rule[which];
        if (isnan(summary->r_rival[which])) {
            DISR_TRY(predict(self, summary->rival[which], summary->count, DISR_AIM_MEAN,
                             &summary->r_rival[which], error));
        }
    }
    summary->r_before = self->candidates.before;
    return isnan(summary->r_before)
               ? predict(self, DISR_ORDER_CHOSEN, 0, DISR_AIM_MEAN, &summary->r_before, error)
               : DISR_OK;
}

static void report(const disr_blockers *self, double target)
{
    const disr_candidates *all = &self->candidates;
    const disr_model *model = &all->model;
    const disr_blockers_summary *found = &self->summary;
    DISR_NOTE_TO(
        model,
        "the predicted mean size is %.4g with %s blocking; with %zu blocked it is %.4g for %s, "
        "%.4g for %s, and %.4g for those chosen, where simulation gives %.4g +- %.2g",
        found->r_before, all->named.blocked_count > 0 ? "no further" : "no", found->count,
        found->r_rival[0], RULE_NAMES[found->rival[0]], found->r_rival[1],
        RULE_NAMES[found->rival[1]], found->r_mean, found->r_simulated, found->r_simulated_se);
    const size_t unblocked =
        all->users - (model->block_at > 0 ? 0 : all->named.blocked_count + found->count);
    const double at_least = found->r_simulated - 3 * found->r_simulated_se;
    if (all->named.sources == NULL && unblocked > 0 &&
        model->seed_fraction * (double)unblocked < 1 && at_least > found->r_mean + NOTICEABLE) {
        DISR_WARN_TO(
            model,
            "the seeds, %g of %zu unblocked users, are less than one user, so a rumor "
            "that does start goes further than predicted; give ⟦--seed-fraction %.2g⟧ or more",
            model->seed_fraction, unblocked, 1.05 / (double)unblocked);
    }
    if (at_least > target) {
        DISR_WARN_TO(model, "in simulation the chosen users miss the target of %g", target);
    }
}

static disr_status choose(disr_blockers *self, const disr_model *model, disr_block_options *options,
                          disr_error *error)
{
    disr_candidates *all = &self->candidates;
    const disr_progress whole = all->progress;
    all->progress = disr_progress_part(&whole, 0, SEARCH_SHARE);
    all->expected_trials = INFINITY;
    if (!isnan(options->target)) {
        DISR_TRY(check_target(self, options->target, error));
    } else if (options->count > all->count) {
        DISR_WARN_TO(model, "the budget is %zu users, but only %zu can be blocked; all are listed",
                     options->count, all->count);
        options->count = all->count;
    }
    disr_choice best = {.users = self->chosen};
    for (uint32_t user = 0; user < all->users; user++) {
        if (all->named.blocked[user]) {
            *best.users++ = user;
        }
    }
    DISR_TRY(disr_search_users(all, options, disr_usual_swaps(all), &best, error));
    self->summary = (disr_blockers_summary){.count = best.count, .users = best.users};
    DISR_TRY(fill_in_figures(self, best.size, error));
    DISR_TRY(confirm(self, model, &whole, error));
    all->progress = disr_progress_part(&whole, 1, 1);
    report(self, options->target);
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
    if (own.seed_fraction == 0 && own.sources == NULL) {
        own.seed_fraction = DISR_BLOCK_SEED_FRACTION;
    }
    if (disr_bans(&own)) {
        return DISR_BAD_INPUT(error, "users can be chosen only for blocking in both layers; choose "
                                     "them so, and then list them for the ban");
    }
    DISR_TRY(disr_model_check(&own, error));
    DISR_TRY(disr_model_check_beta(&own, beta, error));
    if (own.rho > 0) {
        return DISR_BAD_INPUT(error, "the choice of users takes the place of rho; give a count");
    }
    disr_blockers *self = disr_allocate(1, sizeof *self);
    DISR_CHECK_MEMORY(self, error);
    disr_status status = disr_candidates_init(&self->candidates, graph, &own, beta, &asked, error);
    if (status == DISR_OK) {
        self->chosen = disr_allocate(graph->summary.users, sizeof *self->chosen);
        self->scratch = disr_allocate(graph->summary.users, sizeof *self->scratch);
        status = self->chosen && self->scratch ? choose(self, &own, &asked, error)
                                               : DISR_NO_MEMORY(error);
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

static disr_status check_request(const disr_blockers *self, disr_block_order order, size_t count,
                                 disr_error *error)
{
    if ((size_t)order > DISR_ORDER_NEIGHBOURS || count > self->summary.count) {
        return DISR_BAD_INPUT(error, "there are no %zu users in order %d; %zu were chosen", count,
                              (int)order, self->summary.count);
    }
    return DISR_OK;
}

disr_status disr_blockers_predict(disr_blockers *blockers, disr_block_order order, size_t count,
                                  double *r_inf, disr_error *error)
{
    DISR_TRY(check_request(blockers, order, count, error));
    return predict(blockers, order, count, DISR_AIM_SIZE, r_inf, error);
}

disr_status disr_blockers_predict_mean(disr_blockers *blockers, disr_block_order order,
                                       size_t count, double *r_mean, disr_error *error)
{
    DISR_TRY(check_request(blockers, order, count, error));
    if (count == 0 || (count == blockers->summary.count && order == DISR_ORDER_CHOSEN)) {
        *r_mean = count == 0 ? blockers->summary.r_before : blockers->summary.r_mean;
        return DISR_OK;
    }
    return predict(blockers, order, count, DISR_AIM_MEAN, r_mean, error);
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
