/* A row for each user of the graph. */
#ifndef DISR_STUDY_COMMANDS_USER_ROWS_H
#define DISR_STUDY_COMMANDS_USER_ROWS_H

#include "study/sweep.h"

/* `values` holds an array over the users for each of `columns`, which DISR_COLUMN_NONE ends. The
 * rows come by falling value in the first. */
disr_status disr_emit_users(const disr_case *one, double beta, const disr_column *columns,
                            const double *values);

#endif
