/* The edge-based equations of Xian, Yang, Pan, Liu and Wang (arXiv:1912.11196), with the paper's
 * symbols and equation numbers. x is a layer, y the other one, and b(k) = 1 - p^D(k) is from (8).
 * The paper starts from one seed; here a share ε of the unblocked users are seeds.
 * docs/model.md gives the reason for each correction. */
#include "theory/plain.h"

#include "base/error.h"
#include "network/class_list.h"
#include "theory/ebcm/sundials.h"

#include <stdlib.h>

static const double STEP_SHARE = 0.01; /* of a negligible chance, for CVODE's error in one step */
static const double WORK_PER_CLASS = 60, WORK_PER_STEP = 300;

/* Of one class k. The paper has no R(k): the share of the class who are stiflers gives S(t). */
typedef struct {
    double zeta[2];
    double eta_R[2];
    double R;
} unknowns;

typedef struct {
    disr_plain_run *run;
    disr_class_list list;
} equations;

/* The mean number n of informed neighbours, of a spreader who has k[x] links to count in layer x.
 * Those lack the link to the cavity, so k_x here is the paper's k_x - 1. */
static double mean_n(const double k[2], const double f_SR[2])
{
    /* (A.4), (A.5): g^x is the chance that the informer is in layer x. */
    const double mean_informed = k[0] * f_SR[0] + k[1] * f_SR[1];
    double n = 1;
    for (int x = 0, y = 1; x < 2 && mean_informed > 0; x++, y--) {
        const double g_x = k[x] * f_SR[x] / mean_informed;
        /* (A.3): n = 1 + Σ_x g^x [(k_x - 1) f_x^SR + k_y f_y^SR] */
        n += g_x * ((k[x] - 1) * f_SR[x] + k[y] * f_SR[y]);
    }
    return n;
}

/* (15): p^I(k) = (1 - ε) b(k) ζ_A^k_A ζ_B^k_B, and (14) with one link fewer. */
static double ignorant(double epsilon, double b, const double k[2], const double zeta[2])
{
    return (1 - epsilon) * b * pow(zeta[0], k[0]) * pow(zeta[1], k[1]);
}

