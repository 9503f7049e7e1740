/* Observations with times, sorted into the time courses of single runs or of means. */
#ifndef DISR_ANALYSIS_TIMELINE_H
#define DISR_ANALYSIS_TIMELINE_H

#include "network/vary.h"

#include <disr/observations.h>

#include <stdbool.h>

typedef struct {
    size_t count;
    disr_observation *rows; /* by time, which may repeat */
} disr_timeline;

typedef struct {
    size_t count;
    disr_timeline *items; /* those with the same parameters follow each other */
    disr_observation *rows;
    bool are_courses; /* else any times only say when the runs ended */
} disr_timeline_list;

/* The caller releases the list, even on failure. */
disr_status disr_timeline_gather(const disr_observations *observations, disr_timeline_list *list,
                                 disr_error *error);

void disr_timeline_release(disr_timeline_list *list);

bool disr_timeline_share_parameters(const disr_timeline *left, const disr_timeline *right);

/* Checks that every row has a time and the counts that the others have. It tells the states apart
 * by how they start, since S, I and R mean other things in epidemics, and works out `value`, the
 * reached, where it can. *unit is 1 for shares, and else `users`; that may be 0 if unknown, and is
 * then taken from the sum of the states, if the rows have them all. */
disr_status disr_timeline_settle(disr_timeline_list *list, double users, double *unit,
                                 disr_note_function note, void *context, disr_error *error);

static inline const disr_observation *disr_last_row(const disr_timeline *self)
{
    return &self->rows[self->count - 1];
}

/* The latest row up to time `t`, or the first. */
const disr_observation *disr_timeline_at(const disr_timeline *self, double t);

/* For messages: "line 7 (2025-02-14)", or "t = 3". */
#define DISR_ROW_NAME(row) disr_row_name(row, (char[64]){0})
const char *disr_row_name(const disr_observation *row, char text[64]);

/* Those of the network that an observation gives. */
disr_network_numbers disr_observed_numbers(const disr_observation *row);

enum {
    DISR_ROW_COUNTS = 5
};

/* The reached, each state, or the newly reached. */
double *disr_count_in(disr_observation *row, size_t which);

/* These compare as qsort wants it, with NaN before any number. */
int disr_order_numbers(const double *left, const double *right, size_t count);
int disr_order_parameters(const disr_observation *left, const disr_observation *right);

/* Likewise by the parameters and then the run; and the second then by the time. */
int disr_order_runs(const disr_observation *left, const disr_observation *right);
int disr_order_times(const disr_observation *left, const disr_observation *right);

#endif
