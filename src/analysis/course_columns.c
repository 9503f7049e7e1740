/* What the columns of a time course mean, as simulators and analysts name them. */
#include "analysis/long_table.h"
#include "base/dates.h"
#include "base/option_table.h"
#include "read/numbers.h"
#include "read/simulation_output.h"

#include <string.h>

enum {
    REACHED = MORE_ROLES,
    IGNORANT,
    SPREADER,
    STIFLER,
    NEW,
    TIME,
    RUN,
    STATE, /* these two make a long table, with a row for each time and state */
    COUNT,
    END
};

typedef struct {
    bool month_first;
    bool is_long;
    bool has_skipped_state;
} layout;

_Static_assert(END + OPTION_COUNT <= DISR_MAX_ROLES, "a table must have room for each role");

/* Spreaders, count spreaders, n_spreader, spreader_mean and so on. */
#define SOME(name)                                                                                 \
    name " " name "s count" name " count" name "s n" name " n" name "s num" name " num" name       \
         "s " name "count " name "mean mean" name " "
#define REACHED_NAMES SOME("reached") SOME("informed") "cumulative cum cumulativecount totalreached"

static const disr_role ROLES[END] = {
    [REACHED] = {"reached", REACHED_NAMES},
    [IGNORANT] = {"ignorant", SOME("ignorant") SOME("susceptible") "unaware i"},
    [SPREADER] = {"spreader", SOME("spreader") SOME("infected") "spreading infectious s"},
    [STIFLER] = {"stifler", SOME("stifler") SOME("recovered") "stifled removed resistant"},
    [NEW] = {"new", SOME("new") "newusers newcases newlyreached newreached incidence daily"},
    [TIME] = {"t", "t step tick ticks timestep"},
    [RUN] = {"run", "runid runnumber"},
    [STATE] = {"state", ""},
    [COUNT] = {"count", ""},
};

static bool is_open(const disr_role_table *cast, size_t role)
{
    return !cast->chosen[role] && !disr_roles_has(cast, role);
}

static void cast_if_open(disr_role_table *cast, size_t role, const char *names)
{
    if (is_open(cast, role)) {
        cast->column[role] = disr_roles_find(cast, names);
    }
}

/* Frees a role's column for another, if it was cast by one of these names. */
static void release(disr_role_table *cast, size_t role, const char *names)
{
    if (!cast->chosen[role] && disr_roles_rank(cast, role, names) > 0) {
        cast->column[role] = DISR_NO_COLUMN;
    }
}

static const char *sampled_cell(const disr_role_table *cast, size_t row, size_t role)
{
    return disr_cell(&cast->table.sample[row], cast->column[role]);
}

/* A title may have these words too, so they play no part in finding the header. Mesa's runs are
 * iterations, and NDlib's steps are. pandas leaves the index, and so the steps, without a name. */
static void cast_time_and_run(disr_role_table *cast)
{
    const disr_table *table = &cast->table;
    char wanted[DISR_WORD_SIZE];
    disr_wanted_column(table->text->options.columns, "time", wanted);
    if (!cast->chosen[TIME] && disr_table_find(table, wanted) != DISR_NO_COLUMN) {
        cast->column[TIME] = disr_table_find(table, wanted);
    }
    cast_if_open(cast, TIME, "date datetime timestamp day hour week time steps");
    cast_if_open(
        cast, RUN,
        "run rep replicate replication trial sim simnum simid simulation cascade course rumor");
    cast_if_open(cast, disr_roles_has(cast, TIME) ? RUN : TIME, "iteration");
    const bool has_rate = disr_roles_has(cast, BETA) || disr_roles_has(cast, LAMBDA);
    if (is_open(cast, TIME) && !has_rate && table->header.count > 0 &&
        *disr_table_name(table, 0) == '\0') {
        cast->column[TIME] = 0;
    }
}

/* The state in a name such as "s.num" or "count_infected_status", or in NetLogo's code, such as
 * "count turtles with [spreader?]"; else END. How an R starts will show what it counts. */
