/* What the columns of a time course mean, as simulators and analysts name them. */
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
    END
};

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
    cast_if_open(cast, RUN,
                 "run rep replicate replication trial sim simulation cascade course rumor");
    cast_if_open(cast, disr_roles_has(cast, TIME) ? RUN : TIME, "iteration");
    const bool has_rate = disr_roles_has(cast, BETA) || disr_roles_has(cast, LAMBDA);
    if (is_open(cast, TIME) && !has_rate && table->header.count > 0 &&
        *disr_table_name(table, 0) == '\0') {
        cast->column[TIME] = 0;
    }
}

/* NetLogo names a column by its code, such as "count turtles with [spreader?]". */
static void cast_code(disr_role_table *cast, size_t column)
{
    const char *code = disr_after_word(disr_table_name(&cast->table, column), "count ");
    for (size_t role = REACHED; role <= STIFLER && code != NULL; role++) {
        if (is_open(cast, role) && !disr_roles_uses(cast, column) && strstr(code, "not ") == NULL &&
            strstr(code, ROLES[role].role) != NULL) {
            cast->column[role] = column;
        }
    }
}

static bool has_count(const disr_role_table *cast)
{
    bool found = disr_roles_has(cast, FINAL_SIZE);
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

static bool cast_columns(void *month_first, disr_role_table *cast)
{
    cast_time_and_run(cast);
    for (size_t column = 0; column < cast->table.width; column++) {
        cast_code(cast, column);
    }
    *(bool *)month_first = puts_month_first(cast);
    drop_namesakes(cast, *(bool *)month_first);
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

/* What is missing stays NaN, since only a time course needs it. */
static disr_status fill(void *month_first, disr_role_table *cast, disr_observation *observation,
                        disr_error *error)
{
    const disr_cells *row = &cast->table.row;
    observation->line = (double)row->line;
    observation->run =
        disr_roles_has(cast, RUN) ? number_of_run(disr_cell(row, cast->column[RUN])) : (double)NAN;
    observation->t = disr_parse_date(disr_cell(row, cast->column[TIME]), *(bool *)month_first);
    observation->is_date = !isnan(observation->t);
    double *const members[RUN] = {[IGNORANT] = &observation->ignorant,
                                  [SPREADER] = &observation->spreader,
                                  [STIFLER] = &observation->stifler,
                                  [NEW] = &observation->newly_reached,
                                  [TIME] = &observation->t};
    for (size_t role = IGNORANT; role <= (observation->is_date > 0 ? NEW : TIME); role++) {
        *members[role] = NAN;
        if (disr_roles_has(cast, role) && !disr_is_missing(disr_cell(row, cast->column[role]))) {
            DISR_TRY(disr_table_number(&cast->table, cast->column[role], members[role], error));
        }
    }
    return DISR_OK;
}

disr_status disr_observations_read(const char *path, const disr_read_options *options,
                                   disr_average average, disr_observations **observations,
                                   disr_error *error)
{
    bool month_first = false;
    const disr_more_columns more = {ROLES + MORE_ROLES, END - MORE_ROLES, cast_columns, fill,
                                    &month_first};
    return disr_read_output(path, options, average, &more, observations, error);
}
