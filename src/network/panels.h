/* A short table that stands for a long one in sums of functions that are smooth in ln k.
 *
 * ln k is cut into panels. Where one holds many degrees, Chebyshev points take their place, and
 * each degree hands its weight to them by Lagrange's polynomials. Weights may turn negative. */
#ifndef DISR_NETWORK_PANELS_H
#define DISR_NETWORK_PANELS_H

#include "network/layer.h"

enum {
    DISR_PANEL_POINTS = 16
};

/* Panels of this width over |δ| give b to 1e-11 or better. */
#define DISR_PANEL_WIDTH 1.25

typedef struct {
    const disr_layer *fine;
    disr_layer *coarse;
    struct {
        uint32_t first, count;
    } * nodes; /* of each fine degree */
    double barycentric[DISR_PANEL_POINTS];
} disr_panels;

/* `fine` is borrowed. The caller releases the panels whatever the outcome. */
disr_status disr_panels_init(disr_panels *self, const disr_layer *fine, double width,
                             disr_error *error);
void disr_panels_release(disr_panels *self);

/* What fine degree `index` hands to each of its nodes. */
void disr_panels_shares(const disr_panels *self, size_t index, double shares[DISR_PANEL_POINTS]);

/* Adds weights of the fine degrees to those of the nodes. */
void disr_panels_fold(const disr_panels *self, const double *fine, double *coarse);

#endif
