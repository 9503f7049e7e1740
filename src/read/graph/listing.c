#include "read/graph/listing.h"

#include "base/memory.h"
#include "read/bounds.h"
#include "read/numbers.h"

#include <stdlib.h>
#include <string.h>

enum {
    COUNT_SIZE = 24
};

disr_status disr_listing_user(disr_listing *listing, const char *id, uint32_t *user,
                              disr_error *error)
{
    char digits[DISR_NUMBER_SIZE];
    id = disr_plain_id(id, digits, &listing->rounded_ids);
    return disr_labels_add(&listing->users->labels, id, user, error);
}

static disr_status add_namesake(disr_listing *listing, const char *name, uint32_t uses,
                                uint32_t *user, disr_error *error)
{
    const size_t size = strlen(name) + COUNT_SIZE;
    char *label = disr_allocate(size, 1);
    if (label == NULL) {
        return DISR_NO_MEMORY(error);
    }
    disr_format(label, size, "%s%c%u", name, DISR_NAMESAKE_MARK, uses);
    const disr_status status = disr_labels_add(&listing->users->labels, label, user, error);
    free(label);
    listing->namesakes++;
    return status;
}

disr_status disr_listing_vertex(disr_listing *listing, const char *name, uint32_t *user,
                                disr_error *error)
{
    char digits[DISR_NUMBER_SIZE];
    name = disr_plain_id(name, digits, &listing->rounded_ids);
    const size_t known = listing->vertex_names.count;
    uint32_t *uses =
        disr_reserve(listing->name_uses, &listing->name_uses_capacity, known + 1, sizeof *uses);
    if (uses == NULL) {
        return DISR_NO_MEMORY(error);
    }
    listing->name_uses = uses;
    uses[known] = 0;
    uint32_t number = 0;
    DISR_TRY(disr_labels_add(&listing->vertex_names, name, &number, error));
    if (++uses[number] > 1) {
        return add_namesake(listing, name, uses[number], user, error);
    }
    return disr_labels_add(&listing->users->labels, name, user, error);
}

disr_status disr_listing_numbered_user(disr_listing *listing, size_t number, uint32_t *user,
                                       disr_error *error)
{
    /* Written by hand because printf would take most of the time on a large file. */
    char digits[COUNT_SIZE] = "";
    char *first = digits + sizeof digits - 1;
    do {
        *--first = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    return disr_labels_add(&listing->users->labels, first, user, error);
}

disr_status disr_listing_layer(disr_listing *listing, const char *id, disr_listed_layer **layer,
                               disr_error *error)
{
    char digits[DISR_NUMBER_SIZE];
    id = disr_plain_id(id, digits, &listing->rounded_ids);
    uint32_t number = 0;
    if (!disr_labels_find(&listing->layer_ids, id, &number)) {
        const size_t count = listing->layer_ids.count;
        if (count == DISR_MAX_LAYERS) {
            return DISR_BAD_INPUT(error,
                                  "%s: has over %d layers, so it is probably misread; name its "
                                  "layout with --input-format or --endpoints",
                                  listing->text.name, DISR_MAX_LAYERS);
        }
        disr_listed_layer *layers =
            disr_reserve(listing->layers, &listing->layers_capacity, count + 1, sizeof *layers);
        if (layers == NULL) {
            return DISR_NO_MEMORY(error);
        }
        listing->layers = layers;
        layers[count] = (disr_listed_layer){0};
        DISR_TRY(disr_labels_add(&listing->layer_ids, id, &number, error));
    }
    *layer = &listing->layers[number];
    return DISR_OK;
}

disr_status disr_listed_layer_name(disr_listed_layer *layer, const char *name, disr_error *error)
{
    if (layer->name != NULL || *name == '\0') {
        return DISR_OK;
    }
    const size_t size = strlen(name) + 1;
    layer->name = disr_allocate(size, 1);
    if (layer->name == NULL) {
        return DISR_NO_MEMORY(error);
    }
    memcpy(layer->name, name, size);
    return DISR_OK;
}

disr_status disr_listed_layer_link(disr_listed_layer *layer, uint32_t u, uint32_t v,
                                   disr_error *error)
{
    disr_link *links =
        disr_reserve(layer->links, &layer->capacity, layer->count + 1, sizeof *links);
    if (links == NULL) {
        return DISR_NO_MEMORY(error);
    }
    links[layer->count++] = disr_link_between(u, v);
    layer->links = links;
    return DISR_OK;
}

disr_status disr_listing_link(disr_listing *listing, const uint32_t users[2],
                              const char *const layers[2], disr_error *error)
{
    disr_listed_layer *layer = NULL;
    DISR_TRY(disr_listing_layer(listing, layers[0], &layer, error));
    if (layers[1] != layers[0]) {
        const ptrdiff_t first = layer - listing->layers;
        DISR_TRY(disr_listing_layer(listing, layers[1], &layer, error));
        if (layer - listing->layers != first) {
            listing->between_layers++;
            return DISR_OK;
        }
    }
    return disr_listed_layer_link(layer, users[0], users[1], error);
}

void disr_listing_release(disr_listing *listing)
{
    for (size_t i = 0; i < listing->layer_ids.count; i++) {
        free(listing->layers[i].name);
        free(listing->layers[i].links);
    }
    free(listing->layers);
    free(listing->name_uses);
    free(listing->text.data);
    disr_labels_release(&listing->layer_ids);
    disr_labels_release(&listing->vertex_names);
}
