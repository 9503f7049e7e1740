/* The clustering coefficient: three times the triangles, over the paths of two links. */
#include "base/error.h"
#include "base/memory.h"
#include "network/graph.h"

#include <math.h>
#include <stdlib.h>

/* Work is counted in neighbours visited, and reaching a list costs as much as fifty. The bound is
 * about a fifth of a second. */
static const double WORK_PER_PAIR = 50;
static const double MAX_WORK = 1e8;

/* Each user's neighbours of a higher number, in rising order. */
typedef struct {
    size_t *start;
    uint32_t *higher;
    uint32_t *degree;
} lists;

static void fill(lists *self, const disr_graph *graph)
{
    size_t count = 0;
    for (disr_pair_walk pair = {.graph = graph}; disr_next_pair(&pair);) {
        self->start[pair.low + 1]++;
        self->higher[count++] = pair.high;
    }
    for (size_t i = 0; i < count; i++) {
        self->degree[self->higher[i]]++;
    }
    for (size_t user = 0; user < graph->summary.users; user++) {
        self->degree[user] += (uint32_t)self->start[user + 1];
        self->start[user + 1] += self->start[user];
    }
}

/* The triangles whose two lowest users are the pair at `index`. */
static size_t count_triangles(const lists *self, size_t low, size_t index)
{
    const size_t middle = self->higher[index];
    size_t count = 0;
    for (size_t i = index + 1, j = self->start[middle];
         i < self->start[low + 1] && j < self->start[middle + 1];) {
        const uint32_t left = self->higher[i], right = self->higher[j];
        count += left == right;
        i += left <= right;
        j += right <= left;
    }
    return count;
}

static double measure(const lists *self, size_t users, int *is_estimate)
{
    double paths = 0;
    double work = 0;
    for (size_t user = 0; user < users; user++) {
        const double degree = self->degree[user];
        const double higher = (double)(self->start[user + 1] - self->start[user]);
        paths += degree * (degree - 1) / 2;
        work += higher * (WORK_PER_PAIR + degree - higher / 2);
    }
    /* Steps of the golden ratio spread the sample evenly, and fall in with no period. */
    const double share = fmin(1, MAX_WORK / fmax(1, work));
    const uint64_t cut = share < 1 ? (uint64_t)ldexp(share, 64) : UINT64_MAX;
    double triangles = 0;
    for (size_t user = 0; user < users; user++) {
        for (size_t i = self->start[user]; i < self->start[user + 1]; i++) {
            if (i * UINT64_C(0x9e3779b97f4a7c15) <= cut) {
                triangles += (double)count_triangles(self, user, i);
            }
        }
    }
    if (is_estimate != NULL) {
        *is_estimate = share < 1;
    }
    return fmin(1, 3 * triangles / share / fmax(1, paths));
}

disr_status disr_graph_clustering(const disr_graph *graph, double *clustering, int *is_estimate,
                                  disr_error *error)
{
    const disr_graph_summary *summary = &graph->summary;
    lists self = {disr_allocate(summary->users + 1, sizeof *self.start),
                  disr_allocate(summary->links[0] + summary->links[1], sizeof *self.higher),
                  disr_allocate(summary->users, sizeof *self.degree)};
    const int has_room = self.start != NULL && self.higher != NULL && self.degree != NULL;
    if (has_room) {
        fill(&self, graph);
        *clustering = measure(&self, summary->users, is_estimate);
    }
    free(self.start);
    free(self.higher);
    free(self.degree);
    return has_room ? DISR_OK : DISR_NO_MEMORY(error);
}
