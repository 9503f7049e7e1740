/* Dynamic message passing (Karrer and Newman 2010; Lokhov, Mézard and Zdeborová 2015) without
 * clusters, with the symbols of docs/graph.md. It is ../exact/plain.c with a message for each
 * ordered pair of neighbours, in place of one for each layer.
 *
 * The message k→i describes k while i is held ignorant, as a cavity. θ_k→i is the chance that k has
 * not informed i, and φ_k→i that k is unblocked and ignorant. b_k is the chance that k is
 * unblocked, ε that it is then a seed, and h = 1 - f that a spreader does not forget in a step.
 *
 * User i has a slot for each neighbour k, and what concerns k→i is kept in that slot. */
#include "theory/plain.h"

#include "base/error.h"
#include "base/memory.h"
#include "network/adjacency.h"

#include <stdlib.h>

static const double WORK_PER_SLOT = 8;

/* Two products are taken at a time. The first also serves for θ. */
enum {
    A,
    B
};

/* The user i who has the slot, and the neighbour k. */
typedef struct {
    double b_k;
    double l; /* the chance that i does not inform k in a step */
    double g; /* that k, once informed, does not stifle i */
    double c; /* 1, or g if k can stifle in the step in which it is informed */
    double theta, phi;
    double flux;      /* θ_k→i(t) - θ_k→i(t + 1) */
    double factor[2]; /* multiply() takes this from each neighbour, */
    double cavity[2]; /* and leaves here the product over all neighbours of i but k */
} pair;

/* For a user i who became a spreader at one step a. For a seed, a = 0. */
typedef struct {
    double M;        /* k is informed, was no informer, and has not stifled i */
    double informer; /* k informed i at that step: θ(a - 1) - θ(a) */
} cohort;

typedef struct {
    disr_adjacency links; /* among the users who may be unblocked */
    double users;         /* blocked ones included */
    double *b;            /* by the user's number in the graph */
    double epsilon, h;
    pair *pairs;     /* by slot */
    cohort *cohorts; /* for each that is kept, by slot */
    size_t kept;     /* cohorts in the ring buffer, besides the seeds */
} recursion;

static cohort *cohort_of(const recursion *self, size_t a)
{
    return self->cohorts + disr_cohort_index(a, self->kept) * self->links.slots;
}

/* Sets the cavity products of user i, and returns the whole product. Dividing by a factor would
 * fail at 0. */
static double multiply(recursion *self, size_t i, int which)
{
    double before = 1, after = 1;
    for (size_t slot = self->links.start[i]; slot < self->links.start[i + 1]; slot++) {
        self->pairs[slot].cavity[which] = before;
        before *= self->pairs[slot].factor[which];
    }
    for (size_t slot = self->links.start[i + 1]; slot-- > self->links.start[i];) {
        self->pairs[slot].cavity[which] *= after;
        after *= self->pairs[slot].factor[which];
    }
    return before;
}

/* Lowers θ(t - 1) to θ(t), and brings φ and every M to the step t. */
static void move_to(recursion *self, size_t t, disr_plain_run *run)
{
    for (size_t slot = 0; slot < self->links.slots; slot++) {
        self->pairs[slot].theta -= self->pairs[slot].flux;
        self->pairs[slot].factor[A] = self->pairs[slot].theta;
    }
    run->reached = 0;
    for (size_t i = 0; i < self->links.users; i++) {
        /* i has been reached with chance b_i (1 - (1 - ε) Π_k θ_k→i) */
        const size_t number = self->links.original[i];
        const double reached = self->b[number] * (1 - (1 - self->epsilon) * multiply(self, i, A));
        run->reached += reached / self->users;
        if (run->p_reached != NULL) {
            run->p_reached[number] = reached;
        }
    }
    for (size_t slot = 0; slot < self->links.slots; slot++) {
        pair *own = &self->pairs[slot];
        /* φ_k→i(t) = (1 - ε) b_k Π_{j≠i} θ_j→k(t) */
        const double phi_before = own->phi;
        own->phi =
            (1 - self->epsilon) * own->b_k * self->pairs[self->links.reverse[slot]].cavity[A];
        for (size_t a = 0; a < t; a = disr_next_cohort(a, t, self->kept)) {
            double *M = &cohort_of(self, a)[slot].M;
            /* M(a,t) = g M(a,t - 1) + c l^(d - 1) (φ(t - 1) - φ(t) l), with the age d = t - a */
            *M = own->g * *M +
                 own->c * pow(own->l, (double)(t - a - 1)) * (phi_before - own->phi * own->l);
        }
        /* M(t,t) = θ(t) - (1 - b_k) - φ(t) */
        cohort_of(self, t)[slot] = (cohort){own->theta - (1 - own->b_k) - own->phi, own->flux};
        own->flux = 0;
    }
}

