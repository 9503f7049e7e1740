#include "analysis/long_table.h"

#include "analysis/timeline.h"
#include "network/observations.h"

#include <stdlib.h>

static int by_line(const void *left, const void *right)
{
    const disr_observation *l = left, *r = right;
    return disr_order_numbers(&l->line, &r->line, 1);
}

static int by_time_and_line(const void *left, const void *right)
{
    const int found = disr_order_times(left, right);
    return found != 0 ? found : by_line(left, right);
}

/* Without a column of runs a state comes again, and its nth row then belongs to the nth run. */
void disr_widen_long_table(disr_observations *observations, bool has_skipped_rows)
{
    disr_observation *rows = observations->items;
    qsort(rows, observations->count, sizeof *rows, by_time_and_line);
    size_t joined = 0, next[DISR_ROW_COUNTS] = {0};
    bool is_given[DISR_ROW_COUNTS] = {false};
    for (size_t i = 0; i < observations->count; i++) {
        disr_observation row = rows[i];
        if (joined > 0 && disr_order_times(&rows[joined - 1], &row) != 0) {
            for (size_t which = 0; which < DISR_ROW_COUNTS; which++) {
                next[which] = joined;
            }
        }
        for (size_t which = 0; which < DISR_ROW_COUNTS; which++) {
            if (!isnan(*disr_count_in(&row, which))) {
                if (next[which] == joined) {
                    rows[joined++] = row;
                }
                *disr_count_in(&rows[next[which]++], which) = *disr_count_in(&row, which);
                is_given[which] = true;
            }
        }
    }
    for (size_t entry = 0; entry < joined * DISR_ROW_COUNTS && !has_skipped_rows; entry++) {
        double *count = disr_count_in(&rows[entry / DISR_ROW_COUNTS], entry % DISR_ROW_COUNTS);
        *count = is_given[entry % DISR_ROW_COUNTS] && isnan(*count) ? 0 : *count;
    }
    observations->count = joined > 0 ? joined : observations->count; /* whose lack is an error */
    qsort(rows, joined, sizeof *rows, by_line);
}
