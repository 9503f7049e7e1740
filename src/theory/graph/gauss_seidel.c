#include "theory/graph/gauss_seidel.h"

#include "base/subnormals.h"
#include "theory/graph/sustained.h"

#include <math.h>

static const double NEAR_ONE = 0.9;

static int is_significant(const disr_percolation *self, double change, double size)
{
    return !(change <= self->activation * (size + self->floor));
}

static double find_sigma(const disr_percolation *self, size_t member)
{
    const double *incoming = self->incoming;
    const size_t end = self->clusters->outer.start[member + 1];
    size_t i = self->clusters->outer.start[member];
    double sigma[4] = {self->seeded[member], 0, 0, 0}; /* so that the steps need not wait in line */
    for (; i + 4 <= end; i += 4) {
        for (size_t lane = 0; lane < 4; lane++) {
            sigma[lane] = disr_either(sigma[lane], incoming[i + lane]);
        }
    }
    for (; i < end; i++) {
        sigma[0] = disr_either(sigma[0], incoming[i]);
    }
    return disr_either(disr_either(sigma[0], sigma[1]), disr_either(sigma[2], sigma[3]));
}

/* The least chance that a member passes on. Near 1, the whole chance hides how that changes. */
static double without_likeliest(const disr_percolation *self, size_t member, double chance)
{
    const uint32_t *start = self->clusters->outer.start + member;
    double likeliest = 0;
    for (size_t i = start[0]; i < start[1] && chance > NEAR_ONE; i++) {
        likeliest = self->incoming[i] > likeliest ? self->incoming[i] : likeliest;
    }
    return likeliest > NEAR_ONE ? disr_without(chance, likeliest) : chance;
}

static void send_outside(disr_percolation *self, size_t member, double chance)
{
    self->chance[member] = chance;
    const double least = without_likeliest(self, member, chance);
    if (!is_significant(self,
                        fabs(chance - self->last_sent[member]) +
                            fabs(least - self->last_least_sent[member]),
                        2 * chance)) {
        return;
    }
    self->last_least_sent[member] = least;
    self->last_sent[member] = chance;
    const uint32_t *reverse = self->clusters->outer.reverse, *receiver = self->clusters->receiver;
    const double *tau = self->outer_tau, unblocked = self->unblocked[member];
    double *incoming = self->incoming;
    uint8_t *is_active = self->is_active;
    for (size_t i = self->clusters->outer.start[member],
                end = self->clusters->outer.start[member + 1];
         i < end; i++) {
        incoming[reverse[i]] = tau[i] * unblocked * disr_without(chance, incoming[i]);
#pragma omp atomic write
        is_active[receiver[i]] = 1;
    }
}

/* Returns the half-links that it has visited. */
static size_t visit(disr_percolation *self, size_t index)
{
    const disr_clusters *clusters = self->clusters;
    const size_t first = clusters->start[index], end = clusters->start[index + 1];
    self->is_active[index] = 0;
    if (end == first + 1) {
        send_outside(self, first, find_sigma(self, first));
    } else {
        double sigma[DISR_MAX_CLUSTER], inside[DISR_MAX_CLUSTER], seeded = 0;
        for (size_t member = first; member < end; member++) {
            sigma[member - first] = find_sigma(self, member);
            seeded = disr_either(seeded, self->unblocked[member] * sigma[member - first]);
        }
        const disr_cluster cluster = disr_cluster_at(self, index, self->task->is_transposed);
        const double change = sqrt(seeded * self->kernels->sweep(&cluster, sigma, inside));
        const double dual_change =
            disr_add_finite_paths(&cluster, self->dual_tau[self->task->is_transposed], sigma,
                                  self->dual_incoming + cluster.start[0], inside);
        self->is_active[index] = (uint8_t)is_significant(self, change + dual_change, seeded);
        self->unseen[first] = self->is_active[index] * (change + dual_change);
        for (size_t member = first; member < end; member++) {
            send_outside(self, member, disr_either(sigma[member - first], inside[member - first]));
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
            links += self->is_active[index] ? visit(self, index) : 0;
        }
    } else {
#pragma omp parallel num_threads(threads) reduction(+ : links)
        {
            const unsigned host = disr_subnormals_off();
            for (size_t from = first, to = 0; from < end; from = to) {
                to = end_of_colour(self->clusters, from, end);
#pragma omp for schedule(dynamic, 1 + (to - from) / (16 * (size_t)threads))
                for (size_t index = from; index < to; index++) {
                    links += self->is_active[index] ? visit(self, index) : 0;
                }
            }
            disr_subnormals_restore(host);
        }
    }
    return links;
}
