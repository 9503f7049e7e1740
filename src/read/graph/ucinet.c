/* UCINET's DL. */
#include "read/graph/steps.h"
#include "read/numbers.h"

#include <string.h>

typedef enum {
    FULL_MATRIX,
    EDGE_LIST,
    NODE_LIST
} dl_format;

typedef struct {
    disr_listing *listing; /* keys are the numbers of the vertices */
    disr_labels labels;    /* in lower case, in the order of the vertices */
    disr_cursor cursor;
    char word[DISR_WORD_SIZE];
    bool starts_line;
    size_t vertices, matrices;
    dl_format format;
    bool embedded, lacks_diagonal, in_data;
} dl_reader;

#define BAD_WORD(self, error, ...)                                                                 \
    DISR_BAD_LINE(error, (self)->cursor.text, (self)->cursor.line, __VA_ARGS__)

static const char *const KEYWORDS[] = {"labels:", "embedded:", "data:"};

/* Returns false at the end, with an empty word. */
static bool next_word(dl_reader *self)
{
    const char *at = self->cursor.at;
    const size_t gap = strspn(at, " \t\n,="), lines = disr_line_at(at, gap) - 1;
    const size_t quoted = at[gap] == '"';
    at += gap + quoted;
    size_t length = strcspn(at, quoted ? "\"\n" : " \t\n,=");
    /* A label may hold a colon, but one ends a word of the header. */
    for (size_t i = 0; i < sizeof KEYWORDS / sizeof *KEYWORDS && !quoted && !self->in_data; i++) {
        length = disr_after_word(at, KEYWORDS[i]) != NULL ? strlen(KEYWORDS[i]) : length;
    }
    disr_copy(self->word, sizeof self->word, at, length);
    self->cursor.at = at + length + (quoted && at[length] == '"');
    self->cursor.line += lines;
    self->starts_line = lines > 0;
    return length + quoted > 0;
}

/* The vertex that the current word names, in any letter case. A new label is the next vertex. */
static disr_status key_of_label(dl_reader *self, uint32_t *key, disr_error *error)
{
    char small[DISR_WORD_SIZE];
    DISR_TRY(disr_labels_add(&self->labels, disr_lower_case(self->word, small), key, error));
    DISR_TRY(disr_keyed_number(
        self->listing, DISR_DIGITS(self->in_data ? *key + 1 : self->listing->keys.count + 1), key,
        error));
    return disr_keyed_vertex(self->listing, *key, self->word, error);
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
        if (!next_word(self) || disr_same_word(self->word, "data:")) {
            return BAD_WORD(
                self, error,
                "there are too few labels; give one for each, in quotes if it has blanks");
        }
        if (kind == OF_LAYERS) {
            DISR_TRY(disr_listing_name_layer(self->listing, DISR_DIGITS(i), self->word, error));
        } else if (kind == OF_USERS) {
            DISR_TRY(self->listing->keys.count < i ? key_of_label(self, &key, error) : DISR_OK);
        }
    }
    return DISR_OK;
}

static disr_status read_header(dl_reader *self, disr_error *error)
{
    for (size_t kind = 0; next_word(self) && disr_name_rank(self->word, "data") == 0;) {
        size_t *count = disr_name_rank(self->word, "n")    ? &self->vertices
                        : disr_name_rank(self->word, "nm") ? &self->matrices
                                                           : NULL;
        const size_t format =
            disr_name_rank(self->word, "fullmatrix edgelist1 nodelist1 fm el1 nl1");
        const size_t next_kind = disr_name_rank(self->word, "column col")     ? 1
                                 : disr_name_rank(self->word, "level matrix") ? 2
                                                                              : 0;
        if (count != NULL) {
            *count = next_word(self) ? disr_count_of(self->word) : SIZE_MAX;
            if (*count > DISR_MAX_UNLISTED_VERTICES) {
                return BAD_WORD(self, error, "\"%s\" is not a count up to %d; correct it",
                                DISR_EXCERPT(self->word), DISR_MAX_UNLISTED_VERTICES);
            }
        } else if (disr_same_word(self->word, "labels:")) {
            DISR_TRY(read_labels(self, kind, error));
        } else if (format > 0) {
            self->format = (dl_format)((format - 1) % 3);
        } else if (disr_name_rank(self->word, "embedded")) {
            self->embedded = true;
        } else if (disr_name_rank(self->word, "absent")) {
            self->lacks_diagonal = true;
        } else if (next_kind == 0 &&
                   !disr_name_rank(self->word, "dl format diagonal present labels row")) {
            return BAD_WORD(self, error,
                            "\"%s\" cannot be read in a DL header; save one mode as fullmatrix, "
                            "edgelist1 or nodelist1",
                            DISR_EXCERPT(self->word));
        }
        kind = next_kind;
    }
    return self->vertices > 0 && self->matrices > 0 && *self->word != '\0'
               ? DISR_OK
               : BAD_WORD(self, error, "a DL file needs N = … and DATA:; add them");
}

