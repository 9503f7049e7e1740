/* The reader of simulation output, for a caller that knows of more columns than final sizes. */
#ifndef DISR_READ_SIMULATION_OUTPUT_H
#define DISR_READ_SIMULATION_OUTPUT_H

#include "read/roles.h"

enum {
    BETA,
    LAMBDA,
    FINAL_SIZE,
    DEVIATION,
    STANDARD_ERROR,
    RUNS,
    USERS,
    MORE_ROLES /* the caller's start here, and then come the options that are observed */
};

typedef struct {
    const disr_role *roles;
    size_t count;
    /* Revises the casting, and says whether its columns make up for a rate and a final size. */
    disr_status (*cast)(void *context, disr_role_table *cast, bool *has_course, disr_error *error);
    disr_status (*fill)(void *context, disr_role_table *cast, disr_observation *observation,
                        disr_error *error);
    /* Revises the rows, once all are read. */
    disr_status (*finish)(void *context, const disr_role_table *cast,
                          disr_observations *observations, disr_error *error);
    void *context;
} disr_more_columns;

disr_status disr_read_output(const char *path, const disr_read_options *options,
                             disr_average average, const disr_more_columns *more,
                             disr_observations **observations, disr_error *error);

#endif