/* The right-hand side of (18). It also leaves the shares of the users in the run. */
static int find_rates(sunrealtype t, N_Vector state, N_Vector rates, void *context)
{
    const equations *self = context;
    const disr_listed_class *classes = self->list.classes;
    const double *mean = self->list.mean;
    const unknowns *now = (const unknowns *)N_VGetArrayPointer(state);
    unknowns *rate = (unknowns *)N_VGetArrayPointer(rates);
    disr_plain_run *run = self->run;
    const double lambda = run->setting.lambda, gamma = run->setting.gamma;
    const double epsilon = run->setting.seed_fraction;

    /* (13): ζ_x = Σ k_x P(k) ζ_x(k)/⟨k_x⟩. Any links that the classes leave over have been
     * lost to a ban, and keep ζ = 1. */
    double zeta[2] = {1, 1};
    for (size_t i = 0; i < self->list.count; i++) {
        for (int x = 0; x < 2; x++) {
            zeta[x] -= classes[i].link_share[x] * (1 - now[i].zeta[x]);
        }
    }

    /* (A.1), (A.2): f_x^SR = 1 - f_x^D - f_x^I = Σ k_x P(k) (b(k) - p^I(k))/⟨k_x⟩. As printed,
     * (A.1) ignores the degrees of the blocked, and (A.2) lacks b(k). */
    double f_SR[2] = {0, 0};
    for (size_t i = 0; i < self->list.count; i++) {
        const double informed = classes[i].b - ignorant(epsilon, classes[i].b, classes[i].k, zeta);
        for (int x = 0; x < 2; x++) {
            f_SR[x] += classes[i].link_share[x] * informed;
        }
    }

    run->t = t;
    run->reached = run->spreaders = run->open_links = 0;
    for (size_t i = 0; i < self->list.count; i++) {
        const double *k = classes[i].k, P = classes[i].P, b = classes[i].b;
        for (int x = 0; x < 2; x++) {
            /* The cavity: the link that is followed is left out. With k_x = 0 there is none. */
            double k_left[2] = {k[0], k[1]};
            k_left[x] = fmax(0, k[x] - 1);
            /* (10): η^D = p^D(k) */
            const double eta_D = 1 - b;
            /* (14): η^I = (1 - ε) b(k) ζ_x^(k_x - 1) ζ_y^k_y */
            const double eta_I = ignorant(epsilon, b, k_left, zeta);
            /* (9): ζ_x(k) = η^I + η^S + η^R + η^D */
            const double eta_S = now[i].zeta[x] - eta_I - now[i].eta_R[x] - eta_D;
            /* (11), (19): dζ_x(k)/dt = -λ η^S */
            rate[i].zeta[x] = -lambda * eta_S;
            /* (12), (20), with γ for the misprinted λ: dη^R/dt = (1 - λ) η^S [1 - (1 - γ)^n] */
            rate[i].eta_R[x] = (1 - lambda) * eta_S * (1 - pow(1 - gamma, mean_n(k_left, f_SR)));
            /* Σ_x ⟨k_x⟩ η^S_x, which ends the run once it is negligible */
            run->open_links += mean[x] * classes[i].link_share[x] * eta_S;
        }
        /* (16), (17): the users reached are q - I(t) = Σ P(k) (b(k) - p^I(k)) */
        const double reached = b - ignorant(epsilon, b, k, zeta);
        run->reached += P * reached;
        /* Not in the paper: a class's spreaders stop likewise, with no link left out of n. */
        run->spreaders += P * (reached - now[i].R);
        rate[i].R = (reached - now[i].R) * (1 - pow(1 - gamma, mean_n(k, f_SR)));
    }
    run->work += WORK_PER_CLASS * (double)self->list.count;
    return 0;
}

static disr_status integrate(equations *self, void *cvode, N_Vector state, N_Vector rates,
                             disr_error *error)
{
    disr_plain_run *run = self->run;
    find_rates(0, state, rates, self);
    for (sunrealtype t = 0; !disr_plain_is_over(run); find_rates(t, state, rates, self)) {
        DISR_TRY(disr_plain_charge(run, WORK_PER_STEP, error));
        DISR_TRY(disr_cvode_step(cvode, state, &t, error));
    }
    return DISR_OK;
}

disr_status disr_ebcm_plain(const disr_solver *solver, disr_plain_run *run, disr_error *error)
{
    equations self = {.run = run};
    DISR_TRY(disr_list_classes(&solver->blocking, &self.list, error));
    disr_sundials parts;
    void *cvode = NULL;
    if (disr_sundials_init(&parts, self.list.count * (sizeof(unknowns) / sizeof(double)))) {
        /* At the start nothing has been passed on: ζ = 1, where the paper has p^D, and η^R = 0. */
        for (size_t i = 0; i < self.list.count; i++) {
            ((unknowns *)N_VGetArrayPointer(parts.state))[i] = (unknowns){.zeta = {1, 1}};
        }
        cvode = disr_cvode_new(&parts, CV_ADAMS, find_rates, &self);
    }
    N_Vector rates = cvode != NULL ? N_VClone(parts.state) : NULL;
    const bool fails =
        rates == NULL ||
        CVodeSStolerances(cvode, 0, STEP_SHARE * disr_plain_negligible(&run->setting)) ||
        (isfinite(run->until) && CVodeSetStopTime(cvode, run->until));
    const disr_status status =
        fails ? DISR_NO_MEMORY(error) : integrate(&self, cvode, parts.state, rates, error);
    N_VDestroy(rates);
    CVodeFree(&cvode);
    disr_sundials_release(&parts);
    free(self.list.classes);
    return status;
}
