/* UCINET's DL. igraph's reader refuses weights in a matrix, several matrices, and usual headers. */
#include "read/bounds.h"
#include "read/graph/formats.h"
#include "read/graph/keyed.h"
#include "read/numbers.h"
#include "read/rows.h"

#include <string.h>

typedef enum {
    FULL_MATRIX,
    EDGE_LIST,
    NODE_LIST
} dl_format;

typedef struct {
    disr_keyed_graph graph; /* keys are the numbers of the vertices, or their embedded labels */
    disr_cursor cursor;
    char word[DISR_WORD_SIZE];
    bool starts_line;
    size_t vertices, matrices;
    dl_format format;
    bool embedded, lacks_diagonal;
} dl_reader;

#define BAD_WORD(self, error, ...)                                                                 \
    DISR_BAD_LINE(error, (self)->cursor.text, (self)->cursor.line, __VA_ARGS__)

/* Returns false at the end, with an empty word. */
static bool next_word(dl_reader *self)
{
    const char *at = self->cursor.at;
    const size_t gap = strspn(at, " \t\n,="), lines = disr_line_at(at, gap) - 1;
    const size_t quoted = at[gap] == '"';
    at += gap + quoted;
    size_t length = strcspn(at, quoted ? "\"\n" : " \t\n,=:");
    length += !quoted && at[length] == ':';
    disr_format(self->word, sizeof self->word, "%.*s",
                length < DISR_WORD_SIZE ? (int)length : DISR_WORD_SIZE, at);
    self->cursor.at = at + length + (quoted && at[length] == '"');
    self->cursor.line += lines;
    self->starts_line = lines > 0;
    return length + quoted > 0;
}

static size_t word_among(const dl_reader *self, const char *words)
{
    char plain[DISR_WORD_SIZE];
    disr_plain_name(self->word, plain);
    return disr_word_rank(plain, words);
}

static disr_status key_of(dl_reader *self, size_t vertex, uint32_t *key, disr_error *error)
{
    char digits[DISR_EXCERPT_SIZE];
    disr_format(digits, sizeof digits, "%zu", vertex);
    return disr_keyed_number(&self->graph, digits, key, error);
}

static disr_status layer_of(dl_reader *self, size_t number, disr_listed_layer **layer,
                            disr_error *error)
{
    char digits[DISR_EXCERPT_SIZE];
    disr_format(digits, sizeof digits, "%zu", number);
    return disr_listing_layer(self->graph.listing, digits, layer, error);
}

/* The list after "labels:", whose kind the word before has said. Columns repeat the rows. */
static disr_status read_labels(dl_reader *self, size_t kind, disr_error *error)
{
    enum {
        OF_USERS,
        OF_COLUMNS,
        OF_LAYERS
    };
    for (size_t i = 1; i <= (kind == OF_LAYERS ? self->matrices : self->vertices); i++) {
        uint32_t key = 0;
        disr_listed_layer *layer = NULL;
        if (!next_word(self) || disr_ends_with(self->word, ":")) {
            return BAD_WORD(
                self, error,
                "there are too few labels; give one for each, in quotes if it has blanks");
        }
        if (kind == OF_LAYERS) {
            DISR_TRY(layer_of(self, i, &layer, error));
            DISR_TRY(disr_listed_layer_name(layer, self->word, error));
        } else if (kind == OF_USERS) {
            DISR_TRY(key_of(self, i, &key, error));
            DISR_TRY(disr_keyed_vertex(&self->graph, key, self->word, error));
        }
    }
    return DISR_OK;
}

static disr_status read_header(dl_reader *self, disr_error *error)
{
    for (size_t kind = 0; next_word(self) && word_among(self, "data") == 0;) {
        size_t *count = word_among(self, "n")    ? &self->vertices
                        : word_among(self, "nm") ? &self->matrices
                                                 : NULL;
        const size_t format = word_among(self, "fullmatrix edgelist1 nodelist1 fm el1 nl1");
        const size_t next_kind = word_among(self, "column col")     ? 1
                                 : word_among(self, "level matrix") ? 2
                                                                    : 0;
        if (count != NULL) {
            if (!next_word(self) || !disr_read_count(self->word, count) ||
                *count > DISR_MAX_UNLISTED_VERTICES) {
                return BAD_WORD(self, error, "\"%s\" is not a count up to %d; correct it",
                                DISR_EXCERPT(self->word), DISR_MAX_UNLISTED_VERTICES);
            }
        } else if (disr_same_word(self->word, "labels:")) {
            DISR_TRY(read_labels(self, kind, error));
        } else if (format > 0) {
            self->format = (dl_format)((format - 1) % 3);
        } else if (word_among(self, "embedded")) {
            self->embedded = true;
        } else if (word_among(self, "absent")) {
            self->lacks_diagonal = true;
        } else if (next_kind == 0 && !word_among(self, "dl format diagonal present labels row")) {
            return BAD_WORD(self, error,
                            "\"%s\" cannot be read in a DL header; save one mode as fullmatrix, "
                            "edgelist1 or nodelist1",
                            DISR_EXCERPT(self->word));
        }
        kind = next_kind;
    }
    return self->vertices > 0 && *self->word != '\0'
               ? DISR_OK
               : BAD_WORD(self, error, "a DL file needs N = … and DATA:; add them");
}

