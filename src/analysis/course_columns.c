/* What the columns of a time course mean, as simulators and analysts name them. */
#include "analysis/events.h"
#include "analysis/long_table.h"
#include "base/option_table.h"
#include "read/numbers.h"
#include "read/simulation_output.h"
#include "read/time_column.h"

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
    disr_time_column times;
    bool is_timed;   /* by those, or else by the order of the rows */
    double rows;     /* so far */
    bool has_events; /* each row is one new user */
    size_t doubtful; /* a column of numbers whose name does not say what they are */
    bool is_long;
    bool has_skipped_state;
} layout;

_Static_assert(END + OPTION_COUNT <= DISR_MAX_ROLES, "a table must have room for each role");

/* Spreaders, count spreaders, n_spreader, spreader_mean and so on. */
#define SOME(name)                                                                                 \
    name " " name "s count" name " count" name "s n" name " n" name "s num" name " num" name       \
         "s " name "count " name "mean mean" name " "
#define REACHED_NAMES SOME("reached") SOME("informed") "cumulative cum cumulativecount totalreached"

#define ID_NAMES "user userid node actor author account tweetid postid eventid caseid case"

static const disr_role ROLES[END] = {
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

static const char *first_cell(const disr_role_table *cast, size_t column)
{
    return disr_cell(&cast->table.sample[cast->table.first], column);
}

static bool is_course(const disr_role_table *cast)
{
    return cast->table.text->options.is_course;
}

static bool has_rate(const disr_role_table *cast)
{
    return disr_roles_has(cast, BETA) || disr_roles_has(cast, LAMBDA);
}

/* Dates need no name that we know. */
static void cast_any_dates(disr_role_table *cast)
{
    for (size_t column = 0; column < cast->table.width && !cast->chosen[TIME]; column++) {
        const char *time = first_cell(cast, cast->column[TIME]), *cell = first_cell(cast, column);
        if (!disr_is_number(time) && !disr_is_date(time) && !disr_is_number(cell) &&
            disr_is_date(cell)) {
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
        cast_any_dates(cast);
        cast_if_open(
            cast, TIME,
            "days hours minute minutes second seconds weeks isoweek month quarter year period");
    }
    cast_if_open(
        cast, RUN,
        "run rep replicate replication trial sim simnum simid simulation cascade course rumor");
    cast_if_open(cast, disr_roles_has(cast, TIME) ? RUN : TIME, "iteration");
    if (is_open(cast, TIME) && !has_rate(cast) && table->header.count > 0 &&
        *disr_table_name(table, 0) == '\0') {
        cast->column[TIME] = 0;
    }
}

/* The state in a name such as "s.num" or "count_infected_status", or in NetLogo's code, such as
 * "count turtles with [spreader?]"; else END. How an R starts will show what it counts. */
static size_t role_of_state(const char *name)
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

static other_columns list_others(const layout *self, const disr_role_table *cast)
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
static void cast_lone_column(layout *self, disr_role_table *cast, size_t column)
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
static void cast_unnamed_counts(layout *self, disr_role_table *cast)
{
    const other_columns others = list_others(self, cast);
    const bool may_be_events =
        others.numeric == 0 ||
        ((others.has_ids || cast->table.text->options.bin != NULL) &&
         !mentions(disr_table_name(&cast->table, others.last_numeric), "count counts n cases"));
    self->has_events = is_course(cast) && disr_roles_has(cast, TIME) && !has_rate(cast) &&
                       (others.count == 0 || (self->times.are_scattered && may_be_events));
    const bool is_lone = others.count == 1 || (is_course(cast) && others.numeric == 1);
    for (size_t role = 0; role < MORE_ROLES && (self->has_events || is_lone); role++) {
        cast->column[role] = DISR_NO_COLUMN;
    }
    if (self->has_events) {
        self->doubtful = others.last_numeric;
    } else if (is_lone) {
        cast_lone_column(self, cast, others.count == 1 ? others.last : others.last_numeric);
    }
}

/* R's packages for epidemics call the incidence I, and have dates beside it. */
static void cast_incidence(const layout *self, disr_role_table *cast)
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
static void drop_namesakes(layout *self, disr_role_table *cast)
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

static disr_status cast_columns(void *context, disr_role_table *cast, bool *has_course,
                                disr_error *error)
{
    layout *self = context;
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
static disr_status fill_state(layout *self, disr_role_table *cast, double *const members[TIME],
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

#define NO_INDEX                                                                                   \
    "an index from 0 to 100, such as that of Google Trends, does not count users, and a fit "      \
    "rests "                                                                                       \
    "on their number"

/* What is missing stays NaN, since only a time course needs it. */
static disr_status fill(void *context, disr_role_table *cast, disr_observation *observation,
                        disr_error *error)
{
    layout *self = context;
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

static void warn_of_guesses(const layout *self, const disr_role_table *cast,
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
                  "reached=%zu if it is cumulative",
                  DISR_LABEL(table, self->doubtful), self->doubtful + 1, self->doubtful + 1);
    }
    if (self->is_timed && !disr_roles_has(cast, TIME)) {
        disr_tell(
            table->text,
            list_others(self, cast).count > 1 ? DISR_MESSAGE_WARNING : DISR_MESSAGE_NOTE, "",
            ": no column was read as the times, so the rows follow each other one step apart");
    }
    double peak = 0;
    for (size_t i = 0; i < disr_observations_count(observations); i++) {
        peak = fmax(peak, disr_observations_get(observations, i)->newly_reached);
    }
    if (peak == 100 && is_course(cast)) {
        DISR_WARN(table->text, ": the counts peak at exactly 100; " NO_INDEX);
    }
}

static disr_status finish(void *context, const disr_role_table *cast,
                          disr_observations *observations, disr_error *error)
{
    const layout *self = context;
    const disr_text *text = cast->table.text;
    if (self->is_long) {
        disr_widen_long_table(observations, self->has_skipped_state);
    }
    warn_of_guesses(self, cast, observations);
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
    layout self = {.doubtful = DISR_NO_COLUMN};
    const disr_more_columns more = {
        ROLES + MORE_ROLES, END - MORE_ROLES, cast_columns, fill, finish, &self};
    return disr_read_output(path, options, average, &more, observations, error);
}
