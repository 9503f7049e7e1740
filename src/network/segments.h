/* A short table that stands for a long one in sums of functions that are smooth in ln k.
 *
 * ln k is cut into segments. Where one holds many degrees, Chebyshev points take their place, and
 * each degree hands its weight to them by Lagrange's polynomials. Weights may turn negative. */
#ifndef DISR_NETWORK_SEGMENTS_H
#define DISR_NETWORK_SEGMENTS_H

#include "network/layer.h"

enum {
    DISR_SEGMENT_POINTS = 16
};

/* Segments of this width over |δ| give b to 1e-11 or better. */
#define DISR_SEGMENT_WIDTH 1.25

typedef struct {
    const disr_layer *fine;
    disr_layer *coarse;
    struct {
        uint32_t first, count;
    } * nodes; /* of each fine degree */
    double barycentric[DISR_SEGMENT_POINTS];
} disr_segments;

/* `fine` is borrowed. The caller releases the segments whatever the outcome. */
disr_status disr_segments_init(disr_segments *self, const disr_layer *fine, double width,
                               disr_error *error);
void disr_segments_release(disr_segments *self);

/* What fine degree `index` hands to each of its nodes. */
void disr_segments_shares(const disr_segments *self, size_t index,
                          double shares[DISR_SEGMENT_POINTS]);

/* Adds weights of the fine degrees to those of the nodes, for tables that follow each other. */
void disr_segments_fold(const disr_segments *self, size_t tables, const double *fine,
                        double *coarse);

#endif