static size_t role_of_state(const char *name)
{
    static const char FILLERS[] = "count counts num number n of status state nodes users agents "
                                  "mean avg frac fraction share prop proportion density";
    char rest[DISR_WORD_SIZE] = "";
    for (const char *word = name; *word != '\0'; word += strspn(word, " ._-")) {
        const char *text = DISR_WORD(word, " ._-");
        disr_append(rest, sizeof rest, " ", disr_name_rank(text, FILLERS) > 0 ? "" : text);
        word += strcspn(word, " ._-");
    }
    const char *code = strstr(name, "not ") == NULL ? disr_after_word(name, "count ") : NULL;
    for (size_t role = REACHED; role <= NEW; role++) {
        if (disr_name_rank(rest, ROLES[role].names) > 0 ||
            (role < NEW && code != NULL && strstr(code, ROLES[role].role) != NULL)) {
            return role;
        }
    }
    return disr_name_rank(rest, "r") > 0 ? REACHED : END;
}

/* "R_count" counts runs only beside a mean of R. */
static void cast_state(disr_role_table *cast, size_t column)
{
    const size_t role = role_of_state(disr_table_name(&cast->table, column));
    const char *cell = disr_cell(&cast->table.sample[cast->table.first], column);
    if (role == END || !is_open(cast, role) || (!disr_is_number(cell) && !disr_is_missing(cell))) {
        return;
    }
    if (role == REACHED && is_open(cast, FINAL_SIZE)) {
        release(cast, RUNS, "rcount");
    }
    if (!disr_roles_uses(cast, column)) {
        cast->column[role] = column;
    }
}

static bool has_count(const disr_role_table *cast)
{
    bool found = disr_roles_has(cast, FINAL_SIZE) ||
                 (disr_roles_has(cast, STATE) && disr_roles_has(cast, COUNT));
    for (size_t role = REACHED; role <= NEW; role++) {
        found |= disr_roles_has(cast, role);
    }
    return found;
}

/* The only column beside the times counts new users, even if it is called "count" or "users". */
static void cast_lone_column(disr_role_table *cast)
{
    const disr_table *table = &cast->table;
    size_t others = 0, lone = DISR_NO_COLUMN;
    for (size_t i = 0; i < table->filled && i < DISR_LISTED_COLUMNS; i++) {
        if (table->columns[i] != cast->column[TIME] && table->columns[i] != cast->column[RUN]) {
            lone = table->columns[i];
            others++;
        }
    }
    if (others == 1 && !cast->chosen[NEW]) {
        for (size_t role = 0; role < MORE_ROLES; role++) {
            cast->column[role] = DISR_NO_COLUMN;
        }
        cast->column[NEW] = lone;
    }
}

/* Of the two ways to read 02/10/2025, the one that makes dates of all, and puts them closer. */
static bool puts_month_first(const disr_role_table *cast)
{
    double span[2] = {0, 0};
    for (int order = 0; order < 2; order++) {
        double before = NAN;
        for (size_t row = cast->table.first; row < cast->table.sampled; row++) {
            const double date = disr_parse_date(sampled_cell(cast, row, TIME), order);
            span[order] += isnan(date) ? 1e9 : fmax(0, fabs(date - before));
            before = date;
        }
    }
    return span[1] < span[0];
}

/* A column of words is only a namesake, and so is any that has no times beside it. */
static void drop_namesakes(disr_role_table *cast, bool month_first)
{
    const char *time = sampled_cell(cast, cast->table.first, TIME);
    if (!cast->chosen[TIME] && !disr_is_number(time) && isnan(disr_parse_date(time, month_first))) {
        cast->column[TIME] = DISR_NO_COLUMN;
    }
    for (size_t role = IGNORANT; role <= RUN; role++) {
        const char *cell = sampled_cell(cast, cast->table.first, role);
        const bool has_words =
            role < TIME && !cast->chosen[role] && !disr_is_number(cell) && !disr_is_missing(cell);
        if (has_words || !disr_roles_has(cast, TIME)) {
            cast->column[role] = DISR_NO_COLUMN;
        }
    }
}

/* A column of states beside one of counts, which may be called as the mean or the number of runs
 * is. */
