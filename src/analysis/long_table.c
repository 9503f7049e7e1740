#include "analysis/long_table.h"

#include "analysis/timeline.h"
#include "network/observations.h"

#include <stdlib.h>

enum {
    COUNTS = 5
};

static double *count_of(disr_observation *row, size_t which)
{
    double *const counts[COUNTS] = {&row->value, &row->ignorant, &row->spreader, &row->stifler,
                                    &row->newly_reached};
    return counts[which];
}

static int by_time(const disr_observation *left, const disr_observation *right)
{
    const int found = disr_order_parameters(left, right);
    return found != 0 ? found
                      : disr_order_numbers((double[]){left->run, left->t},
                                           (double[]){right->run, right->t}, 2);
}

static int by_line(const void *left, const void *right)
{
    const disr_observation *l = left, *r = right;
    return disr_order_numbers(&l->line, &r->line, 1);
}

static int by_time_and_line(const void *left, const void *right)
{
    const int found = by_time(left, right);
    return found != 0 ? found : by_line(left, right);
}

/* Without a column of runs a state comes again, and its nth row then belongs to the nth run. */
void disr_widen_long_table(disr_observations *observations, bool has_skipped_rows)
{
    disr_observation *rows = observations->items;
    qsort(rows, observations->count, sizeof *rows, by_time_and_line);
    size_t joined = 0, next[COUNTS] = {0};
    bool is_given[COUNTS] = {false};
    for (size_t i = 0; i < observations->count; i++) {
        disr_observation row = rows[i];
        if (joined > 0 && by_time(&rows[joined - 1], &row) != 0) {
            for (size_t which = 0; which < COUNTS; which++) {
                next[which] = joined;
            }
        }
        for (size_t which = 0; which < COUNTS; which++) {
            if (!isnan(*count_of(&row, which))) {
                if (next[which] == joined) {
                    rows[joined++] = row;
                }
                *count_of(&rows[next[which]++], which) = *count_of(&row, which);
                is_given[which] = true;
            }
        }
    }
    for (size_t entry = 0; entry < joined * COUNTS && !has_skipped_rows; entry++) {
        double *count = count_of(&rows[entry / COUNTS], entry % COUNTS);
        *count = is_given[entry % COUNTS] && isnan(*count) ? 0 : *count;
    }
    observations->count = joined > 0 ? joined : observations->count; /* whose lack is an error */
    qsort(rows, joined, sizeof *rows, by_line);
}
