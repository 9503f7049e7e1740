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

typedef struct {
    const settings *given;
    number_list theories;
    number_list rs;
    number_list gamma;
    number_list rho;
    number_list delta;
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

/* The combinations of all lists but the rates and the times. */
double request_cases(const request *self);

/* Refuses more than MAX_POINTS combinations. */
outcome request_check_size(const request *self);

/* For commands that cannot pick their own β. */
outcome request_require_rates(const request *self);

#endif
