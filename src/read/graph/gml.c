/* GML, which igraph parses. */
#include "read/graph/formats.h"

#include "base/igraph_guard.h"

#include "read/bounds.h"
#include "read/graph/keyed.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    disr_listing *listing;
    FILE *stream;
    disr_status status; /* of copying the graph, as opposed to parsing it */
    disr_error *error;
} igraph_job;

#if IGRAPH_VERSION_MAJOR >= 1
#define ATTRIBUTE_TYPE igraph_cattribute_table.get_type
#else
#define ATTRIBUTE_TYPE igraph_cattribute_table.gettype
#endif

enum {
    MAX_CHOICES = 8
};

/* The attributes of vertices or of edges that could give a name or a layer, the surest first. */
typedef struct {
    igraph_attribute_elemtype_t owner;
    size_t count;
    char name[MAX_CHOICES][DISR_EXCERPT_SIZE];
    bool is_number[MAX_CHOICES];
} attribute_choice;

static attribute_choice find_attributes(const disr_listing *listing, const igraph_t *graph,
                                        igraph_attribute_elemtype_t owner)
{
    attribute_choice self = {.owner = owner};
    const bool of_vertex = owner == IGRAPH_ATTRIBUTE_VERTEX;
    for (const char *list = of_vertex ? DISR_NAMING_ATTRIBUTES : DISR_LAYERING_ATTRIBUTES;
         *list != '\0';) {
        char *name = self.name[self.count];
        list = disr_skip_blanks(
            list + disr_format(name, DISR_EXCERPT_SIZE, "%.*s", (int)strcspn(list, " "), list));
        igraph_attribute_type_t type = IGRAPH_ATTRIBUTE_UNSPECIFIED;
        if ((of_vertex || disr_layering_rank(listing, name) > 0) &&
            igraph_cattribute_has_attr(graph, owner, name) &&
            ATTRIBUTE_TYPE(graph, &type, owner, name) == IGRAPH_SUCCESS &&
            (type == IGRAPH_ATTRIBUTE_STRING || type == IGRAPH_ATTRIBUTE_NUMERIC)) {
            self.is_number[self.count++] = type == IGRAPH_ATTRIBUTE_NUMERIC;
        }
    }
    return self;
}

