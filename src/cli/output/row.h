/* A row of results. It has a cell for every column of every command, and each shows its own. */
#ifndef CLI_ROW_H
#define CLI_ROW_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    COLUMN_NONE,   /* ends a list of columns */
    COLUMN_THEORY, /* up to β, in the order of parameter_id */
    COLUMN_RS,
    COLUMN_TIME,
    COLUMN_GAMMA,
    COLUMN_FORGET,
    COLUMN_LAYER_RATIO,
    COLUMN_RHO,
    COLUMN_DELTA,
    COLUMN_BLOCK_BY,
    COLUMN_BETA,
    COLUMN_LAMBDA,
    COLUMN_ORDER, /* the last that tells one curve from another */
    COLUMN_RANK,
    COLUMN_T,
    COLUMN_K_A,
    COLUMN_K_B,
    COLUMN_FIRST_RESULT,
    COLUMN_R_INF = COLUMN_FIRST_RESULT,
    COLUMN_R_INF_SE,
    COLUMN_P_OUTBREAK,
    COLUMN_R_MEAN,
    COLUMN_R_MEAN_SE,
    COLUMN_VARIABILITY,
    COLUMN_BETA_C,
    COLUMN_LAMBDA_C,
    COLUMN_BETA_C0,
    COLUMN_GAIN,
    COLUMN_NU,
    COLUMN_R0,
    COLUMN_BLOCKED,
    COLUMN_IGNORANT,
    COLUMN_SPREADER,
    COLUMN_STIFLER,
    COLUMN_REACHED,
    COLUMN_USERS,
    COLUMN_LINKS_A,
    COLUMN_LINKS_B,
    COLUMN_SHARED_LINKS,
    COLUMN_ISOLATED,
    COLUMN_CLASSES,
    COLUMN_MEAN_A,
    COLUMN_MEAN_B,
    COLUMN_MAX_A,
    COLUMN_MAX_B,
    COLUMN_SPEARMAN,
    COLUMN_CLUSTERING,
    COLUMN_P,
    COLUMN_P_BLOCKED,
    COLUMN_P_REACHED,
    COLUMN_USER,
    COLUMN_LEAST_RHO,
    COLUMN_BEST,
    COLUMN_RUNS,
    COLUMN_RUN,
    COLUMN_R,
    COLUMN_OBSERVED,
    COLUMN_SE,
    COLUMN_PREDICTED,
    COLUMN_DIFFERENCE,
    COLUMN_Z,
    COLUMN_VERDICT,
    COLUMN_SIZE_OBSERVED,
    COLUMN_SIZE_PREDICTED,
    COLUMN_SIZE_Z,
    COLUMN_P_OBSERVED,
    COLUMN_P_PREDICTED,
    COLUMN_P_Z,
    COLUMN_CAUSES,
    COLUMN_COUNT
} column_id;

enum {
    THEORY_OF_SIMULATION = 3 /* the last word of COLUMN_THEORY */
};

enum {
    MAX_COLUMNS = 32 /* in a list of columns, with its end */
};

typedef struct {
    const char *name;
    const char *symbol;       /* in gnuplot's enhanced text; NULL if it cannot be plotted */
    int digits;               /* significant, in CSV and JSON; 0 for words, and for a row's text */
    int table_digits;         /* significant, in a table for reading */
    const char *const *words; /* if not NULL, a cell is an index into these */
} column_entry;

extern const column_entry COLUMNS[COLUMN_COUNT];

/* NaN marks what does not apply. */
typedef struct {
    double cell[COLUMN_COUNT];
    const char *text; /* borrowed, for the one column of a command that holds free text */
    bool plot_only;   /* it smooths a line, and is not one of the results */
} row;

row row_empty(void);

/* "theory exact, gamma 0.5, …", to say where something happened. The caller frees it. */
char *row_describe(const row *self);

/* Takes rows in order. `put` returns false once it has reported a failure. */
typedef struct {
    bool (*put)(void *context, const row *values);
    void *context;
} row_sink;

typedef struct {
    size_t count;
    row *rows;
} row_list;

void row_list_append(row_list *self, const row *values);

/* Passes the rows on, and leaves the list empty. A sink without `put` discards them. */
bool row_list_drain(row_list *self, row_sink sink);

#endif
