#include "theory/graph/mesh.h"

#include "base/error.h"
#include "base/memory.h"
#include "network/graph.h"

#include <math.h>
#include <stdlib.h>

/* With fewer, threads spend more time waiting for each other than working. */
static const size_t SLOTS_PER_THREAD = 10000;

/* Counting sort: `sorted` gets the users of `order`, by falling key and else as they were. */
static disr_status sort_users(size_t count, const uint32_t *order, const uint32_t *key, size_t keys,
                              uint32_t *sorted, disr_error *error)
{
    uint32_t *next = disr_allocate(keys + 1, sizeof *next);
    if (next == NULL) {
        return DISR_NO_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        next[keys - key[order[i]]]++;
    }
    for (size_t i = 0; i < keys; i++) {
        next[i + 1] += next[i];
    }
    for (size_t i = 0; i < count; i++) {
        sorted[next[keys - 1 - key[order[i]]]++] = order[i];
    }
    free(next);
    return DISR_OK;
}

/* Among equals, users follow their best linked neighbour, so that most messages lie near those that
 * are read just before them. This turns `degree` into each user's place in the mesh. */
static disr_status place_users(disr_mesh *mesh, const disr_graph *graph, const double *unblocked,
                               uint32_t *degree, uint32_t *patron, disr_error *error)
{
    const size_t users = graph->summary.users;
    for (uint32_t user = 0; user < users; user++) {
        mesh->users += unblocked[user] > 0;
        mesh->linked += degree[user] > 0;
        mesh->slots += degree[user];
        patron[user] = user;
    }
    for (disr_pair_walk pair = {.graph = graph}; disr_next_pair(&pair);) {
        patron[pair.low] =
            degree[pair.high] > degree[patron[pair.low]] ? pair.high : patron[pair.low];
        patron[pair.high] =
            degree[pair.low] > degree[patron[pair.high]] ? pair.low : patron[pair.high];
    }
    mesh->start = disr_allocate(mesh->users + 1, sizeof *mesh->start);
    mesh->original = disr_allocate(mesh->users, sizeof *mesh->original);
    mesh->unblocked = disr_allocate(mesh->users, sizeof *mesh->unblocked);
    if (!mesh->start || !mesh->original || !mesh->unblocked) {
        return DISR_NO_MEMORY(error);
    }
    for (uint32_t user = 0, count = 0; user < users; user++) {
        if (unblocked[user] > 0) {
            mesh->original[count++] = user;
        }
    }
    DISR_TRY(sort_users(mesh->users, mesh->original, patron, users, mesh->start, error));
    DISR_TRY(sort_users(mesh->users, mesh->start, degree, users, mesh->original, error));
    for (uint32_t place = 0; place < mesh->users; place++) {
        const uint32_t user = mesh->original[place];
        mesh->start[place] = degree[user];
        mesh->unblocked[place] = unblocked[user];
        degree[user] = place;
    }
    return DISR_OK;
}

/* Each user's slots are filled from their end, which leaves `start` at their start. */
static disr_status fill_slots(disr_mesh *mesh, const disr_graph *graph, const double *unblocked,
                              const uint32_t *place, disr_error *error)
{
    mesh->neighbour = disr_allocate(mesh->slots, sizeof *mesh->neighbour);
    mesh->reverse = disr_allocate(mesh->slots + DISR_SLOTS_AHEAD, sizeof *mesh->reverse);
    mesh->kind = disr_allocate(mesh->slots, sizeof *mesh->kind);
    if (!mesh->neighbour || !mesh->reverse || !mesh->kind) {
        return DISR_NO_MEMORY(error);
    }
    for (size_t user = 0; user < mesh->users; user++) {
        mesh->start[user + 1] += mesh->start[user];
    }
    for (disr_pair_walk pair = {.graph = graph}; disr_next_pair(&pair);) {
        if (unblocked[pair.low] > 0 && unblocked[pair.high] > 0) {
            const uint32_t user[2] = {place[pair.low], place[pair.high]};
            const uint32_t slot[2] = {--mesh->start[user[0]], --mesh->start[user[1]]};
            for (int end = 0; end < 2; end++) {
                mesh->neighbour[slot[end]] = user[!end];
                mesh->reverse[slot[end]] = slot[!end];
                mesh->kind[slot[end]] = (uint8_t)(pair.layers - 1);
            }
        }
    }
    return DISR_OK;
}