/* The first of those that this vertex or edge has; else an empty text. */
static const char *first_value(const igraph_t *graph, const attribute_choice *choice,
                               igraph_integer_t item, char buffer[DISR_WORD_SIZE])
{
    const bool of_vertex = choice->owner == IGRAPH_ATTRIBUTE_VERTEX;
    for (size_t i = 0; i < choice->count; i++) {
        const char *text = "";
        if (choice->is_number[i]) {
            const double number = (of_vertex ? igraph_cattribute_VAN
                                             : igraph_cattribute_EAN)(graph, choice->name[i], item);
            disr_format(buffer, DISR_WORD_SIZE, number == floor(number) ? "%.0f" : "%.15g", number);
            text = isnan(number) ? "" : buffer;
        } else {
            text = (of_vertex ? igraph_cattribute_VAS
                              : igraph_cattribute_EAS)(graph, choice->name[i], item);
        }
        if (*text != '\0') {
            return text;
        }
    }
    return "";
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

/* networkx writes "é" into GML as "&#233;", and igraph leaves that as it is. */
static const char *decode_references(const char *name, char buffer[DISR_WORD_SIZE])
{
    if (strstr(name, "&#") == NULL || strlen(name) >= DISR_WORD_SIZE) {
        return name;
    }
    size_t length = 0;
    while (*name != '\0') {
        char *end = NULL;
        const bool reference = name[0] == '&' && name[1] == '#' && disr_is_digit(name[2]);
        const unsigned long code = reference ? strtoul(name + 2, &end, 10) : 0;
        if (code >= ' ' && code <= 0x10FFFF && *end == ';') {
            length += put_utf8(buffer + length, code);
            name = end + 1;
        } else {
            buffer[length++] = *name++;
        }
    }
    buffer[length] = '\0';
    return buffer;
}

static disr_status copy_graph(disr_keyed_graph *keyed, const igraph_t *graph, disr_error *error)
{
    disr_listing *listing = keyed->listing;
    const attribute_choice names = find_attributes(listing, graph, IGRAPH_ATTRIBUTE_VERTEX);
    const attribute_choice layers = find_attributes(listing, graph, IGRAPH_ATTRIBUTE_EDGE);
    char buffer[DISR_WORD_SIZE];
    for (igraph_integer_t vertex = 0; vertex < igraph_vcount(graph); vertex++) {
        uint32_t number = 0;
        disr_format(buffer, sizeof buffer, "%zu", (size_t)vertex);
        DISR_TRY(disr_keyed_number(keyed, buffer, &number, error));
        const char *name = first_value(graph, &names, vertex, buffer);
        listing->rounded_ids |= name == buffer && strlen(name) > DBL_DIG;
        DISR_TRY(disr_keyed_vertex(keyed, number, decode_references(name, buffer), error));
    }
    for (igraph_integer_t edge = 0; edge < igraph_ecount(graph); edge++) {
        const uint32_t ends[2] = {(uint32_t)IGRAPH_FROM(graph, edge),
                                  (uint32_t)IGRAPH_TO(graph, edge)};
        DISR_TRY(disr_keyed_link(
            keyed, ends, decode_references(first_value(graph, &layers, edge, buffer), buffer),
            igraph_is_directed(graph), error));
    }
    listing->weighted = igraph_cattribute_has_attr(graph, IGRAPH_ATTRIBUTE_EDGE, "weight") ||
                        igraph_cattribute_has_attr(graph, IGRAPH_ATTRIBUTE_EDGE, "value");
    disr_format(listing->reading, sizeof listing->reading, "GML, users by %s",
                names.count > 0 ? names.name[0] : "position");
    return DISR_OK;
}

static igraph_error_t parse_and_copy(void *context)
{
    igraph_job *job = context;
    igraph_t graph;
    errno = 0;
    const igraph_error_t code = igraph_read_graph_gml(&graph, job->stream);
    if (code != IGRAPH_SUCCESS) {
        /* igraph's parsers report a failed allocation as a parse error. */
        return errno == ENOMEM ? IGRAPH_ENOMEM : code;
    }
    disr_keyed_graph keyed = {.listing = job->listing};
    job->status = disr_keyed_finish(&keyed, copy_graph(&keyed, &graph, job->error), job->error);
    igraph_destroy(&graph);
    return IGRAPH_SUCCESS;
}

static disr_status read_with_igraph(disr_listing *listing, disr_error *error)
{
    const disr_text *text = &listing->text;
    if (text->size == 0) {
        return DISR_BAD_INPUT(error, "%s: is empty; check what wrote it", text->name);
    }
    igraph_job job = {listing, fmemopen(text->data, text->size, "r"), DISR_OK, error};
    if (job.stream == NULL) {
        return DISR_NO_MEMORY(error);
    }

    const disr_status status =
        disr_with_igraph(parse_and_copy, &job, &igraph_cattribute_table, error);
    (void)fclose(job.stream);
    if (status == DISR_ERROR_INPUT && error != NULL) {
        char reason[DISR_MESSAGE_SIZE];
        size_t length = strcspn(error->message, "\n");
        length -= length > 0 && error->message[length - 1] == '.';
        disr_format(reason, sizeof reason, "%.*s", (int)length, error->message);
        return DISR_BAD_INPUT(error, "%s: is not valid GML (%s); correct it, or export it again",
                              text->name, reason);
    }
    return status != DISR_OK ? status : job.status;
}

static disr_status refuse_at(const disr_text *text, const char *place, const char *what,
                             disr_error *error)
{
    return DISR_BAD_LINE(error, text, disr_line_at(text->data, (size_t)(place - text->data)),
                         "%s cannot be read; export one plain graph for each layer", what);
}

static disr_status too_many_attributes(const disr_text *text, disr_error *error)
{
    return DISR_BAD_INPUT(error,
                          "%s: has over %d kinds of attribute; export it with only the names",
                          text->name, DISR_MAX_ATTRIBUTES);
}

/* A string, a comment, a word, or else one character. */
static size_t gml_token_length(const char *at)
{
    if (*at == '"') {
        const size_t inside = strcspn(at + 1, "\"");
        return 1 + inside + (at[1 + inside] == '"');
    }
    const size_t length = strcspn(at, *at == '#' ? "\n" : " \t\n[]\"");
    return length > 0 ? length : 1;
}

/* igraph's time grows with the square of a token's length, and it reads only the first graph. */
static disr_status check_gml(const disr_text *text, disr_labels *keys, disr_error *error)
{
    size_t graphs = 0;
    ptrdiff_t depth = 0;
    for (const char *at = text->data; *at != '\0';) {
        const size_t length = gml_token_length(at);
        if (length > DISR_MAX_LINE_BYTES) {
            return refuse_at(text, at, "a value of over a megabyte", error);
        }
        depth += (*at == '[') - (*at == ']');
        if (depth == 0 && length == strlen("graph") && strncmp(at, "graph", length) == 0 &&
            ++graphs > 1) {
            return refuse_at(text, at, "a second graph", error);
        }
        if (*at >= 'A' && *at != '[' && *at != ']') {
            char key[DISR_WORD_SIZE] = "";
            uint32_t number = 0;
            memcpy(key, at, length < sizeof key ? length : sizeof key - 1);
            DISR_TRY(disr_labels_add(keys, key, &number, error));
        }
        if (keys->count > DISR_MAX_ATTRIBUTES) {
            return too_many_attributes(text, error);
        }
        at += length;
    }
    return DISR_OK;
}

disr_status disr_read_gml(disr_listing *listing, disr_error *error)
{
    disr_labels keys = {0};
    const disr_status status = check_gml(&listing->text, &keys, error);
    disr_labels_release(&keys);
    return status == DISR_OK ? read_with_igraph(listing, error) : status;
}
