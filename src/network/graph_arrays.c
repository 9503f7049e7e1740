/* Graphs from a caller's arrays, and back. */
#include "base/error.h"
#include "base/options.h"
#include "network/link_list.h"

#include <math.h>

static disr_status list_link(disr_link_list *list, const disr_layer_links *given, size_t i,
                             size_t users, disr_error *error)
{
    const uint32_t from = given->from[i], to = given->to[i];
    const bool is_weighted = disr_uses_weights(given->weights);
    const double weight = is_weighted && given->weight != NULL ? given->weight[i] : 1;
    if (from >= users || to >= users) {
        return DISR_BAD_INPUT(error, "link %zu ends at user %u; number the users from 0 to %zu", i,
                              from > to ? from : to, users - 1);
    }
    if (!isfinite(weight) || weight < 0) {
        return DISR_BAD_INPUT(error, "link %zu has the weight %g; give a finite number, 0 or more",
                              i, weight);
    }
    return disr_link_list_add(list,
                              disr_given(from, to, given->undirected && given->undirected[i] != 0),
                              is_weighted ? &weight : NULL, i, error);
}

static disr_status list_layer(disr_link_list *list, const disr_layer_links *given, size_t users,
                              disr_error *error)
{
    if ((unsigned)given->direction > DISR_DIRECTION_BACKWARD ||
        (unsigned)given->weights > DISR_WEIGHTS_IN_DEGREE ||
        (given->count > 0 && (given->from == NULL || given->to == NULL))) {
        return DISR_BAD_INPUT(error, "its ends are missing, or its direction or its kind of "
                                     "weights is unknown; see disr/graph.h");
    }
    disr_link_list part = {.heaviest_place.within = "link"};
    disr_status status = disr_graph_check_size(users, (const size_t[]){given->count, 0}, error);
    for (size_t i = 0; i < given->count && status == DISR_OK; i++) {
        status = list_link(&part, given, i, users, error);
    }
    if (status == DISR_OK) {
        status = disr_link_list_take(list, &part, users, given->direction, given->weights, error);
    }
    disr_link_list_release(&part);
    return status;
}

disr_status disr_graph_from_arrays(size_t users, const disr_layer_links *a,
                                   const disr_layer_links *b, disr_graph **graph, disr_error *error)
{
    *graph = NULL;
    disr_layer_links given[2] = {DISR_LAYER_LINKS_INIT, DISR_LAYER_LINKS_INIT};
    DISR_TRY(disr_options_copy(&given[0], a, "disr_layer_links", error));
    DISR_TRY(disr_options_copy(&given[1], b, "disr_layer_links", error));
    disr_link_list lists[2] = {{0}};
    disr_status status = DISR_OK;
    for (int x = 0; x < 2 && status == DISR_OK; x++) {
        status = list_layer(&lists[x], &given[x], users, error);
        if (status == DISR_ERROR_INPUT) {
            disr_error_prefix(error, "layer %c", "AB"[x]);
        }
    }
    if (status == DISR_OK) {
        const disr_direction direction[2] = {given[0].direction, given[1].direction};
        const disr_weights weights[2] = {given[0].weights, given[1].weights};
        status = disr_graph_from_lists(users, lists, direction, weights, graph, error);
    }
    disr_link_list_release(&lists[0]);
    disr_link_list_release(&lists[1]);
    return status;
}

disr_status disr_graph_arcs(const disr_graph *graph, int layer, uint32_t *from, uint32_t *to,
                            double *weight, disr_error *error)
{
    if (layer != 0 && layer != 1) {
        return DISR_BAD_INPUT(error, "there is no layer %d; A is 0, and B is 1", layer);
    }
    const disr_arc *arcs = graph->arcs[layer].items;
    for (size_t i = 0; i < graph->summary.arcs[layer]; i++) {
        const disr_link link = arcs == NULL ? graph->links[layer][i / 2] : 0;
        const uint32_t ends[2] = {disr_link_low(link), disr_link_high(link)};
        from[i] = arcs != NULL ? arcs[i].from : ends[i % 2];
        to[i] = arcs != NULL ? arcs[i].to : ends[1 - i % 2];
        weight[i] = arcs != NULL ? arcs[i].weight : 1;
    }
    return DISR_OK;
}

disr_status disr_graph_check_lambda(const disr_graph *graph, double lambda_a, double lambda_b,
                                    disr_error *error)
{
    for (int x = 0; x < 2; x++) {
        const double lambda = x == 0 ? lambda_a : lambda_b, weight = graph->arcs[x].heaviest;
        if (graph->summary.weights[x] == DISR_WEIGHTS_CHANCE && lambda * weight > 1) {
            return DISR_BAD_INPUT(error,
                                  "%s %zu: the weight %.15g times lambda = %.15g is a chance above "
                                  "1; keep the lambda of layer %c at most %.15g, scale the weights "
                                  "down, or say ⟦--weights count⟧",
                                  graph->heaviest_place[x].within, graph->heaviest_place[x].number,
                                  weight, lambda, "AB"[x], 1 / weight);
        }
    }
    return DISR_OK;
}
