#include "network/link_list.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(sizeof(disr_given_link) == sizeof(disr_link), "links are converted in place");

disr_status disr_link_list_add(disr_link_list *self, disr_given_link link, const double *weight,
                               size_t place, disr_error *error)
{

    DISR_TRY(DISR_RESERVE(self->items, self->capacity[0], self->count + 1, error));
    if (weight != NULL) {
        DISR_TRY(DISR_RESERVE(self->weights, self->capacity[1], self->count + 1, error));
        self->weights[self->count] = *weight;
        if (*weight > self->heaviest && link.from != link.to) {
            self->heaviest = *weight;
            self->heaviest_place.number = place;
        }
    }
    self->items[self->count++] = link;
    return DISR_OK;
}

void disr_link_list_release(disr_link_list *self)
{
    free(self->items);
    free(self->weights);
    *self = (disr_link_list){0};
}

static int compare_links(const void *first, const void *second)
{
    const disr_given_link *given[2] = {first, second};
    const disr_link a = disr_link_between(given[0]->from, given[0]->to);
    const disr_link b = disr_link_between(given[1]->from, given[1]->to);
    return (a > b) - (a < b);
}

size_t disr_link_list_count_distinct(disr_link_list *self)
{
    size_t count = 0;
    if (self->count > 0) {
        qsort(self->items, self->count, sizeof *self->items, compare_links);
    }
    for (size_t i = 0; i < self->count; i++) {
        const disr_given_link *link = &self->items[i];
        count += link->from != link->to && (i == 0 || compare_links(link, link - 1) != 0);
    }
    return count;
}

static int compare_arcs(const void *first, const void *second)
{
    const disr_arc *a = first, *b = second;
    if (disr_link_of(a) != disr_link_of(b)) {
        return disr_link_of(a) < disr_link_of(b) ? -1 : 1;
    }
    if (a->from != b->from) {
        return a->from < b->from ? -1 : 1;
    }
    return (a->weight > b->weight) - (a->weight < b->weight);
}

/* The arcs that link i gives: all of them, or else only the listed one of a two-way link. Without
 * weights, an arc carries its share of the link, so that dropped repeats can be counted. */
static size_t arcs_of(const disr_link_list *list, size_t i, bool all, disr_arc arcs[2])
{
    const disr_given_link link = list->items[i];
    const double weight = list->weights != NULL ? list->weights[i] : link.two_way ? 0.5 : 1;
    arcs[0] = (disr_arc){link.from, link.to, weight};
    arcs[1] = (disr_arc){link.to, link.from, weight};
    return link.from == link.to ? 0 : (size_t)link.two_way + all;
}

/* In the order of their links, then of `from`, then of weight. They are first dealt out by their
 * lower user, which leaves only short stretches to sort. */
static disr_status sort_arcs(const disr_link_list *list, size_t users, bool all, disr_arcs *sorted,
                             disr_error *error)
{
    disr_arc arcs[2];
    size_t *next = disr_allocate(users + 1, sizeof *next);
    DISR_CHECK_MEMORY(next, error);
    for (size_t i = 0; i < list->count; i++) {
        const size_t count = arcs_of(list, i, all, arcs);
        next[disr_link_low(disr_link_of(arcs)) + 1] += count;
    }
    for (size_t user = 0; user < users; user++) {
        next[user + 1] += next[user];
    }
    sorted->count = next[users];
    sorted->items = disr_allocate(sorted->count, sizeof *sorted->items);
    if (sorted->items == NULL) {
        free(next);
        return DISR_NO_MEMORY(error);
    }
    for (size_t i = 0; i < list->count; i++) {
        for (size_t j = 0, count = arcs_of(list, i, all, arcs); j < count; j++) {
            sorted->items[next[disr_link_low(disr_link_of(arcs))]++] = arcs[j];
        }
    }
    for (size_t user = 0, start = 0; user < users; start = next[user++]) {
        qsort(sorted->items + start, next[user] - start, sizeof *sorted->items, compare_arcs);
    }
    free(next);
    return DISR_OK;
}

/* Counts add up, chances are further attempts, and the others count once. Returns the number of
 * given links that were dropped. */
static size_t merge_repeats(disr_arcs *arcs, disr_weights weights)
{
    size_t kept = 0;
    double dropped = 0;
    for (size_t i = 0; i < arcs->count; i++) {
        const disr_arc arc = arcs->items[i];
        if (kept == 0 || weights == DISR_WEIGHTS_CHANCE || arcs->items[kept - 1].from != arc.from ||
            arcs->items[kept - 1].to != arc.to) {
            arcs->items[kept++] = arc;
        } else if (weights == DISR_WEIGHTS_COUNT) {
            arcs->items[kept - 1].weight += arc.weight;
        } else {
            dropped += arc.weight;
        }
    }
    arcs->count = kept;
    return (size_t)dropped;
}

/* Whether the second half of each link's sorted arcs is the first half reversed. */
static bool are_mirrored(const disr_arcs *arcs)
{
    for (size_t start = 0, end = 0; start < arcs->count; start = end) {
        while (end < arcs->count &&
               disr_link_of(&arcs->items[end]) == disr_link_of(&arcs->items[start])) {
            end++;
        }
        const size_t half = (end - start + 1) / 2;
        for (size_t i = start; i < start + half; i++) {
            if (i + half == end || arcs->items[i].from != arcs->items[i + half].to ||
                arcs->items[i].weight != arcs->items[i + half].weight) {
                return false;
            }
        }
    }
    return true;
}

