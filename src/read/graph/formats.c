/* Recognises a graph file's format by its content. */
#include "read/graph/steps.h"

#include "read/file/load.h"

#include <regex.h>
#include <string.h>

enum {
    HEAD_BYTES = 1 << 15
};

#define GAP "[ \t\n]*"
#define COMMENTS "([ \t\n]|[#%][^\n]*\n)*"

typedef struct {
    const char *title;
    const char *names;     /* for --input-format; empty if it cannot be read */
    const char *extension; /* where the content cannot be relied on to show the format */
    const char *start;     /* a regular expression for the text in lower case */
    disr_status (*inspect)(const disr_text *text, bool *fits); /* by the form of its rows */
    disr_status (*read)(disr_listing *listing, disr_error *error);
} format;

/* In the order in which they are tried. The last takes whatever is left, so those that would pass
 * for edge lists of odd names come before it. */
static const format FORMATS[] = {
    {"Matrix Market", "mtx matrixmarket", NULL, "^%*matrixmarket", NULL, disr_read_matrix_market},
    {"GraphML", "graphml", NULL, "^<(.*[<:])?graphml", NULL, disr_read_graphml},
    {"GEXF", "gexf", NULL, "^<(.*[<:])?gexf", NULL, disr_read_graphml},
    {"node-link JSON", "json nodelink", NULL, "^[{]" GAP "\"", NULL, disr_read_node_link},
    {"Pajek", "pajek net paj infomap", NULL,
     "^" COMMENTS "[*]+(vertices|network|intra|multilayer|multiplex)([^[:alpha:]]|$)", NULL,
     disr_read_pajek},
    {"GML", "gml", NULL, "^" COMMENTS "(creator" GAP "\"|([^\n]*\n){0,9}" GAP "graph" GAP "[[])",
     NULL, disr_read_gml},
    {"UCINET DL", "dl ucinet", ".dl", "^dl[ \t\n,]+(format|n[rm]?[ \t\n=]+[[:digit:]])", NULL,
     disr_read_ucinet},
    {"multinet", "mpx multinet", ".mpx", NULL, disr_inspect_mpx, disr_read_mpx},
    {"SIF", "sif", ".sif", NULL, NULL, disr_read_adjacency_list},
    {"adjacency matrix", "matrix", NULL, NULL, disr_inspect_matrix, disr_read_matrix},
    {"adjacency list", "adjlist", ".adjlist", NULL, disr_inspect_adjacency_list,
     disr_read_adjacency_list},
    {"layered edge list", "layered", NULL, NULL, NULL, disr_read_link_table},
    {"muxViz list", "muxviz extended", NULL, NULL, NULL, disr_read_link_table},
    {"XML other than GraphML or GEXF", "", NULL, "^<[?]xml", NULL, NULL},
    {"a web page", "", NULL, "^<(!doctype|html)", NULL, NULL},
    {"a list in JSON", "", NULL, "^[[]" GAP "[[{]", NULL, NULL},
    {"Graphviz DOT", "", ".dot", "^(digraph |strict (di)?graph|graph [^\n]*[{])", NULL, NULL},
    {"LGL", "", ".lgl", NULL, NULL, NULL},
    {"LEDA", "", NULL, "^leda[.]graph", NULL, NULL},
    {"GDF", "", NULL, "^nodedef>", NULL, NULL},
    {"edge list", "edges edgelist csv tsv", NULL, "^", NULL, disr_read_link_table},
};

static disr_status find_named(const char *name, const format **found, disr_error *error)
{
    char list[DISR_WORD_SIZE] = "";
    for (*found = FORMATS; *found < FORMATS + sizeof FORMATS / sizeof *FORMATS; ++*found) {
        if (disr_name_rank(name, (*found)->names) > 0) {
            return DISR_OK;
        }
        disr_append(list, sizeof list, " ", DISR_WORD((*found)->names, " "));
    }
    return DISR_BAD_INPUT(error, "⟦--input-format⟧: \"%s\" is not a format; use one of: %s",
                          DISR_EXCERPT(name), list);
}

/* That of a packed file may follow. */
static bool has_extension(const disr_text *text, const char *extension)
{
    static const char *const PACKINGS[] = {"", ".gz", ".bz2", ".xz", ".zst"};
    bool found = false;
    for (size_t i = 0; i < sizeof PACKINGS / sizeof *PACKINGS && extension != NULL; i++) {
        char ending[DISR_EXCERPT_SIZE];
        disr_format(ending, sizeof ending, "%s%s", extension, PACKINGS[i]);
        found |= disr_ends_with(*text->member != '\0' ? text->member : text->name, ending);
    }
    return found;
}

static disr_status match(const char *head, const char *pattern, bool *fits)
{
    regex_t compiled;
    int code = regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB);
    if (code == 0) {
        code = regexec(&compiled, head, 0, NULL, 0);
        regfree(&compiled);
    }
    *fits = code == 0;
    return code == 0 || code == REG_NOMATCH ? DISR_OK : DISR_ERROR_MEMORY;
}

static disr_status recognise(const disr_text *text, const format **found, disr_error *error)
{
    /* In ASCII and lower case, the head matches alike in any locale. */
    char head[HEAD_BYTES] = "";
    const char *start = text->data + strspn(text->data, " \t\n");
    for (size_t i = 0; i + 1 < sizeof head && start[i] != '\0'; i++) {
        head[i] = (char)((unsigned char)start[i] < 0x80 ? disr_lower(start[i]) : '?');
    }
    for (*found = FORMATS;; ++*found) {
        const format *one = *found;
        bool fits = has_extension(text, one->extension);
        DISR_TRY(disr_only_memory(fits                   ? DISR_OK
                                  : one->start != NULL   ? match(head, one->start, &fits)
                                  : one->inspect != NULL ? one->inspect(text, &fits)
                                                         : DISR_OK,
                                  error));
        if (fits) {
            return one->read != NULL
                       ? DISR_OK
                       : DISR_BAD_FILE(
                             error, text,
                             "looks like %s, which cannot be read; export an edge list or GraphML",
                             one->title);
        }
    }
}

disr_status disr_listing_read(disr_listing *listing, const char *path,
                              const disr_read_options *options, disr_error *error)
{
    const format *chosen = NULL;
    if (options->input_format != NULL) {
        DISR_TRY(find_named(options->input_format, &chosen, error));
    }
    DISR_TRY(disr_text_load(&listing->text, path, options, error));
    if (chosen == NULL) {
        DISR_TRY(recognise(&listing->text, &chosen, error));
    }
    listing->format = chosen->names;
    disr_format(listing->reading, sizeof listing->reading, "%s", chosen->title);
    listing->first_user = listing->users->labels.count;
    DISR_TRY(chosen->read(listing, error));
    const disr_status status = disr_check_labels(listing, error);
    /* The text is the largest thing in memory, and the next file or the sort needs the room. */
    disr_text_replace(&listing->text, &(disr_text){0});
    return status;
}
