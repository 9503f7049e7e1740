/* The mean is Σ P - none Σ lasting. P, lasting and the chance to start an outbreak are each a
 * percolation with an adjoint. */
#include "theory/graph/harm.h"

#include "base/error.h"
#include "base/memory.h"
#include "theory/graph/adjoint.h"
#include "theory/graph/run.h"
#include "theory/graph/transmissibility.h"

#include <stdlib.h>
#include <string.h>

/* While τ is measured, a blocked user is this likely to be unblocked, so that its messages exist.
 */
static const double TINY_B = 1e-3;

/* Percolation divides by 1 - m. */
static const double ALMOST_CERTAIN = 1 - 1e-9;

/* Slopes only rank the users, and so are this much rougher than values. */
static const double SLOPE_SLACK = 10;

/* Of the top, for a start from which an outbreak can grow again after users are released. */
static const double RESTART_SHARE = 0.02;

/* The relative precision of a first look at how surely the rumor takes off. */
static const double ROUGH = 0.1;

enum {
    REACHED,
    LASTING,
    STARTING,
    FIELDS
};

struct disr_harm {
    disr_graph_problem problem;
    disr_setting setting;
    disr_adjoint field[FIELDS];
    int is_late;
    int may_last; /* with nobody blocked, something does */
    double value; /* the latest estimate of the size or the mean */

    /* By slot; one allocation, with those by user and the fields' own. */
    double *tau; /* τ, where it was last measured */
    double *sent;
    double *relayed;
    double *transposed;

    double *unblocked;
    double *own;          /* the chance to be a seed, unless blocked */
    double *open;         /* that to be reached by the messages alone */
    double *start_weight; /* the derivative of -ln none by the chance to start an outbreak */
    double *slopes;
    double *scratch; /* for each user and each slot */
};

static disr_status allocate(disr_harm *self, disr_error *error)
{
    const disr_adjacency *adjacency = self->problem.adjacency;
    const size_t slots = adjacency->slots, users = adjacency->users;
    double *storage = self->tau =
        disr_allocate_large((5 + 2 * FIELDS) * slots + (6 + FIELDS) * users, sizeof *storage);
    DISR_CHECK_MEMORY(storage, error);
    storage += slots;
    self->sent = disr_take(&storage, slots);
    self->relayed = disr_take(&storage, slots);
    self->transposed = disr_take(&storage, slots);
    self->unblocked = disr_take(&storage, users);
    self->own = disr_take(&storage, users);
    self->open = disr_take(&storage, users);
    self->start_weight = disr_take(&storage, users);
    self->slopes = disr_take(&storage, users);
    self->scratch = disr_take(&storage, users + slots);
    for (int i = 0; i < FIELDS; i++) {
        disr_adjoint *field = &self->field[i];
        *field = (disr_adjoint){.adjacency = adjacency,
                                .unblocked = self->unblocked,
                                .weight = i == STARTING ? self->start_weight : self->open,
                                .sent = i == REACHED ? self->sent : NULL,
                                .relayed = i == STARTING ? self->transposed : self->relayed,
                                .scratch = self->scratch};
        field->incoming = disr_take(&storage, slots);
        field->W = disr_take(&storage, slots);
        field->chance = disr_take(&storage, users);
    }
    return DISR_OK;
}

static void set_unblocked(disr_harm *self, const uint8_t *blocked, double b_of_blocked)
{
    const disr_adjacency *adjacency = self->problem.adjacency;
    for (size_t user = 0; user < adjacency->users; user++) {
        self->unblocked[user] =
            blocked != NULL && blocked[adjacency->original[user]] ? b_of_blocked : 1;
    }
}

/* A pair that the rumor has not come to keeps its τ. */
static void hold_fixed(disr_harm *self, const double *tau)
{
    const disr_adjacency *adjacency = self->problem.adjacency;
    for (size_t user = 0; user < adjacency->users; user++) {
        self->own[user] = self->start_weight[user] = self->problem.seeded[user];
        self->open[user] = 1 - self->own[user];
        for (size_t slot = adjacency->start[user]; slot < adjacency->start[user + 1]; slot++) {
            self->tau[slot] = tau[slot] > 0 ? fmin(tau[slot], ALMOST_CERTAIN) : self->tau[slot];
            self->sent[slot] = self->own[user] * self->tau[slot];
            self->relayed[slot] = self->open[user] * self->tau[slot];
            self->transposed[adjacency->reverse[slot]] = self->tau[slot];
        }
    }
}

