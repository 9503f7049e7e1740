#include "analysis/block/search.h"

#include "analysis/block/exchange.h"
#include "analysis/block/rules.h"
#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>

enum {
    BATCHES = 20,
    BATCHES_PER_TAU = 2,        /* between measurements of the pairs' chances */
    BATCHES_PER_PREDICTION = 4, /* between looks at what the clusters change */
    TRIMS = 3,                  /* of a set that meets a target */
    MAX_SWAPS = 10000
};

static const double BATCH_GROWTH = 0.15; /* towards a target */

/* Half-links and users times trials, for the single swaps. */
static const double SWAP_WORK = 1e6;

/* Up to this many half-links, a prediction for each trial costs next to nothing. */
static const size_t SMALL_GRAPH = 5000;

size_t disr_usual_swaps(const disr_candidates *candidates)
{
    const double size = (double)(candidates->layout->problem.adjacency->slots + candidates->users);
    return (size_t)fmin(MAX_SWAPS, SWAP_WORK / size);
}

static void add_most_harmful(disr_search *self, size_t count)
{
    self->trial.count +=
        disr_list_most_harmful(self->candidates, count, self->trial.users + self->trial.count);
}

static disr_status offer_trial(disr_search *self, disr_error *error)
{
    DISR_TRY(disr_candidates_predict(self->candidates, self->candidates->aim, &self->trial, error));
    disr_keep_if_better(self);
    return DISR_OK;
}

static disr_status block_in_batches(disr_search *self, disr_aim aim, size_t count,
                                    disr_error *error)
{
    disr_candidates *all = self->candidates;
    disr_choice *trial = &self->trial;
    trial->count = 0;
    for (size_t batch = 0; trial->count < count; batch++) {
        const int has_old_tau = batch % BATCHES_PER_TAU == 0 && all->trials > 0;
        unsigned extras = DISR_WITH_HARM | (has_old_tau ? DISR_WITH_NEW_TAU : 0);
        if (aim == all->aim &&
            (batch == 0 || (self->predicts && batch % BATCHES_PER_PREDICTION == 0))) {
            DISR_TRY(disr_candidates_predict(all, aim, trial, error));
            extras |= DISR_AFTER_PREDICTION;
            all->before = batch == 0 ? trial->size : all->before;
        }
        DISR_TRY(disr_candidates_estimate(all, aim, extras, trial, error));
        const size_t left = BATCHES - batch;
        add_most_harmful(self, (count - trial->count + left - 1) / left);
    }
    return offer_trial(self, error);
}

static disr_status order_by_rule(disr_search *self, int which, size_t count, disr_error *error)
{
    self->trial.count = count;
    return which < 2 ? disr_order_by_rule(self->candidates, disr_rival(self->candidates, which),
                                          count, self->trial.users, error)
                     : disr_order_adaptively(self->candidates, count, self->trial.users, error);
}

/* The rivals, and for random seeds the adaptive rule. */
static int count_rules(const disr_search *self)
{
    return self->candidates->named.sources != NULL ? 2 : 3;
}

/* Few seeds may be kept from taking off at all, which the harm shows only once they nearly are. */
static disr_status spend_budget(disr_search *self, size_t count, disr_error *error)
{
    disr_candidates *all = self->candidates;
    self->best->size = INFINITY;
    DISR_TRY(block_in_batches(self, all->aim, count, error));
    if (all->named.sources != NULL && disr_harm_has_outbreaks(all->estimator)) {
        DISR_TRY(block_in_batches(self, DISR_AIM_TAKE_OFF, count, error));
    }
    for (int which = 0; which < count_rules(self); which++) {
        DISR_TRY(order_by_rule(self, which, count, error));
        DISR_TRY(offer_trial(self, error));
        all->by_rule[which] = self->trial.size;
    }
    return disr_improve(self, error);
}

/* Releases as many as the target allows, in the order of `positions`. The best set meets it. */
static disr_status trim(disr_search *self, double target, const uint32_t *positions,
                        disr_error *error)
{
    disr_choice whole = {.users = self->listed};
    disr_choice_copy(&whole, self->best);
    for (size_t fine = 0, too_many = whole.count + 1; too_many - fine > 1;) {
        const size_t middle = (fine + too_many) / 2;
        const size_t count = 2 * fine + 1 < middle ? 2 * fine + 1 : middle;
        disr_choice_copy(&self->trial, &whole);
        disr_choice_release(&self->trial, count, positions);
        DISR_TRY(
            disr_candidates_predict(self->candidates, self->candidates->aim, &self->trial, error));
        if (self->trial.size <= target) {
            disr_choice_copy(self->best, &self->trial);
        }
        *(self->trial.size <= target ? &fine : &too_many) = count;
    }
    return DISR_OK;
}

