/* What a study holds: its options as they were given, as they were read, and the run. */
#ifndef DISR_STUDY_STUDY_H
#define DISR_STUDY_STUDY_H

#include "base/error.h"
#include "base/lists.h"
#include "base/option_table.h"
#include "base/progress.h"
#include "network/given_scores.h"
#include "network/vary.h"
#include "study/results.h"

#include <disr/disr.h>

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

enum {
    DISR_CAUSES_SIZE = 128
};

typedef struct {
    char *place; /* NULL if it was not given */
    char *text;  /* NULL too if it was given as numbers */
    disr_list list;
    uint64_t whole;
    bool is_observed; /* the file of compare replaces it by other values */
} disr_given;

/* What a command computes. One with several kinds of row has several of these. */
typedef struct {
    disr_column columns[DISR_COLUMN_COUNT]; /* the parameters' own come before these */
    disr_column plotted[5];
    const disr_column *totals; /* likewise, for the summary of a setting; may be NULL */
    bool ignores_model;        /* of the parameters, its rows show only the network's */
    size_t default_steps;      /* of β, if it can pick its own range */
    disr_status (*check)(const disr_study *study, disr_error *error); /* may be NULL */
    disr_status (*run)(disr_study *study, disr_sink sink, disr_error *error);
} disr_command_type;

typedef struct {
    double *cells;
    size_t capacity;
} disr_kept_rows;

typedef struct disr_spot_check disr_spot_check;

/* The network of some cases. The study has one, and a thread that needs another makes its own. */
typedef struct {
    const disr_distribution *joint; /* `joined`, or else the caller's own */
    disr_distribution *joined;
    disr_network_numbers numbers;
    size_t networks_made; /* changes whenever `joint` does */
    disr_scores scores;   /* a shallow copy, with the rankings of `joint`; without words if none */
    bool is_borrowed;
} disr_case_network;

struct disr_study {
    disr_study_setup setup;
    disr_given given[OPTION_COUNT];

    bool is_checked;
    const disr_command_type *type;
    disr_model model; /* of the first case */
    disr_column columns[DISR_COLUMN_COUNT];
    disr_column plotted[5];
    disr_column total_columns[DISR_COLUMN_COUNT];
    disr_column plot_columns[DISR_COLUMN_COUNT];
    disr_study_summary summary;
    disr_layer *layer[2]; /* of the first case, where an option gives the formula */
    size_t widest[2];     /* the most degrees that each layer has in any case */
    uint32_t *kmin[2]; /* for each combination of a layer's numbers; 0 unless it is a power law */

    disr_study_network network;
    disr_case_network present;
    disr_spot_check *spot_check; /* NULL under no-check */
    double last_time;            /* of the rows of evolve */
    disr_progress progress;
    _Atomic double done;
    atomic_bool cancelled;
    pthread_mutex_t telling;
    disr_kept_rows kept, totals, extras;
    disr_result_row latest_case; /* among the extras */
    char causes[DISR_CAUSES_SIZE];
    char *report;
    char verdict[DISR_MARKED_SIZE];
};

extern const disr_command_type disr_curve_command, disr_threshold_command, disr_spectrum_command,
    disr_evolve_command, disr_describe_command, disr_classes_command, disr_plan_command,
    disr_risk_command, disr_block_command, disr_simulate_command, disr_per_run_command,
    disr_per_user_command, disr_peak_command, disr_compare_command, disr_mean_course_command,
    disr_run_courses_command, disr_fit_command, disr_forecast_command, disr_by_layer_command,
    disr_class_risk_command;

/* Whether it was given, and for a flag, switched on. */
bool disr_study_has(const disr_study *self, disr_option_id option);
const char *disr_study_place(const disr_study *self, disr_option_id option);

/* The first of its values, or NaN. */
double disr_study_value(const disr_study *self, disr_option_id option);

static inline bool disr_study_is_plain(const disr_study *self)
{
    return disr_study_value(self, OPTION_METHOD) == DISR_METHOD_PLAIN;
}

/* Refuses the first option to which there is an objection. */
disr_status disr_study_check_conflicts(const disr_study *self, disr_error *error);

/* Whether fit estimates this option's parameter. */
bool disr_study_estimates(const disr_study *self, disr_option_id option);

/* Whether the results owe nothing to a theory. */
bool disr_study_only_simulates(const disr_study *self);

/* Passes a status on, and says in its error which option is meant. */
disr_status disr_study_blame(const disr_study *self, disr_option_id option, disr_status status,
                             disr_error *error);

#define DISR_REFUSE(study, option, error, ...)                                                     \
    disr_study_blame(study, option, DISR_BAD_INPUT(error, __VA_ARGS__), error)
#define DISR_TELL(study, ...) DISR_NOTE_TO(&(study)->model, __VA_ARGS__)
#define DISR_CAUTION(study, ...) DISR_WARN_TO(&(study)->model, __VA_ARGS__)

/* Adds a row to the summary's totals. One thread at a time may call it. */
disr_status disr_study_add_total(disr_study *self, const disr_result_row *row, disr_error *error);

/* Fills in the summary's lists of columns. */
void disr_study_choose_columns(disr_study *self);

#endif
