/* Reading networks and tables from files; docs/formats.md gives the formats and the limits.
 *
 * A path of "-" is standard input, and ARCHIVE:MEMBER a file in a zip or tar archive. `options` may
 * be NULL for the defaults. The caller frees the result. Every reader returns DISR_ERROR_INPUT for
 * a file that is missing, malformed, ambiguous or beyond a limit, and DISR_ERROR_SYSTEM if reading
 * fails part way. Readers may run in several threads at once.
 */
#ifndef DISR_READ_H
#define DISR_READ_H

#include <disr/distribution.h>
#include <disr/graph.h>
#include <disr/observations.h>
#include <disr/scores.h>
#include <disr/status.h>

#include <stddef.h>

/* The strings are written as the command-line options of the same names. NULL leaves one unset. */
typedef struct {
    size_t size;
    const char *input_format; /* overrides recognition by content */
    const char *encoding;     /* an iconv name; overrides recognition by content */
    const char *endpoints;    /* "X,Y": the endpoint columns, by name or by number from 1 */
    const char *layers;       /* "X,Y" by id or name; "X": no B; "X,Y+Z" merges two into B */
    const char *columns;      /* "role=column,…": the columns of a table, by name or number */
    size_t users;             /* to pad a graph to, or of the simulated network; 0 if unknown */
    disr_note_function note;  /* told what was read and what was dropped; may be NULL */
    void *note_context;
    const char *direction;     /* both, forward or backward; "X,Y" gives each layer its own */
    const char *weights;       /* none, count, chance or in-degree; likewise */
    const disr_scores *scores; /* whose names a simulator's column block_by may hold; may be NULL */
    const char *bin;           /* the width of the spans of time in which events are counted */
    int is_course;             /* observations surely are one, and so may be events or lack times */
    int skips_unknown;         /* labels in a list that nobody has, unless they are the majority */
} disr_read_options;

#define DISR_READ_OPTIONS_INIT                                                                     \
    {                                                                                              \
        sizeof(disr_read_options), NULL, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL,  \
            NULL, 0, 0                                                                             \
    }

/* A graph from one file per layer. If `path_b` is NULL, layer B is empty. */
DISR_API disr_status disr_graph_read_pair(const char *path_a, const char *path_b,
                                          const disr_read_options *options, disr_graph **graph,
                                          disr_error *error);

/* A graph from two layers of a multiplex file. */
DISR_API disr_status disr_graph_read_multiplex(const char *path, const disr_read_options *options,
                                               disr_graph **graph, disr_error *error);

/* The columns, from 0, that disr_graph_read_pair would take from a table whose first row is a
 * header: the source, the target, the weight, the layer, the target's layer, and whether the link
 * is directed. SIZE_MAX stands for none. This is for a caller that holds the table's values itself.
 */
DISR_API disr_status disr_link_columns_read(const char *path, size_t columns[6], disr_error *error);

/* P(k_A, k_B) from rows of two degrees and, optionally, a count or probability. */
DISR_API disr_status disr_distribution_read(const char *path, const disr_read_options *options,
                                            disr_distribution **distribution, disr_error *error);

/* p(k) from rows of a degree and, optionally, a count or probability. */
DISR_API disr_status disr_layer_read(const char *path, const disr_read_options *options,
                                     disr_layer **layer, disr_error *error);

/* p(k) from a description: "poisson:10", "regular:4", "powerlaw:alpha=3,mean=10,kmax=100" (or kmin
 * in place of mean) or "table:FILE". "er:" and "sf:" are aliases. Only a study takes lists there.
 */
DISR_API disr_status disr_layer_parse(const char *description, const disr_read_options *options,
                                      disr_layer **layer, disr_error *error);

/* A simulator's output. `average` picks the column where a file holds both kinds of mean. */
DISR_API disr_status disr_observations_read(const char *path, const disr_read_options *options,
                                            disr_average average, disr_observations **observations,
                                            disr_error *error);

/* The users that a file names: one label to a line, or the column `user` of a table or of
 * the program's JSON. Each comes once, in the file's order. *users is not NULL even for none; free
 * it with disr_user_list_free. DISR_ERROR_INPUT gives the line of a label that nobody has, unless
 * the options skip those. */
DISR_API disr_status disr_user_list_read(const char *path, const disr_read_options *options,
                                         const disr_labels *labels, uint32_t **users, size_t *count,
                                         disr_error *error);

DISR_API void disr_user_list_free(uint32_t *users);

/* Scores from a table with a column of users, or two of degrees, and a named column for each score.
 * `labels` are those of the graph, and NULL if there is none. Users whom it lacks are skipped with
 * a warning. DISR_ERROR_INPUT also as in scores.h, with the line. */
DISR_API disr_status disr_scores_read(const char *path, const disr_read_options *options,
                                      const disr_labels *labels, disr_scores **scores,
                                      disr_error *error);

/* The kinds of input that take roles from `columns`. */
enum {
    DISR_INPUT_GRAPH = 1,
    DISR_INPUT_LAYER = 2,   /* the degrees of one layer */
    DISR_INPUT_DEGREES = 4, /* of both */
    DISR_INPUT_USERS = 8,
    DISR_INPUT_OBSERVATIONS = 16
};

/* Each reader passes over the roles of the others. This warns of a role that none of a job's
 * `inputs`, a sum of the above, has. `columns` and `note` may be NULL. */
DISR_API void disr_read_check_columns(const char *columns, unsigned inputs, disr_note_function note,
                                      void *context);

/* A whole text file, unpacked and decoded: UTF-8 with LF line ends and a final NUL.
 * Free it with disr_text_free. */
DISR_API disr_status disr_text_read(const char *path, const disr_read_options *options, char **text,
                                    disr_error *error);

DISR_API void disr_text_free(char *text);

/* Tells `found` of each file that reading `path` may open: the file, or the archive that holds it,
 * and for a multiplex file the lists of names beside it. */
DISR_API void disr_read_sources(const char *path, int is_multiplex, disr_note_function found,
                                void *context);

#endif