/* Takes the trial, if it meets the target, and cuts off as much of its end as can go. */
static disr_status shorten_trial(disr_search *self, double target, disr_error *error)
{
    DISR_TRY(disr_candidates_predict(self->candidates, self->candidates->aim, &self->trial, error));
    if (self->trial.size > target) {
        return DISR_OK;
    }
    disr_choice_copy(self->best, &self->trial);
    for (size_t i = 0; i < self->best->count; i++) {
        self->positions[i] = (uint32_t)(self->best->count - 1 - i);
    }
    return trim(self, target, self->positions, error);
}

static disr_status block_until(disr_search *self, double target, disr_error *error)
{
    disr_candidates *all = self->candidates;
    disr_choice *trial = &self->trial;
    for (;;) {
        DISR_TRY(disr_candidates_predict(all, all->aim, trial, error));
        if (trial->size <= target || trial->count == all->count) {
            return shorten_trial(self, target, error);
        }
        disr_choice same = *trial;
        DISR_TRY(disr_candidates_estimate(
            all, all->aim, DISR_WITH_HARM | DISR_WITH_NEW_TAU | DISR_AFTER_PREDICTION, &same,
            error));
        /* Never more than would do if each were as harmful as the first, nor too few to matter. */
        const double doubled = (double)trial->count + 1,
                     usual = BATCH_GROWTH * (double)trial->count;
        disr_list_most_harmful(all, 1, self->listed);
        const double needed =
            (trial->size - target) * (double)all->users / all->harm[self->listed[0]];
        add_most_harmful(self,
                         (size_t)ceil(fmax(1, fmax(usual, fmin(doubled, BATCH_GROWTH * needed)))));
    }
}

/* Takes the best set of one user fewer that it finds, if that meets the target too. */
static disr_status spare_one(disr_search *self, double target, uint32_t *room, disr_error *error)
{
    disr_candidates *all = self->candidates;
    disr_choice fewer = {.users = room};
    disr_search search = *self;
    search.best = &fewer;
    disr_choice_copy(&fewer, self->best);
    DISR_TRY(disr_list_least_harmful(all, fewer, self->positions, error));
    disr_choice_release(&fewer, 1, self->positions);
    DISR_TRY(disr_candidates_predict(all, all->aim, &fewer, error));
    DISR_TRY(disr_improve(&search, error));
    if (fewer.size <= target) {
        disr_choice_copy(self->best, &fewer);
    }
    return DISR_OK;
}

static disr_status meet_target(disr_search *self, double target, uint32_t *fewer, disr_error *error)
{
    const size_t swaps = self->swaps_left;
    DISR_TRY(block_until(self, target, error));
    for (int which = 0; which < count_rules(self) && self->best->count > 0; which++) {
        DISR_TRY(order_by_rule(self, which, self->best->count - 1, error));
        DISR_TRY(shorten_trial(self, target, error));
    }
    for (size_t i = 0, before = SIZE_MAX;
         i < TRIMS && 0 < self->best->count && self->best->count < before; i++) {
        before = self->best->count;
        self->swaps_left = swaps;
        DISR_TRY(spare_one(self, target, fewer, error));
        DISR_TRY(disr_list_least_harmful(self->candidates, *self->best, self->positions, error));
        DISR_TRY(trim(self, target, self->positions, error));
    }
    for (int which = 0; which < 2; which++) {
        DISR_TRY(order_by_rule(self, which, self->best->count, error));
        DISR_TRY(offer_trial(self, error));
    }
    return DISR_OK;
}

disr_status disr_search_users(disr_candidates *candidates, const disr_block_options *options,
                              size_t swaps, disr_choice *best, disr_error *error)
{
    const size_t room = candidates->count;
    uint32_t *storage = disr_allocate(6 * room, sizeof *storage);
    DISR_CHECK_MEMORY(storage, error);
    /* Where sources start a cascade without ages, a prediction costs many estimates. */
    const int is_cascade = candidates->named.sources != NULL && candidates->model.forget == 1 &&
                           candidates->model.block_at == 0;
    disr_search self = {.candidates = candidates,
                        .best = best,
                        .trial = {.users = storage},
                        .positions = storage + room,
                        .listed = storage + 2 * room,
                        .estimated_best = storage + 3 * room,
                        .detour = storage + 4 * room,
                        .swaps_left = swaps,
                        .predicts = !is_cascade ||
                                    candidates->layout->problem.adjacency->slots <= SMALL_GRAPH};
    const int has_target = !isnan(options->target);
    candidates->expected_trials =
        (has_target ? TRIMS : 1) * (2 * BATCHES + 3 * DISR_EXCHANGES) + (double)swaps;
    const disr_status status = has_target
                                   ? meet_target(&self, options->target, storage + 5 * room, error)
                                   : spend_budget(&self, options->count, error);
    free(storage);
    return status;
}
