#include "simulate/process.h"

#include "base/error.h"
#include "network/adjacency.h"
#include "network/given_scores.h"
#include "network/graph.h"
#include "network/score.h"
#include "simulate/statistics.h"
#include "simulate/stream.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    STEPS_PER_REPORT = 16
};

/* What else a run costs, in units of one link that a spreader looks at. */
static const double WORK_PER_RUN = 600;
static const double WORK_PER_USER = 0.25;
static const double WORK_PER_BLOCKING_KEY = 10;
static const double WORK_PER_SPREADER = 16;

static disr_status find_log_scores(const disr_graph *graph, const disr_model *model, double *score,
                                   disr_error *error)
{
    const uint32_t *k_a = graph->degree[0], *k_b = graph->degree[1];
    if (model->scores != NULL) {
        DISR_TRY(disr_scores_look_up(model, graph->summary.users, k_a, k_b, score, error));
    }
    for (size_t user = 0; user < graph->summary.users; user++) {
        score[user] =
            log(model->scores != NULL ? fmax(0, score[user])
                                      : disr_score(model->block_by, k_a[user], k_b[user]));
    }
    return DISR_OK;
}

disr_status disr_contacts_init(disr_contacts *contacts, const disr_graph *graph,
                               const disr_model *model, double lambda, disr_error *error)
{
    const disr_graph_summary *summary = &graph->summary;
    *contacts = (disr_contacts){.users = summary->users, .degree_b = graph->degree[1]};
    DISR_TRY(disr_adjacency_of_links(&contacts->links, graph, error));
    contacts->hazard = disr_allocate(contacts->links.kind_count, sizeof(double));
    contacts->log_score = disr_allocate(summary->users, sizeof(double));
    DISR_CHECK_MEMORY(contacts->hazard && contacts->log_score, error);
    for (size_t kind = 0; kind < contacts->links.kind_count; kind++) {
        contacts->hazard[kind] = disr_link_hazard(&contacts->links, kind,
                                                  (double[]){lambda, lambda * model->layer_ratio},
                                                  model->time == DISR_TIME_CONTINUOUS);
    }
    DISR_TRY(find_log_scores(graph, model, contacts->log_score, error));
    DISR_TRY(disr_named_users_init(&contacts->named, graph, model, error));
    contacts->chosen = model->blocked != NULL && model->block_at == 0
                           ? contacts->named.blocked_count
                           : (size_t)round(model->rho * (double)summary->users);
    contacts->blocked = disr_bans(model) ? 0 : contacts->chosen;
    return disr_graph_check_lambda(graph, model->time == DISR_TIME_STEPS ? lambda : 0,
                                   model->time == DISR_TIME_STEPS ? lambda * model->layer_ratio : 0,
                                   error);
}

void disr_contacts_release(disr_contacts *contacts)
{
    disr_adjacency_release(&contacts->links);
    free(contacts->hazard);
    free(contacts->log_score);
    disr_named_users_release(&contacts->named);
}

disr_status disr_process_init(disr_process *self, const disr_contacts *contacts,
                              const disr_model *model, disr_error *error)
{
    *self = (disr_process){
        .contacts = contacts,
        .model = model,
        .random = disr_stream_new(),
        .keys = disr_allocate(2 * contacts->users, sizeof(double)),
        .state = disr_allocate(contacts->users + 1, sizeof(uint8_t)),
        .after_ban = disr_allocate(disr_bans(model) ? contacts->links.slots : 0, sizeof(uint32_t)),
        .spreaders = disr_allocate(contacts->users, sizeof(uint32_t)),
    };
    return self->random.state && self->keys && self->state && self->after_ban && self->spreaders
               ? DISR_OK
               : DISR_NO_MEMORY(error);
}

