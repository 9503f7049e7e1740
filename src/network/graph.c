#include "network/graph.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    RADIX_BITS = 11,
    RADIX = 1 << RADIX_BITS
};

static void sort_by_digit(const disr_link *from, disr_link *to, size_t count, unsigned shift)
{
    size_t next[RADIX + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        next[(from[i] >> shift) % RADIX + 1]++;
    }
    for (size_t digit = 1; digit < RADIX; digit++) {
        next[digit] += next[digit - 1];
    }
    for (size_t i = 0; i < count; i++) {
        to[next[(from[i] >> shift) % RADIX]++] = from[i];
    }
}

/* A radix sort keeps the time linear in the number of links. *links may move. */
static disr_status sort_links(disr_link **links, size_t count, size_t users, disr_error *error)
{
    disr_link *spare = disr_allocate(count, sizeof *spare);
    DISR_CHECK_MEMORY(spare, error);
    for (unsigned half = 0; half < 64; half += 32) {
        for (unsigned bit = 0; ((uint64_t)users - 1) >> bit != 0; bit += RADIX_BITS) {
            disr_link *sorted = spare;
            sort_by_digit(*links, sorted, count, half + bit);
            spare = *links;
            *links = sorted;
        }
    }
    free(spare);
    return DISR_OK;
}

static disr_status simplify_layer(disr_graph *graph, int x, size_t count, disr_error *error)
{
    disr_graph_summary *summary = &graph->summary;
    graph->degree[x] = disr_allocate(summary->users, sizeof(uint32_t));
    DISR_CHECK_MEMORY(graph->degree[x], error);
    if (count == 0) {
        return DISR_OK;
    }
    DISR_TRY(sort_links(&graph->links[x], count, summary->users, error));
    disr_link *links = graph->links[x];
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const disr_link link = links[i];
        if (disr_link_low(link) == disr_link_high(link)) {
            summary->self_loops[x]++;
        } else if (kept > 0 && links[kept - 1] == link) {
            summary->repeats[x]++;
        } else {
            links[kept++] = link;
            graph->degree[x][disr_link_low(link)]++;
            graph->degree[x][disr_link_high(link)]++;
        }
    }
    summary->links[x] = kept;
    summary->arcs[x] = 2 * kept;
    return DISR_OK;
}

static void count_overlap(disr_graph *graph)
{
    disr_graph_summary *summary = &graph->summary;
    for (disr_pair_walk pair = {.graph = graph}; disr_next_pair(&pair);) {
        summary->shared_links += pair.layers == 3;
    }
    for (size_t user = 0; user < summary->users; user++) {
        const int layers = (graph->degree[0][user] > 0) + (graph->degree[1][user] > 0);
        summary->isolated += layers == 0;
        summary->shared_users += layers == 2;
    }
}

disr_status disr_graph_check_size(size_t users, const size_t counts[2], disr_error *error)
{
    if (users == 0 || users > DISR_MAX_USERS) {
        return DISR_BAD_INPUT(error, "the graph has %zu users; it must have from 1 to %d", users,
                              DISR_MAX_USERS);
    }
    if (counts[0] > DISR_MAX_LINKS || counts[1] > DISR_MAX_LINKS) {
        return DISR_BAD_INPUT(error, "a layer has over %d links; give its degrees as a table",
                              DISR_MAX_LINKS);
    }
    return DISR_OK;
}

static disr_status finish(disr_graph *graph, const size_t counts[2], disr_error *error)
{
    DISR_TRY(disr_graph_check_size(graph->summary.users, counts, error));
    DISR_TRY(simplify_layer(graph, 0, counts[0], error));
    DISR_TRY(simplify_layer(graph, 1, counts[1], error));
    count_overlap(graph);
    return DISR_OK;
}

disr_status disr_graph_adopt(size_t users, disr_link *links[2], const size_t counts[2],
                             disr_graph **graph, disr_error *error)
{
    *graph = disr_allocate(1, sizeof **graph);
    if (*graph == NULL) {
        free(links[0]);
        free(links[1]);
        return DISR_NO_MEMORY(error);
    }
    (*graph)->summary.users = users;
    (*graph)->self = *graph;
    (*graph)->owners = 1;
    memcpy((*graph)->links, links, sizeof(*graph)->links);
    const disr_status status = finish(*graph, counts, error);
    if (status != DISR_OK) {
        disr_graph_free(*graph);
        *graph = NULL;
    }
    return status;
}

static disr_status copy_links(size_t users, const uint32_t *ends, size_t count, disr_link **links,
                              disr_error *error)
{
    *links = disr_allocate(count, sizeof **links);
    DISR_CHECK_MEMORY(*links, error);
    for (size_t i = 0; i < count; i++) {
        (*links)[i] = disr_link_between(ends[2 * i], ends[2 * i + 1]);
        if (disr_link_high((*links)[i]) >= users) {
            return DISR_BAD_INPUT(error, "link %zu ends at user %u; number the users from 0 to %zu",
                                  i, disr_link_high((*links)[i]), users - 1);
        }
    }
    return DISR_OK;
}

disr_status disr_graph_from_links(size_t users, const uint32_t *ends_a, size_t links_a,
                                  const uint32_t *ends_b, size_t links_b, disr_graph **graph,
                                  disr_error *error)
{
    *graph = NULL;
    const size_t counts[2] = {links_a, links_b};
    DISR_TRY(disr_graph_check_size(users, counts, error));
    disr_link *links[2] = {NULL, NULL};
    disr_status status = copy_links(users, ends_a, links_a, &links[0], error);
    if (status == DISR_OK) {
        status = copy_links(users, ends_b, links_b, &links[1], error);
    }
    if (status != DISR_OK) {
        free(links[0]);
        free(links[1]);
        return status;
    }
    return disr_graph_adopt(users, links, counts, graph, error);
}

const disr_graph_summary *disr_graph_describe(const disr_graph *graph)
{
    return &graph->summary;
}

const uint32_t *disr_graph_degrees(const disr_graph *graph, int layer)
{
    return layer == 0 || layer == 1 ? graph->degree[layer] : NULL;
}

disr_status disr_graph_links(const disr_graph *graph, int layer, uint32_t *ends, disr_error *error)
{
    if (layer != 0 && layer != 1) {
        return DISR_BAD_INPUT(error, "there is no layer %d; A is 0, and B is 1", layer);
    }
    for (size_t i = 0; i < graph->summary.links[layer]; i++) {
        ends[2 * i] = disr_link_low(graph->links[layer][i]);
        ends[2 * i + 1] = disr_link_high(graph->links[layer][i]);
    }
    return DISR_OK;
}

disr_graph *disr_graph_share(const disr_graph *graph)
{
    graph->self->owners++;
    return graph->self;
}

void disr_graph_free(disr_graph *graph)
{
    if (graph == NULL || --graph->owners > 0) {
        return;
    }
    free(graph->labels.characters);
    for (int x = 0; x < 2; x++) {
        free(graph->links[x]);
        free(graph->arcs[x].items);
        free(graph->degree[x]);
    }
    free(graph);
}
