/* The options of a study: how each is read, and which commands take it. */
#ifndef DISR_STUDY_OPTIONS_H
#define DISR_STUDY_OPTIONS_H

#include <disr/options.h>

/* The parameters come first, in the order of their columns. Later ones vary faster. */
typedef enum {
    OPTION_THEORY,
    OPTION_RS,
    OPTION_TIME,
    OPTION_GAMMA,
    OPTION_FORGET,
    OPTION_LAYER_RATIO,
    OPTION_RHO,
    OPTION_DELTA,
    OPTION_BLOCK_BY,
    OPTION_BETA,
    OPTION_LAMBDA,
    OPTION_TIMES,
    OPTION_BLOCKED,
    OPTION_SEED_FRACTION,
    OPTION_STIFLING,
    OPTION_TARGET,
    OPTION_BUDGET,
    OPTION_KEEP,
    OPTION_CLASSES,
    OPTION_USERS,
    OPTION_RUNS,
    OPTION_SEED,
    OPTION_PER_RUN,
    OPTION_VARIABILITY_PEAK,
    OPTION_FILE,
    OPTION_ENCODING,
    OPTION_COLUMNS,
    OPTION_AGAINST,
    OPTION_AVERAGE,
    OPTION_ALLOW,
    OPTION_TOLERANCE,
    OPTION_METHOD,
    OPTION_NO_COMPRESS,
    OPTION_NO_INTERPOLATE,
    OPTION_KERNELS,
    OPTION_THREADS,
    OPTION_COUNT,
    PARAMETER_COUNT = OPTION_BETA
} disr_option_id;

typedef struct {
    disr_option shown;
    enum {
        KIND_TEXT,
        KIND_FLAG,
        KIND_WHOLE,
        KIND_NUMBER,
        KIND_NUMBERS,
        KIND_CHOICE,
        KIND_CHOICES
    } kind;
    double least; /* both 0: there are no bounds, or the model's own check knows them */
    double most;
} disr_option_entry;

extern const disr_option_entry disr_options[OPTION_COUNT];

/* OPTION_COUNT if there is none. */
disr_option_id disr_option_find(const char *name);

#endif
