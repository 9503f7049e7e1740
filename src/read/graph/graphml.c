/* GraphML and GEXF, which differ only in where they put an attribute's name and its value. */
#include "read/file/xml.h"
#include "read/graph/steps.h"

#include <stdlib.h>
#include <string.h>

enum {
    NAME, /* of a vertex; the other two are a link's */
    LAYER,
    WEIGHT,
    FIELDS
};

enum {
    MAX_KEYS = 64 /* of the few names that are wanted */
};

typedef struct {
    disr_text text;
    size_t rank; /* of the attribute that gave it; 0 if none has */
} value;

typedef struct {
    disr_labels keys; /* of the attributes that can give it */
    size_t ranks[MAX_KEYS];
    size_t open_rank; /* of the attribute that is being declared or given */
    value given, by_default;
} field;

typedef struct {
    disr_listing *listing;
    size_t graphs;
    disr_way way;
    bool lists_link_attributes; /* GEXF's current list does */
    field fields[FIELDS];
    bool in_item;
    disr_listed_link link; /* of a vertex, only the first end counts */
} xml_graph;

static disr_status offer(value *self, size_t rank, const char *text, disr_error *error)
{
    if (rank == 0 || text == NULL || *text == '\0' || (self->rank > 0 && self->rank <= rank)) {
        return DISR_OK;
    }
    self->rank = rank;
    self->text.size = 0;
    return disr_text_append(&self->text, text, strlen(text), error);
}

static const char *text_of(const field *self)
{
    const value *best = self->given.rank > 0 ? &self->given : &self->by_default;
    return best->rank > 0 ? best->text.data : NULL;
}

static size_t rank_for(xml_graph *self, int kind, const char *title)
{
    return kind == NAME
               ? disr_word_rank(title, DISR_NAMING_ATTRIBUTES)
               : disr_listing_rank(self->listing, kind == LAYER ? DISR_LAYER : DISR_WEIGHT, title);
}

static disr_status declare(xml_graph *self, const disr_xml *xml, const char *title, bool of_vertex,
                           bool of_link, disr_error *error)
{
    const char *id = disr_xml_attribute(xml, "id");
    title = title != NULL ? title : id;
    for (int kind = 0; kind < FIELDS && id != NULL; kind++) {
        field *one = &self->fields[kind];
        uint32_t number = 0;
        one->open_rank = (kind == NAME ? of_vertex : of_link) ? rank_for(self, kind, title) : 0;
        if (one->open_rank == 0 || one->keys.count == MAX_KEYS) {
            continue;
        }
        DISR_TRY(disr_labels_add(&one->keys, id, &number, error));
        one->ranks[number] = one->open_rank;
        disr_listing_named_by(self->listing, title, kind == NAME ? one->open_rank : 0);
    }
    return DISR_OK;
}

/* Notes which fields the attribute with this key gives. Its text may come later. */
static disr_status give(xml_graph *self, const char *key, const char *text, disr_error *error)
{
    for (field *one = self->fields; one < self->fields + FIELDS; one++) {
        uint32_t number = 0;
        if (key != NULL) {
            one->open_rank = disr_labels_find(&one->keys, key, &number) ? one->ranks[number] : 0;
        }
        DISR_TRY(offer(&one->given, one->open_rank, text, error));
    }
    return DISR_OK;
}

static disr_status open_item(xml_graph *self, const disr_xml *xml, bool is_vertex,
                             disr_error *error)
{
    static const char *const IN_TAG[] = {"label", "kind", "type", "weight"};
    if (self->in_item) {
        return DISR_BAD_INPUT(error,
                              "a nested vertex or link cannot be read; export one plain graph");
    }
    self->in_item = true;
    for (int kind = 0; kind < FIELDS; kind++) {
        self->fields[kind].given.rank = 0;
        for (size_t i = 0; i < sizeof IN_TAG / sizeof *IN_TAG; i++) {
            const char *text = disr_xml_attribute(xml, IN_TAG[i]);
            const bool counts = text != NULL && is_vertex == (kind == NAME) &&
                                (is_vertex || disr_way_named(text) == DISR_UNDECLARED);
            DISR_TRY(offer(&self->fields[kind].given, counts ? rank_for(self, kind, IN_TAG[i]) : 0,
                           text, error));
        }
    }
    disr_listed_link *link = &self->link;
    if (is_vertex) {
        return disr_keyed_number(self->listing, disr_xml_attribute(xml, "id"), link->ends, error);
    }
    link->line = disr_xml_line(xml);
    link->way = disr_xml_has(xml, "directed", "true") ? DISR_DIRECTED
                : disr_xml_has(xml, "directed", "false")
                    ? DISR_UNDIRECTED
                    : disr_way_named(disr_xml_attribute(xml, "type"));
    link->way = link->way != DISR_UNDECLARED ? link->way : self->way;
    DISR_TRY(
        disr_keyed_number(self->listing, disr_xml_attribute(xml, "source"), &link->ends[0], error));
    return disr_keyed_number(self->listing, disr_xml_attribute(xml, "target"), &link->ends[1],
                             error);
}

