#include "network/nodes.h"

#include "base/dot.h"
#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_POINTS = 2048,   /* more degrees than this are binned, only to place the nodes */
    MIN_GAUSS_NODES = 4, /* integrate k² = root^6 exactly */
    MIN_BINNED_NODES = 7 /* interpolate it exactly, wherever they lie */
};

struct disr_recurrence {
    size_t kept;
    double kept_degree[2];
    size_t points;
    int binned;
    double root[MAX_POINTS];
    size_t length; /* of the diagonal so far */
    int exhausted; /* the weights have no room for another polynomial */
    double diagonal[DISR_MAX_GAUSS_NODES];
    double coupling[DISR_MAX_GAUSS_NODES];
    double *vectors; /* sqrt(weight) times each polynomial, at every point */
    size_t capacity;
};

/* Fills in the points, and `mass` with their weights. */
static void gather_points(disr_recurrence *self, const disr_layer *layer, const double *roots,
                          const double *weight, double *mass)
{
    self->binned = layer->count > MAX_POINTS;
    const double width = self->binned ? roots[layer->count - 1] / (MAX_POINTS - 1) : 0;
    double bin_start = 0;
    for (size_t i = 0; i < layer->count; i++) {
        const double root = roots[i];
        if (weight[i] <= 0) {
            continue;
        }
        if (layer->degree[i] < 2) {
            self->kept_degree[self->kept++] = layer->degree[i];
        } else if (self->points > 0 && root < bin_start + width) {
            const size_t last = self->points - 1;
            mass[last] += weight[i];
            self->root[last] += (root - self->root[last]) * (weight[i] / mass[last]);
        } else {
            bin_start = root;
            mass[self->points] = weight[i];
            self->root[self->points++] = root;
        }
    }
}

disr_status disr_recurrence_new(const disr_layer *layer, const double *roots, const double *weight,
                                disr_recurrence **recurrence, disr_error *error)
{
    disr_recurrence *self = disr_allocate(1, sizeof *self);
    *recurrence = NULL;
    DISR_CHECK_MEMORY(self, error);
    self->vectors = disr_reserve(NULL, &self->capacity, MAX_POINTS, sizeof *self->vectors);
    if (self->vectors == NULL) {
        free(self);
        return DISR_NO_MEMORY(error);
    }
    gather_points(self, layer, roots, weight, self->vectors);
    double total = 0;
    for (size_t i = 0; i < self->points; i++) {
        total += self->vectors[i];
    }
    for (size_t i = 0; i < self->points; i++) {
        self->vectors[i] = sqrt(self->vectors[i] / total);
    }
    self->exhausted = self->points == 0;
    *recurrence = self;
    return DISR_OK;
}

void disr_recurrence_free(disr_recurrence *recurrence)
{
    if (recurrence != NULL) {
        free(recurrence->vectors);
        free(recurrence);
    }
}

/* One step of Lanczos. Without the repeated orthogonalisation, a lone hub gets several nodes. */
static disr_status extend(disr_recurrence *self, disr_error *error)
{
    const size_t n = self->points;
    DISR_TRY(DISR_RESERVE(self->vectors, self->capacity, (self->length + 2) * n, error));
    double *vectors = self->vectors;
    const double *last = vectors + self->length * n;
    double *next = vectors + (self->length + 1) * n;
    for (size_t i = 0; i < n; i++) {
        next[i] = self->root[i] * last[i];
    }
    self->diagonal[self->length] = disr_dot(n, next, last);
    for (int pass = 0; pass < 2; pass++) {
        for (const double *earlier = vectors; earlier < next; earlier += n) {
            const double overlap = disr_dot(n, next, earlier);
            for (size_t i = 0; i < n; i++) {
                next[i] -= overlap * earlier[i];
            }
        }
    }
    const double norm = sqrt(disr_dot(n, next, next));
    self->coupling[self->length++] = norm;
    self->exhausted = self->length == n || self->length == DISR_MAX_GAUSS_NODES || norm < 1e-12;
    for (size_t i = 0; i < n && !self->exhausted; i++) {
        next[i] /= norm;
    }
    return DISR_OK;
}

disr_status disr_nodes_place(disr_recurrence *recurrence, size_t wanted, disr_nodes *nodes,
                             disr_error *error)
{
    const size_t fewest = recurrence->binned ? MIN_BINNED_NODES : MIN_GAUSS_NODES;
    wanted = wanted > fewest ? wanted : fewest;
    while (recurrence->length < wanted && !recurrence->exhausted) {
        DISR_TRY(extend(recurrence, error));
    }
    const size_t count = wanted < recurrence->length ? wanted : recurrence->length;
    nodes->kept = recurrence->kept;
    nodes->count = nodes->kept + count;
    memcpy(nodes->degree, recurrence->kept_degree, sizeof recurrence->kept_degree);
    if (count == 0) {
        return DISR_OK;
    }
    double coupling[DISR_MAX_GAUSS_NODES];
    memcpy(coupling, recurrence->coupling, count * sizeof *coupling);
    memcpy(nodes->root + nodes->kept, recurrence->diagonal, count * sizeof *nodes->root);
    DISR_TRY(disr_gauss_rule(count, nodes->root + nodes->kept, coupling, NULL, error));
    for (size_t i = nodes->kept; i < nodes->count; i++) {
        /* A node that has converged on a degree takes it exactly, and so takes all its weight. */
        const double degree = nodes->root[i] * nodes->root[i] * nodes->root[i];
        const int whole = fabs(degree - round(degree)) < 1e-12 * degree;
        nodes->degree[i] = whole ? round(degree) : degree;
        nodes->root[i] = whole ? cbrt(nodes->degree[i]) : nodes->root[i];
    }
    for (size_t i = nodes->kept; i < nodes->count; i++) {
        double product = 1;
        for (size_t j = nodes->kept; j < nodes->count; j++) {
            product *= j != i ? nodes->root[i] - nodes->root[j] : 1;
        }
        nodes->barycentric[i] = 1 / product;
    }
    return DISR_OK;
}

void disr_nodes_interpolate(const disr_nodes *nodes, double degree, double root, double *shares)
{
    const size_t kept = nodes->kept, count = nodes->count;
    double product = degree >= 2;
    for (size_t i = kept; i < count; i++) {
        product *= root - nodes->root[i];
    }
    for (size_t i = 0; i < (product == 0 ? count : kept); i++) {
        shares[i] = i < kept ? degree == nodes->degree[i] : root == nodes->root[i];
    }
    if (product != 0) {
#pragma omp simd
        for (size_t i = kept; i < count; i++) {
            shares[i] = product * nodes->barycentric[i] / (root - nodes->root[i]);
        }
    }
}
