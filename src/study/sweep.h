/* Visits every case of a study, on all threads, and delivers the rows in order.
 * A group is the cases that differ only in who is blocked. */
#ifndef DISR_STUDY_SWEEP_H
#define DISR_STUDY_SWEEP_H

#include "study/cases.h"
#include "theory/model.h"

typedef struct {
    const disr_study *study;
    void *context; /* the command's own; only begin_group may change it */
    size_t index;  /* of the case, or of a group's first */
    disr_case_network *network;
    disr_model model;
    disr_progress progress; /* the model reports to it */
    disr_solver *solver;
    disr_result_row parameters;
    disr_sink sink;
    disr_error *error;
} disr_case;

typedef enum {
    SPREAD_CASES,  /* `solve` works on one thread, and has no β */
    SPREAD_POINTS, /* `solve` works on one thread, and takes one β at a time */
    SPREAD_ARRAYS, /* `solve` takes many β, and spreads them over the model's threads */
    SPREAD_SINGLE, /* `solve` takes one β, and points follow each other: it may use all threads */
    SPREAD_SOLVED, /* `solve` only emits a case's rows, and has neither β nor a network */
    SPREAD_NOTHING /* `solve` has no β, and cases follow each other: their rows may be many */
} disr_spread;

/* Emits the rows of one case for `count` values of β. */
typedef disr_status (*disr_case_function)(disr_case *one, size_t count, const double *beta);

typedef struct {
    disr_spread spread;
    bool needs_solver;
    /* Optional. It sees the group with nobody blocked. */
    disr_status (*begin_group)(disr_case *group);
    disr_case_function solve;
} disr_sweep;

disr_status disr_sweep_run(const disr_sweep *method, disr_study *study, void *context,
                           disr_sink sink, disr_error *error);

/* The same for `count` cases from `first` on, which make up whole groups of one theory. */
disr_status disr_sweep_cases(const disr_sweep *method, disr_study *study, void *context,
                             size_t first, size_t count, disr_sink sink, disr_error *error);

/* The share of the study's progress that these cases have. */
disr_progress disr_progress_of_cases(const disr_study *study, size_t first, size_t count);

/* The start of the row for this β. */
disr_result_row disr_case_row(const disr_case *one, double beta);
disr_status disr_case_emit(const disr_case *one, const disr_result_row *row);

/* Fills in a user's number and degrees. */
void disr_case_name_user(const disr_case *one, size_t user, disr_result_row *row);

/* Fills in a class's degrees and probability. */
void disr_case_name_class(const disr_case *one, size_t index, disr_result_row *row);

#endif
