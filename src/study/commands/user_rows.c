#include "study/commands/user_rows.h"

#include "base/memory.h"

#include <stdlib.h>

/* The entries of one array, by falling value and then in their own order. */
static int by_falling_value(const void *left, const void *right)
{
    const double *first = *(const double *const *)left, *second = *(const double *const *)right;
    const int order = (*first < *second) - (*first > *second);
    return order != 0 ? order : (first > second) - (first < second);
}

size_t disr_count_users(const disr_study *study)
{
    return study->network.graph != NULL ? disr_graph_describe(study->network.graph)->users
                                        : disr_distribution_describe(study->present.joint)->classes;
}

disr_status disr_emit_users(const disr_case *one, double beta, const disr_column *columns,
                            const double *values)
{
    const size_t users = disr_count_users(one->study);
    const double **order = disr_allocate(users, sizeof *order);
    DISR_CHECK_MEMORY(order, one->error);
    for (size_t user = 0; user < users; user++) {
        order[user] = &values[user];
    }
    qsort(order, users, sizeof *order, by_falling_value);
    disr_result_row row = disr_case_row(one, beta);
    void (*const name)(const disr_case *, size_t, disr_result_row *) =
        one->study->network.graph != NULL ? disr_case_name_user : disr_case_name_class;
    disr_status status = DISR_OK;
    for (size_t i = 0; i < users && status == DISR_OK; i++) {
        name(one, (size_t)(order[i] - values), &row);
        for (size_t which = 0; columns[which] != DISR_COLUMN_NONE; which++) {
            row.cell[columns[which]] = order[i][which * users];
        }
        status = disr_case_emit(one, &row);
    }
    free(order);
    return status;
}