disr_status disr_mesh_init(disr_mesh *mesh, const disr_graph *graph, const double *unblocked,
                           disr_error *error)
{
    *mesh = (disr_mesh){0};
    uint32_t *place = disr_allocate(2 * graph->summary.users, sizeof *place);
    if (place == NULL) {
        return DISR_NO_MEMORY(error);
    }
    for (disr_pair_walk pair = {.graph = graph}; disr_next_pair(&pair);) {
        if (unblocked[pair.low] > 0 && unblocked[pair.high] > 0) {
            place[pair.low]++;
            place[pair.high]++;
        }
    }
    disr_status status =
        place_users(mesh, graph, unblocked, place, place + graph->summary.users, error);
    if (status == DISR_OK) {
        status = fill_slots(mesh, graph, unblocked, place, error);
    }
    free(place);
    return status;
}

void disr_mesh_release(disr_mesh *mesh)
{
    free(mesh->start);
    free(mesh->neighbour);
    free(mesh->reverse);
    free(mesh->kind);
    free(mesh->original);
    free(mesh->unblocked);
    *mesh = (disr_mesh){0};
}

int disr_threads_for(size_t slots, int allowed)
{
    return (int)fmax(1, fmin(allowed, floor((double)slots / (double)SLOTS_PER_THREAD)));
}

void disr_pair_rates(const disr_setting *setting, double lambda[DISR_PAIR_KINDS],
                     double gamma[DISR_PAIR_KINDS])
{
    const double in_a = disr_layer_lambda(setting, 0);
    const double in_b = disr_layer_lambda(setting, 1);
    lambda[DISR_PAIR_IN_A] = in_a;
    lambda[DISR_PAIR_IN_B] = in_b;
    lambda[DISR_PAIR_IN_BOTH] = fmin(1, in_a + in_b * (1 - in_a));
    gamma[DISR_PAIR_IN_A] = gamma[DISR_PAIR_IN_B] = setting->gamma;
    gamma[DISR_PAIR_IN_BOTH] = setting->gamma * (2 - setting->gamma);
}

/* Leaves in `degree` each user's neighbours in the core, which is 0 outside it. */
static void cut_trees(disr_core *core, const disr_mesh *mesh, uint32_t *degree)
{
    for (size_t user = 0; user < mesh->users; user++) {
        degree[user] = (uint32_t)disr_mesh_degree(mesh, user);
    }
    for (size_t user = 0; user < mesh->users; user++) {
        for (size_t leaf = user; degree[leaf] == 1;) {
            size_t slot = mesh->start[leaf];
            while (degree[mesh->neighbour[slot]] == 0) {
                slot++;
            }
            core->user[mesh->users - ++core->cut] = (uint32_t)leaf;
            degree[leaf] = 0;
            leaf = mesh->neighbour[slot];
            degree[leaf]--;
        }
    }
}

disr_status disr_core_init(disr_core *core, const disr_mesh *mesh, disr_error *error)
{
    *core = (disr_core){.user = disr_allocate(mesh->users, sizeof *core->user),
                        .slot = disr_allocate(mesh->slots, sizeof *core->slot)};
    uint32_t *degree = disr_allocate(mesh->users, sizeof *degree);
    if (!core->user || !core->slot || !degree) {
        free(degree);
        return DISR_NO_MEMORY(error);
    }
    cut_trees(core, mesh, degree);
    for (uint32_t user = 0; user < mesh->users; user++) {
        if (degree[user] > 0) {
            core->user[core->users++] = user;
            for (uint32_t slot = mesh->start[user]; slot < mesh->start[user + 1]; slot++) {
                if (degree[mesh->neighbour[slot]] > 0) {
                    core->slot[core->slots++] = slot;
                }
            }
        }
    }
    free(degree);
    return DISR_OK;
}

void disr_core_release(disr_core *core)
{
    free(core->user);
    free(core->slot);
    *core = (disr_core){0};
}
