#include "simulate/process.h"

#include "base/error.h"
#include "network/graph.h"
#include "network/score.h"
#include "simulate/statistics.h"
#include "simulate/stream.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

disr_status disr_contacts_init(disr_contacts *contacts, const disr_graph *graph,
                               const disr_model *model, disr_error *error)
{
    const disr_graph_summary *summary = &graph->summary;
    *contacts = (disr_contacts){
        .users = summary->users,
        .in_layer_b = graph->degree[1],
        .start = disr_allocate(summary->users + 1, sizeof(size_t)),
        .neighbour = disr_allocate(2 * (summary->links[0] + summary->links[1]), sizeof(uint32_t)),
        .log_score = disr_allocate(summary->users, sizeof(double)),
    };
    if (contacts->start == NULL || contacts->neighbour == NULL || contacts->log_score == NULL) {
        return DISR_NO_MEMORY(error);
    }
    /* Each list is filled from its end, which leaves `start` at its start. */
    size_t end = 0;
    for (size_t user = 0; user < summary->users; user++) {
        end += (size_t)graph->degree[0][user] + graph->degree[1][user];
        contacts->start[user] = end;
        contacts->log_score[user] =
            log(disr_score(model->block_by, graph->degree[0][user], graph->degree[1][user]));
    }
    contacts->start[summary->users] = end;
    for (int x = 0; x < 2; x++) {
        for (size_t i = 0; i < summary->links[x]; i++) {
            const uint32_t low = disr_link_low(graph->links[x][i]);
            const uint32_t high = disr_link_high(graph->links[x][i]);
            contacts->neighbour[--contacts->start[low]] = high;
            contacts->neighbour[--contacts->start[high]] = low;
        }
    }
    contacts->blocked = (size_t)round(model->rho * (double)summary->users);
    return model->blocked != NULL
               ? disr_mark_users(summary->users, model->blocked, model->blocked_count, "blocked",
                                 &contacts->listed, &contacts->blocked, error)
               : DISR_OK;
}

void disr_contacts_release(disr_contacts *contacts)
{
    free(contacts->start);
    free(contacts->neighbour);
    free(contacts->log_score);
    free(contacts->listed);
}

disr_status disr_process_init(disr_process *self, const disr_contacts *contacts,
                              const disr_model *model, double lambda, disr_error *error)
{
    *self = (disr_process){
        .contacts = contacts,
        .model = model,
        .lambda = lambda,
        .random = disr_stream_new(),
        .keys = disr_allocate(2 * contacts->users, sizeof(double)),
        .state = disr_allocate(contacts->users, sizeof(uint8_t)),
        .spreaders = disr_allocate(contacts->users, sizeof(uint32_t)),
    };
    return self->random.state && self->keys && self->state && self->spreaders
               ? DISR_OK
               : DISR_NO_MEMORY(error);
}

void disr_process_release(disr_process *self)
{
    free(self->random.state);
    free(self->keys);
    free(self->state);
    free(self->spreaders);
    free(self->attempts);
}

/* Moves `count` random entries of the first `total` in `spreaders` to the front. */
static void choose(disr_process *self, size_t count, size_t total)
{
    for (size_t i = 0; i < count; i++) {
        const size_t j = i + gsl_rng_uniform_int(&self->random, total - i);
        const uint32_t chosen = self->spreaders[j];
        self->spreaders[j] = self->spreaders[i];
        self->spreaders[i] = chosen;
    }
}

/* Drawing one by one with weight K^δ is taking the first to ring, of clocks with those rates. A key
 * is the logarithm of a clock's time, over |δ|; ties, as among users with K = 0, are drawn. */
static void block(disr_process *self, size_t count)
{
    const size_t users = self->contacts->users;
    const double delta = self->model->delta;
    double *keys = self->keys;
    for (size_t user = 0; user < users; user++) {
        const double log_weight = self->contacts->log_score[user] * (delta > 0 ? 1 : -1);
        keys[user] =
            delta == 0 ? 0
            : isinf(log_weight)
                ? -log_weight
                : log(disr_process_exponential(self)) / fmax(fabs(delta), 1e-300) - log_weight;
    }
    memcpy(keys + users, keys, users * sizeof *keys);
    const double last = gsl_stats_select(keys + users, 1, users, count - 1);
    size_t tied = 0;
    for (size_t user = 0; user < users; user++) {
        if (keys[user] < last) {
            self->state[user] = DISR_BLOCKED;
            count--;
        } else if (keys[user] == last) {
            self->spreaders[tied++] = (uint32_t)user;
        }
    }
    choose(self, count, tied);
    for (size_t i = 0; i < count; i++) {
        self->state[self->spreaders[i]] = DISR_BLOCKED;
    }
}

