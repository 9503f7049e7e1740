#include "read/graph/listing.h"

#include "read/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    COUNT_SIZE = 24,
    LEAST_OWN_ID = 1000 /* smaller ones may only number the vertices, in any order */
};

disr_status disr_listing_user(disr_listing *listing, const char *id, uint32_t *user,
                              disr_error *error)
{
    id = DISR_PLAIN_ID(id, &listing->rounded_ids);
    return disr_labels_add(&listing->users->labels, id, user, error);
}

disr_status disr_listing_vertex(disr_listing *listing, const char *name, uint32_t *user,
                                disr_error *error)
{
    name = DISR_PLAIN_ID(name, &listing->rounded_ids);
    const size_t known = listing->vertex_names.count;
    DISR_TRY(DISR_RESERVE(listing->name_uses, listing->name_uses_capacity, known + 1, error));
    uint32_t *uses = listing->name_uses;
    uses[known] = 0;
    uint32_t number = 0;
    DISR_TRY(disr_labels_add(&listing->vertex_names, name, &number, error));
    char label[DISR_MESSAGE_SIZE];
    if (++uses[number] > 1) {
        const size_t length = disr_format(label, sizeof label - COUNT_SIZE, "%s", name);
        disr_format(label + length, COUNT_SIZE, "%c%u", DISR_NAMESAKE_MARK, uses[number]);
        name = label;
        listing->namesakes++;
    }
    return disr_labels_add(&listing->users->labels, name, user, error);
}

/* The pointer lasts until the next layer is added. */
static disr_status find_layer(disr_listing *listing, const char *id, disr_listed_layer **layer,
                              disr_error *error)
{
    id = DISR_PLAIN_ID(id, &listing->rounded_ids);
    uint32_t number = 0;
    if (!disr_labels_find(&listing->layer_ids, id, &number)) {
        const size_t count = listing->layer_ids.count;
        if (count == DISR_MAX_LAYERS) {
            return DISR_BAD_FILE(error, &listing->text,
                                 "has over %d layers, so it is probably misread; name its "
                                 "layout with ⟦--input-format⟧ or ⟦--endpoints⟧",
                                 DISR_MAX_LAYERS);
        }
        DISR_TRY(DISR_RESERVE(listing->layers, listing->layers_capacity, count + 1, error));
        listing->layers[count] = (disr_listed_layer){0};
        DISR_TRY(disr_labels_add(&listing->layer_ids, id, &number, error));
    }
    *layer = &listing->layers[number];
    return DISR_OK;
}

disr_status disr_listing_name_layer(disr_listing *listing, const char *id, const char *name,
                                    disr_error *error)
{
    disr_listed_layer *layer = NULL;
    DISR_TRY(find_layer(listing, id, &layer, error));
    if (*layer->name == '\0') {
        disr_format(layer->name, sizeof layer->name, "%s", name);
    }
    return DISR_OK;
}

disr_status disr_listing_link(disr_listing *listing, const disr_listed_link *link,
                              disr_error *error)
{
    disr_listed_layer *layer = NULL;
    const char *id = link->layer != NULL && *link->layer != '\0' ? link->layer : "unnamed";
    DISR_TRY(find_layer(listing, id, &layer, error));
    if (link->to_layer != NULL) {
        const ptrdiff_t first = layer - listing->layers;
        DISR_TRY(find_layer(listing, link->to_layer, &layer, error));
        if (layer - listing->layers != first) {
            listing->between_layers++;
            return DISR_OK;
        }
    }
    layer->directed |= link->way == DISR_DIRECTED;
    if (link->weight != NULL) {
        layer->weighted |= *link->weight != '\0';
        layer->zero_weights += disr_is_zero(link->weight);
        layer->changing_weights += link->weight_changes;
    }
    double weight = 1;
    if (link->weight == NULL && layer->bare_line == 0 && !listing->implies_weights) {
        layer->bare_line = link->line;
    }
    if (listing->reads_weights && link->weight != NULL && layer->bad_line == 0 &&
        !(disr_read_number(link->weight, &weight) && isfinite(weight) && weight >= 0)) {
        layer->bad_line = link->line;
        disr_copy(layer->bad_weight, sizeof layer->bad_weight, link->weight, SIZE_MAX);
    }
    return disr_link_list_add(
        &layer->links, disr_given(link->ends[0], link->ends[1], link->way == DISR_UNDIRECTED),
        listing->reads_weights ? &weight : NULL, link->line, error);
}

size_t disr_listing_rank(disr_listing *listing, int role, const char *name)
{
    /* Only "layer" is sure to mean one. The others count where layers are looked for. */
    const char *usual = role == DISR_WEIGHT  ? DISR_WEIGHT_NAMES
                        : listing->multiplex ? "layer layerid layername relation type kind"
                                             : "layer";
    if (*name != '\0' && disr_same_word(listing->wanted[role], name)) {
        listing->found[role] = true;
        return 1;
    }
    const size_t rank = disr_name_rank(name, usual);
    return rank > 0 && *listing->wanted[role] == '\0' ? 1 + rank : 0;
}

disr_way disr_way_named(const char *word, disr_way otherwise)
{
    const size_t rank = word != NULL ? disr_name_rank(word, "directed undirected mutual") : 0;
    return rank == 0 ? otherwise : rank == 1 ? DISR_DIRECTED : DISR_UNDIRECTED;
}

disr_way disr_way_if(const char *directed, disr_way otherwise)
{
    const size_t rank = directed != NULL ? disr_name_rank(directed, "1 true 0 false") : 0;
    return rank == 0 ? otherwise : rank <= 2 ? DISR_DIRECTED : DISR_UNDIRECTED;
}

