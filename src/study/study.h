/* What a study holds: its options as they were given, as they were read, and the run. */
#ifndef DISR_STUDY_STUDY_H
#define DISR_STUDY_STUDY_H

#include "base/error.h"
#include "base/progress.h"
#include "study/lists.h"
#include "study/options.h"
#include "study/results.h"

#include <disr/disr.h>

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

enum {
    DISR_COLUMN_LIST = 32, /* entries, with the end */
    DISR_CAUSES_SIZE = 128
};

typedef struct {
    char *place; /* NULL if it was not given */
    char *text;  /* NULL too if it was given as numbers */
    disr_list list;
    uint64_t whole;
} disr_given;

/* What a command computes. One with several kinds of row has several of these. */
typedef struct {
    disr_column columns[DISR_COLUMN_LIST]; /* the parameters' own come before these */
    disr_column plotted[4];
    bool ignores_model;   /* of the parameters, its rows show only r_s */
    size_t default_steps; /* of β, if it can pick its own range */
    disr_status (*check)(const disr_study *study, disr_error *error); /* may be NULL */
    disr_status (*run)(disr_study *study, disr_sink sink, disr_error *error);
} disr_work;

struct disr_study {
    disr_study_setup setup;
    disr_given given[OPTION_COUNT];

    bool is_checked;
    const disr_work *work;
    disr_model model; /* of the first case */
    disr_column columns[DISR_COLUMN_LIST];
    disr_column plotted[4];
    disr_study_summary summary;

    disr_study_network network;
    const disr_distribution *joint; /* with layers, `joined` */
    disr_distribution *joined;
    double rs; /* of `joined` */
    disr_progress progress;
    _Atomic double done;
    atomic_bool cancelled;
    pthread_mutex_t telling;
    double *cells;
    size_t capacity; /* of `cells` */
    char causes[DISR_CAUSES_SIZE];
};

extern const disr_work disr_curve_work, disr_threshold_work, disr_spectrum_work, disr_evolve_work,
    disr_describe_work, disr_classes_work, disr_plan_work, disr_risk_work, disr_block_work,
    disr_simulate_work, disr_per_run_work, disr_peak_work, disr_compare_work;

/* Whether it was given, and for a flag, switched on. */
bool disr_study_has(const disr_study *self, disr_option_id option);
const char *disr_study_place(const disr_study *self, disr_option_id option);

/* The first of its values, or NaN. */
double disr_study_value(const disr_study *self, disr_option_id option);

/* Whether the results owe nothing to a theory. */
bool disr_study_only_simulates(const disr_study *self);

/* Passes a status on, and says in its error which option is meant. */
disr_status disr_study_blame(const disr_study *self, disr_option_id option, disr_status status,
                             disr_error *error);

#define DISR_REFUSE(study, option, error, ...)                                                     \
    disr_study_blame(study, option, DISR_BAD_INPUT(error, __VA_ARGS__), error)
#define DISR_TELL(study, ...)                                                                      \
    disr_note((study)->model.note, (study)->model.note_context, __VA_ARGS__)

/* Sets `joint` for this r_s, which only a network from layers heeds. */
disr_status disr_study_correlate(disr_study *self, double rs, disr_error *error);

#endif
