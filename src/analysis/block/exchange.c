#include "analysis/block/exchange.h"

#include "analysis/block/rules.h"
#include "base/error.h"
#include "base/memory.h"

#include <gsl/gsl_sf_gamma.h>
#include <string.h>

static const double FIRST_EXCHANGE = 0.1; /* of the set */

/* A gain within rounding is none, so that equals do not change places. */
static const double LEAST_GAIN = 1e-7;

void disr_choice_copy(disr_choice *to, const disr_choice *from)
{
    memcpy(to->users, from->users, from->count * sizeof *to->users);
    to->count = from->count;
    to->size = from->size;
}

void disr_choice_release(disr_choice *choice, size_t count, const uint32_t *positions)
{
    for (size_t i = 0; i < count; i++) {
        choice->users[positions[i]] = UINT32_MAX;
    }
    size_t kept = 0;
    for (size_t i = 0; i < choice->count; i++) {
        if (choice->users[i] != UINT32_MAX) {
            choice->users[kept++] = choice->users[i];
        }
    }
    choice->count = kept;
}

int disr_keep_if_better(disr_search *self)
{
    const int is_better = self->trial.size < (1 - LEAST_GAIN) * self->best->size;
    if (is_better) {
        disr_choice_copy(self->best, &self->trial);
    }
    return is_better;
}

size_t disr_list_most_harmful(disr_candidates *all, size_t wanted, uint32_t *users)
{
    size_t total = 0;
    for (uint32_t user = 0; user < all->users; user++) {
        if (!all->excluded[user] && !all->blocked[user]) {
            all->ranking[total++] = (disr_ranked){all->harm[user], user};
        }
    }
    wanted = disr_smaller(wanted, total);
    disr_candidates_rank(all, total, wanted);
    for (size_t i = 0; i < wanted; i++) {
        users[i] = all->ranking[i].user;
    }
    return wanted;
}

disr_status disr_list_least_harmful(disr_candidates *all, disr_choice choice, uint32_t *positions,
                                    disr_error *error)
{
    DISR_TRY(disr_candidates_estimate(all, all->aim, DISR_WITH_HARM, &choice, error));
    for (uint32_t position = 0; position < choice.count; position++) {
        all->ranking[position] = (disr_ranked){-all->harm[choice.users[position]], position};
    }
    disr_candidates_rank(all, choice.count, choice.count);
    for (size_t i = 0; i < choice.count; i++) {
        positions[i] = all->ranking[i].user;
    }
    return DISR_OK;
}

/* Finds the trial's size, and whatever else `extras` asks of an estimate. */
static disr_status judge(disr_search *self, unsigned extras, disr_error *error)
{
    disr_candidates *all = self->candidates;
    if (!self->predicts) {
        return disr_candidates_estimate(all, all->aim, extras, &self->trial, error);
    }
    DISR_TRY(disr_candidates_predict(all, all->aim, &self->trial, error));
    disr_choice same = self->trial;
    return extras != 0 ? disr_candidates_estimate(all, all->aim, extras | DISR_AFTER_PREDICTION,
                                                  &same, error)
                       : DISR_OK;
}

/* Blocks some more and releases as many, fewer each time. */
static disr_status exchange(disr_search *self, disr_error *error)
{
    disr_choice *trial = &self->trial;
    const size_t count = self->best->count;
    const double first = fmax(2, FIRST_EXCHANGE * (double)count);
    for (int i = 0; i < DISR_EXCHANGES; i++) {
        const size_t more = (size_t)round(pow(first, 1 - (double)i / DISR_EXCHANGES));
        trial->count += disr_list_most_harmful(self->candidates, more, trial->users + count);
        DISR_TRY(disr_list_least_harmful(self->candidates, *trial, self->positions, error));
        size_t returned = 0;
        for (size_t position = 0; position < trial->count - count; position++) {
            returned += self->positions[position] >= count;
        }
        const int is_same = returned == trial->count - count;
        disr_choice_release(trial, trial->count - count, self->positions);
        if (is_same && more == 1) {
            break;
        }
        disr_choice same = *trial;
        DISR_TRY(is_same ? disr_candidates_estimate(self->candidates, self->candidates->aim,
                                                    DISR_WITH_HARM, &same, error)
                         : judge(self, DISR_WITH_HARM, error));
        disr_keep_if_better(self);
    }
    return DISR_OK;
}

