/* multinet's .mpx: sections of comma-separated rows. */
#include "read/graph/formats.h"

#include "read/separator.h"

#include <string.h>

typedef enum {
    UNKNOWN,
    TYPE,
    LAYERS,
    ACTORS,
    VERTICES,
    EDGES,
    EDGE_ATTRIBUTES,
    IGNORED
} section;

typedef struct {
    disr_listing *listing;
    disr_row row;
    section current;
    bool multilayer;        /* edges are u,layer,v,layer */
    size_t edge_attributes; /* that every edge has after its layer */
} mpx_reader;

/* The section that a line starting with '#' opens. *rest is what follows its name. */
static section section_of(const char *line, const char **rest)
{
    static const struct {
        const char *name;
        section opens;
    } sections[] = {
        {"type", TYPE},
        {"version", IGNORED},
        {"layers", LAYERS},
        {"actors", ACTORS},
        {"vertices", VERTICES},
        {"nodes", VERTICES},
        {"edges", EDGES},
        {"edge attributes", EDGE_ATTRIBUTES},
        {"actor attributes", IGNORED},
        {"vertex attributes", IGNORED},
        {"node attributes", IGNORED},
    };
    for (size_t i = 0; i < sizeof sections / sizeof *sections; i++) {
        const char *after = disr_after_word(disr_skip_blanks(line + 1), sections[i].name);
        if (after == NULL) {
            continue;
        }
        *rest = after + strspn(after, " \t,;");
        const bool has_value =
            sections[i].opens == TYPE
                ? disr_after_word(*rest, "multi") != NULL
                : strcmp(sections[i].name, "version") == 0 && disr_is_digit(**rest);
        if (**rest == '\n' || **rest == '\0' || has_value) {
            return sections[i].opens;
        }
    }
    return UNKNOWN;
}

static bool is_comment(const char *line)
{
    return line[0] == '-' && line[1] == '-';
}

bool disr_starts_like_mpx(const disr_text *text)
{
    for (disr_cursor cursor = disr_cursor_start(text); disr_cursor_find_content(&cursor, "");
         disr_cursor_next_line(&cursor)) {
        const char *line = disr_skip_blanks(cursor.at);
        const char *rest = NULL;
        if (*line != '#') {
            return is_comment(line);
        }
        /* "# edges" is more likely a comment in an edge list. */
        if (!disr_is_blank(line[1]) && section_of(line, &rest) != UNKNOWN) {
            return true;
        }
    }
    return false;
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
    const section opened = section_of(line, &rest);
    if (opened == UNKNOWN && strchr(" \t\n#", line[1]) != NULL) {
        return DISR_OK;
    }
    if (opened == UNKNOWN) {
        return DISR_BAD_LINE(error, &self->listing->text, number,
                             "this is not a section of an .mpx file; use #TYPE, #LAYERS, #ACTORS, "
                             "#VERTICES, #EDGES or #… ATTRIBUTES, and start a comment with --");
    }
    self->current = opened;
    return opened == TYPE && *rest != '\n' && *rest != '\0' ? set_type(self, rest, number, error)
                                                            : DISR_OK;
}

/* The row must start with `named` cells that are filled, and have `extra` more. */
static disr_status check_fields(const mpx_reader *self, size_t named, size_t extra,
                                const char *form, disr_error *error)
{
    bool complete = self->row.fields >= named + extra;
    for (size_t i = 0; i < named; i++) {
        complete &= *disr_cell(&self->row, i) != '\0';
    }
    if (!complete || (self->row.wrapped > 0 && self->row.wrapped <= named)) {
        return DISR_BAD_LINE(error, &self->listing->text, self->row.line,
                             "a field is missing; write %s%s", form,
                             extra > 0 ? ", then the declared attributes" : "");
    }
    return DISR_OK;
}

