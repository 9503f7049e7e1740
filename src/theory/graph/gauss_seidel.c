#include "theory/graph/gauss_seidel.h"

#include "base/subnormals.h"
#include "theory/graph/sustained.h"

#include <math.h>

static const double NEAR_ONE = 0.9;

static int is_news(const disr_percolation *self, double change, double size)
{
    return !(change <= self->waking * (size + self->floor));
}

static double told_from_outside(const disr_percolation *self, size_t member)
{
    const double *arriving = self->arriving;
    const size_t end = self->clusters->outer.start[member + 1];
    size_t i = self->clusters->outer.start[member];
    double told[4] = {self->seeded[member], 0, 0, 0}; /* so that the steps need not wait in line */
    for (; i + 4 <= end; i += 4) {
        for (size_t lane = 0; lane < 4; lane++) {
            told[lane] = disr_either(told[lane], arriving[i + lane]);
        }
    }
    for (; i < end; i++) {
        told[0] = disr_either(told[0], arriving[i]);
    }
    return disr_either(disr_either(told[0], told[1]), disr_either(told[2], told[3]));
}

/* The least chance that a member passes on. Near 1, the whole chance hides how that changes. */
static double without_likeliest(const disr_percolation *self, size_t member, double chance)
{
    const uint32_t *start = self->clusters->outer.start + member;
    double likeliest = 0;
    for (size_t i = start[0]; i < start[1] && chance > NEAR_ONE; i++) {
        likeliest = self->arriving[i] > likeliest ? self->arriving[i] : likeliest;
    }
    return likeliest > NEAR_ONE ? disr_without(chance, likeliest) : chance;
}

static void tell_outside(disr_percolation *self, size_t member, double chance)
{
    self->chance[member] = chance;
    const double least = without_likeliest(self, member, chance);
    if (!is_news(self, fabs(chance - self->told[member]) + fabs(least - self->least_told[member]),
                 2 * chance)) {
        return;
    }
    self->least_told[member] = least;
    self->told[member] = chance;
    const uint32_t *reverse = self->clusters->outer.reverse, *receiver = self->clusters->receiver;
    const double *passing = self->outer_passing, unblocked = self->unblocked[member];
    double *arriving = self->arriving;
    uint8_t *is_awake = self->is_awake;
    for (size_t i = self->clusters->outer.start[member],
                end = self->clusters->outer.start[member + 1];
         i < end; i++) {
        arriving[reverse[i]] = passing[i] * unblocked * disr_without(chance, arriving[i]);
#pragma omp atomic write
        is_awake[receiver[i]] = 1;
    }
}

/* Returns the half-links that it has visited. */
static size_t visit(disr_percolation *self, size_t index)
{
    const disr_clusters *clusters = self->clusters;
    const size_t first = clusters->start[index], end = clusters->start[index + 1];
    self->is_awake[index] = 0;
    if (end == first + 1) {
        tell_outside(self, first, told_from_outside(self, first));
    } else {
        double told[DISR_MAX_CLUSTER], inside[DISR_MAX_CLUSTER], seeded = 0;
        for (size_t member = first; member < end; member++) {
            told[member - first] = told_from_outside(self, member);
            seeded = disr_either(seeded, self->unblocked[member] * told[member - first]);
        }
        const disr_cluster cluster = disr_cluster_at(self, index, self->task->is_transposed);
        const double change = sqrt(seeded * self->kernels->sweep(&cluster, told, inside));
        const double dual_change =
            disr_add_finite_paths(&cluster, self->dual_passing[self->task->is_transposed], told,
                                  self->dual_arriving + cluster.start[0], inside);
        self->is_awake[index] = (uint8_t)is_news(self, change + dual_change, seeded);
        self->unseen[first] = self->is_awake[index] * (change + dual_change);
        for (size_t member = first; member < end; member++) {
            tell_outside(self, member, disr_either(told[member - first], inside[member - first]));
        }
    }
    return clusters->outer.start[end] - clusters->outer.start[first] +
           disr_lane_blocks(self, end - first) *
               (clusters->inner.start[end] - clusters->inner.start[first]);
}

static size_t end_of_colour(const disr_clusters *clusters, size_t index, size_t end)
{
    for (const uint32_t colour = clusters->colour[index]; end - index > 1;) {
        const size_t middle = (index + end) / 2;
        *(clusters->colour[middle] == colour ? &index : &end) = middle;
    }
    return end;
}

/* The order within a colour changes nothing, and so nor do the threads. */
size_t disr_sweep_part(disr_percolation *self, size_t part, int threads)
{
    const size_t first = self->clusters->part_start[part],
                 end = self->clusters->part_start[part + 1];
    size_t links = end - first;
    if (threads == 1) {
        for (size_t index = first; index < end; index++) {
            links += self->is_awake[index] ? visit(self, index) : 0;
        }
    } else {
#pragma omp parallel num_threads(threads) reduction(+ : links)
        {
            const unsigned host = disr_subnormals_off();
            for (size_t from = first, to = 0; from < end; from = to) {
                to = end_of_colour(self->clusters, from, end);
#pragma omp for schedule(dynamic, 1 + (to - from) / (16 * (size_t)threads))
                for (size_t index = from; index < to; index++) {
                    links += self->is_awake[index] ? visit(self, index) : 0;
                }
            }
            disr_subnormals_restore(host);
        }
    }
    return links;
}
