/* Trees are passed through once each way, and each part of the core is swept until it converges. */
#include "theory/graph/percolation.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/subnormals.h"
#include "theory/graph/convergence.h"
#include "theory/graph/gauss_seidel.h"
#include "theory/graph/sustained.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

/* Shares of the tolerance: for the sweeps that are left out, and for activation in a small part. */
static const double TAIL_SHARE = 0.2;
static const double CAUTIOUS_ACTIVATION_SHARE = 0.001;

static const double TIGHTEST_IN_FLOAT = 1e-5;
static const double TYPICAL_SWEEPS = 30;

/* A change below the first that has not halved in so many sweeps may be the rounding of floats,
 * which can circle a cycle for ever. */
static const double NOISE_OF_FLOATS = 1e-4;
static const size_t SWEEPS_OF_NOISE = 50;

/* A visit to a half-link, in one block of lanes, costs about as much as this many ages of the
 * recursion. */
static const double WORK_PER_LINK = 10;
static const double WORK_PER_SWEEP = 200;
static const double WORK_PER_REPORT = 1e5;

static disr_status allocate(disr_percolation *self, disr_error *error)
{
    const disr_clusters *clusters = self->clusters;
    const size_t members = clusters->members;
    const size_t inner = clusters->inner.start[members], outer = clusters->outer.start[members];
    const size_t scratch = inner > 0 ? (size_t)self->problem->threads * DISR_SUSTAINED_SCRATCH : 0;
    double *storage = self->unblocked =
        disr_allocate_large(9 * members + 5 * inner + 3 * outer + scratch, sizeof *storage);
    self->lane_offset = disr_allocate(clusters->count, sizeof *self->lane_offset);
    self->is_active = disr_allocate(clusters->count, sizeof *self->is_active);
    DISR_CHECK_MEMORY(storage && self->lane_offset && self->is_active, error);
    storage += members;
    self->seeded = disr_take(&storage, members);
    self->chance = disr_take(&storage, members);
    self->earlier = disr_take(&storage, members);
    self->unseen = disr_take(&storage, members);
    self->last_least_sent = disr_take(&storage, members);
    self->last_sent = disr_take(&storage, members);
    for (int transposed = 0; transposed < 2; transposed++) {
        self->sustained[transposed] = disr_take(&storage, members);
        self->inner_tau[transposed] = disr_take(&storage, inner);
        self->dual_tau[transposed] = disr_take(&storage, inner);
    }
    self->dual_incoming = disr_take(&storage, inner);
    self->outer_tau = disr_take(&storage, outer);
    self->incoming = disr_take(&storage, outer);
    self->previous = disr_take(&storage, outer);
    self->scratch = storage;
    return DISR_OK;
}

static disr_status take_kernels(disr_percolation *self, const disr_cluster_kernels *kernels,
                                disr_error *error)
{
    const disr_clusters *clusters = self->clusters;
    self->kernels = kernels;
    free(self->lane_storage);
    size_t size = 0;
    for (size_t index = 0; index < clusters->count; index++) {
        const size_t first = clusters->start[index], end = clusters->start[index + 1];
        self->lane_offset[index] = size;
        size += disr_lane_blocks(self, end - first) * self->kernels->register_size *
                (clusters->inner.start[end] - clusters->inner.start[first]);
    }
    self->lane_storage = disr_allocate_large(size + DISR_ALIGNMENT, 1);
    return self->lane_storage != NULL ? DISR_OK : DISR_NO_MEMORY(error);
}

/* A cycle that loses still less would take too long to show whether it sustains itself. */
static double round_to_certain(const disr_setting *setting, double tau)
{
    return tau < 1 - DISR_CERTAINTY_SHARE * setting->tolerance ? tau : DISR_ALMOST_CERTAIN;
}