void disr_process_release(disr_process *self)
{
    free(self->random.state);
    free(self->keys);
    free(self->state);
    free(self->after_ban);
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

/* Cuts the links in one layer of the users for whom `marks` holds `mark`. */
static void ban(disr_process *self, const uint8_t *marks, uint8_t mark)
{
    const disr_contacts *contacts = self->contacts;
    const disr_adjacency *links = &contacts->links;
    const int x = disr_banned_layer(self->model->block_in);
    memcpy(self->after_ban, links->neighbour, links->slots * sizeof *self->after_ban);
    for (size_t user = 0; user < contacts->users; user++) {
        const size_t middle = links->start[user] + contacts->degree_b[user];
        const size_t end = x == 0 ? links->start[user + 1] : middle;
        for (size_t slot = x == 0 ? middle : links->start[user]; slot < end; slot++) {
            const bool is_lost = marks[user] == mark || marks[links->neighbour[slot]] == mark;
            self->after_ban[slot] = is_lost ? (uint32_t)contacts->users : links->neighbour[slot];
        }
    }
    self->neighbour = self->after_ban;
    self->work += (double)links->slots;
}

/* Turns the users whom a rule has just blocked into banned ones. It spares the sources. */
static void ban_blocked(disr_process *self)
{
    const uint8_t *sources = self->contacts->named.sources;
    for (size_t user = 0; sources != NULL && user < self->contacts->users; user++) {
        self->state[user] = sources[user] ? DISR_IGNORANT : self->state[user];
    }
    ban(self, self->state, DISR_BLOCKED);
    memset(self->state, DISR_IGNORANT, self->contacts->users);
}

static void block_listed(disr_process *self)
{
    if (disr_bans(self->model)) {
        ban(self, self->contacts->named.blocked, 1);
        return;
    }
    for (size_t user = 0; user < self->contacts->users; user++) {
        if (self->contacts->named.blocked[user] && self->state[user] == DISR_IGNORANT) {
            self->state[user] = DISR_BLOCKED;
        }
    }
}

/* Leaves the seeds at the front of `spreaders`, and returns how many they are. */
static size_t pick_seeds(disr_process *self)
{
    const uint8_t *sources = self->contacts->named.sources;
    const double fraction = self->model->seed_fraction;
    size_t candidates = 0;
    for (size_t user = 0; user < self->contacts->users; user++) {
        if (sources != NULL ? sources[user] : self->state[user] == DISR_IGNORANT) {
            self->spreaders[candidates++] = (uint32_t)user;
        }
    }
    if (sources != NULL || candidates == 0) {
        return candidates;
    }
    const size_t seeds = self->model->independent_seeds && fraction > 0
                             ? gsl_ran_binomial(&self->random, fraction, (unsigned)candidates)
                             : (size_t)disr_seed_count(fraction, (double)candidates);
    choose(self, seeds, candidates);
    return seeds;
}

void disr_process_start(disr_process *self, uint64_t seed, size_t run)
{
    disr_stream_select(&self->random, seed, run + 1); /* stream 0 draws the network */
    memset(self->state, DISR_IGNORANT, self->contacts->users);
    const double users = (double)self->contacts->users;
    self->work = WORK_PER_RUN + WORK_PER_USER * users;
    self->neighbour = self->contacts->links.neighbour;
    if (self->contacts->chosen > 0 && self->contacts->named.blocked != NULL) {
        block_listed(self);
        self->work += WORK_PER_USER * users;
    } else if (self->contacts->chosen > 0) {
        block(self, self->contacts->chosen);
        self->work += WORK_PER_BLOCKING_KEY * users;
        if (disr_bans(self->model)) {
            ban_blocked(self);
        }
    }
    self->t = 0;
    self->reached = self->spreading = pick_seeds(self);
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
    const uint32_t *start = self->contacts->links.start;
    const uint32_t *neighbour = self->neighbour;
    const uint32_t *kind = self->contacts->links.kind;
    const double *hazard = self->contacts->hazard;
    uint8_t *state = self->state;
    const size_t before = self->spreading;
    const uint8_t *silenced = self->t >= self->model->block_at && !disr_bans(self->model)
                                  ? self->contacts->named.blocked
                                  : NULL;

    /* 1. Each spreader informs each ignorant neighbour with probability λ, once per link. */
    double informing = 0;
    size_t end = before;
    for (size_t i = 0; i < before; i++) {
        const uint32_t user = self->spreaders[i];
        if (silenced != NULL && silenced[user]) {
            continue;
        }
        for (size_t link = start[user]; link < start[user + 1]; link++) {
            if (state[neighbour[link]] == DISR_IGNORANT) {
                informing += hazard[kind[link]];
                if (happens(self, hazard[kind[link]])) {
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
    size_t stifling_links = 0, links = 0;
    self->spreading = 0;
    for (size_t i = 0; i < before; i++) {
        const uint32_t user = self->spreaders[i];
        size_t n = 0;
        for (size_t link = start[user]; link < start[user + 1]; link++) {
            n += state[neighbour[link]] >= counts_from;
        }
        stifling_links += n;
        links += start[user + 1] - start[user];
        if (!happens(self, times(n, stifling) + forgetting)) {
            self->spreaders[self->spreading++] = user;
        }
    }

    self->work += (double)links + WORK_PER_SPREADER * (double)before;
    const int idle = end == before && self->spreading == before;
    self->idle_hazard =
        idle ? informing + times(stifling_links, stifling) + times(before, forgetting) : 0;

    /* 3. Those who were informed become spreaders. */
    for (size_t i = before; i < end; i++) {
        state[self->spreaders[i]] = DISR_INFORMED;
        self->spreaders[self->spreading++] = self->spreaders[i];
    }
    self->reached += end - before;
    if (++self->t == self->model->block_at && self->contacts->named.blocked != NULL) {
        block_listed(self);
    }
    return informing > 0;
}

/* A step, and any idle steps after it. */
static int leap(disr_process *self)
{
    const int goes_on = disr_process_step(self);
    if (self->idle_hazard == 0 || self->t == self->model->block_at) {
        return goes_on;
    }
    /* No leap may pass over the step that ends in late blocking. */
    const double left = fmod(self->clock, self->idle_hazard);
    const double idle_steps = round((self->clock - left) / self->idle_hazard);
    const double most =
        self->t < self->model->block_at ? self->model->block_at - 1 - self->t : (double)INFINITY;
    self->clock = idle_steps <= most ? left : self->clock - most * self->idle_hazard;
    self->t += fmin(idle_steps, most);
    return goes_on;
}

disr_status disr_process_run_steps(disr_process *self, double most_work,
                                   const disr_progress *progress, disr_error *error)
{
    for (size_t step = 1; self->work <= most_work && leap(self); step++) {
        if (step % STEPS_PER_REPORT == 0) {
            DISR_TRY(disr_progress_report(progress, 0, error));
        }
    }
    return DISR_OK;
}

disr_status disr_process_record_steps(disr_process *self, const disr_record *record,
                                      const disr_progress *progress, disr_error *error)
{
    int is_frozen = 0;
    for (size_t i = 0, step = 1; i < record->count; i++) {
        for (; self->t < record->times[i] && !is_frozen; step++) {
            const size_t spreading = self->spreading;
            is_frozen = !leap(self) && self->spreading == spreading && self->idle_hazard == 0;
            if (step % STEPS_PER_REPORT == 0) {
                DISR_TRY(disr_progress_report(progress, 0, error));
            }
        }
        record->reached[i] = (double)self->reached / (double)self->contacts->users;
        record->spreaders[i] = (double)self->spreading / (double)self->contacts->users;
    }
    return DISR_OK;
}
