#include "read/graph/steps.h"

#include "read/numbers.h"

#include <string.h>

enum {
    LAYER_LIST_SIZE = 640,
    LAYER_ENTRY_SIZE = 120
};

const char *disr_layer_title(const disr_listing *listing, size_t layer)
{
    const char *name = listing->layers[layer].name;
    return *name != '\0' ? name : disr_labels_text(&listing->layer_ids, layer);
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
        const size_t links = disr_link_list_count_distinct(&listing->layers[layer].links);
        length += disr_format(list + length, LAYER_ENTRY_SIZE, "%s%s%s%s", layer > 0 ? ", " : "",
                              disr_labels_text(&listing->layer_ids, layer),
                              *name != '\0' ? " " : "", name);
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

static disr_status choose_layer(disr_listing *listing, const char *wanted, int side,
                                disr_error *error)
{
    char list[LAYER_LIST_SIZE];
    int best = 0;
    bool tied = false;
    size_t found = 0;
    for (size_t layer = 0; layer < listing->layer_ids.count; layer++) {
        const int quality = fit(listing, layer, wanted);
        if (quality >= best) {
            tied = quality == best;
            best = quality;
            found = layer;
        }
    }
    if (best == 0 || tied) {
        return DISR_BAD_FILE(
            error, &listing->text, "has %s layer \"%s\"; give ⟦--layers⟧ two of: %s",
            best == 0 ? "no" : "more than one", DISR_EXCERPT(wanted), list_layers(listing, list));
    }
    if (listing->layers[found].side != 0) {
        return DISR_BAD_INPUT(error, "⟦--layers⟧: names the same layer twice; choose two of: %s",
                              list_layers(listing, list));
    }
    listing->layers[found].side = side;
    return DISR_OK;
}

/* "X+Y" merges two layers, unless it is the name of one. */
static disr_status choose_side(disr_listing *listing, char *wanted, int side, disr_error *error)
{
    for (size_t layer = 0; layer < listing->layer_ids.count; layer++) {
        if (fit(listing, layer, wanted) > 0) {
            return choose_layer(listing, wanted, side, error);
        }
    }
    char name[DISR_WORD_SIZE];
    for (char *plus = strchr(wanted, '+'); plus != NULL; plus = strchr(plus, '+')) {
        *plus = ',';
    }
    for (const char *parts = wanted; disr_next_item(&parts, name);) {
        DISR_TRY(choose_layer(listing, name, side, error));
    }
    return DISR_OK;
}

/* Numbered layers go in their order, whichever the file lists first. */
static void choose_both(disr_listing *listing)
{
    const size_t first = disr_count_of(disr_labels_text(&listing->layer_ids, 0));
    const bool swapped =
        first != SIZE_MAX && first > disr_count_of(disr_labels_text(&listing->layer_ids, 1));
    listing->layers[swapped].side = 1;
    listing->layers[!swapped].side = 2;
}

disr_status disr_choose_layers(disr_listing *listing, int side, disr_error *error)
{
    char list[LAYER_LIST_SIZE], names[2][DISR_WORD_SIZE];
    const size_t count = listing->layer_ids.count;
    const char *wanted = listing->text.options.layers;
    if (count == 0) {
        return DISR_BAD_FILE(error, &listing->text,
                             "is empty, or lists no links; check what wrote it");
    }
    if (!listing->multiplex) {
        listing->layers->side = side;
        return count == 1 ? DISR_OK
                          : DISR_BAD_FILE(error, &listing->text,
                                          "has %zu layers, not one; give it with ⟦--network⟧, and "
                                          "⟦--layers⟧ two of: %s",
                                          count, list_layers(listing, list));
    }
    if (wanted == NULL && count == 2) {
        choose_both(listing);
        return DISR_OK;
    }
    const bool has_a = disr_next_item(&wanted, names[0]), has_b = disr_next_item(&wanted, names[1]);
    if (count == 1 && has_a == has_b) {
        return DISR_BAD_FILE(
            error, &listing->text,
            "has only one layer, %s; give one file per layer with "
            "⟦--edges-a⟧ and ⟦--edges-b⟧, or name it with ⟦--layers⟧ to go without a layer B",
            list_layers(listing, list));
    }
    if (!has_a || wanted != NULL) {
        return DISR_BAD_FILE(error, &listing->text,
                             "has %zu layers; choose two with ⟦--layers X,Y⟧ out of: %s", count,
                             list_layers(listing, list));
    }
    DISR_TRY(choose_side(listing, names[0], 1, error));
    return has_b ? choose_side(listing, names[1], 2, error) : DISR_OK;
}