disr_status disr_percolation_new(const disr_graph_problem *problem, const disr_clusters *clusters,
                                 const disr_setting *setting, const double *tau,
                                 disr_percolation **self, disr_error *error)
{
    *self = disr_allocate(1, sizeof **self);
    DISR_CHECK_MEMORY(*self, error);
    **self = (disr_percolation){
        .problem = problem, .clusters = clusters, .setting = setting, .tau = tau};
    DISR_TRY(allocate(*self, error));
    DISR_TRY(take_kernels(*self,
                          setting->tolerance >= TIGHTEST_IN_FLOAT
                              ? DISR_KERNEL(problem->kernels, disr_cluster_float)
                              : DISR_KERNEL(problem->kernels, disr_cluster_double),
                          error));
    const disr_half_links *inner = &clusters->inner;
    for (size_t i = 0; i < inner->start[clusters->members]; i++) {
        (*self)->inner_tau[0][i] = (*self)->inner_tau[1][inner->reverse[i]] =
            round_to_certain(setting, tau[inner->slot[i]]);
    }
    return DISR_OK;
}

void disr_percolation_free(disr_percolation *self)
{
    if (self != NULL) {
        free(self->unblocked);
        free(self->lane_storage);
        free(self->lane_offset);
        free(self->is_active);
        free(self);
    }
}

/* τ along a slot, or against it. */
static double tau_at(const disr_percolation *self, size_t slot, int against)
{
    return self->tau[against != self->task->is_transposed ? self->problem->adjacency->reverse[slot]
                                                          : slot];
}

static void find_sustained(disr_percolation *self)
{
    const disr_clusters *clusters = self->clusters;
    size_t links = 0;
#pragma omp parallel for schedule(dynamic, 64) num_threads(self->problem->threads) reduction(+ : links)
    for (size_t index = 0; index < clusters->count; index++) {
        const size_t first = clusters->start[index], end = clusters->start[index + 1];
        if (end > first + 1) {
            const disr_cluster both[2] = {disr_cluster_at(self, index, 0),
                                          disr_cluster_at(self, index, 1)};
            const disr_sustained found = {{self->sustained[0] + first, self->sustained[1] + first},
                                          {self->dual_tau[0], self->dual_tau[1]}};
            double *scratch = self->scratch + (size_t)omp_get_thread_num() * DISR_SUSTAINED_SCRATCH;
            const size_t inner = clusters->inner.start[end] - clusters->inner.start[first];
            const double most_sweeps =
                disr_work_bound(self->problem) / (WORK_PER_LINK * (double)inner);
            links += inner * disr_find_sustained(both, self->setting->tolerance, most_sweeps,
                                                 &found, scratch);
        }
    }
    self->work += WORK_PER_LINK * (double)links;
}

/* The lanes rise from what sustains itself. From above, a cycle of nearly certain links would keep
 * a rumor that never came to it. */
static void start_cluster(disr_percolation *self, const disr_cluster *cluster)
{
    const size_t offset = cluster->start[0];
    for (size_t user = 0; user < cluster->users; user++) {
        for (size_t i = cluster->start[user]; i < cluster->start[user + 1]; i++) {
            self->scratch[cluster->reverse[i] - offset] =
                cluster->tau[i] * cluster->unblocked[user] * cluster->sustained[user];
            self->dual_incoming[i] = 0;
        }
    }
    self->kernels->fill(cluster, self->scratch);
}

static void start_part(disr_percolation *self, size_t part)
{
    const disr_clusters *clusters = self->clusters;
    const disr_half_links *outer = &clusters->outer;
    const size_t first = outer->start[disr_first_member(clusters, part)];
    const size_t end = outer->start[disr_first_member(clusters, part + 1)];
    for (size_t i = first; i < end; i++) {
        self->outer_tau[i] = round_to_certain(self->setting, tau_at(self, outer->slot[i], 0));
        self->incoming[i] = self->task->incoming != NULL ? self->task->incoming[outer->slot[i]]
                                                         : tau_at(self, outer->slot[i], 1);
    }
    for (size_t index = clusters->part_start[part]; index < clusters->part_start[part + 1];
         index++) {
        const disr_cluster cluster = disr_cluster_at(self, index, self->task->is_transposed);
        if (cluster.users > 1) {
            start_cluster(self, &cluster);
        }
    }
}

