#include "theory/graph/sustained.h"

#include "theory/graph/settling.h"

#include <math.h>
#include <string.h>

static const double TOLERANCE_SHARE = 0.1;

enum {
    MAX_SWEEPS = 20000 /* with leaps, even a cluster at its threshold needs only hundreds */
};

/* Returns the largest change of a user's chance. `arriving` starts at the cluster's first link. */
static double sweep(const disr_cluster *cluster, double *arriving, double *sustained)
{
    const size_t offset = cluster->start[0];
    double change = 0, before[DISR_MAX_CLUSTER];
    for (size_t user = 0; user < cluster->users; user++) {
        const size_t first = cluster->start[user], count = cluster->start[user + 1] - first;
        double total = 0, after = 0;
        for (size_t i = 0; i < count; i++) {
            before[i] = total;
            total = disr_either(total, arriving[first - offset + i]);
        }
        for (size_t i = count; i-- > 0;) {
            arriving[cluster->reverse[first + i] - offset] = cluster->passing[first + i] *
                                                             cluster->unblocked[user] *
                                                             disr_either(before[i], after);
            after = disr_either(after, arriving[first - offset + i]);
        }
        change = fabs(total - sustained[user]) > change ? fabs(total - sustained[user]) : change;
        sustained[user] = total;
    }
    return change;
}

void disr_find_sustained(const disr_cluster *cluster, double tolerance, double *sustained,
                         double *scratch)
{
    const size_t offset = cluster->start[0], links = cluster->start[cluster->users] - offset;
    disr_settling settling = {
        .tolerance = tolerance, .count = links, .values = scratch, .marked = scratch + links};
    for (size_t i = 0; i < links; i++) {
        scratch[i] = cluster->passing[cluster->reverse[offset + i]];
    }
    memset(sustained, 0, cluster->users * sizeof *sustained);
    for (int i = 0; i < MAX_SWEEPS; i++) {
        const double change = sweep(cluster, scratch, sustained);
        if (disr_has_settled(&settling, change, TOLERANCE_SHARE * tolerance)) {
            return;
        }
    }
}
