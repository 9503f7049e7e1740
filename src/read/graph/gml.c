/* GML: a list of keys, each with a number, a string or another list in brackets. */
#include "read/graph/steps.h"

#include "read/numbers.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *start;
    size_t length;
    size_t line;
} token;

typedef struct {
    disr_listing *listing;
    token last;
    char key[DISR_EXCERPT_SIZE]; /* of the latest pair */
    disr_way way;                /* of the edges that do not declare their own */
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
    const token key = self->last;
    memcpy(self->key, key.start, key.length < DISR_EXCERPT_SIZE ? key.length : 1);
    self->key[key.length < DISR_EXCERPT_SIZE ? key.length : 1] = '\0';
    /* Gephi writes a pair on each line, and text ids without quotes, even with blanks or a "#". */
    const char *rest = disr_skip_blanks(key.start + key.length);
    const size_t length =
        disr_word_rank(self->key, "id source target label") > 0 ? strcspn(rest, "\"[]\n") : 0;
    const bool is_bare =
        length > 0 && rest[length] == '\n' && strchr("+-0123456789", *rest) == NULL;
    const token value =
        is_bare ? (token){rest, disr_trimmed_length(rest, length), key.line} : next_token(self);
    self->last = value;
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

/* The latest value, which is empty for a list or NaN. The text lasts until the next call. */
static disr_status spell(gml_reader *self, const char **text, disr_error *error)
{
    const size_t quote = *self->last.start == '"';
    self->spelling.size = 0;
    DISR_TRY(disr_text_append(&self->spelling, self->last.start + quote,
                              self->last.length - 2 * quote, error));
    decode_entities(self->spelling.data);
    const bool is_empty = !quote && disr_word_rank(self->spelling.data, "[ NaN nan NAN") > 0;
    *text = is_empty ? "" : self->spelling.data;
    return DISR_OK;
}

/* A node's id must be new, and an edge's end must not. */
static disr_status find_key(gml_reader *self, const char *id, bool of_node, uint32_t *number,
                            disr_error *error)
{
    const size_t known = self->listing->keys.count;
    DISR_TRY(disr_keyed_number(self->listing, DISR_PLAIN_ID(id, &self->listing->rounded_ids),
                               number, error));
    if ((self->listing->keys.count > known) == of_node) {
        return DISR_OK;
    }
    return invalid(of_node ? "two nodes have this id" : "no node has the id of this edge's end",
                   error);
}

static disr_status read_item(gml_reader *self, bool of_node, disr_error *error)
{
    disr_listed_link link = {.way = self->way, .line = self->last.line};
    bool has_end[2] = {false, of_node};
    disr_status status = DISR_OK;
    for (const char *text = NULL; next_pair(self, ']', &status, error);
         status = skip_value(self, error)) {
        DISR_TRY(spell(self, &text, error));
        const size_t end = disr_word_rank(self->key, of_node ? "id" : "source target");
        if (end > 0 && !has_end[end - 1]) {
            has_end[end - 1] = true;
            DISR_TRY(find_key(self, text, of_node, &link.ends[end - 1], error));
        }
        link.way = disr_way_if(strcmp(self->key, "directed") == 0 ? text : NULL, link.way);
        DISR_TRY(disr_listing_attribute(self->listing, of_node, self->key, text, 0, error));
    }
    DISR_TRY(status);
    return has_end[0] && has_end[1]
               ? disr_keyed_item(self->listing, of_node, link, error)
               : invalid("a node lacks its id, or an edge its source or target", error);
}

static disr_status read_items(gml_reader *self, const char *kind, disr_error *error)
{
    disr_status status = DISR_OK;
    while (next_pair(self, ']', &status, error)) {
        if (strcmp(self->key, "directed") == 0) {
            self->way = disr_way_if(DISR_WORD(self->last.start, ". \t\n]"), self->way);
        }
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
                       .way = DISR_UNDIRECTED,
                       .spelling.name = listing->text.name};
    const disr_status status = read_file(&self, error);
    free(self.spelling.data);
    DISR_TRY(disr_at_line(status, &listing->text, self.last.line, error));
    return disr_keyed_finish(listing, error);
}
