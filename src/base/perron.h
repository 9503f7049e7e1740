/* The leading eigenvalue of a large matrix without negative entries, by Stewart's Krylov–Schur
 * method. ARPACK would serve, but it is not re-entrant. */
#ifndef DISR_BASE_PERRON_H
#define DISR_BASE_PERRON_H

#include <disr/status.h>

#include <stddef.h>

/* to = matrix × from */
typedef disr_status (*disr_operator)(void *context, const double *from, double *to,
                                     disr_error *error);

/* A workspace for a series of similar matrices, each of which starts from the last one's vector. */
typedef struct disr_perron disr_perron;

/* The order is at least 1. */
disr_status disr_perron_new(size_t order, disr_operator multiply, void *context, disr_perron **self,
                            disr_error *error);

void disr_perron_free(disr_perron *self);

/* `change` is roughly the relative change in the matrix since the last start. */
void disr_perron_start(disr_perron *self, double change);

/* Takes one product. *root is NaN until it is known to `precision`, or to `slack` times its
 * distance from 1 if that is more; above 1, both are relative. */
disr_status disr_perron_step(disr_perron *self, double precision, double slack, double *root,
                             disr_error *error);

#endif