/* Of a part: means over its users, for whom their members stand, or else the largest values. */
typedef struct {
    double size;
    double change;
    double weight;
} norms;

static norms take_norms(disr_percolation *self, size_t part, const disr_convergence *convergence)
{
    const disr_clusters *clusters = self->clusters;
    norms mean = {0}, largest = {0};
    for (size_t member = disr_first_member(clusters, part);
         member < disr_first_member(clusters, part + 1); member++) {
        const double chance = self->chance[member], seen = fabs(chance - self->earlier[member]);
        /* What has not shown by the time of relaxing only circles within its cluster. */
        const double unseen = convergence->is_relaxed ? 0 : self->unseen[member];
        const double change = seen > unseen ? seen : unseen;
        self->earlier[member] = chance;
        mean.size += clusters->tree_users[member] * chance;
        mean.change += clusters->tree_users[member] * change;
        largest.size = chance > largest.size ? chance : largest.size;
        largest.change = change > largest.change ? change : largest.change;
        if (self->task->weight != NULL) {
            mean.weight += self->task->weight[clusters->user[member]] * chance;
        }
    }
    const double users = self->problem->parts->users[part];
    return self->problem->for_each_user || convergence->is_cautious
               ? (norms){largest.size, largest.change, mean.weight}
               : (norms){mean.size / users, mean.change / users, mean.weight};
}

static disr_status iterate_part(disr_percolation *self, size_t part, disr_error *error)
{
    const disr_clusters *clusters = self->clusters;
    const disr_percolation_task *task = self->task;
    const size_t first = disr_first_member(clusters, part),
                 end = disr_first_member(clusters, part + 1);
    const size_t link = clusters->outer.start[first], links = clusters->outer.start[end] - link;
    const int threads = disr_threads_for(links, self->problem->threads);
    const double tolerance = self->setting->tolerance;
    const disr_cluster_kernels *in_double =
        DISR_KERNEL(self->problem->kernels, disr_cluster_double);
    const disr_convergence start = {.tolerance = tolerance,
                                    .count = links,
                                    .values = self->incoming + link,
                                    .previous = self->previous + link,
                                    .longest_path = end - first,
                                    .is_cautious = links < DISR_FEW_LINKS,
                                    .has_moved = 1};
    disr_convergence convergence = start;
    self->activation =
        (start.is_cautious ? CAUTIOUS_ACTIVATION_SHARE : DISR_ACTIVATION_SHARE) * tolerance;
    start_part(self, part);
    for (double sweeps = 0;; sweeps++) {
        for (size_t member = first; member < end && convergence.has_moved; member++) {
            self->last_sent[member] = NAN;
        }
        if (convergence.has_moved) {
            memset(self->is_active + clusters->part_start[part], 1,
                   clusters->part_start[part + 1] - clusters->part_start[part]);
        }
        DISR_TRY(disr_check_work(self->problem, self->work, error));
        if (self->work > self->reported_work + WORK_PER_REPORT) {
            self->reported_work = self->work;
            DISR_TRY(disr_progress_guess(&self->setting->progress, sweeps, TYPICAL_SWEEPS, error));
        }
        const size_t visited = disr_sweep_part(self, part, threads);
        self->work += WORK_PER_LINK * (double)visited + WORK_PER_SWEEP;
        const norms now = take_norms(self, part, &convergence);
        const double allowed =
            task->seeded != NULL ? fmin(tolerance, DISR_GRAPH_SMALL_RESULT * now.size) : tolerance;
        if (disr_has_converged(&convergence, now.change, TAIL_SHARE * allowed)) {
            if (convergence.is_stuck) {
                disr_report_stuck(self->problem);
            }
            if (task->seeded == NULL && now.size <= 2 * TAIL_SHARE * tolerance) {
                memset(self->chance + first, 0, (end - first) * sizeof *self->chance);
            }
            return DISR_OK;
        }
        if (task->weight != NULL &&
            now.weight * (1 - 2 * convergence.remaining / now.size) > task->enough) {
            task->is_open[part] = 0;
            return DISR_OK;
        }
        if (self->kernels != in_double && convergence.stalled_rounds > SWEEPS_OF_NOISE &&
            now.change < NOISE_OF_FLOATS) {
            DISR_TRY(take_kernels(self, in_double, error));
            convergence = start;
            start_part(self, part);
        }
    }
}

