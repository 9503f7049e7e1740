/* Pajek networks and projects, whose relations are layers, and Infomap's sections for layers. */
#include "read/graph/steps.h"

#include "base/memory.h"
#include "read/numbers.h"

#include <stdlib.h>
#include <string.h>

typedef enum {
    NOTHING,
    VERTICES,
    PAIRS, /* *Arcs, *Edges */
    LISTS, /* *Arcslist, *Edgeslist */
    MATRIX,
    INTRA,       /* layer u v */
    INTER,       /* layer u layer */
    MULTILAYER,  /* layer u layer v */
    OTHER_OBJECT /* a partition or the like, up to the next *Network */
} section;

typedef struct {
    disr_listing *listing;
    disr_cells *row;
    section current;
    size_t section_line;
    disr_way way;
    char layer[DISR_WORD_SIZE]; /* the id that the section's links get */
    char title[DISR_WORD_SIZE]; /* of the network; it names a layer that is not a relation */
    bool in_relation;
    bool has_relations;
    size_t networks;

    size_t vertices;
    size_t rows, columns; /* of a matrix; in a two-mode one, the columns are the last vertices */
    uint32_t *users;      /* of the listed vertices, plus 1; NULL if none is listed */
    size_t unlisted;
    size_t entries; /* of the matrix, so far */
} pajek_reader;

static disr_status too_few_vertices(const pajek_reader *self, disr_error *error)
{
    return DISR_BAD_LINE(error, &self->listing->text, self->section_line,
                         "over %d of the vertices are not listed; correct their number",
                         DISR_MAX_UNLISTED_VERTICES);
}

static disr_status read_vertex_number(const pajek_reader *self, size_t column, size_t *vertex,
                                      disr_error *error)
{
    const char *cell = disr_cell(self->row, column);
    *vertex = disr_count_of(cell);
    if (*vertex < (self->networks > 0) || *vertex > self->vertices) {
        return DISR_BAD_ROW(error, self->row,
                            "\"%s\" is not a vertex; give a number from 1 to %zu, as "
                            "*Vertices declares",
                            DISR_EXCERPT(cell), self->vertices);
    }
    return DISR_OK;
}

static disr_status read_vertex(pajek_reader *self, disr_error *error)
{
    size_t vertex = 0;
    DISR_TRY(read_vertex_number(self, 0, &vertex, error));
    if (self->users == NULL) {
        if (self->vertices > self->listing->text.size + DISR_MAX_UNLISTED_VERTICES) {
            return too_few_vertices(self, error);
        }
        self->users = disr_allocate(self->vertices + 1, sizeof *self->users);
        DISR_CHECK_MEMORY(self->users, error);
    }
    if (self->users[vertex] != 0) {
        return DISR_BAD_ROW(error, self->row,
                            "vertex %zu is listed twice; remove one, or put *Edges or "
                            "*Arcs above the links",
                            vertex);
    }
    const char *name = disr_cell(self->row, *disr_cell(self->row, 1) != '\0' ? 1 : 0);
    DISR_TRY(disr_listing_vertex(self->listing, name, &self->users[vertex], error));
    self->users[vertex]++;
    return DISR_OK;
}

/* Vertices that are not listed go by their numbers. */
static disr_status finish_vertices(pajek_reader *self, disr_error *error)
{
    disr_users *users = self->listing->users;
    if (self->users == NULL) {
        users->numbered = self->vertices > users->numbered ? self->vertices : users->numbered;
        return DISR_OK;
    }
    for (size_t vertex = 1; vertex <= self->vertices; vertex++) {
        if (self->users[vertex] == 0) {
            if (++self->unlisted > DISR_MAX_UNLISTED_VERTICES) {
                return too_few_vertices(self, error);
            }
            DISR_TRY(disr_listing_vertex(self->listing, DISR_DIGITS(vertex), &self->users[vertex],
                                         error));
            self->users[vertex]++;
        }
    }
    return DISR_OK;
}

