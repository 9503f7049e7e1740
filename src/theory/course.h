#ifndef DISR_THEORY_COURSE_H
#define DISR_THEORY_COURSE_H

#include "theory/model.h"

#include <disr/solver.h>

struct disr_course {
    size_t count;
    disr_state *states;
};

/* A course whose times are set, and nothing else. */
disr_status disr_course_new(size_t count, const double *times, disr_course **course,
                            disr_error *error);

/* The same, for round and evenly spaced times that reach `end`, at least `min_step` apart. */
disr_status disr_course_until(double end, double min_step, disr_course **course, disr_error *error);

/* Fills in everything but the time. */
void disr_state_set(disr_state *state, const disr_setting *setting, double reached,
                    double spreader);

#endif
