/* The settings of one job as numbers, all checked before any work starts. */
#ifndef CLI_REQUEST_H
#define CLI_REQUEST_H

#include "options/settings.h"
#include "options/values.h"

#include <disr/disr.h>

typedef enum {
    FORMAT_TABLE,
    FORMAT_CSV,
    FORMAT_JSON,
    FORMAT_AUTOMATIC
} output_format;

/* The options that take a list, but for the rates and times. Later ones vary faster. */
typedef enum {
    PARAMETER_THEORY,
    PARAMETER_RS,
    PARAMETER_TIME,
    PARAMETER_GAMMA,
    PARAMETER_FORGET,
    PARAMETER_LAYER_RATIO,
    PARAMETER_RHO,
    PARAMETER_DELTA,
    PARAMETER_BLOCK_BY,
    PARAMETER_COUNT
} parameter_id;

extern const option_id PARAMETER_OPTIONS[PARAMETER_COUNT];

typedef struct {
    const settings *given;
    number_list lists[PARAMETER_COUNT];
    number_list rates; /* β or λ; empty if neither was given */
    number_list times;
    bool rates_are_lambda;
    disr_model model; /* all but the members that have lists */
    disr_method method;
    disr_average average;
    output_format format;
    double target;
    double allow;
    size_t users; /* 0 if it was not given */
    size_t runs;
    uint64_t seed;
    uint64_t budget;
    const uint32_t *keep; /* like the model's `blocked`, it is read with the network */
    size_t keep_count;
} request;

/* `given` must outlive the request, which the caller frees whatever the outcome. */
outcome request_parse(const settings *given, request *self);
void request_free(request *self);

/* The name of the first of the request's theories that has, or lacks, a flag of
 * disr_theory_summary; NULL if there is none. */
#define THEORY_WITH(asked, flag)                                                                   \
    request_find_theory(asked, offsetof(disr_theory_summary, flag), true)
#define THEORY_WITHOUT(asked, flag)                                                                \
    request_find_theory(asked, offsetof(disr_theory_summary, flag), false)
const char *request_find_theory(const request *self, size_t flag, bool value);

/* β of rate number `index`. */
double request_beta(const request *self, size_t index, double gamma);

/* The largest β that every combination allows. */
double request_largest_beta(const request *self);

/* The combinations of the parameters from `first` on. */
double request_cases(const request *self, parameter_id first);

/* The model of combination number `index`, and the value of each parameter in it. */
disr_model request_case(const request *self, size_t index, double values[PARAMETER_COUNT]);

/* Whether the rows have a column for it. Those that came later have one only if they were given. */
bool request_shows(const request *self, parameter_id parameter);

/* Refuses more than MAX_POINTS combinations. */
outcome request_check_size(const request *self);

/* For commands that cannot pick their own β. */
outcome request_require_rates(const request *self);

#endif
