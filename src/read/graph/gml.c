/* GML: a list of keys, each with a number, a string or another list in brackets. */
#include "read/graph/steps.h"

#include "read/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *start; /* NULL for a value that is absent */
    size_t length;
    size_t line;
    size_t rank; /* of its key, among those that could give the same field */
} token;

/* What is kept of a node or an edge */
enum {
    ID, /* of a node, or of an edge's source */
    TARGET,
    WEIGHT,
    NAME, /* of a node, or of an edge's layer */
    FIELDS
};

typedef struct {
    disr_listing *listing;
    token last;
    char key[DISR_EXCERPT_SIZE]; /* of the latest pair */
    bool directed;
    disr_text spelling;
} gml_reader;

static disr_status invalid(const char *cause, disr_error *error)
{
    return DISR_BAD_INPUT(error, "is not valid GML (%s); correct it, or export it again", cause);
}

static token next_token(gml_reader *self)
{
    token *last = &self->last;
    const char *at = last->start, *end = at + last->length;
    for (; at < end || *at == '#' || *at == '\n' || disr_is_blank(*at); at++) {
        at += at >= end && *at == '#' ? strcspn(at, "\n") - 1 : 0;
        last->line += *at == '\n';
    }
    last->start = at;
    if (*at == '"') {
        const size_t inside = strcspn(at + 1, "\"");
        last->length = 1 + inside + (at[1 + inside] == '"');
    } else {
        last->length = *at == '[' || *at == ']' ? 1 : strcspn(at, " \t\n[]\"");
    }
    return *last;
}

/* False where the list ends, which is at the character `closing`, or once *status is a failure. */
static bool next_pair(gml_reader *self, char closing, disr_status *status, disr_error *error)
{
    if (*status != DISR_OK || *next_token(self).start == closing) {
        return false;
    }
    const token key = self->last, value = next_token(self);
    memcpy(self->key, key.start, key.length < DISR_EXCERPT_SIZE ? key.length : 1);
    self->key[key.length < DISR_EXCERPT_SIZE ? key.length : 1] = '\0';
    const bool is_open =
        *value.start == '"' && (value.length == 1 || value.start[value.length - 1] != '"');
    const char *fault = key.length == 0 ? "a bracket is not closed"
                        : strchr("[]\"+-.0123456789", *key.start) != NULL ? "a key is missing"
                        : value.length == 0 || *value.start == ']'        ? "a key has no value"
                        : is_open                                         ? "a quote is not closed"
                                                                          : NULL;
    *status = fault != NULL ? invalid(fault, error) : DISR_OK;
    return fault == NULL;
}

static disr_status skip_value(gml_reader *self, disr_error *error)
{
    for (size_t depth = *self->last.start == '['; depth > 0;) {
        const char first = *next_token(self).start;
        if (first == '\0') {
            return invalid("a bracket is not closed", error);
        }
        depth = depth + (first == '[') - (first == ']');
    }
    return DISR_OK;
}

/* The character that "amp", "eacute", "#233" or "#xE9" stands for; else 0. */
static unsigned long character_of(const char *name)
{
    static const char LATIN_1[] =
        "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg "
        "plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 "
        "iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave "
        "Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute "
        "Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave "
        "eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml "
        "divide oslash ugrave uacute ucirc uuml yacute thorn yuml";
    if (*name == '#') {
        char *end = NULL;
        const bool hex = name[1] == 'x' || name[1] == 'X';
        const unsigned long code = strtoul(name + 1 + hex, &end, hex ? 16 : 10);
        const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
        return *end == '\0' && code <= 0x10FFFF && !is_surrogate ? code : 0;
    }
    const size_t rank = disr_word_rank(name, LATIN_1);
    return rank > 0 ? 0x9F + rank
                    : (unsigned long)"\0\"&<>'"[disr_word_rank(name, "quot amp lt gt apos")];
}

static size_t put_utf8(char *out, unsigned long code)
{
    static const unsigned char leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    const size_t more = (size_t)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    out[0] = (char)(leads[more] | code >> 6 * more);
    for (size_t i = 1; i <= more; i++) {
        out[i] = (char)(0x80 | (code >> 6 * (more - i) & 0x3F));
    }
    return more + 1;
}

/* In place, since no character is longer than its entity. Any other "&" stays. */
static void decode_entities(char *text)
{
    char *out = text;
    while (*text != '\0') {
        char name[sizeof "#x0010FFFF"] = "";
        const size_t length = *text == '&' ? strcspn(text + 1, "&;") : 0;
        if (length > 0 && length < sizeof name && text[1 + length] == ';') {
            memcpy(name, text + 1, length);
        }
        const unsigned long code = *name != '\0' ? character_of(name) : 0;
        if (code != 0) {
            out += put_utf8(out, code);
            text += length + 2;
        } else {
            *out++ = *text++;
        }
    }
    *out = '\0';
}