/* Leaves each user with the chance to be reached from the tree that hangs on it, or to be a
 * seed. */
static void pass_inwards(const disr_percolation *self, double *chance)
{
    const disr_core *core = self->problem->core;
    const size_t users = core->adjacency->users;
    if (self->task->seeded == NULL) {
        memset(chance, 0, users * sizeof *chance);
        return;
    }
    memcpy(chance, self->task->seeded, users * sizeof *chance);
    for (size_t i = users; i-- > users - core->cut;) {
        const uint32_t user = core->user[i],
                       parent = core->adjacency->neighbour[core->parent_slot[user]];
        chance[parent] =
            disr_either(chance[parent], tau_at(self, core->parent_slot[user], 0) *
                                            self->task->unblocked[user] * chance[user]);
    }
}

static void pass_outwards(const disr_percolation *self, double *chance)
{
    const disr_core *core = self->problem->core;
    const double *unblocked = self->task->unblocked;
    for (size_t i = core->adjacency->users - core->cut; i < core->adjacency->users; i++) {
        const uint32_t user = core->user[i], parent_slot = core->parent_slot[user];
        const uint32_t parent = core->adjacency->neighbour[parent_slot];
        const double sent = tau_at(self, parent_slot, 0) * unblocked[user] * chance[user];
        chance[user] = disr_either(chance[user], tau_at(self, parent_slot, 1) * unblocked[parent] *
                                                     disr_without(chance[parent], sent));
    }
}

/* A source is informed anyway, so no loop can feed itself through it. */
static void update_sustained(disr_percolation *self)
{
    const disr_percolation_task *task = self->task;
    const int cuts_loops = self->problem->has_sources && task->seeded != NULL;
    if (self->sustained_for == task->unblocked && !cuts_loops) {
        return;
    }
    for (size_t member = 0; member < self->clusters->members; member++) {
        self->unblocked[member] =
            task->unblocked[self->clusters->user[member]] * (1 - cuts_loops * self->seeded[member]);
    }
    find_sustained(self);
    self->sustained_for = cuts_loops ? NULL : task->unblocked;
}

static void load_members(disr_percolation *self, const double *chance)
{
    const disr_clusters *clusters = self->clusters;
    double seeds = 0;
    for (size_t member = 0; member < clusters->members; member++) {
        self->seeded[member] = chance[clusters->user[member]];
        self->chance[member] = self->earlier[member] = 0;
        seeds += self->seeded[member] / (double)clusters->members;
    }
    self->floor = seeds > 0 ? fmin(seeds, self->setting->tolerance) : self->setting->tolerance;
    update_sustained(self);
    for (size_t member = 0; member < clusters->members; member++) {
        self->unblocked[member] = self->task->unblocked[clusters->user[member]];
    }
}

disr_status disr_percolate(disr_percolation *self, const disr_percolation_task *task,
                           double *chance, disr_error *error)
{
    const disr_clusters *clusters = self->clusters;
    self->task = task;
    pass_inwards(self, chance);
    load_members(self, chance);
    const unsigned host = disr_subnormals_off();
    disr_status status = DISR_OK;
    for (size_t part = 0; part < self->problem->parts->with_core && status == DISR_OK; part++) {
        status = task->is_open[part] ? iterate_part(self, part, error) : DISR_OK;
    }
    disr_subnormals_restore(host);
    for (size_t member = 0; member < clusters->members; member++) {
        chance[clusters->user[member]] = self->chance[member];
    }
    pass_outwards(self, chance);
    return status;
}
