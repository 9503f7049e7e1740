#include "analysis/mean_of_runs.h"

#include "base/error.h"

double disr_value_of(const disr_observation *row, disr_quantity quantity)
{
    const double values[] = {[DISR_QUANTITY_REACHED] = row->value,
                             [DISR_QUANTITY_GAINED] = row->newly_reached,
                             [DISR_QUANTITY_IGNORANT] = row->ignorant,
                             [DISR_QUANTITY_STIFLER] = row->stifler,
                             [DISR_QUANTITY_SPREADER] = row->spreader};
    return values[quantity];
}

disr_status disr_accumulate(const disr_timeline *timeline, disr_error *error)
{
    disr_observation before = *timeline->rows;
    timeline->rows->newly_reached *= 0;
    for (disr_observation *row = timeline->rows + 1; row < timeline->rows + timeline->count;
         row++) {
        const bool repeats = row->t == before.t;
        for (size_t which = 0; which < DISR_ROW_COUNTS && repeats; which++) {
            if (islessgreater(*disr_count_in(row, which), *disr_count_in(&before, which))) {
                return DISR_BAD_INPUT(error,
                                      "%s repeats the time of %s with other counts; tell the runs "
                                      "apart with ⟦--columns run=COLUMN⟧",
                                      DISR_ROW_NAME(row), DISR_ROW_NAME(&before));
            }
        }
        before = *row;
        row->newly_reached = row[-1].newly_reached + (repeats ? 0 : row->newly_reached);
    }
    return DISR_OK;
}

void disr_find_fall(const disr_timeline *timeline, double share, double slack, char *text,
                    size_t size)
{
    const bool has_reached = !isnan(timeline->rows->value);
    const disr_quantity quantity = has_reached ? DISR_QUANTITY_REACHED : DISR_QUANTITY_STIFLER;
    double before = 0;
    for (size_t i = 0; i < timeline->count && text[0] == '\0'; i++) {
        const disr_observation *row = &timeline->rows[i];
        const double now = disr_value_of(row, quantity);
        before = fmax(before, now);
        if (now < (1 - share) * before - slack) {
            disr_format(text, size, "at %s the %s from %.6g to %.6g", DISR_ROW_NAME(row),
                        has_reached ? "reached falls" : "stiflers fall", before, now);
        }
    }
}

const disr_timeline *disr_longest(const disr_timeline *timeline, size_t count)
{
    const disr_timeline *longest = timeline;
    for (const disr_timeline *one = timeline; one < timeline + count; one++) {
        longest = disr_last_row(one)->t > disr_last_row(longest)->t ? one : longest;
    }
    return longest;
}

/* A mean that does not say how many runs it has counts as one. */
disr_tally disr_mean_at(const disr_timeline *timeline, size_t count, disr_quantity quantity,
                        double t)
{
    disr_tally tally = {0};
    for (const disr_timeline *one = timeline; one < timeline + count; one++) {
        const double value = disr_value_of(disr_timeline_at(one, t), quantity);
        disr_tally_merge(&tally, &(disr_tally){fmax(1, one->rows->runs), value, 0});
    }
    return tally;
}
