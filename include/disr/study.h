/* A study: one command with its options, solved for every combination of their lists. It is what
 * the program and the Python package run, so they share every default, check and column.
 *
 * Make it, set its options, and run it. One thread at a time may use a study, but any thread may
 * cancel it or ask for its progress.
 */
#ifndef DISR_STUDY_H
#define DISR_STUDY_H

#include <disr/columns.h>
#include <disr/distribution.h>
#include <disr/graph.h>
#include <disr/model.h>
#include <disr/options.h>
#include <disr/status.h>

#include <stddef.h>
#include <stdint.h>

typedef enum {
    DISR_NETWORK_LAYERS = 0, /* two p(k), which the option rs joins */
    DISR_NETWORK_DEGREES = 1,
    DISR_NETWORK_GRAPH = 2
} disr_network_kind;

/* All that the options are checked against, so that they can be before a network is read. */
typedef struct {
    size_t size;
    disr_command command;
    disr_network_kind network;
    int lacks_layer_b;       /* it was left out, which makes k_A the default score */
    int for_plot;            /* adds β_c to the rows, and rows that are only for a plot */
    disr_note_function note; /* any of a run's threads may call it, one at a time; may be NULL */
    void *note_context;
    disr_progress_function progress; /* may be NULL */
    void *progress_context;
    /* Columns from this number on stay out of the summary, so that a caller is never sent beyond
     * a disr_result. One that uses none may raise it, to DISR_COLUMN_COUNT or more. */
    size_t column_limit;
    /* The graph's links have directions, or weights; either selects the graph theory. A run takes
     * both from its graph, so they matter only to a check before it. */
    int is_directed;
    int is_weighted;
} disr_study_setup;

#define DISR_STUDY_SETUP_INIT                                                                      \
    {                                                                                              \
        sizeof(disr_study_setup), DISR_COMMAND_CURVE, DISR_NETWORK_LAYERS, 0, 0, NULL, NULL, NULL, \
            NULL, DISR_MAX_COLUMNS, 0, 0                                                           \
    }

typedef struct disr_study disr_study;

/* The caller frees *study. DISR_ERROR_INPUT: there is no such command or kind of network. */
DISR_API disr_status disr_study_new(const disr_study_setup *setup, disr_study **study,
                                    disr_error *error);

DISR_API void disr_study_free(disr_study *study);

/* Gives an option as it is typed, and a flag as "yes" or "no". Messages call it `place`, or by its
 * name if that is NULL. The strings are copied. For blocked, keep and sources any text will do:
 * their users come with the network, as does a layer that is "table:FILE". Any will do for scores
 * too, which disr_study_set_scores must then give. DISR_ERROR_INPUT: there is no such option. */
DISR_API disr_status disr_study_set(disr_study *study, const char *name, const char *text,
                                    const char *place, disr_error *error);

/* The same for a list of numbers. DISR_ERROR_INPUT also if the option takes no such list. */
DISR_API disr_status disr_study_set_numbers(disr_study *study, const char *name, size_t count,
                                            const double *values, const char *place,
                                            disr_error *error);

/* Gives the option scores its content, which must outlive the study. Until then, a check passes
 * over block-by, and its choice of a theory may change. */
DISR_API disr_status disr_study_set_scores(disr_study *study, const disr_scores *scores,
                                           disr_error *error);

/* The words of a column in this study: those of disr_column_describe, and for block_by the names of
 * its scores after them. NULL if the column has none. They last as long as the study. */
DISR_API const char *const *disr_study_words(const disr_study *study, disr_column column);

/* Why an option would have no effect beside those that are set, or NULL. The string is static. */
DISR_API const char *disr_study_objection(const disr_study *study, const char *name);

/* Reads the options, and fills in the defaults. DISR_ERROR_INPUT names the option at fault. */
DISR_API disr_status disr_study_check(disr_study *study, disr_error *error);

/* After a check: an option's numbers or the positions of its choices, given or by default. A range
 * of β that a run has picked counts too. NULL if there is no such option. It belongs to the study.
 */
DISR_API const disr_list *disr_study_values(const disr_study *study, const char *name);

