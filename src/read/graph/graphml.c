/* GraphML and GEXF, which differ only in where they put an attribute's name and its value. */
#include "read/bounds.h"
#include "read/file/xml.h"
#include "read/graph/formats.h"
#include "read/graph/keyed.h"

#include <stdlib.h>
#include <string.h>

typedef enum {
    NEITHER,
    VERTEX,
    LINK,
    OWNERS
} owner;

typedef struct {
    disr_keyed_graph graph;
    size_t graphs;
    bool directed;
    owner class;              /* of GEXF's current list of attributes */
    disr_labels keys[OWNERS]; /* of the attributes that name a vertex, or give a link's layer */
    size_t key_rank[OWNERS][DISR_MAX_ATTRIBUTES];
    char default_layer[DISR_WORD_SIZE];
    bool declares_layer; /* the attribute that is being declared */
    char naming[DISR_WORD_SIZE];
    size_t naming_rank;

    owner current;
    uint32_t numbers[2]; /* of its keys */
    bool is_directed;
    disr_text value; /* its name or layer, */
    size_t capacity;
    size_t rank;      /* from an attribute of this rank */
    size_t data_rank; /* of the data that is open, if it is wanted */
} xml_graph;

static disr_status offer(xml_graph *self, size_t rank, const char *value, disr_error *error)
{
    if (rank == 0 || value == NULL || *value == '\0' ||
        (self->value.size > 0 && self->rank <= rank)) {
        return DISR_OK;
    }
    self->rank = rank;
    self->value.size = 0;
    return disr_text_append(&self->value, &self->capacity, value, strlen(value), error);
}

static disr_status declare(xml_graph *self, owner whose, const char *id, const char *title,
                           disr_error *error)
{
    const size_t rank =
        whose == VERTEX ? disr_naming_rank(title) : disr_layering_rank(self->graph.listing, title);
    uint32_t number = 0;
    self->graph.listing->weighted |=
        whose == LINK && title != NULL && disr_word_rank(title, "weight value") > 0;
    self->declares_layer = whose == LINK && rank > 0;
    if (rank == 0 || id == NULL || self->keys[whose].count == DISR_MAX_ATTRIBUTES) {
        return DISR_OK;
    }
    DISR_TRY(disr_labels_add(&self->keys[whose], id, &number, error));
    self->key_rank[whose][number] = rank;
    if (whose == VERTEX && rank < self->naming_rank) {
        self->naming_rank = rank;
        disr_format(self->naming, sizeof self->naming, "%s", title);
    }
    return DISR_OK;
}

static size_t rank_of(const xml_graph *self, const char *key)
{
    uint32_t number = 0;
    return key != NULL && disr_labels_find(&self->keys[self->current], key, &number)
               ? self->key_rank[self->current][number]
               : 0;
}

static disr_status open_item(xml_graph *self, const disr_xml *xml, owner kind, disr_error *error)
{
    if (self->current != NEITHER) {
        return DISR_BAD_INPUT(error,
                              "a nested vertex or link cannot be read; export one plain graph");
    }
    self->current = kind;
    self->value.size = 0;
    if (kind == VERTEX) {
        DISR_TRY(
            disr_keyed_number(&self->graph, disr_xml_attribute(xml, "id"), self->numbers, error));
        return offer(self, disr_naming_rank("label"), disr_xml_attribute(xml, "label"), error);
    }
    self->is_directed = self->directed || disr_xml_has(xml, "directed", "true") ||
                        disr_xml_has(xml, "type", "directed");
    self->graph.listing->weighted |= disr_xml_attribute(xml, "weight") != NULL;
    DISR_TRY(disr_keyed_number(&self->graph, disr_xml_attribute(xml, "source"), &self->numbers[0],
                               error));
    DISR_TRY(disr_keyed_number(&self->graph, disr_xml_attribute(xml, "target"), &self->numbers[1],
                               error));
    return offer(self, disr_layering_rank(self->graph.listing, "kind"),
                 disr_xml_attribute(xml, "kind"), error);
}

