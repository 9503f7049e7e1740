/* Running the recursion on a graph until the rumor has died out. */
#ifndef DISR_THEORY_GRAPH_RUN_H
#define DISR_THEORY_GRAPH_RUN_H

#include "theory/course.h"
#include "theory/graph/problem.h"

/* The arrays, which may be NULL, follow the order of the mesh. */
typedef struct {
    double r_inf;
    double *reached; /* by user */
    double *passed;  /* 1 - θ(∞), by slot; it starts as zeros */
} disr_graph_end;

/* Without a seed fraction nobody is reached. */
disr_status disr_graph_run_to_end(const disr_graph_problem *problem, const disr_setting *setting,
                                  disr_graph_end *end, disr_error *error);

/* As a theory's `follow`. */
disr_status disr_graph_follow(const disr_graph_problem *problem, const disr_setting *setting,
                              disr_course *course, double *end, disr_error *error);

#endif
