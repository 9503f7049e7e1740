/* Recognises a graph file's format by its content. */
#include "read/graph/formats.h"

#include "read/file/load.h"
#include "read/rows.h"

#include <stdlib.h>
#include <string.h>

static const char SPACE[] = " \t\n";

static const char *first_content(const disr_text *text, const char *comment_marks)
{
    disr_cursor cursor = disr_cursor_start(text);
    (void)disr_cursor_find_content(&cursor, comment_marks);
    return disr_skip_blanks(cursor.at);
}

static bool opens_with(const char *start, const char *word, char bracket)
{
    const char *rest = disr_after_word(start, word);
    return rest != NULL && rest[strspn(rest, SPACE)] == bracket;
}

/* A few lines such as `Creator "…"` may come before `graph [`. */
static bool starts_like_gml(const disr_text *text)
{
    enum {
        MAX_PREAMBLE_LINES = 8
    };
    disr_cursor cursor = disr_cursor_start(text);
    for (int i = 0; i <= MAX_PREAMBLE_LINES && disr_cursor_find_content(&cursor, "#"); i++) {
        if (opens_with(disr_skip_blanks(cursor.at), "graph", '[')) {
            return true;
        }
        disr_cursor_next_line(&cursor);
    }
    return opens_with(first_content(text, "#"), "creator", '"');
}

static bool is_matrix_market(const disr_text *text)
{
    const char *start = first_content(text, "");
    return disr_after_word(start + strspn(start, "%"), "MatrixMarket") != NULL;
}

static bool is_graphml(const disr_text *text)
{
    return *first_content(text, "") == '<' && strstr(text->data, "<graphml") != NULL;
}

static bool is_gexf(const disr_text *text)
{
    return *first_content(text, "") == '<' && strstr(text->data, "<gexf") != NULL;
}

static bool is_json(const disr_text *text)
{
    return opens_with(first_content(text, ""), "{", '"');
}

static bool is_pajek(const disr_text *text)
{
    const char *start = first_content(text, "%#");
    char word[DISR_WORD_SIZE], plain[DISR_WORD_SIZE];
    disr_format(word, sizeof word, "%.*s",
                (int)strspn(start, "*ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"), start);
    disr_plain_name(word, plain);
    return *start == '*' &&
           disr_word_rank(plain, "vertices network intra multilayer multiplex") > 0;
}

static bool is_ucinet(const disr_text *text)
{
    const char *rest = disr_after_word(first_content(text, ""), "dl");
    const size_t gap = rest != NULL ? strspn(rest, " \t\n,") : 0;
    return gap > 0 &&
           (opens_with(rest + gap, "n", '=') || opens_with(rest + gap, "nr", '=') ||
            opens_with(rest + gap, "nm", '=') || disr_after_word(rest + gap, "format") != NULL);
}

typedef struct {
    const char *names;     /* for --input-format */
    const char *extension; /* where the content cannot be relied on to show the format */
    bool (*recognises)(const disr_text *text);                 /* by how it starts */
    disr_status (*inspect)(const disr_text *text, bool *fits); /* by the form of its rows */
    disr_status (*read)(disr_listing *listing, disr_error *error);
} format;

/* In the order in which they are tried. The last takes whatever is left. */
static const format FORMATS[] = {
    {"mtx matrixmarket", NULL, is_matrix_market, NULL, disr_read_matrix_market},
    {"graphml", NULL, is_graphml, NULL, disr_read_graphml},
    {"gexf", NULL, is_gexf, NULL, disr_read_gexf},
    {"json nodelink", NULL, is_json, NULL, disr_read_node_link},
    {"pajek net paj infomap", NULL, is_pajek, NULL, disr_read_pajek},
    {"gml", NULL, starts_like_gml, NULL, disr_read_gml},
    {"dl ucinet", ".dl", is_ucinet, NULL, disr_read_ucinet},
    {"mpx multinet", ".mpx", disr_starts_like_mpx, NULL, disr_read_mpx},
    {"sif", ".sif", NULL, NULL, disr_read_sif},
    {"matrix", NULL, NULL, disr_inspect_matrix, disr_read_matrix},
    {"adjlist", ".adjlist", NULL, disr_inspect_adjacency_list, disr_read_adjacency_list},
    {"layered", NULL, NULL, NULL, disr_read_layered},
    {"muxviz extended", NULL, NULL, NULL, disr_read_muxviz},
    {"edges edgelist csv tsv", NULL, NULL, NULL, disr_read_link_table},
};
enum {
    FORMAT_COUNT = sizeof FORMATS / sizeof *FORMATS
};

static disr_status find_named(const char *name, const format **found, disr_error *error)
{
    char plain[DISR_WORD_SIZE], list[DISR_WORD_SIZE] = "";
    disr_plain_name(name, plain);
    for (*found = FORMATS; *found < FORMATS + FORMAT_COUNT; ++*found) {
        const char *names = (*found)->names;
        if (disr_word_rank(plain, names) > 0) {
            return DISR_OK;
        }
        disr_format(list + strlen(list), sizeof list - strlen(list), " %.*s",
                    (int)strcspn(names, " "), names);
    }
    return DISR_BAD_INPUT(error, "--input-format: \"%s\" is not a format; use one of:%s",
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

/* These would otherwise pass for edge lists of odd names. */
static const char *foreign_format(const char *start)
{
    if (disr_after_word(start, "<?xml") != NULL) {
        return "XML other than GraphML or GEXF";
    }
    if (disr_after_word(start, "<!doctype") != NULL || disr_after_word(start, "<html") != NULL) {
        return "a web page";
    }
    if (opens_with(start, "[", '{') || opens_with(start, "[", '[')) {
        return "a list in JSON";
    }
    if (disr_after_word(start, "digraph ") != NULL ||
        disr_after_word(start, "strict graph") != NULL ||
        (disr_after_word(start, "graph ") != NULL && start[strcspn(start, "{\n")] == '{')) {
        return "Graphviz DOT";
    }
    return disr_after_word(start, "nodedef>") != NULL ? "GDF" : NULL;
}

static disr_status recognise(const disr_text *text, const format **found, disr_error *error)
{
    for (*found = FORMATS; *found + 1 < FORMATS + FORMAT_COUNT; ++*found) {
        bool fits = has_extension(text, (*found)->extension) ||
                    ((*found)->recognises != NULL && (*found)->recognises(text));
        if (!fits && (*found)->inspect != NULL &&
            (*found)->inspect(text, &fits) == DISR_ERROR_MEMORY) {
            return DISR_NO_MEMORY(error);
        }
        if (fits) {
            return DISR_OK;
        }
    }
    const char *foreign = foreign_format(first_content(text, ""));
    return foreign == NULL
               ? DISR_OK
               : DISR_BAD_INPUT(
                     error,
                     "%s: looks like %s, which cannot be read; export an edge list or GraphML",
                     text->name, foreign);
}

disr_status disr_listing_read(disr_listing *listing, const char *path, disr_error *error)
{
    const format *chosen = NULL;
    if (listing->options->input_format != NULL) {
        DISR_TRY(find_named(listing->options->input_format, &chosen, error));
    }
    DISR_TRY(disr_text_load(&listing->text, path, listing->options, error));
    if (chosen == NULL) {
        DISR_TRY(recognise(&listing->text, &chosen, error));
    }
    const disr_status status = chosen->read(listing, error);
    /* The text is the largest thing in memory, and the next file or the sort needs the room. */
    free(listing->text.data);
    listing->text.data = NULL;
    return status;
}
