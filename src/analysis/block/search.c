#include "analysis/block/search.h"

#include "analysis/block/rules.h"
#include "base/error.h"
#include "base/memory.h"
#include "network/graph.h"

#include <gsl/gsl_sf_gamma.h>
#include <stdlib.h>
#include <string.h>

enum {
    BATCHES = 20,
    EXCHANGES = 15,
    TRIMS = 3,        /* of a set that meets a target */
    MAX_SWAPS = 10000 /* single ones that are tried */
};

static const double FIRST_EXCHANGE = 0.1; /* of the set */
static const double BATCH_GROWTH = 0.15;  /* towards a target */

/* Links times trials, for the single swaps: a fraction of a second. */
static const double SWAP_WORK = 2e6;

/* A gain within rounding is none, so that equals do not change places. */
static const double LEAST_GAIN = 1e-7;

typedef struct {
    disr_candidates *candidates;
    disr_choice *best;
    disr_choice trial;
    uint32_t *spare[2]; /* one allocation, with the trial's users */
    size_t swaps_left;
} search;

static size_t smaller(size_t first, size_t second)
{
    return first < second ? first : second;
}

static void copy(disr_choice *to, const disr_choice *from)
{
    memcpy(to->users, from->users, from->count * sizeof *to->users);
    to->count = from->count;
    to->r_inf = from->r_inf;
}

static int keep_if_better(search *self)
{
    const int is_better = self->trial.r_inf < (1 - LEAST_GAIN) * self->best->r_inf;
    if (is_better) {
        copy(self->best, &self->trial);
    }
    return is_better;
}

/* Of those who were unblocked in the latest trial. Returns how many it has listed. */
static size_t list_most_harmful(disr_candidates *all, size_t wanted, uint32_t *users)
{
    size_t total = 0;
    for (uint32_t user = 0; user < all->users; user++) {
        if (!all->excluded[user] && all->unblocked[user] == 1) {
            all->ranking[total++] = (disr_ranked){all->harm[user], user};
        }
    }
    wanted = smaller(wanted, total);
    disr_candidates_rank(all, total, wanted);
    for (size_t i = 0; i < wanted; i++) {
        users[i] = all->ranking[i].user;
    }
    return wanted;
}

/* The places in `choice`, from the user whose release would do least harm. */
static disr_status list_least_harmful(disr_candidates *all, disr_choice choice, uint32_t *places,
                                      disr_error *error)
{
    DISR_TRY(disr_candidates_try(all, DISR_TRY_RELEASE, &choice, error));
    for (uint32_t place = 0; place < choice.count; place++) {
        all->ranking[place] = (disr_ranked){-all->harm[choice.users[place]], place};
    }
    disr_candidates_rank(all, choice.count, choice.count);
    for (size_t i = 0; i < choice.count; i++) {
        places[i] = all->ranking[i].user;
    }
    return DISR_OK;
}

/* The others keep their order. */
static void release(disr_choice *choice, size_t count, const uint32_t *places)
{
    for (size_t i = 0; i < count; i++) {
        choice->users[places[i]] = UINT32_MAX;
    }
    size_t kept = 0;
    for (size_t i = 0; i < choice->count; i++) {
        if (choice->users[i] != UINT32_MAX) {
            choice->users[kept++] = choice->users[i];
        }
    }
    choice->count = kept;
}

static void add_most_harmful(search *self, size_t count)
{
    self->trial.count +=
        list_most_harmful(self->candidates, count, self->trial.users + self->trial.count);
}

/* Blocks some more and releases as many, fewer each time. */
static disr_status exchange(search *self, disr_error *error)
{
    disr_choice *trial = &self->trial;
    const size_t count = self->best->count;
    const double first = fmax(2, FIRST_EXCHANGE * (double)count);
    copy(trial, self->best);
    DISR_TRY(disr_candidates_try(self->candidates, DISR_TRY_SIZE_AND_HARM, trial, error));
    for (int i = 0; i < EXCHANGES; i++) {
        add_most_harmful(self, (size_t)round(pow(first, 1 - (double)i / EXCHANGES)));
        DISR_TRY(list_least_harmful(self->candidates, *trial, self->spare[0], error));
        release(trial, trial->count - count, self->spare[0]);
        DISR_TRY(disr_candidates_try(self->candidates, DISR_TRY_SIZE_AND_HARM, trial, error));
        keep_if_better(self);
    }
    return DISR_OK;
}

