/* The node-link JSON of networkx and D3, through Jansson. */
#include "read/graph/steps.h"

#include <jansson.h>
#include <string.h>

enum {
    INTEGER_DIGITS = 18
};

/* A string as it is, and any other value in its JSON spelling, which goes into `buffer`. */
static const char *spell(const json_t *value, char buffer[DISR_WORD_SIZE])
{
    if (value == NULL || json_is_string(value)) {
        return json_string_value(value);
    }
    const size_t length = json_dumpb(value, buffer, DISR_WORD_SIZE - 1, JSON_ENCODE_ANY);
    buffer[length < DISR_WORD_SIZE ? length : 0] = '\0';
    return *buffer != '\0' ? buffer : NULL;
}

/* In D3's form a link holds the places of its ends in the list of vertices, whatever their ids. */
static bool goes_by_place(const json_t *nodes, const json_t *links)
{
    bool has_numbered_ids = false;
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        has_numbered_ids |= json_is_number(json_object_get(json_array_get(nodes, i), "id"));
    }
    return !has_numbered_ids &&
           json_is_integer(json_object_get(json_array_get(links, 0), "source"));
}

static disr_status add_vertex(disr_listing *listing, const json_t *node, size_t place,
                              disr_error *error)
{
    char buffer[DISR_WORD_SIZE];
    const json_t *id = json_object_get(node, "id");
    const char *name = spell(id != NULL ? id : json_object_get(node, "name"), buffer);
    uint32_t number = 0;
    DISR_TRY(disr_keyed_number(listing, listing->keys_are_places ? DISR_DIGITS(place) : name,
                               &number, error));
    return disr_keyed_vertex(listing, number, name, error);
}

static disr_status add_link(disr_listing *listing, json_t *link, disr_listed_link listed,
                            disr_error *error)
{
    char buffer[DISR_WORD_SIZE];
    for (int end = 0; end < 2; end++) {
        const size_t known = listing->keys.count;
        const char *key = spell(json_object_get(link, end == 0 ? "source" : "target"), buffer);
        DISR_TRY(disr_keyed_number(listing, key, &listed.ends[end], error));
        if (listing->keys.count > known) {
            return DISR_BAD_INPUT(error, "its end %s is not among the nodes; add it there",
                                  DISR_EXCERPT(key));
        }
    }
    for (void *member = json_object_iter(link); member != NULL;
         member = json_object_iter_next(link, member)) {
        const char *name = json_object_iter_key(member);
        const char *text = disr_word_rank(name, "source target") == 0
                               ? spell(json_object_iter_value(member), buffer)
                               : NULL;
        listed.way = disr_way_if(strcmp(name, "directed") == 0 ? text : NULL, listed.way);
        DISR_TRY(disr_listing_attribute(listing, false, name, text, 0, error));
    }
    return disr_keyed_item(listing, false, listed, error);
}

static disr_status copy_graph(disr_listing *listing, const json_t *root, disr_error *error)
{
    const char *name = listing->text.name;
    const json_t *nodes = json_object_get(root, "nodes");
    const json_t *links =
        json_object_get(root, json_object_get(root, "links") != NULL ? "links" : "edges");
    if (!json_is_array(nodes) || !json_is_array(links)) {
        return DISR_BAD_INPUT(error,
                              "%s: is JSON without lists of nodes and links; write it with "
                              "networkx's node_link_data, or export an edge list",
                              name);
    }
    char buffer[DISR_WORD_SIZE];
    const disr_way way =
        disr_way_if(spell(json_object_get(root, "directed"), buffer), DISR_UNDECLARED);
    listing->keys_are_places = goes_by_place(nodes, links);
    const size_t count = json_array_size(nodes);
    for (size_t i = 0; i < count + json_array_size(links); i++) {
        const disr_status status =
            i < count ? add_vertex(listing, json_array_get(nodes, i), i, error)
                      : add_link(listing, json_array_get(links, i - count),
                                 (disr_listed_link){.way = way, .line = 1 + i - count}, error);
        if (status != DISR_OK) {
            disr_error_prefix(error, "%s, %s %zu", name, i < count ? "node" : "link",
                              1 + (i < count ? i : i - count));
            return status;
        }
    }
    return disr_keyed_finish(listing, error);
}

/* Python writes what Jansson refuses. NaN, Infinity and integers beyond 64 bits become strings, and
 * the character 0 becomes the symbol for it. */
static disr_status make_strict(const char *at, disr_text *strict, disr_error *error)
{
    for (bool in_string = false; *at != '\0';) {
        size_t length = strcspn(at, in_string ? "\"\\" : "\" \t\n,:[]{}");
        const size_t sign = *at == '-';
        const size_t quotes = !in_string && length > 0 &&
                              (at[sign] == 'N' || at[sign] == 'I' ||
                               (length > INTEGER_DIGITS && strspn(at, "-0123456789") == length));
        length = length > 0 ? length : *at == '\\' && at[1] != '\0' ? 2 : 1;
        const bool is_zero = strncmp(at, "\\u0000", strlen("\\u0000")) == 0;
        DISR_TRY(disr_text_append(strict, "\"", quotes, error));
        DISR_TRY(disr_text_append(strict, is_zero ? "\\u24" : at, is_zero ? 4 : length, error));
        DISR_TRY(disr_text_append(strict, "\"", quotes, error));
        in_string ^= *at == '"';
        at += is_zero ? 4 : length;
    }
    return DISR_OK;
}

disr_status disr_read_node_link(disr_listing *listing, disr_error *error)
{
    disr_text strict = {.name = listing->text.name};
    const disr_status respelled = make_strict(listing->text.data, &strict, error);
    disr_text_replace(&listing->text, &strict);
    DISR_TRY(respelled);
    json_error_t problem = {0};
    json_t *root = json_loadb(strict.size > 0 ? strict.data : "", strict.size, 0, &problem);
    if (root == NULL) {
        if (*problem.text == '\0' || json_error_code(&problem) == json_error_out_of_memory) {
            return DISR_NO_MEMORY(error);
        }
        return DISR_BAD_LINE(error, &listing->text, problem.line,
                             "is not valid JSON (%s); correct it, or export it again",
                             problem.text);
    }
    listing->counts_links = true;
    const disr_status status = copy_graph(listing, root, error);
    json_decref(root);
    return status;
}
