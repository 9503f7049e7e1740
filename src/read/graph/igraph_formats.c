/* GraphML and GML, which igraph parses. */
#include "read/graph/formats.h"

#include "base/igraph_guard.h"
#include "base/memory.h"
#include "read/bounds.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    disr_listing *listing;
    bool graphml;
    FILE *stream;
    disr_status status; /* of copying the graph, as opposed to parsing it */
    disr_error *error;
} igraph_job;

typedef struct {
    const char *name;
    igraph_attribute_type_t type;
} naming_attribute;

static const char *const NAMING_ATTRIBUTES[] = {"name", "Name", "label", "Label", "id"};
enum {
    MAX_NAMINGS = sizeof NAMING_ATTRIBUTES / sizeof *NAMING_ATTRIBUTES
};

static size_t find_namings(const igraph_t *graph, naming_attribute namings[MAX_NAMINGS])
{
    size_t count = 0;
    for (size_t i = 0; i < MAX_NAMINGS; i++) {
        const char *name = NAMING_ATTRIBUTES[i];
        igraph_attribute_type_t type = IGRAPH_ATTRIBUTE_UNSPECIFIED;
        if (igraph_cattribute_has_attr(graph, IGRAPH_ATTRIBUTE_VERTEX, name) &&
            igraph_cattribute_table.gettype(graph, &type, IGRAPH_ATTRIBUTE_VERTEX, name) ==
                IGRAPH_SUCCESS &&
            (type == IGRAPH_ATTRIBUTE_STRING || type == IGRAPH_ATTRIBUTE_NUMERIC)) {
            namings[count++] = (naming_attribute){name, type};
        }
    }
    return count;
}