static disr_status read_end(dl_reader *self, uint32_t *key, disr_error *error)
{
    if (self->embedded) {
        return key_of_label(self, key, error);
    }
    const size_t vertex = disr_count_of(self->word);
    if (vertex < 1 || vertex > self->vertices) {
        return BAD_WORD(self, error, "\"%s\" is not a vertex; give a number from 1 to %zu",
                        DISR_EXCERPT(self->word), self->vertices);
    }
    return disr_keyed_number(self->listing, DISR_DIGITS(vertex), key, error);
}

static disr_status add_link(dl_reader *self, size_t layer, const uint32_t ends[2], bool has_weight,
                            disr_error *error)
{
    const disr_listed_link link = {.ends = {ends[0], ends[1]},
                                   .weight = has_weight ? self->word : NULL,
                                   .layer = disr_labels_text(&self->listing->layer_ids, layer - 1),
                                   .line = self->cursor.line};
    return disr_listing_link(self->listing, &link, error);
}

static bool ends_line(const dl_reader *self)
{
    return strchr("\n", self->cursor.at[strspn(self->cursor.at, " \t,=")]) != NULL;
}

/* A line with "!" starts the next layer. */
static disr_status read_lists(dl_reader *self, disr_error *error)
{
    uint32_t ends[2] = {0, 0};
    for (size_t column = 0, number = 1; next_word(self); column++) {
        column = self->starts_line ? 0 : column;
        if (strcmp(self->word, "!") == 0) {
            number += number < self->matrices;
        } else if (column > 1 && self->format == EDGE_LIST) {
            DISR_TRY(column == 2 ? add_link(self, number, ends, true, error) : DISR_OK);
        } else {
            DISR_TRY(read_end(self, &ends[column > 0], error));
            const bool is_whole = column > 0 && (self->format == NODE_LIST || ends_line(self));
            DISR_TRY(is_whole ? add_link(self, number, ends, false, error) : DISR_OK);
        }
    }
    return DISR_OK;
}

/* Keys have been numbered in the order of the vertices, or are by the matrix's first line. */
static disr_status read_matrix(dl_reader *self, size_t number, disr_error *error)
{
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
            const uint32_t ends[2] = {(uint32_t)row - 1, (uint32_t)column - 1};
            DISR_TRY(value != 0 ? add_link(self, number, ends, value != 1, error) : DISR_OK);
        }
    }
    return DISR_OK;
}

static disr_status read_dl(dl_reader *self, disr_error *error)
{
    DISR_TRY(read_header(self, error));
    self->in_data = true;
    for (size_t number = 1; number <= self->matrices; number++) {
        DISR_TRY(disr_listing_name_layer(self->listing, DISR_DIGITS(number), "", error));
    }
    if (self->embedded && self->labels.count < self->listing->keys.count) {
        return BAD_WORD(self, error,
                        "two labels differ at most in letter case, which DL ignores; rename one");
    }
    for (size_t vertex = 1; vertex <= self->vertices && !self->embedded; vertex++) {
        DISR_TRY(disr_keyed_number(self->listing, DISR_DIGITS(vertex), &(uint32_t){0}, error));
    }
    for (size_t number = 1; number <= self->matrices && self->format == FULL_MATRIX; number++) {
        DISR_TRY(read_matrix(self, number, error));
    }
    DISR_TRY(self->format != FULL_MATRIX ? read_lists(self, error) : DISR_OK);
    if (next_word(self) || self->listing->keys.count > self->vertices) {
        return BAD_WORD(self, error, "there is more than N and NM declare; correct them");
    }
    if (self->listing->keys.count < self->vertices && self->listing->text.options.users == 0) {
        DISR_WARN(self->cursor.text,
                  " names only %zu of its %zu users; add the others with ⟦--users⟧",
                  self->listing->keys.count, self->vertices);
    }
    return DISR_OK;
}

disr_status disr_read_ucinet(disr_listing *listing, disr_error *error)
{
    dl_reader self = {
        .listing = listing, .cursor = disr_cursor_start(&listing->text, ""), .matrices = 1};
    listing->implies_weights = true;
    listing->keys_are_places = true;
    const disr_status status = read_dl(&self, error);
    disr_labels_release(&self.labels);
    return status == DISR_OK ? disr_keyed_finish(listing, error) : status;
}
