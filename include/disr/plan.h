/* The inverse question: how many users must be blocked? */
#ifndef DISR_PLAN_H
#define DISR_PLAN_H

#include <disr/distribution.h>
#include <disr/model.h>
#include <disr/status.h>

#include <stddef.h>

typedef struct {
    size_t size;
    double rho;         /* the least that meets the target, to the theory's default tolerance */
    double r_inf;       /* at that ρ */
    double relapse_rho; /* a larger ρ that misses the target again; NaN if the scan found none */
} disr_plan;

#define DISR_PLAN_INIT                                                                             \
    {                                                                                              \
        sizeof(disr_plan), 0, 0, 0                                                                 \
    }

/* Fills in `plan`, which starts as DISR_PLAN_INIT, with the least blocking that keeps R(∞) at or
 * below `target`; the model's own ρ is ignored. ρ is 0 if no blocking is needed, and 1 if seeds
 * put the target out of reach until everyone is blocked. It is NaN if no ban from one layer meets
 * the target, and R(∞) is then that with everyone banned. Safe to call from several threads.
 * DISR_ERROR_INPUT: the target is not from 0 to 1, or the model lists blocked users. Other errors
 * as for disr_solver_curve. */
DISR_API disr_status disr_plan_blocking(const disr_distribution *distribution,
                                        const disr_model *model, double beta, double target,
                                        disr_plan *plan, disr_error *error);

#endif