static bool cast_long_table(disr_role_table *cast)
{
    cast_if_open(cast, STATE, "state status compartment variable name");
    bool has_states = false;
    for (size_t row = cast->table.first; row < cast->table.sampled; row++) {
        has_states |= role_of_state(sampled_cell(cast, row, STATE)) != END;
    }
    if (has_states && disr_roles_has(cast, TIME) && !cast->chosen[FINAL_SIZE]) {
        const bool has_mean = disr_roles_rank(cast, FINAL_SIZE, "mean avg average") > 0;
        release(cast, has_mean ? FINAL_SIZE : RUNS, "mean avg average count n");
        cast_if_open(cast, COUNT,
                     has_count(cast) ? ""
                                     : "mean avg average count counts n num number value freq "
                                       "total size fraction share 0");
    }
    if (!disr_roles_has(cast, STATE) || !disr_roles_has(cast, COUNT)) {
        cast->column[STATE] = cast->column[COUNT] = DISR_NO_COLUMN;
    } else { /* a spread would be that of each state, and not of the reached */
        cast->column[DEVIATION] = cast->column[STANDARD_ERROR] = DISR_NO_COLUMN;
    }
    return disr_roles_has(cast, STATE);
}

static bool cast_columns(void *context, disr_role_table *cast)
{
    layout *self = context;
    cast_time_and_run(cast);
    self->month_first = puts_month_first(cast);
    drop_namesakes(cast, self->month_first);
    for (size_t column = 0; column < cast->table.width && disr_roles_has(cast, TIME); column++) {
        cast_state(cast, column);
    }
    self->is_long = cast_long_table(cast);
    cast_if_open(cast, REACHED, disr_roles_has(cast, TIME) && !has_count(cast) ? "total" : "");
    if (disr_roles_has(cast, TIME) && !has_count(cast)) {
        cast_lone_column(cast);
    }
    if (disr_roles_has(cast, REACHED) && (cast->chosen[REACHED] || is_open(cast, FINAL_SIZE))) {
        cast->column[FINAL_SIZE] = cast->column[REACHED];
    }
    cast->column[REACHED] = DISR_NO_COLUMN;
    cast_if_open(cast, STANDARD_ERROR, disr_roles_has(cast, TIME) ? "reachedse" : "");
    return disr_roles_has(cast, TIME) && has_count(cast);
}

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
static disr_status fill_state(layout *self, disr_role_table *cast, double *const members[RUN],
                              disr_error *error)
{
    const disr_cells *row = &cast->table.row;
    const char *state = disr_cell(row, cast->column[STATE]);
    const size_t role = role_of_state(state);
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

/* What is missing stays NaN, since only a time course needs it. */
static disr_status fill(void *context, disr_role_table *cast, disr_observation *observation,
                        disr_error *error)
{
    layout *self = context;
    const disr_cells *row = &cast->table.row;
    observation->line = (double)row->line;
    observation->run =
        disr_roles_has(cast, RUN) ? number_of_run(disr_cell(row, cast->column[RUN])) : (double)NAN;
    observation->t = disr_parse_date(disr_cell(row, cast->column[TIME]), self->month_first);
    observation->is_date = !isnan(observation->t);
    double *const members[RUN] = {
        [REACHED] = &observation->value,     [IGNORANT] = &observation->ignorant,
        [SPREADER] = &observation->spreader, [STIFLER] = &observation->stifler,
        [NEW] = &observation->newly_reached, [TIME] = &observation->t};
    for (size_t role = IGNORANT; role <= (observation->is_date > 0 ? NEW : TIME); role++) {
        *members[role] = NAN;
        if (disr_roles_has(cast, role) && !disr_is_missing(disr_cell(row, cast->column[role]))) {
            DISR_TRY(disr_table_number(&cast->table, cast->column[role], members[role], error));
        }
    }
    return self->is_long ? fill_state(self, cast, members, error) : DISR_OK;
}

disr_status disr_observations_read(const char *path, const disr_read_options *options,
                                   disr_average average, disr_observations **observations,
                                   disr_error *error)
{
    layout self = {0};
    const disr_more_columns more = {ROLES + MORE_ROLES, END - MORE_ROLES, cast_columns, fill,
                                    &self};
    DISR_TRY(disr_read_output(path, options, average, &more, observations, error));
    if (self.is_long) {
        disr_widen_long_table(*observations, self.has_skipped_state);
    }
    return DISR_OK;
}
