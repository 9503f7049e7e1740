#include "analysis/course_columns.h"

#include "base/option_table.h"
#include "read/numbers.h"

#include <string.h>

_Static_assert(END + OPTION_COUNT <= DISR_MAX_ROLES, "a table must have room for each role");

/* Spreaders, count spreaders, n_spreader, spreader_mean and so on. */
#define SOME(name)                                                                                 \
    name " " name "s count" name " count" name "s n" name " n" name "s num" name " num" name       \
         "s " name "count " name "mean mean" name " "
#define REACHED_NAMES SOME("reached") SOME("informed") "cumulative cum cumulativecount totalreached"

#define ID_NAMES "user userid node actor author account tweetid postid eventid caseid case"

const disr_role disr_course_roles[END] = {
    [REACHED] = {"reached", REACHED_NAMES},
    [IGNORANT] = {"ignorant", SOME("ignorant") SOME("susceptible") "unaware i"},
    [SPREADER] = {"spreader",
                  SOME("spreader") SOME("infected") "spreading infectious s active prevalence"},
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

static bool is_course(const disr_role_table *cast)
{
    return cast->table.text->options.is_course;
}

static bool has_rate(const disr_role_table *cast)
{
    return disr_roles_has(cast, BETA) || disr_roles_has(cast, LAMBDA);
}

static const char *first_cell(const disr_role_table *cast, size_t column)
{
    return disr_cell(&cast->table.sample[cast->table.first], column);
}

bool disr_holds_dates(const disr_role_table *cast, size_t column)
{
    return !disr_is_number(first_cell(cast, column)) && disr_is_date(first_cell(cast, column));
}

/* Dates need no name that we know. */
static void cast_any_dates(disr_role_table *cast)
{
    for (size_t column = 0; column < cast->table.width && !cast->chosen[TIME]; column++) {
        const char *time = first_cell(cast, cast->column[TIME]);
        if (!disr_is_number(time) && !disr_is_date(time) && disr_holds_dates(cast, column)) {
            cast->column[TIME] = column;
        }
    }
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
    cast_if_open(cast, TIME, "date dates datetime timestamp day hour week time steps");
    if (is_course(cast)) {
        cast_if_open(cast, TIME, "createdat timestampms yearweek yearmonth");
        cast_any_dates(cast);
        cast_if_open(
            cast, TIME,
            "days hours minute minutes second seconds weeks isoweek month quarter year period");
    }
    cast_if_open(
        cast, RUN,
        "run rep replicate replication trial sim simnum simid simulation cascade course rumor "
        "cascadeid courseid rumorid");
    cast_if_open(cast, disr_roles_has(cast, TIME) ? RUN : TIME, "iteration");
    if (is_open(cast, TIME) && !has_rate(cast) && table->header.count > 0 &&
        *disr_table_name(table, 0) == '\0') {
        cast->column[TIME] = 0;
    }
}

/* The state in a name such as "s.num" or "count_infected_status", or in NetLogo's code, such as
 * "count turtles with [spreader?]"; else END. How an R starts will show what it counts. */
size_t disr_role_of_state(const char *name)
{
    static const char FILLERS[] = "count counts num number n of status state nodes users agents "
                                  "mean avg frac fraction share prop proportion density cases";
    char rest[DISR_WORD_SIZE] = "";
    for (const char *word = name; *word != '\0'; word += strspn(word, " ._-")) {
        const char *text = DISR_WORD(word, " ._-");
        disr_append(rest, sizeof rest, " ", disr_name_rank(text, FILLERS) > 0 ? "" : text);
        word += strcspn(word, " ._-");
    }
    const char *code = strstr(name, "not ") == NULL ? disr_after_word(name, "count ") : NULL;
    for (size_t role = REACHED; role <= NEW; role++) {
        if (disr_name_rank(rest, disr_course_roles[role].names) > 0 ||
            (role < NEW && code != NULL && strstr(code, disr_course_roles[role].role) != NULL)) {
            return role;
        }
    }
    return disr_name_rank(rest, "r") > 0 ? REACHED : END;
}

/* "R_count" counts runs only beside a mean of R. */
static void cast_state(disr_role_table *cast, size_t column)
{
    const size_t role = disr_role_of_state(disr_table_name(&cast->table, column));
    const char *cell = first_cell(cast, column);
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

/* Whether a word of the name is among these. */
static bool mentions(const char *name, const char *words)
{
    bool found = false;
    for (; *name != '\0'; name += strspn(name, " ._-:")) {
        found |= disr_name_rank(DISR_WORD(name, " ._-:"), words) > 0;
        name += strcspn(name, " ._-:");
    }
    return found;
}

static bool is_mostly_numbers(const disr_table *table, size_t column)
{
    size_t numbers = 0;
    for (size_t row = table->first; row < table->sampled; row++) {
        numbers += disr_is_number(disr_cell(&table->sample[row], column));
    }
    return 2 * numbers >= table->sampled - table->first;
}

/* The columns beside the times and the runs. */
typedef struct {
    size_t count;
    size_t last;
    bool has_ids;
    size_t numeric; /* of those that hold no ids */
    size_t last_numeric;
} other_columns;

static other_columns list_others(const disr_course_layout *self, const disr_role_table *cast)
{
    const disr_table *table = &cast->table;
    other_columns found = {.last_numeric = DISR_NO_COLUMN};
    for (size_t i = 0; i < table->filled && i < DISR_LISTED_COLUMNS; i++) {
        const size_t column = table->columns[i];
        if (disr_time_column_uses(&self->times, column) || column == cast->column[RUN]) {
            continue;
        }
        const char *name = disr_table_name(table, column);
        const bool is_id = mentions(name, "id") || disr_name_rank(name, ID_NAMES) > 0;
        found.count++;
        found.last = column;
        found.has_ids |= is_id;
        if (!is_id && is_mostly_numbers(table, column)) {
            found.numeric++;
            found.last_numeric = column;
        }
    }
    return found;
}

/* The only column of numbers counts new users, unless its name says otherwise. */
static void cast_lone_column(disr_course_layout *self, disr_role_table *cast, size_t column)
{
    const char *name = disr_table_name(&cast->table, column);
    const size_t role = mentions(name, "new daily incidence")                   ? NEW
                        : mentions(name, "cumulative cum cumul cumsum total")   ? REACHED
                        : mentions(name, "active current currently prevalence") ? SPREADER
                                                                                : END;
    self->doubtful = role == END ? column : DISR_NO_COLUMN;
    if (!cast->chosen[role == END ? NEW : role]) {
        cast->column[role == END ? NEW : role] = column;
    }
}

/* Where no name shows the counts, they are in the only column that can hold them, or else each row
 * is an event. */
static void cast_unnamed_counts(disr_course_layout *self, disr_role_table *cast)
{
    const other_columns others = list_others(self, cast);
    const bool may_be_events =
        others.numeric == 0 || ((others.has_ids || cast->table.text->options.bin != NULL) &&
                                disr_name_rank(disr_table_name(&cast->table, others.last_numeric),
                                               "count counts n cases") == 0);
    self->has_events =
        is_course(cast) && disr_roles_has(cast, TIME) && !has_rate(cast) &&
        (others.count == 0 || cast->chosen[NEW] || (self->times.are_scattered && may_be_events));
    const bool is_lone = others.count == 1 || (is_course(cast) && others.numeric == 1);
    for (size_t role = 0; role < MORE_ROLES && (self->has_events || is_lone); role++) {
        cast->column[role] = DISR_NO_COLUMN;
    }
    if (self->has_events) {
        self->doubtful = cast->chosen[NEW] ? DISR_NO_COLUMN : others.last_numeric;
    } else if (is_lone) {
        cast_lone_column(self, cast, others.count == 1 ? others.last : others.last_numeric);
    }
}

/* R's packages for epidemics call the incidence I, and have dates beside it. */
static void cast_incidence(const disr_course_layout *self, disr_role_table *cast)
{
    if ((self->times.are_dates || disr_roles_rank(cast, TIME, "dates") > 0) &&
        list_others(self, cast).count == 1 && !cast->chosen[IGNORANT] && is_open(cast, NEW) &&
        disr_roles_rank(cast, IGNORANT, "i") > 0) {
        cast->column[NEW] = cast->column[IGNORANT];
        cast->column[IGNORANT] = DISR_NO_COLUMN;
    }
}

/* A column of words is only a namesake, and so is any that has no times beside it. Where a course
 * is certain, times that cannot be read are an error, and the rows' order serves only without. */
static void drop_namesakes(disr_course_layout *self, disr_role_table *cast)
{
    const char *time = sampled_cell(cast, cast->table.first, TIME);
    if (!cast->chosen[TIME] && !disr_is_number(time) && !self->times.are_dates &&
        (!is_course(cast) || has_rate(cast))) {
        cast->column[TIME] = self->times.part[0] = DISR_NO_COLUMN;
    }
    self->is_timed = disr_roles_has(cast, TIME) ||
                     (is_course(cast) && (!has_rate(cast) || disr_roles_has(cast, NEW)));
    for (size_t role = IGNORANT; role <= RUN; role++) {
        const char *cell = sampled_cell(cast, cast->table.first, role);
        const bool has_words =
            role < TIME && !cast->chosen[role] && !disr_is_number(cell) && !disr_is_missing(cell);
        if (has_words || !self->is_timed) {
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
        has_states |= disr_role_of_state(sampled_cell(cast, row, STATE)) != END;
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

disr_status disr_cast_course(void *context, disr_role_table *cast, bool *has_course,
                             disr_error *error)
{
    disr_course_layout *self = context;
    cast_time_and_run(cast);
    self->times = disr_time_column_at(&cast->table, cast->column[TIME], cast->chosen[TIME]);
    drop_namesakes(self, cast);
    if (disr_roles_has(cast, TIME) && (self->times.are_dates || is_course(cast))) {
        DISR_TRY(disr_time_column_survey(&self->times, &cast->table, error));
    }
    for (size_t column = 0; column < cast->table.width && self->is_timed; column++) {
        cast_state(cast, column);
    }
    cast_incidence(self, cast);
    self->is_long = cast_long_table(cast);
    cast_if_open(cast, REACHED, self->is_timed && !has_count(cast) ? "total totalcases" : "");
    if (self->is_timed && !has_count(cast)) {
        cast_unnamed_counts(self, cast);
    }
    if (disr_roles_has(cast, REACHED) && (cast->chosen[REACHED] || is_open(cast, FINAL_SIZE))) {
        cast->column[FINAL_SIZE] = cast->column[REACHED];
    }
    cast->column[REACHED] = DISR_NO_COLUMN;
    cast_if_open(cast, STANDARD_ERROR, disr_roles_has(cast, TIME) ? "reachedse" : "");
    *has_course = self->is_timed && (has_count(cast) || self->has_events);
    return DISR_OK;
}
