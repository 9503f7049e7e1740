/* GraphML and GEXF, which differ only in where they put an attribute's name and its value. */
#include "read/file/xml.h"
#include "read/graph/steps.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    disr_labels keys;
    char (*titles)[DISR_WORD_SIZE];
    size_t capacity;
} declarations;

typedef struct {
    disr_listing *listing;
    size_t graphs;
    disr_way way;
    bool lists_link_attributes; /* GEXF's current list does */
    declarations declared[2];   /* for links, and for vertices */
    char title[DISR_WORD_SIZE]; /* of the attribute that is being given, or declared for links */
    disr_text defaults;         /* titles and values in turn, each with its NUL; at most a few */
    bool in_item, in_vertex;
    disr_listed_link link; /* of a vertex, only the first end counts */
} xml_graph;

static disr_status declare(xml_graph *self, const disr_xml *xml, const char *title, bool of_vertex,
                           bool of_link, disr_error *error)
{
    const char *id = disr_xml_attribute(xml, "id");
    title = title != NULL ? title : id;
    *self->title = '\0';
    for (size_t kind = !of_link; kind <= of_vertex && id != NULL; kind++) {
        declarations *own = &self->declared[kind];
        uint32_t number = 0;
        DISR_TRY(DISR_RESERVE(own->titles, own->capacity, own->keys.count + 1, error));
        DISR_TRY(disr_labels_add(&own->keys, id, &number, error));
        disr_copy(own->titles[number], DISR_WORD_SIZE, title, SIZE_MAX);
    }
    if (of_link && id != NULL &&
        disr_listing_rank(self->listing, DISR_WEIGHT, title) +
                disr_listing_rank(self->listing, DISR_LAYER, title) >
            0) {
        disr_copy(self->title, DISR_WORD_SIZE, title, SIZE_MAX);
    }
    return DISR_OK;
}

static disr_status give(xml_graph *self, const char *title, const char *text, size_t penalty,
                        disr_error *error)
{
    return self->in_item
               ? disr_listing_attribute(self->listing, self->in_vertex, title, text, penalty, error)
               : DISR_OK;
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
    self->in_vertex = is_vertex;
    for (size_t i = 0; i < sizeof IN_TAG / sizeof *IN_TAG; i++) {
        const char *text = disr_xml_attribute(xml, IN_TAG[i]);
        const bool counts = is_vertex || disr_way_named(text, DISR_UNDECLARED) == DISR_UNDECLARED;
        DISR_TRY(counts && text != NULL ? give(self, IN_TAG[i], text, 1, error) : DISR_OK);
    }
    uint32_t *ends = self->link.ends;
    if (is_vertex) {
        return disr_keyed_number(self->listing, disr_xml_attribute(xml, "id"), ends, error);
    }
    for (size_t at = 0; at < self->defaults.size;) {
        const char *title = self->defaults.data + at, *text = title + strlen(title) + 1;
        DISR_TRY(give(self, title, text, DISR_LAST_RESORT, error));
        at += strlen(title) + strlen(text) + 2;
    }
    self->link.line = disr_xml_line(xml);
    self->link.way = disr_way_if(disr_xml_attribute(xml, "directed"),
                                 disr_way_named(disr_xml_attribute(xml, "type"), self->way));
    DISR_TRY(disr_keyed_number(self->listing, disr_xml_attribute(xml, "source"), ends, error));
    return disr_keyed_number(self->listing, disr_xml_attribute(xml, "target"), ends + 1, error);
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
        const declarations *own = &self->declared[self->in_vertex];
        uint32_t number = 0;
        /* GEXF's own "weight" needs no declaration. */
        const char *title = key == NULL                                  ? ""
                            : disr_labels_find(&own->keys, key, &number) ? own->titles[number]
                            : *name == 'a' && strcmp(key, "weight") == 0 ? key
                                                                         : "";
        disr_copy(self->title, DISR_WORD_SIZE, title, SIZE_MAX);
        return give(self, title, disr_xml_attribute(xml, "value"), 0, error);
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
        self->way = disr_way_named(either(xml, "edgedefault", "defaultedgetype"), self->way);
    }
    return DISR_OK;
}

static disr_status close_element(void *context, disr_xml *xml, const char *name,
                                 const char *content, disr_error *error)
{
    xml_graph *self = context;
    if (strcmp(name, "node") == 0 || strcmp(name, "edge") == 0) {
        self->in_item = false;
        return disr_keyed_item(self->listing, self->in_vertex, self->link, error);
    }
    /* yEd keeps a vertex's label in its drawing. Any attribute that names the vertex is surer. */
    if (self->in_vertex && disr_word_rank(name, ":NodeLabel :Label.Text :Label") > 0) {
        const char *label = strcmp(name, ":Label") == 0 ? disr_xml_attribute(xml, "Text") : content;
        const bool is_blank = label == NULL || label[strspn(label, " \t\n")] == '\0';
        return give(self, "label", is_blank ? NULL : label, DISR_LAST_RESORT, error);
    }
    if (strcmp(name, "default") == 0 && *self->title != '\0' &&
        self->defaults.size < DISR_MESSAGE_SIZE) {
        DISR_TRY(disr_text_append(&self->defaults, self->title, strlen(self->title) + 1, error));
        return disr_text_append(&self->defaults, content, strlen(content) + 1, error);
    }
    return strcmp(name, "data") == 0 ? give(self, self->title, content, 0, error) : DISR_OK;
}

disr_status disr_read_graphml(disr_listing *listing, disr_error *error)
{
    const bool is_gexf = strcmp(listing->format, "gexf") == 0;
    const char *format = is_gexf ? "GEXF" : "GraphML";
    listing->implies_weights = is_gexf;
    xml_graph self = {.listing = listing, .way = is_gexf ? DISR_UNDIRECTED : DISR_UNDECLARED};
    disr_append(listing->reading, DISR_WORD_SIZE, ", ", "users by id");
    const disr_xml_reader reader = {open_element, close_element, &self};
    const disr_status status = disr_xml_read(&listing->text, format, &reader, error);
    for (int kind = 0; kind < 2; kind++) {
        disr_labels_release(&self.declared[kind].keys);
        free(self.declared[kind].titles);
    }
    free(self.defaults.data);
    DISR_TRY(status);
    return self.graphs > 0
               ? disr_keyed_finish(listing, error)
               : DISR_BAD_FILE(error, &listing->text,
                               "is not valid %s (it has no graph); export it again", format);
}