/* Harm is only a derivative, so this tries single swaps outright, the most promising first. */
static disr_status swap_once(search *self, int *has_gained, disr_error *error)
{
    const size_t count = self->best->count;
    uint32_t *places = self->spare[0], *others = self->spare[1];
    DISR_TRY(list_least_harmful(self->candidates, *self->best, places, error));
    const size_t choices = list_most_harmful(self->candidates, self->swaps_left, others);
    for (size_t sum = 0; sum + 1 < count + choices; sum++) {
        for (size_t out = sum < choices ? 0 : sum + 1 - choices; out <= smaller(sum, count - 1);
             out++) {
            if (*has_gained || self->swaps_left == 0) {
                return DISR_OK;
            }
            self->swaps_left--;
            copy(&self->trial, self->best);
            release(&self->trial, 1, &places[out]);
            self->trial.users[self->trial.count++] = others[sum - out];
            DISR_TRY(disr_candidates_try(self->candidates, DISR_TRY_SIZE, &self->trial, error));
            *has_gained = keep_if_better(self);
        }
    }
    return DISR_OK;
}

/* Runs through the sets as rising places in a list of all the candidates. */
static disr_status try_every_set(search *self, disr_error *error)
{
    const size_t count = self->best->count, total = self->candidates->count;
    uint32_t *places = self->spare[0], *everyone = self->spare[1];
    disr_order_by_score(self->candidates, DISR_BLOCK_BY_SUM, total, everyone);
    self->trial.count = count;
    places[0] = 0;
    for (size_t fixed = 1; fixed > 0;) {
        for (size_t i = 0; i < count; i++) {
            places[i] = i < fixed ? places[i] : places[i - 1] + 1;
            self->trial.users[i] = everyone[places[i]];
        }
        DISR_TRY(disr_candidates_try(self->candidates, DISR_TRY_SIZE, &self->trial, error));
        keep_if_better(self);
        for (fixed = count; fixed > 0 && places[fixed - 1]++ == total - count + fixed - 1;) {
            fixed--;
        }
    }
    return DISR_OK;
}

static disr_status improve(search *self, disr_error *error)
{
    if (self->best->count == 0 || self->best->count == self->candidates->count) {
        return DISR_OK;
    }
    const double log_sets =
        gsl_sf_lnchoose((unsigned)self->candidates->count, (unsigned)self->best->count);
    if (log_sets < log((double)self->swaps_left)) {
        return try_every_set(self, error);
    }
    DISR_TRY(exchange(self, error));
    for (int has_gained = 1; has_gained && self->swaps_left > 1;) {
        has_gained = 0;
        self->swaps_left--;
        DISR_TRY(swap_once(self, &has_gained, error));
    }
    return DISR_OK;
}

static disr_status spend_budget(search *self, size_t count, disr_error *error)
{
    disr_choice *trial = &self->trial;
    for (size_t left = BATCHES; trial->count < count; left--) {
        DISR_TRY(disr_candidates_try(self->candidates, DISR_TRY_ROUGH_HARM, trial, error));
        add_most_harmful(self, (count - trial->count + left - 1) / left);
    }
    DISR_TRY(disr_candidates_try(self->candidates, DISR_TRY_SIZE, trial, error));
    copy(self->best, trial);
    DISR_TRY(disr_order_adaptively(self->candidates, count, trial->users, error));
    DISR_TRY(disr_candidates_try(self->candidates, DISR_TRY_SIZE, trial, error));
    keep_if_better(self);
    return improve(self, error);
}

