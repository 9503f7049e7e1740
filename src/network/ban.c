#include "network/ban.h"

#include "base/error.h"
#include "base/memory.h"
#include "network/graph.h"

#include <stdlib.h>
#include <string.h>

/* The degrees of `source`, which start with 0 from now on. They have no probabilities. */
static disr_status add_degree_zero(const disr_layer *source, disr_layer **layer, disr_error *error)
{
    const size_t added = source->degree[0] > 0;
    DISR_TRY(disr_layer_new(added + source->count, layer, error));
    memcpy((*layer)->degree + added, source->degree, source->count * sizeof *source->degree);
    return DISR_OK;
}

/* Fills in the classes in their order, and returns their number. Those with k_x = 0 are the first
 * row, or the first of each row. `scratch` has room for two rows. */
static size_t move_weights(const disr_blocking *blocking, double *scratch, disr_class *entries)
{
    const disr_distribution *before = blocking->summed;
    const int x = disr_banned_layer(blocking->in);
    const uint32_t added = before->layer[x]->degree[0] > 0;
    const size_t width = before->layer[1]->count;
    size_t count = 0;
    for (uint32_t b = 0; b < width && x == 0; b++) {
        entries[count++] = (disr_class){0, b, 0};
    }
    for (uint32_t a = 0; a < before->layer[0]->count; a++) {
        const disr_class_row all = disr_distribution_row(before, a, scratch);
        const disr_class_row kept = disr_blocking_row(blocking, a, scratch + width);
        const size_t first = count;
        if (x == 1) {
            entries[count++] = (disr_class){a, 0, 0};
        }
        for (size_t i = 0; i < all.count; i++) {
            const bool has_links = (x == 0 ? all.degree_a : all.degree_b[i]) > 0;
            entries[x == 0 ? all.column[i] : first].probability +=
                all.probability[i] - (has_links ? kept.probability[i] : 0);
            if (has_links) {
                entries[count++] =
                    (disr_class){a + (x == 0 ? added : 0), all.column[i] + (x == 1 ? added : 0),
                                 kept.probability[i]};
            }
        }
    }
    return count;
}

disr_status disr_ban_classes(const disr_blocking *blocking, disr_blocking *after, disr_error *error)
{
    const disr_distribution *before = blocking->summed;
    const int x = disr_banned_layer(blocking->in);
    disr_distribution *moved = disr_allocate(1, sizeof *moved);
    *after = (disr_blocking){.distribution = moved,
                             .summed = moved,
                             .coarse = moved,
                             .kernels = blocking->kernels,
                             .zero_share = 1,
                             .form = DISR_BLOCKING_UNIFORM,
                             .share = 1};
    DISR_CHECK_MEMORY(moved, error);
    if (before->summary.classes > DISR_MAX_LISTED_CLASSES) {
        return DISR_BAD_INPUT(error,
                              "%zu classes are over the %d that a ban from one layer can list; "
                              "lower kmax, or give a small delta and compress them",
                              before->summary.classes, DISR_MAX_LISTED_CLASSES);
    }
    DISR_TRY(add_degree_zero(before->layer[x], &moved->layer[x], error));
    DISR_TRY(disr_layer_copy(before->layer[!x], &moved->layer[!x], error));
    double *scratch = disr_allocate(2 * before->layer[1]->count, sizeof *scratch);
    disr_class *entries =
        disr_allocate(before->summary.classes + before->layer[!x]->count, sizeof *entries);
    disr_status status = scratch != NULL && entries != NULL ? DISR_OK : DISR_NO_MEMORY(error);
    if (status == DISR_OK) {
        moved->summary = before->summary;
        moved->summary.classes = move_weights(blocking, scratch, entries);
        status = disr_distribution_list(moved, entries, moved->summary.classes, error);
    }
    free(scratch);
    free(entries);
    return status;
}

static bool is_lost(const uint8_t *banned, disr_link link)
{
    return banned != NULL && (banned[disr_link_low(link)] || banned[disr_link_high(link)]);
}

static disr_status copy_arcs(const disr_arcs *arcs, const uint8_t *banned, disr_arcs *kept,
                             disr_error *error)
{
    if (arcs->items == NULL) {
        return DISR_OK;
    }
    *kept = (disr_arcs){disr_allocate(arcs->count, sizeof *arcs->items), 0, arcs->are_counts,
                        arcs->heaviest};
    DISR_CHECK_MEMORY(kept->items, error);
    for (size_t i = 0; i < arcs->count; i++) {
        if (!is_lost(banned, disr_link_of(&arcs->items[i]))) {
            kept->items[kept->count++] = arcs->items[i];
        }
    }
    return DISR_OK;
}

disr_status disr_ban_users(const disr_graph *graph, int x, const uint8_t *banned,
                           disr_graph **after, disr_error *error)
{
    const uint8_t *const marks[2] = {x == 0 ? banned : NULL, x == 1 ? banned : NULL};
    disr_link *links[2] = {disr_allocate(graph->summary.links[0], sizeof(disr_link)),
                           disr_allocate(graph->summary.links[1], sizeof(disr_link))};
    size_t counts[2] = {0, 0};
    *after = NULL;
    if (links[0] == NULL || links[1] == NULL) {
        free(links[0]);
        free(links[1]);
        return DISR_NO_MEMORY(error);
    }
    for (int y = 0; y < 2; y++) {
        for (size_t i = 0; i < graph->summary.links[y]; i++) {
            if (!is_lost(marks[y], graph->links[y][i])) {
                links[y][counts[y]++] = graph->links[y][i];
            }
        }
    }
    DISR_TRY(disr_graph_adopt(graph->summary.users, links, counts, after, error));
    DISR_TRY(copy_arcs(&graph->arcs[0], marks[0], &(*after)->arcs[0], error));
    return copy_arcs(&graph->arcs[1], marks[1], &(*after)->arcs[1], error);
}
