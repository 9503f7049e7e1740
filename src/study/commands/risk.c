/* The command risk: each user's chance to be reached, and to start an outbreak. */
#include "base/memory.h"
#include "study/sweep.h"

#include <stdlib.h>

/* The entries of one array, by falling value and then in their own order. */
static int by_falling_value(const void *left, const void *right)
{
    const double *first = *(const double *const *)left, *second = *(const double *const *)right;
    return *first != *second ? (*first < *second) - (*first > *second)
                             : (first > second) - (first < second);
}

static disr_status solve(disr_case *one, size_t count, const double *beta)
{
    (void)count;
    const size_t users = disr_graph_describe(one->study->network.graph)->users;
    double *blocked = disr_allocate(3 * users, sizeof *blocked);
    const double **order = disr_allocate(users, sizeof *order);
    if (blocked == NULL || order == NULL) {
        free(blocked);
        free(order);
        return DISR_NO_MEMORY(one->error);
    }
    double *reached = blocked + users;
    double *outbreak = reached + users;
    disr_status status =
        disr_solver_risk(one->solver, *beta, blocked, reached, outbreak, one->error);
    for (size_t user = 0; user < users; user++) {
        order[user] = &reached[user];
    }
    qsort(order, users, sizeof *order, by_falling_value);
    disr_result row = disr_case_row(one, *beta);
    for (size_t i = 0; i < users && status == DISR_OK; i++) {
        const size_t user = (size_t)(order[i] - reached);
        disr_case_name_user(one, user, &row);
        row.cell[DISR_COLUMN_P_BLOCKED] = blocked[user];
        row.cell[DISR_COLUMN_P_REACHED] = reached[user];
        row.cell[DISR_COLUMN_P_OUTBREAK] = outbreak[user];
        status = disr_case_emit(one, &row);
    }
    free(order);
    free(blocked);
    return status;
}

static disr_status run(disr_study *study, disr_sink sink, disr_error *error)
{
    static const disr_sweep method = {SPREAD_SINGLE, true, NULL, solve};
    return disr_sweep_run(&method, study, NULL, sink, error);
}

const disr_work disr_risk_work = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_USER, DISR_COLUMN_K_A,
                DISR_COLUMN_K_B, DISR_COLUMN_P_BLOCKED, DISR_COLUMN_P_REACHED,
                DISR_COLUMN_P_OUTBREAK},
    .check = disr_require_rates,
    .run = run,
};