void disr_listing_release(disr_listing *listing)
{
    for (size_t i = 0; i < listing->layer_ids.count; i++) {
        disr_link_list_release(&listing->layers[i].links);
    }
    free(listing->layers);
    free(listing->name_uses);
    free(listing->key_users);
    free(listing->text.data);
    free(listing->name.text.data);
    free(listing->weight.text.data);
    free(listing->layer.text.data);
    disr_labels_release(&listing->layer_ids);
    disr_labels_release(&listing->vertex_names);
    disr_labels_release(&listing->keys);
    disr_cells_release(&listing->row);
}

disr_status disr_keyed_number(disr_listing *listing, const char *key, uint32_t *number,
                              disr_error *error)
{
    if (key == NULL || *key == '\0') {
        return DISR_BAD_INPUT(error,
                              "a vertex lacks its id, or a link its source or target; add it");
    }
    DISR_TRY(DISR_RESERVE(listing->key_users, listing->key_users_capacity, listing->keys.count + 1,
                          error));
    listing->key_users[listing->keys.count] = 0;
    return disr_labels_add(&listing->keys, key, number, error);
}

disr_status disr_keyed_vertex(disr_listing *listing, uint32_t number, const char *name,
                              disr_error *error)
{
    if (listing->key_users[number] != 0) {
        return DISR_OK; /* the same id is the same vertex */
    }
    const char *key = disr_labels_text(&listing->keys, number);
    name = name != NULL && *name != '\0' && (!listing->goes_by_ids || listing->keys_are_places)
               ? name
               : key;
    listing->is_renamed |= strcmp(name, key) != 0 && !listing->keys_are_places;
    listing->has_own_ids |=
        disr_count_of(key + (*key == 'n')) > 2 * listing->keys.count + LEAST_OWN_ID;
    DISR_TRY(disr_listing_vertex(listing, name, &listing->key_users[number], error));
    listing->key_users[number]++;
    return DISR_OK;
}

disr_status disr_keyed_finish(disr_listing *listing, disr_error *error)
{
    for (uint32_t key = 0; key < listing->keys.count; key++) {
        DISR_TRY(disr_keyed_vertex(listing, key, NULL, error));
    }
    for (size_t x = 0; x < listing->layer_ids.count; x++) {
        const disr_link_list *links = &listing->layers[x].links;
        for (size_t i = 0; i < links->count; i++) {
            const disr_given_link link = links->items[i];
            links->items[i] = disr_given(listing->key_users[link.from] - 1,
                                         listing->key_users[link.to] - 1, link.two_way);
        }
    }
    disr_labels_release(&listing->keys);
    return listing->layer_ids.count == 0 ? disr_listing_name_layer(listing, "unnamed", "", error)
                                         : DISR_OK;
}

static disr_status offer(disr_attribute *self, size_t rank, size_t penalty, const char *text,
                         disr_error *error)
{
    rank = rank > 0 && text != NULL && *text != '\0' ? 2 * rank + penalty : 0;
    if (rank > 0 && (self->rank == 0 || rank < self->rank)) {
        *self = (disr_attribute){.text = self->text, .rank = rank};
        self->text.size = 0;
        DISR_TRY(disr_text_append(&self->text, text, strlen(text), error));
    }
    if (rank > 0 && rank == self->rank) {
        double number = 0;
        self->sum += disr_read_number(text, &number) && number >= 0 ? number : (double)NAN;
        self->count++;
        self->changes |= strcmp(text, self->text.data) != 0;
    }
    return DISR_OK;
}

disr_status disr_listing_attribute(disr_listing *listing, bool of_vertex, const char *name,
                                   const char *text, size_t penalty, disr_error *error)
{
    if (!of_vertex) {
        DISR_TRY(offer(&listing->weight, disr_listing_rank(listing, DISR_WEIGHT, name), penalty,
                       text, error));
        return offer(&listing->layer, disr_listing_rank(listing, DISR_LAYER, name), penalty, text,
                     error);
    }
    const size_t rank = disr_word_rank(name, "name Name _nx_name label Label id");
    DISR_TRY(offer(&listing->name, rank, penalty, text, error));
    if (listing->name.rank > 0 &&
        (listing->naming_rank == 0 || listing->name.rank < listing->naming_rank)) {
        listing->naming_rank = listing->name.rank;
        disr_format(listing->reading, DISR_WORD_SIZE, "%s, users by %s",
                    DISR_WORD(listing->reading, ","), listing->goes_by_ids ? "id" : name);
    }
    return DISR_OK;
}

/* The text lasts until the next offer. */
static const char *take(disr_attribute *self)
{
    const char *text = self->rank > 0 ? self->text.data : NULL;
    *self = (disr_attribute){.text = self->text};
    return text;
}

disr_status disr_keyed_item(disr_listing *listing, bool is_vertex, disr_listed_link link,
                            disr_error *error)
{
    if (is_vertex) {
        return disr_keyed_vertex(listing, link.ends[0], take(&listing->name), error);
    }
    if (listing->layer.changes) {
        return DISR_BAD_INPUT(error,
                              "a link has several layers; keep one, or say ⟦--columns layer=none⟧");
    }
    char mean[DISR_EXCERPT_SIZE];
    link.weight_changes = listing->weight.changes;
    if (link.weight_changes) {
        disr_format(mean, sizeof mean, "%.17g",
                    listing->weight.sum / (double)listing->weight.count);
    }
    const char *first = take(&listing->weight);
    link.weight = link.weight_changes ? mean : first;
    link.layer = take(&listing->layer);
    return disr_listing_link(listing, &link, error);
}
