/* The exact theory's recursion in steps, with the symbols of docs/exact.md and docs/wider-model.md.
 * It is dynamic message passing (Karrer and Newman 2010), or the cavity method, averaged over the
 * configuration model. It takes the place of the paper's (9) to (14), and θ that of its ζ.
 *
 * Hold one user ignorant, and follow one of its links in layer x. θ_x is the chance that the
 * neighbour has not informed the user, φ_x that it is unblocked and ignorant, and u_x that it is
 * unblocked. If the user spreads after all, A, B and M count its attempts and its stifling.
 *
 * In a step, a spreader fails to inform with chance l_x = 1 - λ_x, escapes one stifler with chance
 * g = 1 - γ, and does not forget with chance h = 1 - f. A share ε of the unblocked are seeds. */
#include "theory/plain.h"

#include "base/error.h"
#include "base/memory.h"
#include "network/class_list.h"

#include <stdlib.h>

static const double WORK_PER_CLASS = 8, WORK_PER_COHORT = 20;

/* The users who became spreaders at one step a. For the seeds, a = 0. */
typedef struct {
    double M[2];        /* the neighbour is informed, was no informer, and has not stifled */
    double informer[2]; /* it informed the user at that step: θ(a - 1) - θ(a) */
} cohort;

typedef struct {
    disr_class_list list;
    double lambda[2], l[2], g, h, epsilon;
    double c; /* 1, or g if a user can stifle in the step in which it is informed */
    double u[2];
    double theta[2], phi[2];
    cohort *cohorts;
    size_t kept; /* cohorts in the ring buffer, besides the seeds */
} recursion;

/* The generating functions: for the neighbour along a link of each layer, and for a random user. */
typedef struct {
    double of_link[2]; /* G_A and G_B */
    double of_user;    /* G_0 */
} generating;

static generating G(const recursion *self, const double z[2])
{
    generating sum = {{0, 0}, 0};
    for (size_t i = 0; i < self->list.count; i++) {
        const disr_listed_class *one = &self->list.classes[i];
        double cavity[2], whole[2]; /* z_x^(k_x - 1) and z_x^k_x */
        for (int x = 0; x < 2; x++) {
            cavity[x] = one->k[x] > 0 ? pow(z[x], one->k[x] - 1) : 0;
            whole[x] = one->k[x] > 0 ? cavity[x] * z[x] : 1;
        }
        /* G_0(z) = Σ P(k) b(k) z_A^k_A z_B^k_B */
        sum.of_user += one->P * one->b * whole[0] * whole[1];
        for (int x = 0; x < 2; x++) {
            /* G_x(z) = Σ k_x P(k) b(k) z_x^(k_x - 1) z_y^k_y/⟨k_x⟩ */
            sum.of_link[x] += one->link_share[x] * one->b * cavity[x] * whole[1 - x];
        }
    }
    return sum;
}

/* The chance to have become a spreader at step a, and to be one still at the age d = t - a. */
static generating still_spreading(const recursion *self, size_t a, double d)
{
    const cohort *own = &self->cohorts[disr_cohort_index(a, self->kept)];
    double A[2], B[2];
    for (int x = 0; x < 2; x++) {
        /* The neighbour neither informed the user nor has stifled it. It is blocked, or ignorant
         * after d attempts, or informed: A_x(a,t) = 1 - u_x + φ_x(t) l_x^d + M_x(a,t) */
        A[x] = 1 - self->u[x] + self->phi[x] * pow(self->l[x], d) + own->M[x];
        /* Or it is an informer that has not stifled: B_x = A_x + (θ_x(a - 1) - θ_x(a)) g^d */
        B[x] = A[x] + own->informer[x] * pow(self->g, d);
    }
    /* A seed needs no informer, and has B = A: ε h^d G(B)
     * Any other user needs one:                (1 - ε) h^d (G(B) - G(A)) */
    const generating G_B = G(self, B), G_A = a == 0 ? (generating){{0, 0}, 0} : G(self, A);
    const double share = (a == 0 ? self->epsilon : 1 - self->epsilon) * pow(self->h, d);
    return (generating){
        {share * (G_B.of_link[0] - G_A.of_link[0]), share * (G_B.of_link[1] - G_A.of_link[1])},
        share * (G_B.of_user - G_A.of_user)};
}