static disr_status orient(disr_link_list *list, size_t users, disr_direction direction,
                          disr_weights weights, disr_error *error)
{
    if (!disr_uses_weights(weights)) {
        free(list->weights);
        list->weights = NULL;
    }
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        const disr_given_link link = list->items[i];
        list->items[kept] =
            direction == DISR_DIRECTION_BACKWARD
                ? disr_given(link.to, link.from, link.two_way)
                : disr_given(link.from, link.to, link.two_way || direction == DISR_DIRECTION_BOTH);
        if (list->weights != NULL) {
            list->weights[kept] = list->weights[i];
        }
        kept += list->weights == NULL || list->weights[kept] > 0;
    }
    list->count = kept;
    if (list->weights == NULL) {
        return DISR_OK;
    }
    /* Two-way links that are all listed both ways would otherwise count twice. */
    disr_arcs listed = {0};
    DISR_TRY(sort_arcs(list, users, false, &listed, error));
    (void)merge_repeats(&listed, weights);
    const bool mirrored = are_mirrored(&listed);
    free(listed.items);
    for (size_t i = 0; mirrored && i < list->count; i++) {
        list->items[i].two_way = false;
    }
    return DISR_OK;
}

disr_status disr_link_list_take(disr_link_list *self, disr_link_list *part, size_t users,
                                disr_direction direction, disr_weights weights, disr_error *error)
{
    DISR_TRY(orient(part, users, direction, weights, error));
    if (self->items == NULL) {
        *self = *part;
        *part = (disr_link_list){0};
        return DISR_OK;
    }
    if (part->heaviest > self->heaviest) {
        self->heaviest = part->heaviest;
        self->heaviest_place = part->heaviest_place;
    }
    for (size_t i = 0; i < part->count; i++) {
        DISR_TRY(disr_link_list_add(self, part->items[i],
                                    part->weights != NULL ? &part->weights[i] : NULL, 0, error));
    }
    disr_link_list_release(part);
    return DISR_OK;
}

/* Gives the arcs of `none` and `in-degree` their weights. */
static disr_status weigh_evenly(disr_arcs *arcs, size_t users, bool by_in_degree, disr_error *error)
{
    uint32_t *in_degree = disr_allocate(users, sizeof *in_degree);
    DISR_CHECK_MEMORY(in_degree, error);
    for (size_t i = 0; i < arcs->count; i++) {
        in_degree[arcs->items[i].to]++;
    }
    for (size_t i = 0; i < arcs->count; i++) {
        arcs->items[i].weight = by_in_degree ? 1.0 / in_degree[arcs->items[i].to] : 1;
    }
    free(in_degree);
    return DISR_OK;
}

static disr_status make_arcs(const disr_link_list *list, size_t users, disr_weights weights,
                             disr_arcs *arcs, size_t *repeats, disr_error *error)
{
    DISR_TRY(sort_arcs(list, users, true, arcs, error));
    *repeats = merge_repeats(arcs, weights);
    if (!disr_uses_weights(weights)) {
        DISR_TRY(weigh_evenly(arcs, users, weights == DISR_WEIGHTS_IN_DEGREE, error));
    }
    bool is_plain = are_mirrored(arcs);
    double heaviest = 0;
    for (size_t i = 0; i < arcs->count; i++) {
        is_plain &= arcs->items[i].weight == 1 &&
                    (i == 0 || compare_arcs(&arcs->items[i - 1], &arcs->items[i]) != 0);
        heaviest = fmax(heaviest, arcs->items[i].weight);
    }
    arcs->are_counts = weights == DISR_WEIGHTS_COUNT;
    arcs->heaviest = arcs->are_counts ? 0 : heaviest;
    if (is_plain) {
        free(arcs->items);
        *arcs = (disr_arcs){0};
    }
    return isfinite(heaviest)
               ? DISR_OK
               : DISR_BAD_INPUT(error, "a link's weights add up to infinity; scale them down");
}

static disr_link *give_up_links(disr_link_list *list)
{
    void *links = list->items;
    for (size_t i = 0; i < list->count; i++) {
        const disr_link link = disr_link_between(list->items[i].from, list->items[i].to);
        memcpy(&list->items[i], &link, sizeof link);
    }
    list->items = NULL;
    free(list->weights);
    list->weights = NULL;
    return links;
}

disr_status disr_graph_from_lists(size_t users, disr_link_list lists[2],
                                  const disr_direction direction[2], const disr_weights weights[2],
                                  disr_graph **graph, disr_error *error)
{
    disr_arcs arcs[2] = {{0}};
    size_t repeats[2] = {SIZE_MAX, SIZE_MAX};
    disr_status status = DISR_OK;
    for (int x = 0; x < 2 && status == DISR_OK; x++) {
        if (direction[x] != DISR_DIRECTION_BOTH || weights[x] != DISR_WEIGHTS_NONE) {
            status = make_arcs(&lists[x], users, weights[x], &arcs[x], &repeats[x], error);
        }
    }
    if (status == DISR_OK) {
        disr_link *links[2] = {give_up_links(&lists[0]), give_up_links(&lists[1])};
        const size_t counts[2] = {lists[0].count, lists[1].count};
        status = disr_graph_adopt(users, links, counts, graph, error);
    }
    if (status != DISR_OK) {
        free(arcs[0].items);
        free(arcs[1].items);
        return status;
    }
    disr_graph_summary *summary = &(*graph)->summary;
    for (int x = 0; x < 2; x++) {
        (*graph)->arcs[x] = arcs[x];

        (*graph)->heaviest_place[x] = lists[x].heaviest_place;
        summary->direction[x] = direction[x];
        summary->weights[x] = weights[x];
        summary->arcs[x] = arcs[x].items != NULL ? arcs[x].count : summary->arcs[x];
        summary->repeats[x] = repeats[x] != SIZE_MAX ? repeats[x] : summary->repeats[x];
    }
    return DISR_OK;
}