static disr_status read_end(dl_reader *self, uint32_t *key, disr_error *error)
{
    size_t vertex = 0;
    if (self->embedded) {
        return disr_keyed_number(&self->graph, self->word, key, error);
    }
    if (!disr_read_count(self->word, &vertex) || vertex < 1 || vertex > self->vertices) {
        return BAD_WORD(self, error, "\"%s\" is not a vertex; give a number from 1 to %zu",
                        DISR_EXCERPT(self->word), self->vertices);
    }
    return key_of(self, vertex, key, error);
}

/* A line with "!" starts the next layer. */
static disr_status read_lists(dl_reader *self, disr_error *error)
{
    disr_listed_layer *layer = NULL;
    uint32_t ends[2] = {0, 0};
    DISR_TRY(layer_of(self, 1, &layer, error));
    for (size_t column = 0, number = 1; next_word(self); column++) {
        column = self->starts_line ? 0 : column;
        if (strcmp(self->word, "!") == 0) {
            DISR_TRY(number < self->matrices ? layer_of(self, ++number, &layer, error) : DISR_OK);
        } else if (column > 1 && self->format == EDGE_LIST) {
            self->graph.listing->weighted = true;
            self->graph.listing->zero_weights += disr_is_zero(self->word);
        } else {
            DISR_TRY(read_end(self, &ends[column > 0], error));
            DISR_TRY(column > 0 ? disr_listed_layer_link(layer, ends[0], ends[1], error) : DISR_OK);
        }
    }
    return DISR_OK;
}

/* Keys have been numbered in the order of the vertices, or are by the matrix's first line. */
static disr_status read_matrix(dl_reader *self, size_t number, disr_error *error)
{
    disr_listed_layer *layer = NULL;
    DISR_TRY(layer_of(self, number, &layer, error));
    for (size_t row = self->embedded ? 0 : 1; row <= self->vertices; row++) {
        for (size_t column = self->embedded && row > 0 ? 0 : 1; column <= self->vertices;
             column++) {
            uint32_t key = 0;
            double value = 0;
            if (row == column && self->lacks_diagonal) {
                continue;
            }
            bool fits = next_word(self);
            if (fits && (row == 0 || column == 0)) {
                DISR_TRY(read_end(self, &key, error));
                fits = key + 1 == row + column;
            } else {
                fits = fits && disr_read_number(self->word, &value);
            }
            if (!fits) {
                return BAD_WORD(
                    self, error,
                    "\"%s\" does not belong here; give %zu rows of %zu numbers, in one order",
                    DISR_EXCERPT(self->word), self->vertices, self->vertices);
            }
            self->graph.listing->weighted |= value != 0 && value != 1;
            DISR_TRY(value != 0 ? disr_listed_layer_link(layer, (uint32_t)row - 1,
                                                         (uint32_t)column - 1, error)
                                : DISR_OK);
        }
    }
    return DISR_OK;
}

static disr_status read_dl(dl_reader *self, disr_error *error)
{
    DISR_TRY(read_header(self, error));
    if (self->embedded) {
        disr_labels_release(&self->graph.keys);
        disr_labels_release(&self->graph.listing->vertex_names);
    }
    for (size_t vertex = 1; vertex <= self->vertices && !self->embedded; vertex++) {
        DISR_TRY(key_of(self, vertex, &(uint32_t){0}, error));
    }
    for (size_t number = 1; number <= self->matrices && self->format == FULL_MATRIX; number++) {
        DISR_TRY(read_matrix(self, number, error));
    }
    DISR_TRY(self->format != FULL_MATRIX ? read_lists(self, error) : DISR_OK);
    if (next_word(self) || self->graph.keys.count > self->vertices) {
        return BAD_WORD(self, error, "there is more than N and NM declare; correct them");
    }
    if (self->graph.keys.count < self->vertices && self->graph.listing->options->users == 0) {
        const disr_read_options *options = self->graph.listing->options;
        disr_note(options->note, options->note_context,
                  "warning: %s names only %zu of its %zu users; add the others with --users",
                  self->cursor.text->name, self->graph.keys.count, self->vertices);
    }
    return DISR_OK;
}

disr_status disr_read_ucinet(disr_listing *listing, disr_error *error)
{
    dl_reader self = {
        .graph.listing = listing, .cursor = disr_cursor_start(&listing->text), .matrices = 1};
    disr_format(listing->reading, sizeof listing->reading, "UCINET DL");
    return disr_keyed_finish(&self.graph, read_dl(&self, error), error);
}
