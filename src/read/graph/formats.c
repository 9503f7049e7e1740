/* Recognises a graph file's format by its content. */
#include "read/graph/formats.h"

#include "read/load.h"
#include "read/rows.h"

#include <stdlib.h>
#include <string.h>

typedef disr_status (*format_reader)(disr_listing *listing, disr_error *error);

static const char SPACE[] = " \t\n";

static disr_status named_format(const char *name, format_reader *reader, disr_error *error)
{
    static const struct {
        const char *names;
        format_reader reader;
    } formats[] = {
        {"edges edgelist csv tsv", disr_read_link_table},
        {"layered", disr_read_layered},
        {"muxviz extended", disr_read_muxviz},
        {"mpx multinet", disr_read_mpx},
        {"graphml", disr_read_graphml},
        {"gml", disr_read_gml},
        {"pajek net paj", disr_read_pajek},
        {"mtx matrixmarket", disr_read_matrix_market},
    };
    char plain[DISR_WORD_SIZE];
    disr_plain_name(name, plain);
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        if (disr_word_rank(plain, formats[i].names) > 0) {
            *reader = formats[i].reader;
            return DISR_OK;
        }
    }
    return DISR_BAD_INPUT(error,
                          "--input-format: \"%s\" is not a format; use edges, layered, muxviz, "
                          "mpx, graphml, gml, pajek or mtx",
                          DISR_EXCERPT(name));
}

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

static bool has_extension(const char *path, const char *extension)
{
    const size_t length = strlen(path);
    return length > strlen(extension) &&
           disr_same_word(path + length - strlen(extension), extension);
}

/* These would otherwise pass for edge lists of odd names. */
static const char *foreign_format(const char *start)
{
    if (disr_after_word(start, "<?xml") != NULL || disr_after_word(start, "<gexf") != NULL) {
        return "XML other than GraphML";
    }
    if (disr_after_word(start, "<!doctype") != NULL || disr_after_word(start, "<html") != NULL) {
        return "a web page";
    }
    if (opens_with(start, "{", '"') || opens_with(start, "[", '{') || opens_with(start, "[", '[')) {
        return "JSON";
    }
    if (disr_after_word(start, "digraph ") != NULL ||
        disr_after_word(start, "strict graph") != NULL ||
        (disr_after_word(start, "graph ") != NULL && start[strcspn(start, "{\n")] == '{')) {
        return "Graphviz DOT";
    }
    return disr_after_word(start, "dl n=") != NULL || disr_after_word(start, "dl\nn") != NULL
               ? "UCINET DL"
               : NULL;
}

static disr_status recognise(const disr_text *text, format_reader *reader, disr_error *error)
{
    const char *start = first_content(text, "");
    const char *statement = first_content(text, "%#");
    if (disr_after_word(start + strspn(start, "%"), "MatrixMarket") != NULL) {
        *reader = disr_read_matrix_market;
    } else if (*start == '<' && strstr(start, "<graphml") != NULL) {
        *reader = disr_read_graphml;
    } else if (disr_after_word(statement, "*vertices") != NULL ||
               disr_after_word(statement, "*network") != NULL) {
        *reader = disr_read_pajek;
    } else if (starts_like_gml(text)) {
        *reader = disr_read_gml;
    } else if (foreign_format(start) != NULL) {
        return DISR_BAD_INPUT(error,
                              "%s: looks like %s, which cannot be read; export an edge list or "
                              "GraphML, or if it is an edge list, say --input-format edges",
                              text->name, foreign_format(start));
    } else if (disr_starts_like_mpx(text) || has_extension(text->name, ".mpx") ||
               has_extension(text->name, ".mpx.gz")) {
        *reader = disr_read_mpx;
    } else {
        *reader = disr_read_link_table;
    }
    return DISR_OK;
}

disr_status disr_listing_read(disr_listing *listing, const char *path, disr_error *error)
{
    format_reader reader = NULL;
    if (listing->options->input_format != NULL) {
        DISR_TRY(named_format(listing->options->input_format, &reader, error));
    }
    DISR_TRY(disr_text_load(&listing->text, path, listing->options, error));
    if (reader == NULL) {
        DISR_TRY(recognise(&listing->text, &reader, error));
    }
    const disr_status status = reader(listing, error);
    /* The text is the largest thing in memory, and the next file or the sort needs the room. */
    free(listing->text.data);
    listing->text.data = NULL;
    return status;
}
