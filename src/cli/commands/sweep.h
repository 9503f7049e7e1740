/* Visits every combination of a request's lists, on all threads, and delivers the rows in order.
 *
 * A case has one value of each parameter. A group is the cases that differ only in who is blocked.
 */
#ifndef CLI_SWEEP_H
#define CLI_SWEEP_H

#include "commands/network.h"
#include "output/row.h"

typedef struct {
    const request *asked;
    const network *net;
    void *context; /* the command's own; only begin_group may change it */
    size_t index;  /* of the case, or of a group's first */
    disr_model model;
    progress_share progress;
    disr_solver *solver;
    row parameters;
    row_sink sink;
    bool stopped; /* the sink has failed, and further rows are dropped */
    disr_error error;
} sweep_case;

typedef enum {
    SPREAD_CASES,  /* `solve` works on one thread, and has no β */
    SPREAD_POINTS, /* `solve` works on one thread, and takes one β at a time */
    SPREAD_ARRAYS, /* `solve` takes many β, and spreads them over the model's threads */
    SPREAD_SINGLE, /* `solve` takes one β, and points follow each other: it may use all threads */
    SPREAD_NOTHING /* `solve` has no β, and cases follow each other: their rows may be many */
} sweep_spread;

typedef struct {
    sweep_spread spread;
    bool needs_solver;
    /* Optional. It sees the group with nobody blocked. */
    disr_status (*begin_group)(sweep_case *group);
    /* Emits the rows of one case for `count` values of β. */
    disr_status (*solve)(sweep_case *one, size_t count, const double *beta);
} sweep;

outcome sweep_run(const sweep *method, const request *asked, network *net, void *context,
                  row_sink sink);

/* The model of case `index`, and the cells that its rows start with. */
disr_model sweep_select(const request *asked, const network *net, size_t index, row *parameters);

/* The start of the row for this β. */
row sweep_row(const sweep_case *one, double beta);
void sweep_emit(sweep_case *one, const row *values);

/* Fills in the label and the degrees. The network has its labels. */
void sweep_name_user(const sweep_case *one, size_t user, row *values);

#endif