disr_status disr_harm_refresh(disr_harm *self, const uint8_t *blocked,
                              const disr_progress *progress, disr_error *error)
{
    if (self->is_late) {
        return DISR_OK;
    }
    set_unblocked(self, blocked, TINY_B);
    self->setting.progress = *progress;
    disr_transmissibility measured;
    const disr_status status =
        disr_find_transmissibility(&self->problem, &self->setting, 0, NULL, &measured, error);
    if (status == DISR_OK) {
        hold_fixed(self, measured.tau);
    }
    disr_transmissibility_release(&measured);
    return status;
}

/* What is passed on after the blocking, given that it was not before. */
static double after_blocking(double before, double in_the_end)
{
    return before < in_the_end ? fmin(ALMOST_CERTAIN, (in_the_end - before) / (1 - before)) : 0;
}

/* Those who were reached before still owe the part of τ that they have not passed on. The rest of
 * what comes after is relayed, in such measure that without blocking the rumor ends as it does. */
static void split_at_blocking(disr_harm *self, size_t user, const double *before,
                              const disr_transmissibility *whole)
{
    const disr_adjacency *adjacency = self->problem.adjacency;
    const size_t first = adjacency->start[user], end = adjacency->start[user + 1];
    double ignorant = 1 - self->problem.seeded[user], uninformed = 1;
    for (size_t slot = first; slot < end; slot++) {
        ignorant *= 1 - fmin(before[slot], ALMOST_CERTAIN);
        uninformed *= 1 - after_blocking(before[slot], whole->incoming[slot]);
    }
    self->open[user] = ignorant;
    for (size_t slot = first; slot < end; slot++) {
        const size_t there = adjacency->reverse[slot];
        const double informed = 1 - ignorant / (1 - fmin(before[slot], ALMOST_CERTAIN));
        const double informed_by_others =
            1 - uninformed / (1 - after_blocking(before[slot], whole->incoming[slot]));
        const double all = after_blocking(before[there], whole->incoming[there]);
        self->sent[slot] = fmin(all, after_blocking(before[there], whole->tau[slot] * informed));
        self->relayed[slot] = informed_by_others > 0
                                  ? fmin((all - self->sent[slot]) / informed_by_others,
                                         ALMOST_CERTAIN - self->sent[slot])
                                  : 0;
    }
}

/* Only what the rumor does from the blocking on can be changed. */
static disr_status start_late(disr_harm *self, disr_error *error)
{
    const disr_adjacency *adjacency = self->problem.adjacency;
    disr_transmissibility whole;
    const disr_graph_end before = {.values = self->scratch, .last_step = self->problem.block_at};
    disr_status status =
        disr_find_transmissibility(&self->problem, &self->setting, 1, NULL, &whole, error);
    if (status == DISR_OK) {
        status = disr_graph_run_to_end(&self->problem, &self->setting, &before, error);
    }
    for (size_t user = 0; user < adjacency->users && status == DISR_OK; user++) {
        split_at_blocking(self, user, before.values + adjacency->users, &whole);
    }
    disr_transmissibility_release(&whole);
    return status;
}

disr_status disr_harm_new(const disr_graph_layout *layout, const disr_setting *setting,
                          disr_harm **self, disr_error *error)
{
    disr_harm *harm = *self = disr_allocate(1, sizeof **self);
    DISR_CHECK_MEMORY(harm, error);
    *harm = (disr_harm){.problem = layout->problem,
                        .setting = *setting,
                        .is_late = layout->problem.block_at > 0,
                        .value = setting->seed_fraction * layout->problem.unblocked_users};
    DISR_TRY(allocate(harm, error));
    harm->problem.unblocked = harm->unblocked;
    harm->problem.ellpack = NULL; /* blocking tells twins apart */
    set_unblocked(harm, NULL, 0);
    if (harm->is_late) {
        return start_late(harm, error);
    }
    DISR_TRY(disr_harm_refresh(harm, NULL, &setting->progress, error));
    const disr_adjoint *lasting = &harm->field[LASTING];
    memcpy(lasting->incoming, harm->transposed, lasting->adjacency->slots * sizeof(double));
    const double allowed = setting->tolerance * harm->value;
    harm->may_last = disr_adjoint_solve(lasting, allowed, 0) > 2 * allowed;
    return DISR_OK;
}

