/* Reads the rows of a time course, and says what had to be guessed. */
#include "analysis/course_columns.h"
#include "analysis/events.h"
#include "analysis/long_table.h"
#include "read/numbers.h"

#include <string.h>

/* A name that is no number becomes one by Fowler, Noll and Vo's hash. */
static double number_of_run(const char *name)
{
    double number = 0;
    if (disr_read_count(name, &(size_t){0}) && disr_read_number(name, &number)) {
        return number;
    }
    uint64_t hash = UINT64_C(14695981039346656037);
    for (; *name != '\0'; name++) {
        hash = (hash ^ (unsigned char)*name) * UINT64_C(1099511628211);
    }
    return (double)(hash % (UINT64_C(1) << 53));
}

/* The count of a long table's row. Only the newly reached may be missing, as at the start. */
static disr_status fill_state(disr_course_layout *self, disr_role_table *cast,
                              double *const members[TIME], disr_error *error)
{
    const disr_cells *row = &cast->table.row;
    const char *state = disr_cell(row, cast->column[STATE]);
    const size_t role = disr_role_of_state(state);
    if (role == END && !self->has_skipped_state && disr_name_rank(state, "blocked d num") == 0) {
        self->has_skipped_state = true;
        DISR_WARN(cast->table.text,
                  ", line %zu: \"%s\" is no state of the process, so such rows are skipped; the "
                  "states are ignorant, spreader and stifler, or those of SIR",
                  row->line, DISR_EXCERPT(state));
    }
    return role == END || (role == NEW && disr_is_missing(disr_cell(row, cast->column[COUNT])))
               ? DISR_OK
               : disr_table_number(&cast->table, cast->column[COUNT], members[role], error);
}

#define NO_INDEX                                                                                   \
    "an index from 0 to 100, such as that of Google Trends, does not count users, and a fit "      \
    "rests on their number"

/* What is missing stays NaN, since only a time course needs it. */
static disr_status fill(void *context, disr_role_table *cast, disr_observation *observation,
                        disr_error *error)
{
    disr_course_layout *self = context;
    const disr_cells *row = &cast->table.row;
    observation->line = (double)row->line;
    observation->run =
        disr_roles_has(cast, RUN) ? number_of_run(disr_cell(row, cast->column[RUN])) : (double)NAN;
    DISR_TRY(disr_time_column_read(&self->times, &cast->table, &observation->t, error));
    observation->t = self->is_timed && !disr_roles_has(cast, TIME) ? self->rows++ : observation->t;
    observation->is_date = self->times.are_dates;
    double *const members[TIME] = {[REACHED] = &observation->value,
                                   [IGNORANT] = &observation->ignorant,
                                   [SPREADER] = &observation->spreader,
                                   [STIFLER] = &observation->stifler,
                                   [NEW] = &observation->newly_reached};
    for (size_t role = IGNORANT; role <= NEW; role++) {
        const char *cell = disr_cell(row, cast->column[role]);
        *members[role] = role == NEW && self->has_events ? 1 : (double)NAN;
        if (strcmp(cell, "<1") == 0) { /* as Google Trends writes it */
            return DISR_BAD_ROW(error, row, "\"<1\" is no count; " NO_INDEX ", so give counts");
        }
        if (disr_roles_has(cast, role) && !disr_is_missing(cell)) {
            DISR_TRY(disr_table_number(&cast->table, cast->column[role], members[role], error));
        }
    }
    return self->is_long ? fill_state(self, cast, members, error) : DISR_OK;
}

static void remark_on_times(const disr_course_layout *self, const disr_role_table *cast)
{
    const disr_table *table = &cast->table;
    if (self->is_timed && !disr_roles_has(cast, TIME)) {
        disr_tell(table->text, table->filled > 1 ? DISR_MESSAGE_WARNING : DISR_MESSAGE_NOTE, "",
                  ": no column was read as the times, so the rows follow each other one step "
                  "apart; ⟦--columns t=COLUMN⟧ names one");
    }
    for (size_t column = 0; column < table->width && self->times.are_dates; column++) {
        if (!cast->chosen[TIME] && !disr_time_column_uses(&self->times, column) &&
            disr_holds_dates(cast, column)) {
            DISR_WARN(table->text,
                      ": column %s was read as the times, but %s has dates too; choose with "
                      "⟦--columns t=COLUMN⟧",
                      DISR_LABEL(table, cast->column[TIME]), DISR_LABEL(table, column));
        }
    }
}

static void remark_on_counts(const disr_course_layout *self, const disr_role_table *cast,
                             const disr_observations *observations)
{
    const disr_table *table = &cast->table;
    if (self->doubtful != DISR_NO_COLUMN && self->has_events) {
        DISR_WARN(table->text,
                  ": each row was counted as one event; if column %s holds counts, say "
                  "⟦--columns new=%zu⟧",
                  DISR_LABEL(table, self->doubtful), self->doubtful + 1);
    } else if (self->doubtful != DISR_NO_COLUMN) {
        DISR_WARN(table->text,
                  ": nothing says what column %s counts, so it was read as the new users, and "
                  "not as those who are spreading at the time; say ⟦--columns new=%zu⟧, or "
                  "reached=%zu if it is cumulative%s",
                  DISR_LABEL(table, self->doubtful), self->doubtful + 1, self->doubtful + 1,
                  self->times.are_scattered ? ", or new=none if each row is an event" : "");
    }
    const size_t rows = disr_observations_count(observations);
    double peak = 0, sum = 0;
    for (size_t i = 0; i < rows; i++) {
        peak = fmax(peak, disr_observations_get(observations, i)->newly_reached);
        sum += disr_observations_get(observations, i)->newly_reached;
    }
    const disr_observation *last = disr_observations_get(observations, rows - 1);
    if (rows > DISR_TELLING_ROWS && sum > 0 && 2 * last->newly_reached == sum) {
        DISR_WARN(
            table->text,
            ", line %.0f: this count is the sum of the others; remove it if it is their total",
            last->line);
    }
    if (peak == 100 && table->text->options.is_course) {
        DISR_WARN(table->text, ": the counts peak at exactly 100; " NO_INDEX);
    }
}

static disr_status finish(void *context, const disr_role_table *cast,
                          disr_observations *observations, disr_error *error)
{
    const disr_course_layout *self = context;
    const disr_text *text = cast->table.text;
    if (self->is_long) {
        disr_widen_long_table(observations, self->has_skipped_state);
    }
    remark_on_times(self, cast);
    remark_on_counts(self, cast, observations);
    const char *bin = text->options.bin;
    if (bin == NULL && self->has_events && (!self->times.are_dates || self->times.has_clock)) {
        return DISR_BAD_FILE(error, text,
                             "seems to have a row for each event; say how wide a step is, as in "
                             "⟦--bin %s⟧, or name the counts with ⟦--columns new=COLUMN⟧",
                             self->times.are_dates ? "1h" : "60");
    }
    return bin != NULL || self->has_events
               ? disr_count_events(text, bin != NULL ? bin : "1d", observations, error)
               : DISR_OK;
}

disr_status disr_observations_read(const char *path, const disr_read_options *options,
                                   disr_average average, disr_observations **observations,
                                   disr_error *error)
{
    disr_course_layout self = {.doubtful = DISR_NO_COLUMN};
    const disr_more_columns more = {
        disr_course_roles + MORE_ROLES, END - MORE_ROLES, disr_cast_course, fill, finish, &self};
    return disr_read_output(path, options, average, &more, observations, error);
}
