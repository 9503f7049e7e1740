#include "network/segments.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

static double angle_of(size_t point)
{
    return M_PI * ((double)point + 0.5) / DISR_SEGMENT_POINTS;
}

/* Returns the number of nodes. */
static size_t assign_nodes(disr_segments *self, double width)
{
    const disr_layer *fine = self->fine;
    uint32_t nodes = 0;
    for (size_t first = 0; first < fine->count;) {
        const size_t reach = disr_layer_rank(fine, fine->degree[first] * exp(width));
        const size_t end = reach > first + DISR_SEGMENT_POINTS ? reach : first + 1;
        const uint32_t count = end > first + 1 ? DISR_SEGMENT_POINTS : 1;
        for (; first < end; first++) {
            self->nodes[first].first = nodes;
            self->nodes[first].count = count;
        }
        nodes += count;
    }
    return nodes;
}

static void place_nodes(const disr_segments *self)
{
    const disr_layer *fine = self->fine;
    for (size_t first = 0, end = 1; first < fine->count; first = end++) {
        while (end < fine->count && self->nodes[end].first == self->nodes[first].first) {
            end++;
        }
        double *degree = self->coarse->degree + self->nodes[first].first;
        double *log_degree = self->coarse->log_degree + self->nodes[first].first;
        *degree = fine->degree[first];
        *log_degree = fine->log_degree[first];
        for (size_t i = 0; i < DISR_SEGMENT_POINTS && end > first + 1; i++) {
            const double span = fine->log_degree[end - 1] - fine->log_degree[first];
            log_degree[i] = fine->log_degree[first] + span * (1 - cos(angle_of(i))) / 2;
            degree[i] = exp(log_degree[i]);
        }
    }
}

disr_status disr_segments_init(disr_segments *self, const disr_layer *fine, double width,
                               disr_error *error)
{
    *self = (disr_segments){.fine = fine, .nodes = disr_allocate(fine->count, sizeof *self->nodes)};
    DISR_CHECK_MEMORY(self->nodes, error);
    for (size_t i = 0; i < DISR_SEGMENT_POINTS; i++) {
        self->barycentric[i] = i % 2 ? -sin(angle_of(i)) : sin(angle_of(i));
    }
    DISR_TRY(disr_layer_new(assign_nodes(self, width), &self->coarse, error));
    place_nodes(self);
    disr_segments_fold(self, 1, fine->probability, self->coarse->probability);
    return DISR_OK;
}

void disr_segments_release(disr_segments *self)
{
    free(self->nodes);
    disr_layer_free(self->coarse);
}

void disr_segments_shares(const disr_segments *self, size_t index,
                          double shares[DISR_SEGMENT_POINTS])
{
    shares[0] = 1;
    if (self->nodes[index].count == 1) {
        return;
    }
    const double *node = self->coarse->log_degree + self->nodes[index].first;
    const double log_degree = self->fine->log_degree[index];
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < DISR_SEGMENT_POINTS; i++) {
        /* A degree that falls on a node outweighs all the others. */
        shares[i] = self->barycentric[i] / (log_degree - node[i] + 1e-100);
        sum += shares[i];
    }
    for (size_t i = 0; i < DISR_SEGMENT_POINTS; i++) {
        shares[i] *= 1 / sum;
    }
}

void disr_segments_fold(const disr_segments *self, size_t tables, const double *fine,
                        double *coarse)
{
    for (size_t index = 0; index < self->fine->count; index++) {
        double shares[DISR_SEGMENT_POINTS];
        disr_segments_shares(self, index, shares);
        for (size_t table = 0; table < tables; table++) {
            const double weight = fine[table * self->fine->count + index];
            double *nodes = coarse + table * self->coarse->count + self->nodes[index].first;
            for (size_t i = 0; i < self->nodes[index].count; i++) {
                nodes[i] += weight * shares[i];
            }
        }
    }
}