/* Releases as many as the target allows, in the order of `places`. The best set meets it. */
static disr_status trim(search *self, double target, const uint32_t *places, disr_error *error)
{
    disr_choice whole = {.users = self->spare[1]};
    copy(&whole, self->best);
    for (size_t fine = 0, too_many = whole.count + 1; too_many - fine > 1;) {
        const size_t count = smaller(2 * fine + 1, (fine + too_many) / 2);
        copy(&self->trial, &whole);
        release(&self->trial, count, places);
        DISR_TRY(disr_candidates_try(self->candidates, DISR_TRY_SIZE, &self->trial, error));
        if (self->trial.r_inf <= target) {
            copy(self->best, &self->trial);
        }
        *(self->trial.r_inf <= target ? &fine : &too_many) = count;
    }
    return DISR_OK;
}

/* Takes the trial, if it meets the target, and cuts off as much of its end as can go. */
static disr_status shorten_trial(search *self, double target, disr_error *error)
{
    DISR_TRY(disr_candidates_try(self->candidates, DISR_TRY_SIZE, &self->trial, error));
    if (self->trial.r_inf > target) {
        return DISR_OK;
    }
    copy(self->best, &self->trial);
    for (size_t i = 0; i < self->best->count; i++) {
        self->spare[0][i] = (uint32_t)(self->best->count - 1 - i);
    }
    return trim(self, target, self->spare[0], error);
}

static disr_status meet_target(search *self, double target, disr_error *error)
{
    disr_candidates *all = self->candidates;
    disr_choice *trial = &self->trial;
    for (;;) {
        DISR_TRY(disr_candidates_try(all, DISR_TRY_SIZE_AND_HARM, trial, error));
        if (trial->r_inf <= target || trial->count == all->count) {
            break;
        }
        /* Never more than would do if each were as harmful as the first, nor too few to matter. */
        const double doubled = (double)trial->count + 1,
                     usual = BATCH_GROWTH * (double)trial->count;
        list_most_harmful(all, 1, self->spare[0]);
        const double needed =
            (trial->r_inf - target) * (double)all->users / all->harm[self->spare[0][0]];
        add_most_harmful(self, (size_t)ceil(fmax(usual, fmin(doubled, BATCH_GROWTH * needed))));
    }
    DISR_TRY(shorten_trial(self, target, error));
    trial->count = self->best->count - (self->best->count > 0);
    DISR_TRY(disr_order_adaptively(all, trial->count, trial->users, error));
    DISR_TRY(shorten_trial(self, target, error));
    for (size_t i = 0, before = SIZE_MAX; i < TRIMS && self->best->count < before; i++) {
        before = self->best->count;
        DISR_TRY(improve(self, error));
        DISR_TRY(list_least_harmful(all, *self->best, self->spare[0], error));
        DISR_TRY(trim(self, target, self->spare[0], error));
    }
    return DISR_OK;
}

disr_status disr_search_blockers(disr_candidates *candidates, const disr_block_options *options,
                                 disr_choice *best, disr_error *error)
{
    const disr_graph_summary *graph = &candidates->graph->summary;
    const double size = (double)(graph->links[0] + graph->links[1] + graph->users);
    uint32_t *storage = disr_allocate(3 * candidates->count, sizeof *storage);
    if (storage == NULL) {
        return DISR_NO_MEMORY(error);
    }
    search self = {.candidates = candidates,
                   .best = best,
                   .trial = {.users = storage},
                   .spare = {storage + candidates->count, storage + 2 * candidates->count},
                   .swaps_left = (size_t)fmin(MAX_SWAPS, SWAP_WORK / size)};
    const int has_target = !isnan(options->target);
    candidates->expected_trials =
        (has_target ? TRIMS : 1) * (BATCHES + 2 * EXCHANGES + 6) + (double)self.swaps_left;
    const disr_status status = has_target ? meet_target(&self, options->target, error)
                                          : spend_budget(&self, options->count, error);
    free(storage);
    return status;
}