/* The first of the naming attributes that this vertex has; else its place in the file. */
static const char *vertex_name(const igraph_t *graph, igraph_integer_t vertex,
                               const naming_attribute *namings, size_t count,
                               char buffer[DISR_WORD_SIZE])
{
    double number = NAN;
    for (size_t i = 0; i < count && isnan(number); i++) {
        if (namings[i].type == IGRAPH_ATTRIBUTE_NUMERIC) {
            number = igraph_cattribute_VAN(graph, namings[i].name, vertex);
        } else if (*igraph_cattribute_VAS(graph, namings[i].name, vertex) != '\0') {
            return igraph_cattribute_VAS(graph, namings[i].name, vertex);
        }
    }
    disr_format(buffer, DISR_WORD_SIZE, number == floor(number) ? "%.0f" : "%.15g",
                isnan(number) ? (double)vertex : number);
    return buffer;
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

static disr_status copy_graph(disr_listing *listing, const igraph_t *graph, uint32_t *users,
                              disr_error *error)
{
    naming_attribute namings[MAX_NAMINGS];
    const size_t count = find_namings(graph, namings);
    for (igraph_integer_t vertex = 0; vertex < igraph_vcount(graph); vertex++) {
        char buffer[DISR_WORD_SIZE];
        const char *name = vertex_name(graph, vertex, namings, count, buffer);
        DISR_TRY(
            disr_listing_vertex(listing, decode_references(name, buffer), &users[vertex], error));
    }
    disr_listed_layer *layer = NULL;
    DISR_TRY(disr_listing_layer(listing, "1", &layer, error));
    for (igraph_integer_t edge = 0; edge < igraph_ecount(graph); edge++) {
        DISR_TRY(disr_listed_layer_link(layer, users[IGRAPH_FROM(graph, edge)],
                                        users[IGRAPH_TO(graph, edge)], error));
    }
    layer->directed = igraph_is_directed(graph);
    listing->weighted = igraph_cattribute_has_attr(graph, IGRAPH_ATTRIBUTE_EDGE, "weight") ||
                        igraph_cattribute_has_attr(graph, IGRAPH_ATTRIBUTE_EDGE, "value");
    const size_t length = strlen(listing->reading);
    disr_format(listing->reading + length, sizeof listing->reading - length, ", users by %s",
                count > 0 ? namings[0].name : "position");
    return DISR_OK;
}

static igraph_error_t parse_and_copy(void *context)
{
    igraph_job *job = context;
    igraph_t graph;
    errno = 0;
    const igraph_error_t code = job->graphml ? igraph_read_graph_graphml(&graph, job->stream, 0)
                                             : igraph_read_graph_gml(&graph, job->stream);
    if (code != IGRAPH_SUCCESS) {
        /* igraph's parsers report a failed allocation as a parse error. */
        return errno == ENOMEM ? IGRAPH_ENOMEM : code;
    }
    uint32_t *users = disr_allocate((size_t)igraph_vcount(&graph), sizeof *users);
    if (users != NULL) {
        job->status = copy_graph(job->listing, &graph, users, job->error);
        free(users);
    }
    igraph_destroy(&graph);
    return users != NULL ? IGRAPH_SUCCESS : IGRAPH_ENOMEM;
}

static disr_status read_with_igraph(disr_listing *listing, bool graphml, size_t offset,
                                    disr_error *error)
{
    const disr_text *text = &listing->text;
    const char *format = graphml ? "GraphML" : "GML";
    if (offset == text->size) {
        return DISR_BAD_INPUT(error, "%s: is empty; check what wrote it", text->name);
    }
    igraph_job job = {listing, graphml, fmemopen(text->data + offset, text->size - offset, "r"),
                      DISR_OK, error};
    if (job.stream == NULL) {
        return DISR_NO_MEMORY(error);
    }
    disr_format(listing->reading, sizeof listing->reading, "%s", format);
    const disr_status status =
        disr_with_igraph(parse_and_copy, &job, &igraph_cattribute_table, error);
    (void)fclose(job.stream);
    if (status == DISR_ERROR_INPUT && error != NULL) {
        char reason[DISR_MESSAGE_SIZE];
        size_t length = strcspn(error->message, "\n");
        length -= length > 0 && error->message[length - 1] == '.';
        disr_format(reason, sizeof reason, "%.*s", (int)length, error->message);
        return DISR_BAD_INPUT(error, "%s: is not valid %s (%s); correct it, or export it again",
                              text->name, format, reason);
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

static bool opens_element(const char *tag, const char *name)
{
    const char *rest = disr_after_word(tag + 1, name);
    return rest != NULL && strchr(" \t\n/>", *rest) != NULL;
}

/* igraph would pass over a second graph or a hyperedge without a word. */
static disr_status check_graphml(const disr_text *text, disr_error *error)
{
    size_t graphs = 0;
    size_t keys = 0;
    for (const char *tag = strchr(text->data, '<'); tag != NULL; tag = strchr(tag + 1, '<')) {
        if (disr_after_word(tag, "<!--") != NULL) {
            tag = strstr(tag, "-->");
            if (tag == NULL) {
                break;
            }
        } else if (opens_element(tag, "graph") && ++graphs > 1) {
            return refuse_at(text, tag, "a second or nested graph", error);
        } else if (opens_element(tag, "hyperedge")) {
            return refuse_at(text, tag, "a hyperedge", error);
        } else if (opens_element(tag, "key") && ++keys > DISR_MAX_ATTRIBUTES) {
            return too_many_attributes(text, error);
        }
    }
    return DISR_OK;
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

disr_status disr_read_graphml(disr_listing *listing, disr_error *error)
{
    DISR_TRY(check_graphml(&listing->text, error));
    /* The text is UTF-8 by now, whatever its declaration says. */
    const char *data = listing->text.data;
    const char *start = data + strspn(data, " \t\n");
    const char *end = strncmp(start, "<?xml ", 6) == 0 ? strstr(start, "?>") : NULL;
    return read_with_igraph(listing, true, end != NULL ? (size_t)(end + 2 - data) : 0, error);
}

disr_status disr_read_gml(disr_listing *listing, disr_error *error)
{
    disr_labels keys = {0};
    const disr_status status = check_gml(&listing->text, &keys, error);
    disr_labels_release(&keys);
    return status == DISR_OK ? read_with_igraph(listing, false, 0, error) : status;
}