/* After a check: the model of the first combination. It lists no users. */
DISR_API const disr_model *disr_study_model(const disr_study *study);

/* Everything is borrowed for the run. */
typedef struct {
    size_t size;
    const disr_layer *layer_a;             /* for DISR_NETWORK_LAYERS, unless the options layer-a */
    const disr_layer *layer_b;             /* and layer-b give a formula, or for B "same" */
    const disr_distribution *distribution; /* for the other kinds */
    const disr_graph *graph;               /* for DISR_NETWORK_GRAPH: the distribution's own */
    const uint32_t *blocked;               /* the users of the options blocked and keep */
    size_t blocked_count;
    const uint32_t *keep;
    size_t keep_count;
    const uint32_t *sources; /* and those of the option sources */
    size_t source_count;
} disr_study_network;

#define DISR_STUDY_NETWORK_INIT                                                                    \
    {                                                                                              \
        sizeof(disr_study_network), NULL, NULL, NULL, NULL, NULL, 0, NULL, 0, NULL, 0              \
    }

/* Checks the study, and makes the distribution of its first combination, which the caller frees.
 * *distribution is NULL if that is the network's own. Errors as for disr_study_run. */
DISR_API disr_status disr_study_distribution(disr_study *study, const disr_study_network *network,
                                             disr_distribution **distribution, disr_error *error);

/* Receives the rows in order, in the calling thread. Anything but 0 cancels the run. */
typedef int (*disr_result_function)(void *context, const disr_result *result);

/* Checks the study, and solves it. If `put` is NULL, the summary keeps the rows.
 * DISR_ERROR_INPUT: the network is not of the setup's kind. Other errors are those of the calls
 * behind the command, and say for which parameters they arose. */
DISR_API disr_status disr_study_run(disr_study *study, const disr_study_network *network,
                                    disr_result_function put, void *context, disr_error *error);

/* Like a disr_result_function, but `cells` has an entry for every disr_column, however many there
 * are. It lasts only for the call. */
typedef int (*disr_cells_function)(void *context, const double *cells, int plot_only);

/* disr_study_run, with whole rows. */
DISR_API disr_status disr_study_run_cells(disr_study *study, const disr_study_network *network,
                                          disr_cells_function put, void *context,
                                          disr_error *error);

/* Later releases may append members. */
typedef struct {
    /* Of the rows, after a check; DISR_COLUMN_NONE ends them. Before its first row, compare adds
     * those of the parameters that its file changes. */
    const disr_column *columns;
    const disr_column *plotted; /* the results that the usual picture shows; likewise */
    size_t cases;               /* combinations of the lists, other than rates and times */
    size_t rows;                /* that the latest run kept */
    const double *cells;        /* those rows, each with a cell for each of `columns` */
    const char *causes;         /* what compare found */
    int disagrees;              /* likewise */
    /* What sums up the rows of each setting, as block's note does. Most commands have none. */
    const disr_column *total_columns;
    size_t total_rows;
    const double *total_cells;
    /* With `for_plot`, what a picture needs beyond the kept rows: the rows that are only for it,
     * and one without β for each case that has a β_c or a late block. */
    const disr_column *plot_columns;
    size_t plot_rows;
    const double *plot_cells;
    /* For a person to read, from compare's first row on, and else NULL: the lines of a table of
     * what decides, none over 100 columns, and one more line that says passed or failed. */
    const char *report;
    const char *verdict;
} disr_study_summary;

/* The summary belongs to the study and lasts as long as it does. */
DISR_API const disr_study_summary *disr_study_describe(const disr_study *study);

/* Gives a simulation the rates of a theory that has run, and keeps only so many `points` of the
 * longest list, since a simulated point costs far more. 0 means 21, or 5 for thresholds; of a time
 * course it keeps so many times, or 41. The caller sets the simulation's other options first. */
DISR_API disr_status disr_study_follow(disr_study *simulation, const disr_study *theory,
                                       size_t points, disr_error *error);

/* The share of the run that is done, from 0 to 1. */
DISR_API double disr_study_progress(const disr_study *study);

/* Makes this and any later run end soon, with DISR_ERROR_CANCELLED. */
DISR_API void disr_study_cancel(disr_study *study);

#endif