static disr_status read_edge(mpx_reader *self, disr_error *error)
{
    const disr_row *row = &self->row;
    const size_t named = self->multilayer ? 4 : 3;
    DISR_TRY(check_fields(self, named, self->edge_attributes,
                          self->multilayer ? "actor,layer,actor,layer" : "actor,actor,layer",
                          error));
    const char *const ends[2] = {disr_cell(row, 0), disr_cell(row, self->multilayer ? 2 : 1)};
    const char *const layers[2] = {disr_cell(row, self->multilayer ? 1 : 2),
                                   disr_cell(row, named - 1)};
    self->listing->weighted |= row->count > named;
    uint32_t users[2];
    DISR_TRY(disr_listing_user(self->listing, ends[0], &users[0], error));
    DISR_TRY(disr_listing_user(self->listing, ends[1], &users[1], error));
    return disr_listing_link(self->listing, users, layers, error);
}

/* "name,DIRECTED", or "name,name,DIRECTED" for the links from one layer to another. */
static disr_status read_layer(mpx_reader *self, disr_error *error)
{
    const disr_row *row = &self->row;
    disr_listed_layer *layer = NULL;
    DISR_TRY(check_fields(self, 1, 0, "layer,DIRECTED or layer,UNDIRECTED", error));
    DISR_TRY(disr_listing_layer(self->listing, disr_cell(row, 0), &layer, error));
    const size_t direction = strcmp(disr_cell(row, 0), disr_cell(row, 1)) == 0 ? 2 : 1;
    layer->directed |= disr_same_word(disr_cell(row, direction), "directed");
    return DISR_OK;
}

static disr_status read_row(mpx_reader *self, disr_error *error)
{
    const disr_row *row = &self->row;
    disr_listed_layer *layer = NULL;
    const char *first = disr_cell(row, 0);
    uint32_t user = 0;
    switch (self->current) {
    case TYPE:
        return set_type(self, first, row->line, error);
    case LAYERS:
        return read_layer(self, error);
    case ACTORS:
        DISR_TRY(check_fields(self, 1, 0, "the actor's name first", error));
        return disr_listing_user(self->listing, first, &user, error);
    case VERTICES:
        DISR_TRY(check_fields(self, 2, 0, "actor,layer", error));
        DISR_TRY(disr_listing_user(self->listing, first, &user, error));
        return disr_listing_layer(self->listing, disr_cell(row, 1), &layer, error);
    case EDGES:
        return read_edge(self, error);
    case EDGE_ATTRIBUTES:
        self->edge_attributes += row->count == 2; /* with three, it is for one layer only */
        return DISR_OK;
    default:
        return DISR_OK;
    }
}

static disr_status read_lines(mpx_reader *self, disr_error *error)
{
    const disr_text *text = &self->listing->text;
    disr_cursor cursor = disr_cursor_start(text);
    char separator = disr_find_separator(&cursor, "#-");
    /* A long list of actors shows no separator, or the blanks in their names. */
    if (separator == DISR_BLANKS &&
        (disr_starts_like_mpx(text) && strchr(text->data, ',') != NULL)) {
        separator = ',';
    }
    while (disr_cursor_find_content(&cursor, "")) {
        const char *line = disr_skip_blanks(cursor.at);
        if (*line == '#') {
            DISR_TRY(open_section(self, line, cursor.line, error));
        }
        if (*line == '#' || is_comment(line)) {
            disr_cursor_next_line(&cursor);
            continue;
        }
        DISR_TRY(disr_row_read(&self->row, &cursor, separator, error));
        if (self->row.count > 0) {
            DISR_TRY(read_row(self, error));
        }
    }
    return DISR_OK;
}

disr_status disr_read_mpx(disr_listing *listing, disr_error *error)
{
    mpx_reader self = {.listing = listing, .current = EDGES};
    disr_format(listing->reading, sizeof listing->reading, "multinet");
    const disr_status status = read_lines(&self, error);
    disr_row_release(&self.row);
    return status;
}