/* The text lasts until the next call, and is NULL for an absent value. */
static disr_status spell(gml_reader *self, token value, const char **text, disr_error *error)
{
    *text = NULL;
    if (value.start == NULL) {
        return DISR_OK;
    }
    const size_t quote = *value.start == '"';
    self->spelling.size = 0;
    DISR_TRY(
        disr_text_append(&self->spelling, value.start + quote, value.length - 2 * quote, error));
    *text = self->spelling.data;
    double number = 0;
    if (quote) {
        decode_entities(self->spelling.data);
    } else if (!disr_read_number(*text, &number)) {
        return invalid("a text lacks its quotes", error);
    } else if (isnan(number)) {
        *text = "";
    }
    return DISR_OK;
}

static void offer(token *field, token value, size_t rank)
{
    const bool is_filled = *value.start != '[' && strncmp(value.start, "\"\"", 2) != 0;
    if (is_filled && rank > 0 && (field->start == NULL || rank < field->rank)) {
        *field = value;
        field->rank = rank;
    }
}

static disr_status read_fields(gml_reader *self, bool of_node, token fields[FIELDS],
                               disr_error *error)
{
    disr_listing *listing = self->listing;
    disr_status status = DISR_OK;
    for (const char *key = self->key; next_pair(self, ']', &status, error);
         status = skip_value(self, error)) {
        offer(&fields[ID], self->last, disr_word_rank(key, of_node ? "id" : "source"));
        offer(&fields[TARGET], self->last, disr_word_rank(key, "target"));
        offer(&fields[WEIGHT], self->last,
              of_node ? 0 : disr_listing_rank(listing, DISR_WEIGHT, key));
        const size_t rank = of_node ? disr_word_rank(key, DISR_NAMING_ATTRIBUTES)
                                    : disr_listing_rank(listing, DISR_LAYER, key);
        offer(&fields[NAME], self->last, rank);
        disr_listing_named_by(listing, key, of_node ? rank : 0);
    }
    return status;
}

/* A node's id must be new, and an edge's end must not. */
static disr_status find_key(gml_reader *self, token id, bool of_node, uint32_t *number,
                            disr_error *error)
{
    const size_t known = self->listing->keys.count;
    const char *text = NULL;
    DISR_TRY(spell(self, id, &text, error));
    text = text != NULL ? DISR_PLAIN_ID(text, &self->listing->rounded_ids) : NULL;
    DISR_TRY(disr_keyed_number(self->listing, text, number, error));
    if ((self->listing->keys.count > known) == of_node) {
        return DISR_OK;
    }
    return invalid(of_node ? "two nodes have this id" : "no node has the id of this edge's end",
                   error);
}

static disr_status read_item(gml_reader *self, bool of_node, disr_error *error)
{
    token fields[FIELDS] = {0};
    disr_listed_link link = {.way = self->directed ? DISR_DIRECTED : DISR_UNDIRECTED};
    DISR_TRY(read_fields(self, of_node, fields, error));
    DISR_TRY(find_key(self, fields[ID], of_node, &link.ends[0], error));
    if (of_node) {
        const char *name = NULL;
        DISR_TRY(spell(self, fields[NAME], &name, error));
        return disr_keyed_vertex(self->listing, link.ends[0], name, error);
    }
    DISR_TRY(find_key(self, fields[TARGET], false, &link.ends[1], error));
    DISR_TRY(spell(self, fields[WEIGHT], &link.weight, error));
    link.weight = link.weight != NULL ? DISR_EXCERPT(link.weight) : NULL;
    link.line = (link.weight != NULL ? fields[WEIGHT] : fields[ID]).line;
    DISR_TRY(spell(self, fields[NAME], &link.layer, error));
    return disr_listing_link(self->listing, &link, error);
}

static disr_status read_items(gml_reader *self, const char *kind, disr_error *error)
{
    disr_status status = DISR_OK;
    while (next_pair(self, ']', &status, error)) {
        self->directed |= strcmp(self->key, "directed") == 0 && *self->last.start == '1';
        status = strcmp(self->key, kind) == 0 && *self->last.start == '['
                     ? read_item(self, *kind == 'n', error)
                     : skip_value(self, error);
    }
    return status;
}

static disr_status read_file(gml_reader *self, disr_error *error)
{
    disr_status status = DISR_OK;
    token graph = {0};
    for (; next_pair(self, '\0', &status, error); status = skip_value(self, error)) {
        if (strcmp(self->key, "graph") == 0 && *self->last.start == '[') {
            if (graph.start != NULL) {
                return DISR_BAD_INPUT(
                    error, "a second graph cannot be read; export one plain graph for each layer");
            }
            /* Two passes, since an edge may come before its nodes. */
            graph = self->last;
            DISR_TRY(read_items(self, "node", error));
            self->last = graph;
            DISR_TRY(read_items(self, "edge", error));
        }
    }
    return status == DISR_OK && graph.start == NULL ? invalid("it has no graph", error) : status;
}

disr_status disr_read_gml(disr_listing *listing, disr_error *error)
{
    gml_reader self = {.listing = listing,
                       .last = {.start = listing->text.data, .line = 1},

                       .spelling.name = listing->text.name};
    const disr_status status = read_file(&self, error);
    free(self.spelling.data);
    DISR_TRY(disr_at_line(status, &listing->text, self.last.line, error));
    return disr_keyed_finish(listing, error);
}