void disr_harm_free(disr_harm *self)
{
    if (self != NULL) {
        free(self->tau);
        free(self);
    }
}

int disr_harm_has_outbreaks(const disr_harm *self)
{
    return self->may_last;
}

/* Returns -ln none, and leaves its derivative by each user's chance in `start_weight`. For the
 * mean, an error in it counts only times none. */
static double find_take_off(disr_harm *self, disr_aim aim)
{
    const disr_adjoint *starting = &self->field[STARTING];
    for (size_t slot = 0; slot < starting->adjacency->slots; slot++) {
        starting->incoming[slot] += RESTART_SHARE * (self->tau[slot] - starting->incoming[slot]);
    }
    memcpy(self->start_weight, self->own, starting->adjacency->users * sizeof *self->start_weight);
    const double tolerance = self->setting.tolerance;
    const double rough = aim == DISR_AIM_MEAN ? disr_adjoint_solve(starting, tolerance, ROUGH) : 0;
    const double allowed = tolerance * exp((1 - ROUGH) * rough);
    if (aim != DISR_AIM_MEAN || allowed < ROUGH * rough) {
        disr_adjoint_solve(starting, allowed, 0);
    }
    double sum = 0;
    for (size_t user = 0; user < starting->adjacency->linked; user++) {
        const double chance = self->own[user] * self->unblocked[user] * starting->chance[user];
        sum -= chance > 0 ? log1p(-fmin(chance, ALMOST_CERTAIN)) : 0;
        self->start_weight[user] /= 1 - fmin(chance, ALMOST_CERTAIN);
    }
    return sum;
}

/* Returns Σ P - none Σ lasting, where `none` may be 0. */
static double find_mean(disr_harm *self, double none, double *lasting)
{
    const disr_adjacency *adjacency = self->problem.adjacency;
    const double allowed = self->setting.tolerance * self->value;
    double mean = disr_adjoint_solve(&self->field[REACHED], allowed, 0);
    for (size_t user = 0; user < adjacency->users; user++) {
        mean += self->unblocked[user] * self->own[user];
    }
    if (none > 0) {
        memcpy(self->field[LASTING].incoming, self->field[REACHED].incoming,
               adjacency->slots * sizeof(double));
        *lasting = disr_adjoint_solve(&self->field[LASTING], allowed / none, 0);
    }
    self->value = fmax(allowed, mean - none * *lasting);
    return mean - none * *lasting;
}

double disr_harm_estimate(disr_harm *self, const uint8_t *blocked, disr_aim aim, double *harm,
                          double *reached)
{
    const disr_adjacency *adjacency = self->problem.adjacency;
    const double precision = SLOPE_SLACK * self->setting.tolerance;
    set_unblocked(self, blocked, 0);
    const double take_off = self->may_last && aim != DISR_AIM_SIZE ? find_take_off(self, aim) : 0;
    const int is_in_doubt =
        self->may_last && aim == DISR_AIM_MEAN && take_off < -log(self->setting.tolerance);
    const double none = is_in_doubt ? exp(-take_off) : 0;
    double lasting = 0;
    const double value = aim == DISR_AIM_TAKE_OFF ? take_off : find_mean(self, none, &lasting);

    const double factor[FIELDS] = {aim != DISR_AIM_TAKE_OFF, -none,
                                   aim == DISR_AIM_TAKE_OFF ? self->may_last : none * lasting};
    for (size_t user = 0; user < adjacency->users; user++) {
        self->slopes[user] = factor[REACHED] * self->own[user];
    }
    for (int i = 0; i < FIELDS && harm != NULL; i++) {
        const int is_slight = is_in_doubt && i != REACHED; /* it counts only times none */
        if (factor[i] != 0) {
            disr_adjoint_add_slopes(&self->field[i],
                                    is_slight ? fmin(ROUGH, precision / none) : precision,
                                    factor[i], self->slopes);
        }
    }
    for (size_t user = 0; user < adjacency->users; user++) {
        if (harm != NULL) {
            harm[adjacency->original[user]] = self->slopes[user];
        }
        if (reached != NULL) {
            const double chance =
                self->field[REACHED].chance[user] - none * self->field[LASTING].chance[user];
            reached[adjacency->original[user]] = 1 - self->open[user] * (1 - chance);
        }
    }
    return value;
}
