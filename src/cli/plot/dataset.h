/* What one job contributes to a picture: its plot options, and a sample for each drawn number. */
#ifndef CLI_DATASET_H
#define CLI_DATASET_H

#include "options/request.h"
#include "plot/symbols.h"

enum {
    MAX_SAMPLES = 1000000,
    MAX_PANELS = 24
};

typedef enum {
    ORIGIN_THEORY,
    ORIGIN_SIMULATION,
    ORIGIN_SINGLE_RUN
} sample_origin;

/* In the order of the options. */
typedef enum {
    AXIS_X,
    AXIS_Y,
    AXIS_COLOUR,
    AXIS_COUNT
} axis_id;

typedef struct {
    enum {
        SCALE_AUTOMATIC,
        SCALE_LINEAR,
        SCALE_LOGARITHMIC
    } kind;
    double bounds[2]; /* NaN leaves one to the data */
} axis_scale;

typedef struct dataset dataset;

typedef struct {
    double parameter[COLUMN_FIRST_RESULT]; /* by column; NaN where it does not apply */
    double value;
    double error;  /* one standard error, or NaN */
    double beta_c; /* NaN unless it is to be marked */
    disr_column result;
    sample_origin origin;
    unsigned tier; /* results with different tiers go on different axes */
    const dataset *source;
} sample;

struct dataset {
    const request *asked;
    disr_column x;  /* DISR_COLUMN_NONE leaves the choice to the data */
    disr_column by; /* or DISR_COLUMN_NONE */
    disr_column results[DISR_MAX_COLUMNS];
    disr_list y_max; /* by tier, as far as it was given */
    axis_scale scales[AXIS_COUNT];
    size_t panel_columns; /* 0 if it was not given */
    size_t count;
    sample *samples;
    bool overflowed;
};

/* Checks the plot options. The caller frees *self whatever the outcome. */
outcome dataset_new(const request *asked, dataset **self);
void dataset_free(dataset *self);

void dataset_add(dataset *self, const disr_result *values);

#endif
