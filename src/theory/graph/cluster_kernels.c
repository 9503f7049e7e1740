#include "theory/graph/cluster_kernels.h"

#include "kernels/reals.h"

enum {
    MAX_BLOCKS = DISR_MAX_CLUSTER / WIDTH
};

/* Keeps 1 - σ, which is divided by, away from 0. */
static const double LEAST_ONE_MINUS_SIGMA = 1e-12;

INLINE reals either(reals first, reals second)
{
    return second + first * (1 - second);
}

static void fill_cluster(const disr_cluster *cluster, const double *incoming)
{
    const size_t links = cluster->start[cluster->users] - cluster->start[0];
    reals *lanes = cluster->lanes;
    for (size_t first = 0; first < cluster->users; first += WIDTH, lanes += links) {
        for (size_t i = 0; i < links; i++) {
            lanes[i] = everywhere(incoming[i]);
        }
    }
}

/* What a user is like in the lanes before its own, and in those after. */
typedef struct {
    real sigma;
    real unblocked[2];
    real weight_after; /* 1/(1 - s) */
    real sustained[2]; /* as a chance for one whom the outside has not informed */
} member;

/* `weight` is the chance that each lane's user is the first, and `none` that no seed in that lane
 * starts what sustains itself. Returns how many lanes are likely enough to matter. */
INLINE size_t weigh_lanes(const disr_cluster *cluster, const double *sigma, member *members,
                          reals *weight, reals *none)
{
    double unseeded_before = 1, none_after = 1;
    size_t likely = 0;
    weight[(cluster->users - 1) / WIDTH] = none[(cluster->users - 1) / WIDTH] = ZEROS;
    for (size_t m = 0; m < cluster->users; m++) {
        const double b = cluster->unblocked[m];
        const double one_minus_sigma =
            1 - sigma[m] > LEAST_ONE_MINUS_SIGMA ? 1 - sigma[m] : LEAST_ONE_MINUS_SIGMA;
        const double unseeded = 1 - b + b * one_minus_sigma;
        const double if_unseeded = 1 / unseeded,
                     sustained = cluster->sustained[m] / one_minus_sigma;
        members[m] = (member){(real)sigma[m],
                              {(real)b, (real)(b * one_minus_sigma * if_unseeded)},
                              (real)if_unseeded,
                              {(real)sustained, (real)(sustained * unseeded)}};
        weight[m / WIDTH][m % WIDTH] = (real)(b * sigma[m] * unseeded_before);
        likely = sigma[m] > 0 && unseeded_before > cluster->negligible ? m + 1 : likely;
        unseeded_before *= unseeded;
    }
    for (size_t m = cluster->users; m-- > 0;) {
        none[m / WIDTH][m % WIDTH] = (real)((1 - cluster->starting[m]) * none_after);
        none_after *= 1 - cluster->unblocked[m] * sigma[m] * cluster->starting[m];
    }
    return likely;
}

/* Sends one user's messages in a block of lanes. Returns its chance to be informed along an inner
 * link. */
INLINE reals send_inside(const disr_cluster *cluster, size_t user, reals unblocked, reals sigma,
                         reals *lanes, reals *change)
{
    const size_t first = cluster->start[user], count = cluster->start[user + 1] - first;
    const size_t offset = cluster->start[0];
    const reals *incoming = lanes + (first - offset);
    reals before[DISR_MAX_CLUSTER], total = ZEROS, after = sigma;
    for (size_t i = 0; i < count; i++) {
        before[i] = total;
        total = either(total, incoming[i]);
    }
    for (size_t i = count; i-- > 0;) {
        reals *held = lanes + (cluster->reverse[first + i] - offset);
        const reals message = (real)cluster->tau[first + i] * unblocked * either(before[i], after);
        const reals difference = message - *held;
        *change += difference * difference;
        *held = message;
        after = either(after, incoming[i]);
    }
    return total;
}

static double sweep_cluster(const disr_cluster *shared, const double *sigma, double *inside)
{
    const disr_cluster cluster = *shared; /* which no store can alias */
    const size_t links = cluster.start[cluster.users] - cluster.start[0];
    member members[DISR_MAX_CLUSTER];
    reals weight[MAX_BLOCKS], none[MAX_BLOCKS], sum[DISR_MAX_CLUSTER], change = ZEROS;
    reals lane_user = __builtin_convertvector(lane_numbers(), reals);
    const size_t likely = weigh_lanes(&cluster, sigma, members, weight, none);
    for (size_t user = 0; user < cluster.users; user++) {
        sum[user] = ZEROS;
    }
    for (size_t block = 0; block * WIDTH < likely; block++, lane_user += (real)WIDTH) {
        reals *lanes = (reals *)cluster.lanes + block * links, squares = ZEROS;
        for (size_t user = 0; user < cluster.users; user++) {
            const member *own = &members[user];
            const marks is_before = lane_user<(real)user, is_after = lane_user>(real) user;
            const reals ones = everywhere(1);
            const reals unblocked = choose(is_before, own->unblocked[0] - ZEROS,
                                           choose(is_after, own->unblocked[1] - ZEROS, ones));
            const reals seeded =
                choose(is_before, own->sigma - ZEROS, choose(is_after, ZEROS, ones));
            const reals reached = send_inside(&cluster, user, unblocked, seeded, lanes, &squares);
            const reals sustained =
                choose(is_before, own->sustained[0] - ZEROS, own->sustained[1] - ZEROS);
            const reals share =
                choose(is_before, ones, choose(is_after, own->weight_after - ZEROS, ZEROS));
            sum[user] += weight[block] * share * larger(reached - none[block] * sustained, ZEROS);
        }
        change += weight[block] * squares;
    }
    for (size_t user = 0; user < cluster.users; user++) {
        const double chance = sum_of_lanes(sum[user]);
        inside[user] = chance < 1 ? chance : 1;
    }
    return sum_of_lanes(change) / (double)links;
}

const disr_cluster_kernels DISR_VARIANT(disr_cluster) = {WIDTH, sizeof(reals), fill_cluster,
                                                         sweep_cluster};