/* The value of whichever attribute is there. */
static const char *either(const disr_xml *xml, const char *first, const char *second)
{
    return disr_xml_attribute(xml, disr_xml_attribute(xml, first) != NULL ? first : second);
}

static disr_status open_element(void *context, disr_xml *xml, const char *name, disr_error *error)
{
    xml_graph *self = context;
    if (strcmp(name, "node") == 0 || strcmp(name, "edge") == 0) {
        return open_item(self, xml, *name == 'n', error);
    }
    if (strcmp(name, "data") == 0 || strcmp(name, "attvalue") == 0) {
        const char *key = *name == 'd' ? disr_xml_attribute(xml, "key") : either(xml, "for", "id");
        return give(self, key != NULL ? key : "", disr_xml_attribute(xml, "value"), error);
    }
    if (strcmp(name, "key") == 0) {
        const bool for_all =
            disr_xml_attribute(xml, "for") == NULL || disr_xml_has(xml, "for", "all");
        return declare(self, xml, disr_xml_attribute(xml, "attr.name"),
                       for_all || disr_xml_has(xml, "for", "node"),
                       for_all || disr_xml_has(xml, "for", "edge"), error);
    }
    if (strcmp(name, "attribute") == 0) {
        return declare(self, xml, disr_xml_attribute(xml, "title"), false,
                       self->lists_link_attributes, error);
    }
    if (strcmp(name, "hyperedge") == 0 || (strcmp(name, "graph") == 0 && ++self->graphs > 1)) {
        return DISR_BAD_INPUT(error, "%s cannot be read; export one plain graph for each layer",
                              *name == 'h' ? "a hyperedge" : "a second or nested graph");
    }
    if (strcmp(name, "attributes") == 0) {
        self->lists_link_attributes = disr_xml_has(xml, "class", "edge");
    } else if (strcmp(name, "graph") == 0) {
        self->way = disr_way_named(either(xml, "edgedefault", "defaultedgetype"));
    }
    return DISR_OK;
}

static disr_status close_element(void *context, const char *name, const char *content,
                                 disr_error *error)
{
    xml_graph *self = context;
    if (strcmp(name, "data") == 0) {
        return give(self, NULL, content, error);
    }
    for (int kind = LAYER; kind < FIELDS && strcmp(name, "default") == 0; kind++) {
        DISR_TRY(
            offer(&self->fields[kind].by_default, self->fields[kind].open_rank, content, error));
    }
    if (strcmp(name, "node") != 0 && strcmp(name, "edge") != 0) {
        return DISR_OK;
    }
    self->in_item = false;
    self->link.layer = text_of(&self->fields[LAYER]);
    self->link.weight = text_of(&self->fields[WEIGHT]);
    return *name == 'n' ? disr_keyed_vertex(self->listing, self->link.ends[0],
                                            text_of(&self->fields[NAME]), error)
                        : disr_listing_link(self->listing, &self->link, error);
}

disr_status disr_read_graphml(disr_listing *listing, disr_error *error)
{
    const bool is_gexf = strcmp(listing->format, "gexf") == 0;
    const char *format = is_gexf ? "GEXF" : "GraphML";
    listing->implies_weights = is_gexf;
    xml_graph self = {.listing = listing};
    disr_listing_named_by(listing, is_gexf ? "label" : "id", SIZE_MAX);
    for (field *one = self.fields; one < self.fields + FIELDS; one++) {
        one->given.text.name = one->by_default.text.name = listing->text.name;
    }
    disr_status status = disr_xml_read(
        &listing->text, format, &(disr_xml_reader){open_element, close_element, &self}, error);
    if (status == DISR_OK && self.graphs == 0) {
        status = DISR_BAD_FILE(error, &listing->text,
                               "is not valid %s (it has no graph); export it again", format);
    }
    for (field *one = self.fields; one < self.fields + FIELDS; one++) {
        disr_labels_release(&one->keys);
        free(one->given.text.data);
        free(one->by_default.text.data);
    }
    return status == DISR_OK ? disr_keyed_finish(listing, error) : status;
}
