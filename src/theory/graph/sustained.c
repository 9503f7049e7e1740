#include "theory/graph/sustained.h"

#include "theory/graph/convergence.h"

#include <math.h>
#include <string.h>

static const double TOLERANCE_SHARE = 0.1;

/* Keeps the chance that is conditioned on away from 0. */
static const double LEAST_FAILURE = 1e-12;

/* Returns the largest change of a message. `reached` receives each user's chance to be informed
 * along an inner link. `incoming` starts at the cluster's first link, and `seeded` may be NULL. */
static double sweep(const disr_cluster *cluster, const double *tau, const double *seeded,
                    double *incoming, double *reached)
{
    const size_t offset = cluster->start[0];
    double change = 0, before[DISR_MAX_CLUSTER];
    for (size_t user = 0; user < cluster->users; user++) {
        const size_t first = cluster->start[user], count = cluster->start[user + 1] - first;
        double total = 0, after = seeded != NULL ? seeded[user] : 0;
        for (size_t i = 0; i < count; i++) {
            before[i] = total;
            total = disr_either(total, incoming[first - offset + i]);
        }
        for (size_t i = count; i-- > 0;) {
            double *held = &incoming[cluster->reverse[first + i] - offset];
            const double message =
                tau[first + i] * cluster->unblocked[user] * disr_either(before[i], after);
            change = fabs(message - *held) > change ? fabs(message - *held) : change;
            *held = message;
            after = disr_either(after, incoming[first - offset + i]);
        }
        reached[user] = total;
    }
    return change;
}

/* Leaves the messages at the start of the scratch space, and returns the sweeps. */
static size_t iterate_downwards(const disr_cluster *cluster, double tolerance, double most_sweeps,
                                double *sustained, double *scratch)
{
    const size_t offset = cluster->start[0], links = cluster->start[cluster->users] - offset;
    disr_convergence convergence = {.tolerance = tolerance,
                                    .count = links,
                                    .values = scratch,
                                    .previous = scratch + links,
                                    .longest_path = cluster->users,
                                    .is_cautious = 1};
    for (size_t i = 0; i < links; i++) {
        scratch[i] = cluster->tau[cluster->reverse[offset + i]];
    }
    size_t sweeps = 0;
    for (int has_converged = 0; !has_converged && (double)sweeps <= most_sweeps; sweeps++) {
        const double change = sweep(cluster, cluster->tau, NULL, scratch, sustained);
        has_converged = disr_has_converged(&convergence, change, TOLERANCE_SHARE * tolerance);
    }
    return sweeps;
}

/* A message e of the transpose is the chance that its link starts what sustains itself. Given that
 * it does not, τ b becomes (τ b - e)/(1 - e). */
static void find_dual(const disr_cluster *transpose, const double *incoming, double *dual)
{
    for (size_t user = 0; user < transpose->users; user++) {
        const double b = transpose->unblocked[user];
        for (size_t i = transpose->start[user]; i < transpose->start[user + 1]; i++) {
            const double e = incoming[transpose->reverse[i] - transpose->start[0]];
            const double fails = b * transpose->tau[i] - e;
            dual[transpose->reverse[i]] = fails > 0 ? fails / (b * (1 - e)) : 0;
        }
    }
}

static double largest_of(size_t count, const double *values)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        largest = values[i] > largest ? values[i] : largest;
    }
    return largest;
}

size_t disr_find_sustained(const disr_cluster cluster[2], double tolerance, double most_sweeps,
                           const disr_sustained *found, double *scratch)
{
    const size_t users = cluster->users;
    size_t sweeps = 0;
    int vanishes = 0;
    for (int way = 0; way < 2; way++) {
        sweeps += iterate_downwards(&cluster[way], tolerance, most_sweeps, found->sustained[way],
                                    scratch);
        find_dual(&cluster[way], scratch, found->dual[!way]);
        vanishes |= largest_of(users, found->sustained[way]) <= TOLERANCE_SHARE * tolerance;
    }
    /* Transposing keeps the eigenvalue, so L and p vanish together. */
    for (int way = 0; way < 2 && vanishes; way++) {
        memset(found->sustained[way], 0, users * sizeof(double));
    }
    return sweeps;
}

/* The lanes take none × L off, although a finite path from a seed may reach the user anyway. That
 * chance is none × D, where D is the dual process's, and L times it is owed back. For the share p
 * of L that the user could start itself, it is left out: there it offsets what short loops add. */
double disr_add_finite_paths(const disr_cluster *cluster, const double *dual, const double *sigma,
                             double *incoming, double *inside)
{
    double none = 1, most = 0, fails[DISR_MAX_CLUSTER], seeded[DISR_MAX_CLUSTER];
    for (size_t user = 0; user < cluster->users; user++) {
        const double p = cluster->starting[user];
        fails[user] = fmax(LEAST_FAILURE, 1 - cluster->unblocked[user] * sigma[user] * p);
        seeded[user] = sigma[user] * (1 - p) / fails[user];
        none *= fails[user];
        most = fmax(most, cluster->sustained[user] - p);
    }
    if (none * most <= cluster->negligible) {
        return 0;
    }
    double reached[DISR_MAX_CLUSTER];
    const double change = sweep(cluster, dual, seeded, incoming, reached);
    for (size_t user = 0; user < cluster->users; user++) {
        const double owed = fmax(0, cluster->sustained[user] - cluster->starting[user]);
        inside[user] = fmin(1, inside[user] + owed * none / fails[user] * reached[user]);
    }
    return none * most * change;
}
