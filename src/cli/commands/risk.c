/* disr risk: each user's chance to be reached, and to start an outbreak. */
#include "base/memory.h"
#include "commands/task.h"

#include <stdlib.h>

/* The entries of one array, by falling value and then in their own order. */
static int by_falling_value(const void *left, const void *right)
{
    const double *first = *(const double *const *)left, *second = *(const double *const *)right;
    return *first != *second ? (*first < *second) - (*first > *second)
                             : (first > second) - (first < second);
}

static disr_status solve(sweep_case *one, size_t count, const double *beta)
{
    (void)count;
    const size_t users = disr_graph_describe(one->net->graph)->users;
    double *blocked = allocate(3 * users, sizeof *blocked);
    double *reached = blocked + users;
    double *outbreak = reached + users;
    const double **order = allocate(users, sizeof *order);
    const disr_status status =
        disr_solver_risk(one->solver, *beta, blocked, reached, outbreak, &one->error);
    for (size_t user = 0; user < users; user++) {
        order[user] = &reached[user];
    }
    qsort(order, users, sizeof *order, by_falling_value);
    row values = sweep_row(one, *beta);
    for (size_t i = 0; i < users && status == DISR_OK && !one->stopped; i++) {
        const size_t user = (size_t)(order[i] - reached);
        sweep_name_user(one, user, &values);
        values.cell[COLUMN_P_BLOCKED] = blocked[user];
        values.cell[COLUMN_P_REACHED] = reached[user];
        values.cell[COLUMN_P_OUTBREAK] = outbreak[user];
        sweep_emit(one, &values);
    }
    free(order);
    free(blocked);
    return status;
}

static outcome run(const request *asked, network *net, row_sink sink)
{
    static const sweep method = {SPREAD_SINGLE, true, NULL, solve};
    const outcome labelled = network_label(net);
    return labelled == OUTCOME_DONE ? sweep_run(&method, asked, net, NULL, sink) : labelled;
}

const task RISK_TASK = {
    .columns = {COLUMN_BETA, COLUMN_LAMBDA, COLUMN_USER, COLUMN_K_A, COLUMN_K_B, COLUMN_P_BLOCKED,
                COLUMN_P_REACHED, COLUMN_P_OUTBREAK},
    .check = request_require_rates,
    .run = run,
};