/* Adds what the cohort of step a gives, at the age d, to the spreaders and to the flux. */
static void add_cohort(recursion *self, size_t a, double d, disr_plain_run *run)
{
    for (size_t slot = 0; slot < self->links.slots; slot++) {
        pair *own = &self->pairs[slot];
        const cohort *past = &cohort_of(self, a)[slot];
        /* k neither informed i nor has stifled it: A_k→i(a,t) = 1 - b_k + φ(t) l^d + M(a,t) */
        own->factor[A] = 1 - own->b_k + own->phi * pow(own->l, d) + past->M;
        /* Or k is an informer who has not stifled: B_k→i = A_k→i + (θ(a - 1) - θ(a)) g^d */
        own->factor[B] = own->factor[A] + past->informer * pow(own->g, d);
    }
    /* A seed needs no informer: ε h^d Π A, where B = A. Others need one: (1 - ε) h^d (Π B - Π A) */
    const double needs_informer = a > 0;
    const double share = (a > 0 ? 1 - self->epsilon : self->epsilon) * pow(self->h, d);
    for (size_t i = 0; i < self->links.users; i++) {
        const double b_i = self->b[self->links.original[i]];
        const double product = multiply(self, i, B) - needs_informer * multiply(self, i, A);
        run->spreaders += b_i * share * product / self->users;
        for (size_t slot = self->links.start[i]; slot < self->links.start[i + 1]; slot++) {
            const pair *own = &self->pairs[slot];
            /* The same with k as the cavity, times l^d for i's d failures to inform k. */
            const double cavity = own->cavity[B] - needs_informer * own->cavity[A];
            const double eta_S = b_i * share * cavity * pow(own->l, d);
            /* θ_i→k(t) - θ_i→k(t + 1) = (1 - l) η^S, summed over the cohorts */
            self->pairs[self->links.reverse[slot]].flux += (1 - own->l) * eta_S;
            run->open_links += own->l < 1 ? eta_S / self->users : 0;
        }
    }
}

static disr_status iterate(recursion *self, disr_plain_run *run, disr_error *error)
{
    const disr_setting *setting = &run->setting;
    const disr_adjacency *links = &self->links;
    const double work = WORK_PER_SLOT * (double)(links->slots + links->users + 1);
    self->kept = disr_plain_cohorts(setting, work);
    self->pairs = disr_allocate(links->slots, sizeof *self->pairs);
    self->cohorts = disr_allocate(links->slots, (1 + self->kept) * sizeof *self->cohorts);
    DISR_CHECK_MEMORY(self->pairs && self->cohorts, error);
    const double lambda[2] = {disr_layer_lambda(setting, 0), disr_layer_lambda(setting, 1)};
    for (size_t slot = 0; slot < links->slots; slot++) {
        /* l and g are products over the links of the pair, in both layers. */
        const double g = pow(1 - setting->gamma, links->kinds[links->kind[slot]].links);
        self->pairs[slot] = (pair){
            .b_k = self->b[links->original[links->neighbour[slot]]],
            .l = exp(-disr_link_hazard(links, links->kind[slot], lambda, setting->continuous)),
            .g = g,
            .c = setting->stifling == DISR_STIFLING_SAME_STEP ? g : 1,
            .theta = 1};
    }
    for (size_t t = 0; t == 0 || !disr_plain_is_over(run); t++) {
        move_to(self, t, run);
        run->t = (double)t;
        run->spreaders = run->open_links = 0;
        for (size_t a = 0; a <= t; a = disr_next_cohort(a, t, self->kept)) {
            add_cohort(self, a, (double)(t - a), run);
            DISR_TRY(disr_plain_charge(run, work, error));
        }
    }
    return DISR_OK;
}

disr_status disr_graph_plain(const disr_solver *solver, disr_plain_run *run, disr_error *error)
{
    const size_t users = solver->named.users;
    DISR_TRY(disr_solver_check_lambda(solver, &run->setting, error));
    recursion self = {.users = (double)users,
                      .b = disr_allocate(users, sizeof *self.b),
                      .epsilon = run->setting.seed_fraction,
                      .h = 1 - run->setting.forget};
    DISR_CHECK_MEMORY(self.b, error);
    for (size_t user = 0; user < users; user++) {
        self.b[user] = disr_solver_unblocked(solver, user);
    }
    disr_status status = disr_adjacency_of_pairs(&self.links, solver->graph, self.b, error);
    status = status == DISR_OK ? iterate(&self, run, error) : status;
    disr_adjacency_release(&self.links);
    free(self.b);
    free(self.pairs);
    free(self.cohorts);
    return status;
}
