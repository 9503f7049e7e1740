/* What the columns of a time course mean, as simulators and analysts name them. */
#ifndef DISR_ANALYSIS_COURSE_COLUMNS_H
#define DISR_ANALYSIS_COURSE_COLUMNS_H

#include "read/simulation_output.h"
#include "read/time_column.h"

enum {
    REACHED = MORE_ROLES,
    IGNORANT,
    SPREADER,
    STIFLER,
    NEW,
    TIME,
    RUN,
    STATE, /* these two make a long table, with a row for each time and state */
    COUNT,
    END
};

typedef struct {
    disr_time_column times;
    bool is_timed;   /* by those, or else by the order of the rows */
    double rows;     /* so far */
    bool has_events; /* each row is one new user */
    size_t doubtful; /* a column of numbers whose name does not say what they are */
    bool is_long;
    bool has_skipped_state;
} disr_course_layout;

/* From MORE_ROLES on. */
extern const disr_role disr_course_roles[END];

/* Whether a column starts with a date that cannot be a number. */
bool disr_holds_dates(const disr_role_table *cast, size_t column);

/* The role of a state with this name, or END. */
size_t disr_role_of_state(const char *name);

/* The `cast` of disr_more_columns, whose context is a layout. */
disr_status disr_cast_course(void *context, disr_role_table *cast, bool *has_course,
                             disr_error *error);

#endif
