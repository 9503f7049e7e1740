/* multinet's .mpx: sections of comma-separated rows. */
#include "read/graph/steps.h"

#include <string.h>

/* In the order of their names in SECTIONS. The rest are ignored. */
enum {
    UNKNOWN,
    TYPE,
    LAYERS,
    EDGE_ATTRIBUTES,
    ACTORS,
    VERTICES,
    NODES,
    EDGES
};

static const char SECTIONS[] = "type layers edgeattributes actors vertices nodes edges "
                               "actorattributes vertexattributes nodeattributes version";

typedef struct {
    disr_listing *listing;
    disr_cells *row;
    size_t current;
    bool in_second_pass;    /* the first reads the declarations, wherever they stand */
    bool multilayer;        /* edges are u,layer,v,layer */
    size_t edge_attributes; /* that every edge has after its layer */
    disr_labels attributes; /* "layer,name", or ",name" for every layer */
    disr_labels directed;   /* layers */
    disr_way usual_way;     /* of the other layers */
} mpx_reader;

/* The section that a line starting with '#' opens. *rest is what follows its name. */
static size_t section_of(const char *line, const char **rest)
{
    const char *name = disr_skip_blanks(line + 1), *type = disr_after_word(name, "type");
    *rest = type != NULL ? type : name + strcspn(name, ",;0123456789\n");
    const char *words = DISR_PART(name, (size_t)(*rest - name));
    *rest += strspn(*rest, " \t,;");
    const bool is_whole =
        *name != '#' && (strchr("\n", **rest) != NULL || disr_after_word(*rest, "multi") != NULL ||
                         disr_name_rank(words, "version") > 0);
    return is_whole ? disr_name_rank(words, SECTIONS) : UNKNOWN;
}

/* It opens with a section or a comment. "# edges" is more likely a comment in an edge list. */
disr_status disr_inspect_mpx(const disr_text *text, bool *fits)
{
    const char *line = "#";
    for (disr_cursor cursor = disr_cursor_start(text, "");
         !*fits && *line == '#' && disr_cursor_find_content(&cursor);
         disr_cursor_next_line(&cursor)) {
        line = disr_skip_blanks(cursor.at);
        *fits = *line != '#'
                    ? strncmp(line, "--", 2) == 0
                    : !disr_is_blank(line[1]) && section_of(line, &(const char *){NULL}) != UNKNOWN;
    }
    return DISR_OK;
}

static disr_status set_type(mpx_reader *self, const char *type, size_t line, disr_error *error)
{
    self->multilayer = disr_after_word(type, "multilayer") != NULL;
    if (!self->multilayer && disr_after_word(type, "multiplex") == NULL) {
        return DISR_BAD_LINE(error, &self->listing->text, line,
                             "the type is unknown; write multiplex or multilayer");
    }
    return DISR_OK;
}

static disr_status open_section(mpx_reader *self, const char *line, size_t number,
                                disr_error *error)
{
    const char *rest = "";
    const size_t opened = section_of(line, &rest);
    if (opened == UNKNOWN && strchr(" \t\n#", line[1]) != NULL) {
        return DISR_OK;
    }
    if (opened == UNKNOWN) {
        return DISR_BAD_LINE(error, &self->listing->text, number,
                             "this is not a section of an .mpx file; use #TYPE, #LAYERS, #ACTORS, "
                             "#VERTICES, #EDGES or #… ATTRIBUTES, and start a comment with --");
    }
    self->current = opened;
    self->usual_way = DISR_UNDIRECTED;
    return opened == TYPE && *rest != '\n' && *rest != '\0' ? set_type(self, rest, number, error)
                                                            : DISR_OK;
}

/* The row must start with `named` cells that are filled, and have `extra` more. */
static disr_status check_fields(const mpx_reader *self, size_t named, size_t extra,
                                const char *form, disr_error *error)
{
    bool complete = self->row->fields >= named + extra;
    for (size_t i = 0; i < named; i++) {
        complete &= *disr_cell(self->row, i) != '\0';
    }
    if (!complete || (self->row->wrapped > 0 && self->row->wrapped <= named)) {
        return DISR_BAD_ROW(error, self->row, "a field is missing; write %s%s", form,
                            extra > 0 ? ", then the declared attributes" : "");
    }
    return DISR_OK;
}

/* After the `named` fields come the layer's own attributes, and then those of every layer. */
static const char *weight_of(mpx_reader *self, size_t named, const char *layer)
{
    const size_t count = self->attributes.count;
    const char *weight =
        count == 0 && self->row->count > named ? disr_cell(self->row, named) : NULL;
    for (size_t i = 0, best = SIZE_MAX; i < 2 * count; i++) {
        const char *key = disr_labels_text(&self->attributes, i % count), *name = strrchr(key, ',');
        const char *owner = i < count ? layer : "";
        if ((size_t)(name - key) == strlen(owner) && strncmp(key, owner, strlen(owner)) == 0) {
            const size_t rank = disr_listing_rank(self->listing, DISR_WEIGHT, name + 1);
            weight = rank > 0 && rank < best ? disr_cell(self->row, named) : weight;
            best = rank > 0 && rank < best ? rank : best;
            named++;
        }
    }
    return weight;
}

