/* The settings of one job and its study, all checked before any work starts. */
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
    disr_study *study;
    output_format format;
    size_t users; /* 0 if it was not given */
} request;

/* `given` must outlive the request, which the caller frees whatever the outcome. */
outcome request_parse(const settings *given, request *self);
void request_free(request *self);

/* Checks the study again, with the scores that it has waited for. They must outlive it. */
outcome request_take_scores(request *self, const disr_scores *scores);

/* The values of one of the library's options. */
const disr_list *request_values(const request *self, option_id option);

/* The values of β, or of λ if those were given. */
const disr_list *request_rates(const request *self);

/* Whether any of its theories has outbreaks, and links. The other members are 0. */
disr_theory_summary request_abilities(const request *self);

#endif