static disr_status add_link(pajek_reader *self, const char *relation, size_t u, size_t v,
                            const char *weight, disr_error *error)
{
    const size_t vertices[2] = {u, v};
    disr_listed_link link = {.weight = *weight != '\0' ? weight : NULL,
                             .layer = relation != NULL ? relation : self->layer,
                             .way = self->way,
                             .line = self->row->line};
    for (int end = 0; end < 2; end++) {
        if (self->users != NULL) {
            link.ends[end] = self->users[vertices[end]] - 1;
        } else {
            DISR_TRY(disr_listing_user(self->listing, DISR_DIGITS(vertices[end]), &link.ends[end],
                                       error));
        }
    }
    if (relation == NULL && !self->in_relation && *self->title != '\0') {
        DISR_TRY(disr_listing_name_layer(self->listing, self->layer, self->title, error));
    }
    return disr_listing_link(self->listing, &link, error);
}

/* "u v [weight]" or "u v v v …", perhaps after a relation such as "2:" or among Infomap's layers.
 */
static disr_status read_links(pajek_reader *self, disr_error *error)
{
    const disr_cells *row = self->row;
    const char *first = disr_cell(row, 0);
    if (self->current == INTER ||
        (self->current == MULTILAYER && strcmp(first, disr_cell(row, 2)) != 0)) {
        self->listing->between_layers++;
        return DISR_OK;
    }
    const bool has_relation =
        self->current < INTRA && first[0] != ':' && disr_ends_with(first, ":");
    const char *relation = has_relation             ? DISR_WORD(first, ":")
                           : self->current >= INTRA ? first
                                                    : NULL;
    const size_t start = relation != NULL, second = start + 1 + (self->current == MULTILAYER);
    self->has_relations |= has_relation;
    size_t u = 0;
    DISR_TRY(read_vertex_number(self, start, &u, error));
    const size_t end = self->current == LISTS ? row->count : second + 1;
    /* How to draw the link may follow, as in "c Blue". */
    const bool is_drawing = disr_word_rank(disr_cell(row, end), "c p w l s a ap lp lr lc fos") > 0;
    const char *weight = is_drawing ? "" : disr_cell(row, end);
    for (size_t column = second; column < end; column++) {
        size_t v = 0;
        DISR_TRY(read_vertex_number(self, column, &v, error));
        DISR_TRY(add_link(self, relation, u, v, weight, error));
    }
    return DISR_OK;
}

static disr_status read_matrix_entries(pajek_reader *self, disr_error *error)
{
    for (size_t i = 0; i < self->row->count; i++, self->entries++) {
        double value = 0;
        if (self->columns == 0 || self->entries / self->columns >= self->rows ||
            !disr_read_number(disr_cell(self->row, i), &value)) {
            return DISR_BAD_ROW(error, self->row,
                                "\"%s\" does not belong here; give %zu rows of %zu numbers",
                                DISR_EXCERPT(disr_cell(self->row, i)), self->rows, self->columns);
        }
        if (value != 0) {
            DISR_TRY(add_link(self, NULL, 1 + self->entries / self->columns,
                              1 + self->vertices - self->columns + self->entries % self->columns,
                              value != 1 ? disr_cell(self->row, i) : "", error));
        }
    }
    return DISR_OK;
}

static disr_status finish_section(pajek_reader *self, disr_error *error)
{
    if (self->current == MATRIX && self->entries != self->rows * self->columns) {
        return DISR_BAD_LINE(error, &self->listing->text, self->section_line,
                             "the matrix is cut short; give %zu rows of %zu numbers", self->rows,
                             self->columns);
    }
    return self->current == VERTICES ? finish_vertices(self, error) : DISR_OK;
}

static disr_status open_vertices(pajek_reader *self, disr_error *error)
{
    self->vertices = disr_count_of(disr_cell(self->row, 1));
    const size_t first_mode = self->row->count > 2 ? disr_count_of(disr_cell(self->row, 2)) : 0;
    if (self->vertices > DISR_MAX_USERS || first_mode > self->vertices) {
        return DISR_BAD_ROW(error, self->row,
                            "the number of vertices is wrong; write *Vertices N, with N "
                            "at most %d",
                            DISR_MAX_USERS);
    }
    self->rows = first_mode > 0 ? first_mode : self->vertices;
    self->columns = self->vertices - first_mode;
    free(self->users);
    self->users = NULL;
    disr_labels_release(&self->listing->vertex_names);
    self->networks++;
    self->current = VERTICES;
    return DISR_OK;
}