/* Harm is only a derivative, so this tries single swaps outright, the most promising first. */
static disr_status swap_once(disr_search *self, int *has_gained, disr_error *error)
{
    const size_t count = self->best->count;
    uint32_t *positions = self->positions, *others = self->listed;
    DISR_TRY(disr_list_least_harmful(self->candidates, *self->best, positions, error));
    const size_t choices = disr_list_most_harmful(self->candidates, self->swaps_left, others);
    for (size_t sum = 0; sum + 1 < count + choices; sum++) {
        for (size_t out = sum < choices ? 0 : sum + 1 - choices;
             out <= disr_smaller(sum, count - 1); out++) {
            if (*has_gained || self->swaps_left == 0) {
                return DISR_OK;
            }
            self->swaps_left--;
            disr_choice_copy(&self->trial, self->best);
            disr_choice_release(&self->trial, 1, &positions[out]);
            self->trial.users[self->trial.count++] = others[sum - out];
            DISR_TRY(judge(self, 0, error));
            *has_gained = disr_keep_if_better(self);
        }
    }
    return DISR_OK;
}

/* Runs through the sets as rising positions in a list of all the candidates. */
static disr_status try_every_set(disr_search *self, disr_error *error)
{
    disr_candidates *all = self->candidates;
    const size_t count = self->best->count, total = all->count;
    uint32_t *positions = self->positions, *everyone = self->listed;
    DISR_TRY(disr_order_by_rule(all, DISR_ORDER_SUM, total, everyone, error));
    self->trial.count = count;
    positions[0] = 0;
    for (size_t fixed = 1; fixed > 0;) {
        for (size_t i = 0; i < count; i++) {
            positions[i] = i < fixed ? positions[i] : positions[i - 1] + 1;
            self->trial.users[i] = everyone[positions[i]];
        }
        DISR_TRY(disr_candidates_predict(all, all->aim, &self->trial, error));
        disr_keep_if_better(self);
        for (fixed = count; fixed > 0 && positions[fixed - 1]++ == total - count + fixed - 1;) {
            fixed--;
        }
    }
    return DISR_OK;
}

static disr_status swap_while_it_gains(disr_search *self, disr_error *error)
{
    for (int has_gained = 1; has_gained && self->swaps_left > 1;) {
        has_gained = 0;
        self->swaps_left--;
        DISR_TRY(swap_once(self, &has_gained, error));
    }
    return DISR_OK;
}

/* Where no single swap gains, two or more may. So this bars one of the best users, swaps until that
 * gains no more, and then goes on with the user free again. */
static disr_status search_without(disr_search *self, size_t position, disr_error *error)
{
    disr_candidates *all = self->candidates;
    disr_choice *best = self->best, other = {.users = self->detour};
    const uint32_t barred = best->users[position];
    disr_choice_copy(&self->trial, best);
    disr_choice_release(&self->trial, 1, &(uint32_t){(uint32_t)position});
    all->excluded[barred] = 1;
    self->best = &other;
    disr_status status =
        disr_candidates_estimate(all, all->aim, DISR_WITH_HARM, &self->trial, error);
    if (status == DISR_OK) {
        self->trial.count += disr_list_most_harmful(all, 1, self->trial.users + self->trial.count);
        status = judge(self, 0, error);
    }
    disr_choice_copy(&other, &self->trial);
    status = status == DISR_OK ? swap_while_it_gains(self, error) : status;
    all->excluded[barred] = 0;
    status = status == DISR_OK ? swap_while_it_gains(self, error) : status;
    self->best = best;
    disr_choice_copy(&self->trial, &other);
    disr_keep_if_better(self);
    return status;
}

static disr_status search_nearby(disr_search *self, disr_error *error)
{
    disr_choice_copy(&self->trial, self->best);
    DISR_TRY(judge(self, DISR_WITH_HARM | DISR_WITH_NEW_TAU, error));
    self->best->size = self->trial.size;
    DISR_TRY(exchange(self, error));
    DISR_TRY(swap_while_it_gains(self, error));
    for (size_t position = 0; position < self->best->count && self->swaps_left > 1; position++) {
        DISR_TRY(search_without(self, position, error));
    }
    return DISR_OK;
}

disr_status disr_improve(disr_search *self, disr_error *error)
{
    disr_candidates *all = self->candidates;
    if (self->best->count == 0 || self->best->count == all->count) {
        return DISR_OK;
    }
    const double log_sets = gsl_sf_lnchoose((unsigned)all->count, (unsigned)self->best->count);
    if (log_sets < log((double)self->swaps_left)) {
        return try_every_set(self, error);
    }
    if (self->predicts) {
        return search_nearby(self, error);
    }
    /* Estimates lead the way, and a prediction has the last word. */
    disr_search guided = *self;
    disr_choice found = {.users = self->estimated_best};
    guided.best = &found;
    disr_choice_copy(&found, self->best);
    DISR_TRY(search_nearby(&guided, error));
    self->swaps_left = guided.swaps_left;
    disr_choice_copy(&self->trial, &found);
    DISR_TRY(disr_candidates_predict(all, all->aim, &self->trial, error));
    disr_keep_if_better(self);
    return DISR_OK;
}
