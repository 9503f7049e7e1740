#include "read/graph/keyed.h"

#include "base/memory.h"

#include <stdlib.h>

disr_status disr_keyed_number(disr_keyed_graph *self, const char *key, uint32_t *number,
                              disr_error *error)
{
    if (key == NULL) {
        return DISR_BAD_INPUT(error,
                              "a vertex lacks its id, or a link its source or target; add it");
    }
    uint32_t *users =
        disr_reserve(self->users, &self->capacity, self->keys.count + 1, sizeof *users);
    if (users == NULL) {
        return DISR_NO_MEMORY(error);
    }
    self->users = users;
    users[self->keys.count] = 0;
    return disr_labels_add(&self->keys, key, number, error);
}

disr_status disr_keyed_vertex(disr_keyed_graph *self, uint32_t number, const char *name,
                              disr_error *error)
{
    if (self->users[number] != 0) {
        return DISR_OK; /* the same id is the same vertex */
    }
    DISR_TRY(disr_listing_vertex(
        self->listing, name != NULL && *name != '\0' ? name : disr_labels_text(&self->keys, number),
        &self->users[number], error));
    self->users[number]++;
    return DISR_OK;
}

disr_status disr_keyed_link(disr_keyed_graph *self, const uint32_t ends[2], const char *layer,
                            bool directed, disr_error *error)
{
    disr_listed_layer *listed = NULL;
    DISR_TRY(disr_listing_layer(self->listing, layer != NULL && *layer != '\0' ? layer : "unnamed",
                                &listed, error));
    listed->directed |= directed;
    return disr_listed_layer_link(listed, ends[0], ends[1], error);
}

static disr_status resolve(disr_keyed_graph *self, disr_error *error)
{
    disr_listing *listing = self->listing;
    for (uint32_t key = 0; key < self->keys.count; key++) {
        DISR_TRY(disr_keyed_vertex(self, key, NULL, error));
    }
    for (size_t x = 0; x < listing->layer_ids.count; x++) {
        for (disr_link *link = listing->layers[x].links;
             link != NULL && link < listing->layers[x].links + listing->layers[x].count; link++) {
            *link = disr_link_between(self->users[disr_link_low(*link)] - 1,
                                      self->users[disr_link_high(*link)] - 1);
        }
    }
    return listing->layer_ids.count == 0
               ? disr_listing_layer(listing, "unnamed", &(disr_listed_layer *){NULL}, error)
               : DISR_OK;
}

disr_status disr_keyed_finish(disr_keyed_graph *self, disr_status so_far, disr_error *error)
{
    const disr_status status = so_far == DISR_OK ? resolve(self, error) : so_far;
    disr_labels_release(&self->keys);
    free(self->users);
    return status;
}

size_t disr_naming_rank(const char *attribute)
{
    return attribute != NULL ? disr_word_rank(attribute, DISR_NAMING_ATTRIBUTES) : 0;
}

/* Only "layer" is sure to mean one. The others count where layers are looked for. */
size_t disr_layering_rank(const disr_listing *listing, const char *attribute)
{
    return attribute != NULL
               ? disr_word_rank(attribute,
                                listing->multiplex ? DISR_LAYERING_ATTRIBUTES : "layer Layer")
               : 0;
}