/* `*Arcs`, or `*Arcs :2 "name"`. Without a relation, the layer is the network. */
static disr_status open_links(pajek_reader *self, section kind, disr_error *error)
{
    if (self->networks == 0 && kind >= INTRA) {
        self->vertices = DISR_MAX_USERS; /* Infomap needs no list of them */
    } else if (self->networks == 0) {
        return DISR_BAD_ROW(error, self->row,
                            "links come before the vertices; put *Vertices N above");
    }
    self->current = kind;
    self->entries = 0;
    const char *mark = disr_cell(self->row, 1);
    self->in_relation = *mark == ':';
    if (!self->in_relation) {
        disr_format(self->layer, sizeof self->layer, "%zu", self->networks);
        return DISR_OK;
    }
    const size_t apart = mark[1] == '\0';
    self->has_relations = true;
    disr_format(self->layer, sizeof self->layer, "%s", apart ? disr_cell(self->row, 2) : mark + 1);
    return disr_listing_name_layer(self->listing, self->layer, disr_cell(self->row, 2 + apart),
                                   error);
}

static disr_status open_section(pajek_reader *self, disr_error *error)
{
    static const section KINDS[] = {PAIRS, LISTS, MATRIX, PAIRS,      LISTS,
                                    PAIRS, INTRA, INTER,  MULTILAYER, MULTILAYER};
    const char *keyword = disr_cell(self->row, 0);
    DISR_TRY(finish_section(self, error));
    self->section_line = self->row->line;
    if (disr_name_rank(keyword, "network") > 0) {
        disr_cells_join(self->row, self->title);
        self->current = NOTHING;
        return DISR_OK;
    }
    if (self->current == OTHER_OBJECT ||
        disr_name_rank(keyword, "partition vector permutation cluster hierarchy") > 0) {
        self->current = OTHER_OBJECT;
        return DISR_OK;
    }
    if (disr_name_rank(keyword, "vertices") > 0) {
        return open_vertices(self, error);
    }
    const size_t rank = disr_name_rank(
        keyword, "arcs arcslist matrix edges edgeslist links intra inter multilayer multiplex");
    self->way = disr_name_rank(keyword, "arcs arcslist matrix") > 0 ? DISR_DIRECTED
                : disr_name_rank(keyword, "edges edgeslist") > 0    ? DISR_UNDIRECTED
                                                                    : DISR_UNDECLARED;
    if (rank > 0) {
        return open_links(self, KINDS[rank - 1], error);
    }
    return DISR_BAD_ROW(error, self->row,
                        "\"%s\" is not a section of a Pajek network; use *Vertices, "
                        "*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix",
                        DISR_EXCERPT(keyword));
}

static disr_status read_row(pajek_reader *self, disr_error *error)
{
    if (*disr_cell(self->row, 0) == '*') {
        return open_section(self, error);
    }
    switch (self->current) {
    case VERTICES:
        return read_vertex(self, error);
    case MATRIX:
        return read_matrix_entries(self, error);
    case OTHER_OBJECT:
        return DISR_OK;
    case NOTHING:
        return DISR_BAD_ROW(error, self->row,
                            "this is outside any section; start with *Vertices N");
    default:
        return read_links(self, error);
    }
}

disr_status disr_read_pajek(disr_listing *listing, disr_error *error)
{
    pajek_reader self = {.listing = listing, .row = &listing->row};
    listing->implies_weights = true;
    disr_cursor cursor = disr_cursor_start(&listing->text, DISR_TABLE_COMMENTS);
    disr_status status = DISR_OK;
    while (disr_cells_more(self.row, &cursor, &status, error)) {
        status = read_row(&self, error);
    }
    status = status == DISR_OK ? finish_section(&self, error) : status;
    free(self.users);
    DISR_TRY(status);
    if (self.has_relations && self.networks > 1) {
        return DISR_BAD_FILE(error, &listing->text,
                             "holds several networks and also relations, so its layers "
                             "are unclear; save one network alone");
    }
    const bool only_vertices = listing->layer_ids.count == 0 && self.networks > 0;
    return only_vertices ? disr_listing_name_layer(listing, "1", "", error) : DISR_OK;
}
