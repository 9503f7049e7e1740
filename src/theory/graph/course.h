/* The time course on a graph. */
#ifndef DISR_THEORY_GRAPH_COURSE_H
#define DISR_THEORY_GRAPH_COURSE_H

#include "theory/course.h"
#include "theory/graph/problem.h"

/* Where each user's course ends in the plain recursion, and where it should. */
typedef struct {
    const double *plain;
    const double *corrected;
} disr_course_ends;

/* As a theory's `follow`. Without `ends`, it gives the plain recursion's course. */
disr_status disr_graph_follow(const disr_graph_problem *problem, const disr_setting *setting,
                              const disr_course_ends *ends, disr_course *course, double *end,
                              disr_error *error);

#endif
