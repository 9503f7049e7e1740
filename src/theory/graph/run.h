/* Running the recursion on a graph until the rumor has died out. */
#ifndef DISR_THEORY_GRAPH_RUN_H
#define DISR_THEORY_GRAPH_RUN_H

#include "theory/course.h"
#include "theory/graph/problem.h"

/* Someone who looks at a long run now and then, and may find that it has gone far enough. */
typedef struct {
    disr_status (*look)(void *context, double t, int *is_enough, disr_error *error);
    void *context;
} disr_onlooker;

/* The arrays, which may be NULL, follow the order of the adjacency. */
typedef struct {
    double *reached;        /* by user */
    double *arriving;       /* 1 - θ when the run stopped, by the receiver's slot */
    double last_step;       /* unless it is 0, the run stops there at the latest */
    disr_onlooker onlooker; /* may be zeros; it finds the arrays as they are, with no forecast */
} disr_graph_end;

/* From the problem's seeds. */
disr_status disr_graph_run_to_end(const disr_graph_problem *problem, const disr_setting *setting,
                                  disr_graph_end *end, disr_error *error);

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