void disr_process_start(disr_process *self, uint64_t seed, size_t run)
{
    const size_t users = self->contacts->users;
    const uint8_t *listed = self->contacts->listed;
    disr_stream_select(&self->random, seed, run + 1); /* stream 0 draws the network */
    memset(self->state, DISR_IGNORANT, users);
    if (listed != NULL) {
        for (size_t user = 0; user < users; user++) {
            self->state[user] = listed[user] ? DISR_BLOCKED : DISR_IGNORANT;
        }
    } else if (self->contacts->blocked > 0) {
        block(self, self->contacts->blocked);
    }
    size_t unblocked = 0;
    for (size_t user = 0; user < users; user++) {
        if (self->state[user] == DISR_IGNORANT) {
            self->spreaders[unblocked++] = (uint32_t)user;
        }
    }
    const double seeds = disr_seed_count(self->model->seed_fraction, (double)unblocked);
    self->reached = self->spreading = unblocked > 0 ? (size_t)seeds : 0;
    choose(self, self->spreading, unblocked);
    for (size_t i = 0; i < self->spreading; i++) {
        self->state[self->spreaders[i]] = DISR_INFORMED;
    }
    self->clock = disr_process_exponential(self);
}

/* True with probability 1 - exp(-hazard). One clock runs down over all the trials until one
 * succeeds, which needs few random numbers and lets idle steps be skipped. */
static int happens(disr_process *self, double hazard)
{
    self->clock -= hazard;
    if (self->clock >= 0) {
        return 0;
    }
    self->clock = disr_process_exponential(self);
    return 1;
}

/* A hazard may be infinite. */
static double times(size_t count, double hazard)
{
    return count > 0 ? (double)count * hazard : 0;
}

int disr_process_step(disr_process *self)
{
    const size_t *start = self->contacts->start;
    const uint32_t *neighbour = self->contacts->neighbour;
    uint8_t *state = self->state;
    const size_t before = self->spreading;

    /* 1. Each spreader informs each ignorant neighbour with probability λ, once per link. */
    const double informing[2] = {-log1p(-self->lambda),
                                 -log1p(-fmin(1, self->lambda * self->model->layer_ratio))};
    size_t attempts[2] = {0, 0};
    size_t end = before;
    for (size_t i = 0; i < before; i++) {
        const uint32_t user = self->spreaders[i];
        for (size_t link = start[user]; link < start[user + 1]; link++) {
            if (state[neighbour[link]] == DISR_IGNORANT) {
                const int layer = link - start[user] < self->contacts->in_layer_b[user];
                attempts[layer]++;
                if (happens(self, informing[layer])) {
                    state[neighbour[link]] = DISR_JUST_INFORMED;
                    self->spreaders[end++] = neighbour[link];
                }
            }
        }
    }

    /* 2. Each stops with probability 1 - (1 - f)(1 - γ)^n, for n links to spreaders and stiflers.
     */
    const double stifling = -log1p(-self->model->gamma);
    const double forgetting = -log1p(-self->model->forget);
    const uint8_t counts_from =
        self->model->stifling == DISR_STIFLING_SAME_STEP ? DISR_JUST_INFORMED : DISR_INFORMED;
    size_t stifling_links = 0;
    self->spreading = 0;
    for (size_t i = 0; i < before; i++) {
        const uint32_t user = self->spreaders[i];
        size_t n = 0;
        for (size_t link = start[user]; link < start[user + 1]; link++) {
            n += state[neighbour[link]] >= counts_from;
        }
        stifling_links += n;
        if (!happens(self, times(n, stifling) + forgetting)) {
            self->spreaders[self->spreading++] = user;
        }
    }

    const int idle = end == before && self->spreading == before;
    self->idle_hazard = idle ? times(attempts[0], informing[0]) + times(attempts[1], informing[1]) +
                                   times(stifling_links, stifling) + times(before, forgetting)
                             : 0;

    /* 3. Those who were informed become spreaders. */
    for (size_t i = before; i < end; i++) {
        state[self->spreaders[i]] = DISR_INFORMED;
        self->spreaders[self->spreading++] = self->spreaders[i];
    }
    self->reached += end - before;
    return attempts[0] + attempts[1] > 0 && self->lambda > 0;
}

int disr_process_leap(disr_process *self)
{
    const int goes_on = disr_process_step(self);
    if (self->idle_hazard > 0) {
        self->clock = fmod(self->clock, self->idle_hazard);
    }
    return goes_on;
}