/* Lowers θ(t - 1) to θ(t), and brings φ and every M to the step t. */
static void move_to(recursion *self, size_t t, const double flux[2], disr_plain_run *run)
{
    for (int x = 0; x < 2; x++) {
        self->theta[x] -= flux[x];
    }
    const generating G_theta = G(self, self->theta);
    /* The users reached are q - I(t), with I(t) = (1 - ε) G_0(θ(t)) */
    run->reached = run->setting.unblocked - (1 - self->epsilon) * G_theta.of_user;
    cohort *newest = &self->cohorts[disr_cohort_index(t, self->kept)];
    for (int x = 0; x < 2; x++) {
        /* φ_x(t) = (1 - ε) G_x(θ(t)) */
        const double phi_before = self->phi[x], l = self->l[x];
        const double phi = self->phi[x] = (1 - self->epsilon) * G_theta.of_link[x];
        for (size_t a = 0; a < t; a = disr_next_cohort(a, t, self->kept)) {
            double *M = &self->cohorts[disr_cohort_index(a, self->kept)].M[x];
            const double d = (double)(t - a);
            /* M_x(a,t) = g M_x(a,t - 1) + c (φ_x(t - 1) l_x^(d - 1) - φ_x(t) l_x^d) */
            *M = self->g * *M + self->c * (phi_before * pow(l, d - 1) - phi * pow(l, d));
        }
        /* M_x(t,t) = θ_x(t) - (1 - u_x) - φ_x(t) */
        newest->M[x] = self->theta[x] - (1 - self->u[x]) - phi;
        newest->informer[x] = flux[x];
    }
}

static disr_status iterate(recursion *self, double work, disr_plain_run *run, disr_error *error)
{
    double flux[2] = {0, 0};
    for (size_t t = 0; t == 0 || !disr_plain_is_over(run); t++) {
        move_to(self, t, flux, run);
        double eta_S[2] = {0, 0}; /* the neighbour is a spreader who has not informed the user */
        run->spreaders = run->open_links = 0;
        for (size_t a = 0; a <= t; a = disr_next_cohort(a, t, self->kept)) {
            const double d = (double)(t - a);
            const generating spreading = still_spreading(self, a, d);
            /* S(t) sums the cohorts. A neighbour must also have failed d times to inform. */
            run->spreaders += spreading.of_user;
            for (int x = 0; x < 2; x++) {
                eta_S[x] += pow(self->l[x], d) * spreading.of_link[x];
            }
            DISR_TRY(disr_plain_charge(run, work, error));
        }
        for (int x = 0; x < 2; x++) {
            /* θ_x(t) - θ_x(t + 1) = λ_x η^S_x, like the paper's (11) */
            flux[x] = self->lambda[x] * eta_S[x];
            run->open_links += self->list.mean[x] * eta_S[x];
        }
        run->t = (double)t;
    }
    return DISR_OK;
}

disr_status disr_exact_plain(const disr_solver *solver, disr_plain_run *run, disr_error *error)
{
    const disr_setting *setting = &run->setting;
    recursion self = {.g = 1 - setting->gamma,
                      .h = 1 - setting->forget,
                      .epsilon = setting->seed_fraction,
                      .theta = {1, 1}};
    self.c = setting->stifling == DISR_STIFLING_SAME_STEP ? self.g : 1;
    DISR_TRY(disr_list_classes(&solver->blocking, &self.list, error));
    for (int x = 0; x < 2; x++) {
        self.lambda[x] = disr_layer_lambda(setting, x);
        self.l[x] = 1 - self.lambda[x];
        /* u_x = G_x(1, 1) */
        self.u[x] = G(&self, self.theta).of_link[x];
    }
    const double work = WORK_PER_CLASS * (double)self.list.count + WORK_PER_COHORT;
    self.kept = disr_plain_cohorts(setting, work);
    self.cohorts = disr_allocate(1 + self.kept, sizeof *self.cohorts);
    const disr_status status =
        self.cohorts != NULL ? iterate(&self, work, run, error) : DISR_NO_MEMORY(error);
    free(self.cohorts);
    free(self.list.classes);
    return status;
}
