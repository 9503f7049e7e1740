#include "read/graph/layer_choice.h"

#include "read/numbers.h"

#include <stdlib.h>
#include <string.h>

enum {
    LAYER_LIST_SIZE = 640,
    LAYER_ENTRY_SIZE = 120
};

const char *disr_layer_title(const disr_listing *listing, size_t layer)
{
    const char *name = listing->layers[layer].name;
    return name != NULL ? name : disr_labels_text(&listing->layer_ids, layer);
}

static int compare_links(const void *first, const void *second)
{
    const disr_link a = *(const disr_link *)first;
    const disr_link b = *(const disr_link *)second;
    return (a > b) - (a < b);
}

/* The size that the layer would have in a graph. This sorts its links. */
static size_t count_distinct_links(disr_listed_layer *layer)
{
    size_t count = 0;
    if (layer->count > 0) {
        qsort(layer->links, layer->count, sizeof *layer->links, compare_links);
    }
    for (size_t i = 0; i < layer->count; i++) {
        const disr_link link = layer->links[i];
        count +=
            disr_link_low(link) != disr_link_high(link) && (i == 0 || link != layer->links[i - 1]);
    }
    return count;
}

static const char *list_layers(disr_listing *listing, char list[LAYER_LIST_SIZE])
{
    size_t length = 0;
    size_t layer = 0;
    list[0] = '\0';
    for (; layer < listing->layer_ids.count &&
           length + 2 * (size_t)LAYER_ENTRY_SIZE < LAYER_LIST_SIZE;
         layer++) {
        const char *name = listing->layers[layer].name;
        const size_t links = count_distinct_links(&listing->layers[layer]);
        length += disr_format(list + length, LAYER_ENTRY_SIZE, "%s%s%s%s", layer > 0 ? ", " : "",
                              disr_labels_text(&listing->layer_ids, layer), name != NULL ? " " : "",
                              name != NULL ? name : "");
        length += disr_format(list + length, LAYER_LIST_SIZE - length, " (%zu link%s)", links,
                              disr_plural(links));
    }
    if (layer < listing->layer_ids.count) {
        disr_format(list + length, LAYER_LIST_SIZE - length, " and %zu more",
                    listing->layer_ids.count - layer);
    }
    return list;
}

/* How well `wanted` fits: as the id, the name, either in another letter case, or the name's first
 * words. 0 if not at all. */
static int fit(const disr_listing *listing, size_t layer, const char *wanted)
{
    const char *id = disr_labels_text(&listing->layer_ids, layer);
    const char *title = disr_layer_title(listing, layer);
    const char *rest = disr_after_word(title, wanted);
    if (strcmp(id, wanted) == 0) {
        return 4;
    }
    if (strcmp(title, wanted) == 0) {
        return 3;
    }
    if (disr_same_word(id, wanted) || disr_same_word(title, wanted)) {
        return 2;
    }
    return rest != NULL && *rest == ' ';
}

static disr_status find_layer(disr_listing *listing, const char *wanted, size_t *found,
                              disr_error *error)
{
    int best = 0;
    bool tied = false;
    for (size_t layer = 0; layer < listing->layer_ids.count; layer++) {
        const int quality = fit(listing, layer, wanted);
        if (quality >= best) {
            tied = quality == best;
            best = quality;
            *found = layer;
        }
    }
    if (best == 0 || tied) {
        char list[LAYER_LIST_SIZE];
        return DISR_BAD_INPUT(error, "%s: has %s layer \"%s\"; give --layers two of: %s",
                              listing->text.name, best == 0 ? "no" : "more than one",
                              DISR_EXCERPT(wanted), list_layers(listing, list));
    }
    return DISR_OK;
}

/* Numbered layers go in their order, whichever the file lists first. */
static void choose_both(const disr_listing *listing, size_t chosen[2])
{
    size_t ids[2] = {0, 0};
    const bool swapped = disr_read_count(disr_labels_text(&listing->layer_ids, 0), &ids[0]) &&
                         disr_read_count(disr_labels_text(&listing->layer_ids, 1), &ids[1]) &&
                         ids[0] > ids[1];
    chosen[0] = swapped;
    chosen[1] = !swapped;
}

static disr_status no_links(const disr_listing *listing, disr_error *error)
{
    return DISR_BAD_INPUT(error, "%s: is empty, or lists no links; check what wrote it",
                          listing->text.name);
}

disr_status disr_choose_two_layers(disr_listing *listing, size_t chosen[2], disr_error *error)
{
    char list[LAYER_LIST_SIZE];
    const size_t count = listing->layer_ids.count;
    const char *wanted = listing->options->layers;
    if (count == 0) {
        return no_links(listing, error);
    }
    if (wanted == NULL && count == 2) {
        choose_both(listing, chosen);
        return DISR_OK;
    }
    if (wanted != NULL && strchr(wanted, ',') == NULL) {
        char name[DISR_WORD_SIZE];
        (void)disr_next_item(&wanted, name);
        DISR_TRY(find_layer(listing, name, &chosen[0], error));
        chosen[1] = chosen[0];
        return DISR_OK;
    }
    if (count == 1) {
        return DISR_BAD_INPUT(
            error,
            "%s: has only one layer, %s; give one file per layer with "
            "--edges-a and --edges-b, or name it with --layers to go without a layer B",
            listing->text.name, list_layers(listing, list));
    }
    char names[2][DISR_WORD_SIZE];
    if (!disr_next_item(&wanted, names[0]) || !disr_next_item(&wanted, names[1]) ||
        wanted != NULL) {
        return DISR_BAD_INPUT(error, "%s: has %zu layers; choose two with --layers X,Y out of: %s",
                              listing->text.name, count, list_layers(listing, list));
    }
    DISR_TRY(find_layer(listing, names[0], &chosen[0], error));
    DISR_TRY(find_layer(listing, names[1], &chosen[1], error));
    if (chosen[0] == chosen[1]) {
        return DISR_BAD_INPUT(error, "--layers: both are the same layer; choose two of: %s",
                              list_layers(listing, list));
    }
    return DISR_OK;
}

disr_status disr_require_one_layer(disr_listing *listing, disr_error *error)
{
    char list[LAYER_LIST_SIZE];
    if (listing->layer_ids.count > 1) {
        return DISR_BAD_INPUT(error,
                              "%s: has %zu layers, not one; give it with --network, and "
                              "--layers two of: %s",
                              listing->text.name, listing->layer_ids.count,
                              list_layers(listing, list));
    }
    return listing->layer_ids.count == 1 ? DISR_OK : no_links(listing, error);
}