static disr_status read_edge(mpx_reader *self, disr_error *error)
{
    const disr_cells *row = self->row;
    const size_t named = self->multilayer ? 4 : 3;
    DISR_TRY(check_fields(self, named, self->edge_attributes,
                          self->multilayer ? "actor,layer,actor,layer" : "actor,actor,layer",
                          error));
    disr_listed_link link = {.layer = disr_cell(row, self->multilayer ? 1 : 2),
                             .to_layer = self->multilayer ? disr_cell(row, 3) : NULL,
                             .line = row->line};
    link.way = disr_labels_find(&self->directed, link.layer, &(uint32_t){0}) ? DISR_DIRECTED
                                                                             : self->usual_way;
    link.weight = weight_of(self, named, link.layer);
    DISR_TRY(disr_listing_user(self->listing, disr_cell(row, 0), &link.ends[0], error));
    DISR_TRY(disr_listing_user(self->listing, disr_cell(row, named - 2), &link.ends[1], error));
    return disr_listing_link(self->listing, &link, error);
}

/* "name,type", or "layer,name,type". */
static disr_status declare_attribute(mpx_reader *self, disr_error *error)
{
    char key[2 * DISR_WORD_SIZE];
    const bool is_local = self->row->count > 2;
    self->edge_attributes += self->row->count == 2;
    disr_format(key, sizeof key, "%.*s,%s", is_local ? DISR_WORD_SIZE : 0, disr_cell(self->row, 0),
                disr_cell(self->row, is_local));
    return disr_labels_add(&self->attributes, key, &(uint32_t){0}, error);
}

/* "name,DIRECTED", or "name,name,DIRECTED" for the links from one layer to another. */
static disr_status read_layer(mpx_reader *self, disr_error *error)
{
    const disr_cells *row = self->row;
    DISR_TRY(check_fields(self, 1, 0, "layer,DIRECTED or layer,UNDIRECTED", error));
    const size_t direction = strcmp(disr_cell(row, 0), disr_cell(row, 1)) == 0 ? 2 : 1;
    return disr_way_named(disr_cell(row, direction), DISR_UNDIRECTED) == DISR_DIRECTED
               ? disr_labels_add(&self->directed, disr_cell(row, 0), &(uint32_t){0}, error)
               : DISR_OK;
}

static disr_status read_row(mpx_reader *self, disr_error *error)
{
    const disr_cells *row = self->row;
    const char *first = disr_cell(row, 0);
    uint32_t user = 0;
    switch (self->current) {
    case TYPE:
        return set_type(self, first, row->line, error);
    case LAYERS:
        return self->in_second_pass ? disr_listing_name_layer(self->listing, first, "", error)
                                    : read_layer(self, error);
    case ACTORS:
        DISR_TRY(check_fields(self, 1, 0, "the actor's name first", error));
        return disr_listing_user(self->listing, first, &user, error);
    case VERTICES:
    case NODES:
        DISR_TRY(check_fields(self, 2, 0, "actor,layer", error));
        DISR_TRY(disr_listing_user(self->listing, first, &user, error));
        return disr_listing_name_layer(self->listing, disr_cell(row, 1), "", error);
    case EDGES:
        return read_edge(self, error);
    case EDGE_ATTRIBUTES:
        return self->in_second_pass ? DISR_OK : declare_attribute(self, error);
    default:
        return DISR_OK;
    }
}

static disr_status read_lines(mpx_reader *self, disr_error *error)
{
    const disr_text *text = &self->listing->text;
    disr_cursor cursor = disr_cursor_in_table(text, "#-");
    cursor.comments = "";
    /* A long list of actors shows no separator, or the blanks in their names. */
    bool has_sections = false;
    DISR_TRY(disr_inspect_mpx(text, &has_sections));
    if (cursor.separator == DISR_BLANKS && has_sections && strchr(text->data, ',') != NULL) {
        cursor.separator = ',';
    }
    for (self->current = EDGES; disr_cursor_find_content(&cursor);) {
        const char *line = disr_skip_blanks(cursor.at);
        if (*line == '#') {
            DISR_TRY(open_section(self, line, cursor.line, error));
        }

        if (*line == '#' || strncmp(line, "--", 2) == 0 ||
            (self->current >= ACTORS && !self->in_second_pass)) {
            disr_cursor_next_line(&cursor);
            continue;
        }
        DISR_TRY(disr_cells_read(self->row, &cursor, error));
        DISR_TRY(self->row->count > 0 ? read_row(self, error) : DISR_OK);
    }
    return DISR_OK;
}

disr_status disr_read_mpx(disr_listing *listing, disr_error *error)
{
    mpx_reader self = {.listing = listing, .row = &listing->row};
    /* Any table of `u v layer` can be read as this format, without being multinet's. */
    if (listing->text.options.input_format == NULL || disr_ends_with(listing->text.name, ".mpx")) {
        self.usual_way = DISR_UNDIRECTED;
    }
    disr_status status = read_lines(&self, error);
    self.in_second_pass = true;
    status = status == DISR_OK ? read_lines(&self, error) : status;
    disr_labels_release(&self.directed);
    disr_labels_release(&self.attributes);
    return status;
}
