/* Writes rows as they come, as an aligned table, CSV or JSON. */
#ifndef CLI_TABLE_H
#define CLI_TABLE_H

#include "options/request.h"

typedef struct table table;

/* `labels` may be NULL if no column names users. Nothing is written before the first row. */
outcome table_open(const char *path, const request *asked, const disr_labels *labels, table **self);

/* False once it has reported a failure. */
bool table_put(table *self, const double *values);

/* Keeps the output unless `so_far` is a failure, and returns the outcome of the whole. */
outcome table_close(table *self, outcome so_far);

#endif
