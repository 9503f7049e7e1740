/* The rows that a study gives. docs/commands.md explains the columns. */
#ifndef DISR_COLUMNS_H
#define DISR_COLUMNS_H

#include <disr/status.h>

#include <stddef.h>

/* Their order means nothing: disr_column_describe gives the role of each. */
typedef enum {
    DISR_COLUMN_NONE, /* ends a list of columns */
    DISR_COLUMN_THEORY,
    DISR_COLUMN_RS,
    DISR_COLUMN_TIME,
    DISR_COLUMN_GAMMA,
    DISR_COLUMN_FORGET,
    DISR_COLUMN_LAYER_RATIO,
    DISR_COLUMN_RHO,
    DISR_COLUMN_DELTA,
    DISR_COLUMN_BLOCK_BY,
    DISR_COLUMN_BETA,
    DISR_COLUMN_LAMBDA,
    DISR_COLUMN_ORDER, /* a disr_block_order, for the plot of block */
    DISR_COLUMN_RANK,
    DISR_COLUMN_T,
    DISR_COLUMN_K_A,
    DISR_COLUMN_K_B,
    DISR_COLUMN_R_INF,
    DISR_COLUMN_R_INF_SE,
    DISR_COLUMN_P_OUTBREAK,
    DISR_COLUMN_R_MEAN,
    DISR_COLUMN_R_MEAN_SE,
    DISR_COLUMN_VARIABILITY,
    DISR_COLUMN_BETA_C,
    DISR_COLUMN_LAMBDA_C,
    DISR_COLUMN_BETA_C0,
    DISR_COLUMN_GAIN,
    DISR_COLUMN_NU,
    DISR_COLUMN_R0,
    DISR_COLUMN_BLOCKED,
    DISR_COLUMN_IGNORANT,
    DISR_COLUMN_SPREADER,
    DISR_COLUMN_STIFLER,
    DISR_COLUMN_REACHED,
    DISR_COLUMN_USERS,
    DISR_COLUMN_LINKS_A,
    DISR_COLUMN_LINKS_B,
    DISR_COLUMN_SHARED_LINKS,
    DISR_COLUMN_ISOLATED,
    DISR_COLUMN_CLASSES,
    DISR_COLUMN_MEAN_A,
    DISR_COLUMN_MEAN_B,
    DISR_COLUMN_MAX_A,
    DISR_COLUMN_MAX_B,
    DISR_COLUMN_SPEARMAN,
    DISR_COLUMN_CLUSTERING,
    DISR_COLUMN_P,
    DISR_COLUMN_P_BLOCKED,
    DISR_COLUMN_P_REACHED,
    DISR_COLUMN_USER,
    DISR_COLUMN_LEAST_RHO,
    DISR_COLUMN_BEST,
    DISR_COLUMN_RUNS,
    DISR_COLUMN_RUN,
    DISR_COLUMN_R,
    DISR_COLUMN_OBSERVED,
    DISR_COLUMN_SE,
    DISR_COLUMN_PREDICTED,
    DISR_COLUMN_DIFFERENCE,
    DISR_COLUMN_Z,
    DISR_COLUMN_VERDICT,
    DISR_COLUMN_SIZE_OBSERVED,
    DISR_COLUMN_SIZE_PREDICTED,
    DISR_COLUMN_SIZE_Z,
    DISR_COLUMN_P_OBSERVED,
    DISR_COLUMN_P_PREDICTED,
    DISR_COLUMN_P_Z,
    DISR_COLUMN_CAUSES,
    DISR_COLUMN_SEED_FRACTION,
    DISR_COLUMN_BLOCK_AT,
    DISR_COLUMN_P_REACHED_SE,
    DISR_COLUMN_CHOSEN,
    DISR_COLUMN_R_BEFORE,
    DISR_COLUMN_R_TOP_PRODUCT,
    DISR_COLUMN_R_TOP_SUM,
    DISR_COLUMN_R_TOP_OUT_DEGREE,
    DISR_COLUMN_R_NEIGHBOURS,
    DISR_COLUMN_R_SIMULATED,
    DISR_COLUMN_R_SIMULATED_SE,
    DISR_COLUMN_NEW,
    DISR_COLUMN_REACHED_SE,
    DISR_COLUMN_REACHED_LOW,
    DISR_COLUMN_REACHED_HIGH,
    DISR_COLUMN_QUANTITY,
    DISR_COLUMN_PARAMETER,
    DISR_COLUMN_ESTIMATE,
    DISR_COLUMN_LOW,
    DISR_COLUMN_HIGH,
    DISR_COLUMN_COURSE,
    DISR_COLUMN_COUNTED, /* for the plot of fit */
    DISR_COLUMN_MEAN_DEGREE_A,
    DISR_COLUMN_ALPHA_A,
    DISR_COLUMN_KMIN_A,
    DISR_COLUMN_KMAX_A,
    DISR_COLUMN_MEAN_DEGREE_B,
    DISR_COLUMN_ALPHA_B,
    DISR_COLUMN_KMIN_B,
    DISR_COLUMN_KMAX_B,
    DISR_COLUMN_SHARED_USERS,
    DISR_COLUMN_R_INF_A,
    DISR_COLUMN_R_INF_B,
    DISR_COLUMN_BLOCK_IN,
    DISR_COLUMN_SUSPECT,
    DISR_COLUMN_STATUS,
    DISR_COLUMN_FITTED_SEED_FRACTION,
    DISR_COLUMN_NEW_LOW,
    DISR_COLUMN_NEW_HIGH,
    DISR_COLUMN_BETA_C_SE,
    DISR_COLUMN_BETA_C0_SE,
    DISR_COLUMN_GAIN_SE,
    DISR_COLUMN_COUNT /* no column; it grows from release to release */
} disr_column;

enum {
    DISR_MAX_COLUMNS = 80 /* those that a disr_result has room for */
};

typedef enum {
    DISR_CELL_PARAMETER = 0, /* a number that someone typed, or might type */
    DISR_CELL_COMPUTED = 1,
    DISR_CELL_WHOLE = 2,
    DISR_CELL_WORD = 3,  /* an index into the column's words, or those of disr_study_words */
    DISR_CELL_USER = 4,  /* the number of a user of the graph */
    DISR_CELL_CAUSES = 5 /* the cell is 0, and the study's summary has the text */
} disr_cell_kind;

typedef enum {
    DISR_ROLE_RESULT = 0,
    DISR_ROLE_PARAMETER = 1, /* an option's values; each combination of them is a case */
    DISR_ROLE_RATE = 2,      /* β or λ, which varies within a case */
    DISR_ROLE_SERIES = 3,    /* tells apart the curves that one case and rate give */
    DISR_ROLE_POSITION = 4   /* along such a curve, as a time or a rank is */
} disr_column_role;

/* Later releases may append members. */
typedef struct {
    const char *name;
    disr_cell_kind kind;
    const char *const *words; /* for DISR_CELL_WORD; NULL ends them */
    const char *symbol;       /* for a plot, in gnuplot's enhanced text, as "β_c"; may be NULL */
    disr_column_role role;
    int prominence; /* of parameters with equally many values, the highest is the x axis */
} disr_column_summary;

/* NULL if there is no such column. The summary is static. */
DISR_API const disr_column_summary *disr_column_describe(disr_column column);

/* The first cells of a row, by column. NaN marks what does not apply. */
typedef struct {
    double cell[DISR_MAX_COLUMNS];
    int plot_only; /* it smooths a line, and is not one of the results */
} disr_result;

#endif
