/* The equations of plain.c, in unknowns that are small while the rumor is.
 *
 * In place of ζ_x(k) and η^R_x(k), the state has 1 - ζ_A and 1 - ζ_B, and then a section for each
 * layer with s_x(k) = η^S_x(k)/b(k). With e_x(k) = k_x P(k) b(k)/⟨k_x⟩, (11) summed by (13), and
 * the derivative of (9) with (11), (12) and (14) put in, give
 *
 *     d(1 - ζ_x)/dt = λ Σ e_x(k) s_x(k)
 *     ds_x(k)/dt    = -(1 - ε) d(ζ_x^(k_x - 1) ζ_y^k_y)/dt - (λ + l (1 - g^n)) s_x(k)
 *
 * from s = ε. A time course has a third section: the share of a class's unblocked users who are
 * spreaders. Time is measured in units of 1/μ, with μ = λ + γ l, so that γ may be tiny. */
#ifndef DISR_THEORY_EBCM_EQUATIONS_H
#define DISR_THEORY_EBCM_EQUATIONS_H

#include "network/grid.h"
#include "theory/ebcm/kernels.h"
#include "theory/model.h"
#include "theory/onset.h"

enum {
    DISR_USER_SECTION = 2
};

typedef struct {
    const disr_grid *grid;
    size_t length; /* of the state, padded */
    int sections;
    disr_section section[3];
    size_t start[3]; /* of each section in the state */

    disr_setting setting;
    double transmissibility; /* λ/μ: that of a spreader with n = 1 */
    double stifling;         /* (1 - λ)/μ */
    double log_g;

    /* Left by the latest disr_ebcm_rates, with each section's `ignorant` and `decay_rate`. */
    double zeta[2];
    double ignorant[3];  /* Σ weight ignorant: G_x(ζ) for a layer's section */
    double spreading[3]; /* Σ weight state */
} disr_ebcm_equations;

/* The layer whose ζ has the section's `own` exponent. */
static inline int disr_own_layer(int section)
{
    return section % 2;
}

disr_status disr_ebcm_equations_init(disr_ebcm_equations *self, const disr_grid *grid,
                                     int with_users, disr_error *error);

void disr_ebcm_equations_release(disr_ebcm_equations *self);

void disr_ebcm_configure(disr_ebcm_equations *self, const disr_setting *setting);

void disr_ebcm_start_from_seeds(const disr_ebcm_equations *self, double *state);

void disr_ebcm_start_from_onset(const disr_ebcm_equations *self, const disr_onset *onset,
                                double *state);

/* The right-hand side. */
void disr_ebcm_rates(disr_ebcm_equations *self, const double *state, double *rate);

/* Solves (shift + step L) response = source for the spreading sections, where L is their linear
 * decay less their inflow at the latest state, and gives the flux of 1 - ζ that this response
 * makes. Returns 0 if the inflow outweighs the decay, so that the rumor is still growing. Unless it
 * is NULL, a unit flux in layer y gives a further inflow of step × extra_inflow[y]. */
int disr_ebcm_flux_response(const disr_ebcm_equations *self, double shift, double step,
                            const double *source, const double *const extra_inflow[2],
                            double flux[2]);

/* Solves (I - step J) change = residual, where `slope[y]` is the Jacobian's column for 1 - ζ_y.
 * The rest of J is diagonal plus rank two, so the cost is linear in the classes. */
void disr_ebcm_newton(const disr_ebcm_equations *self, double step, const double *const slope[2],
                      const double *residual, double *change);

#endif