static disr_status open_element(void *context, disr_xml *xml, const char *name, disr_error *error)
{
    xml_graph *self = context;
    const char *id = disr_xml_attribute(xml, "id");
    if (strcmp(name, "node") == 0 || strcmp(name, "edge") == 0) {
        return open_item(self, xml, *name == 'n' ? VERTEX : LINK, error);
    }
    if (strcmp(name, "data") == 0) {
        self->data_rank = rank_of(self, disr_xml_attribute(xml, "key"));
    } else if (strcmp(name, "attvalue") == 0) {
        return offer(self, rank_of(self, id != NULL ? id : disr_xml_attribute(xml, "for")),
                     disr_xml_attribute(xml, "value"), error);
    } else if (strcmp(name, "key") == 0) {
        const char *title = disr_xml_attribute(xml, "attr.name") != NULL
                                ? disr_xml_attribute(xml, "attr.name")
                                : id;
        const bool for_all =
            disr_xml_attribute(xml, "for") == NULL || disr_xml_has(xml, "for", "all");
        DISR_TRY(for_all || disr_xml_has(xml, "for", "node")
                     ? declare(self, VERTEX, id, title, error)
                     : DISR_OK);
        return for_all || disr_xml_has(xml, "for", "edge") ? declare(self, LINK, id, title, error)
                                                           : DISR_OK;
    } else if (strcmp(name, "attributes") == 0) {
        self->class = disr_xml_has(xml, "class", "edge") ? LINK : VERTEX;
    } else if (strcmp(name, "attribute") == 0 && self->class == LINK) {
        return declare(self, LINK, id, disr_xml_attribute(xml, "title"), error);
    } else if (strcmp(name, "hyperedge") == 0 ||
               (strcmp(name, "graph") == 0 && ++self->graphs > 1)) {
        return DISR_BAD_INPUT(error, "%s cannot be read; export one plain graph for each layer",
                              *name == 'h' ? "a hyperedge" : "a second or nested graph");
    } else if (strcmp(name, "graph") == 0) {
        self->directed = disr_xml_has(xml, "edgedefault", "directed") ||
                         disr_xml_has(xml, "defaultedgetype", "directed");
    }
    return DISR_OK;
}

static disr_status close_element(void *context, const char *name, const char *content,
                                 disr_error *error)
{
    xml_graph *self = context;
    const char *value = self->value.size > 0 ? self->value.data : NULL;
    if (strcmp(name, "data") == 0) {
        return offer(self, self->data_rank, content, error);
    }
    if (strcmp(name, "default") == 0 && self->declares_layer) {
        disr_format(self->default_layer, sizeof self->default_layer, "%s", content);
    } else if (strcmp(name, "key") == 0 || strcmp(name, "attribute") == 0) {
        self->declares_layer = false;
    } else if (strcmp(name, "node") == 0 || strcmp(name, "edge") == 0) {
        self->current = NEITHER;
        return *name == 'n' ? disr_keyed_vertex(&self->graph, self->numbers[0], value, error)
                            : disr_keyed_link(&self->graph, self->numbers,
                                              value != NULL ? value : self->default_layer,
                                              self->is_directed, error);
    }
    return DISR_OK;
}

static disr_status read_xml(disr_listing *listing, const char *format, const char *naming,
                            disr_error *error)
{
    xml_graph self = {
        .graph.listing = listing, .naming_rank = SIZE_MAX, .value.name = listing->text.name};
    disr_status status = disr_xml_read(
        &listing->text, format, &(disr_xml_reader){open_element, close_element, &self}, error);
    if (status == DISR_OK && self.graphs == 0) {
        status = DISR_BAD_INPUT(error, "%s: is not valid %s (it has no graph); export it again",
                                listing->text.name, format);
    }
    disr_format(listing->reading, sizeof listing->reading, "%s, users by %s", format,
                *self.naming != '\0' ? self.naming : naming);
    disr_labels_release(&self.keys[VERTEX]);
    disr_labels_release(&self.keys[LINK]);
    free(self.value.data);
    return disr_keyed_finish(&self.graph, status, error);
}

disr_status disr_read_graphml(disr_listing *listing, disr_error *error)
{
    return read_xml(listing, "GraphML", "id", error);
}

disr_status disr_read_gexf(disr_listing *listing, disr_error *error)
{
    return read_xml(listing, "GEXF", "label", error);
}
