/* A simulator's output: one row per run, or means with their spread. */
#include "read/simulation_output.h"

#include "base/option_table.h"
#include "network/given_scores.h"
#include "read/file/load.h"
#include "read/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MANY_RUNS = 1000 /* from here, a column "N" is as likely to count users */
};

#define MEAN_NAMES                                                                                 \
    "rmean meanr rinfmean meanrinf meanfinalsize finalsizemean mean avg average ravg avgr"
#define SIZE_NAMES                                                                                 \
    "rinf rinfty rinfinity r∞ r finalsize rfinal finalr outbreaksize attackrate reached"

static const disr_role ROLES[MORE_ROLES] = {
    [BETA] = {"beta", "beta β"},
    [LAMBDA] = {"lambda", "lambda λ lam lambd"},
    [FINAL_SIZE] = {"r", MEAN_NAMES " " SIZE_NAMES},
    [DEVIATION] = {"sd", "sd std stdev stddev standarddeviation rsd rstd sdr stdr rinfsd rinfstd "
                         "finalsizesd finalsizestd sigma σ"},
    [STANDARD_ERROR] = {"se", "se sem stderr stderror standarderror rse rsem ser"},
    [RUNS] = {"runs", "runs nruns numruns count rcount rinfcount finalsizecount samples nsamples "
                      "trials reps replicates "
                      "repetitions realizations realisations"},
    [USERS] = {"users", "users nusers nodes nnodes population networksize"},
};

typedef struct {
    disr_role roles[DISR_MAX_ROLES];
    disr_option_id option[DISR_MAX_ROLES]; /* of each parameter's role */
    size_t delta;                          /* the role of that parameter */
    const disr_more_columns *more;
    disr_role_table cast;
    bool has_course;
    size_t outbreak_share; /* the column that turns all runs into outbreaks, if that applies */
    size_t without_outbreak;
    size_t unknown_score; /* the column block_by, if it is ignored */
    disr_observations *observations;
} output_reader;

/* Returns their number. */
static size_t list_roles(output_reader *self)
{
    size_t count = MORE_ROLES + self->more->count;
    memcpy(self->roles, ROLES, sizeof ROLES);
    memcpy(self->roles + MORE_ROLES, self->more->roles, self->more->count * sizeof *ROLES);
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        const disr_option_entry *entry = &disr_options[option];
        if (entry->observed.rule != OBSERVED_NEVER) {
            self->delta = option == OPTION_DELTA ? count : self->delta;
            self->option[count] = option;
            self->roles[count++] = (disr_role){entry->column.name, entry->observed.names};
        }
    }
    return count;
}

/* The position of a cell among its option's words. It is NaN for a missing value, and -1, which
 * matches no model, for an unknown word. Our tables may put an apostrophe before a score's name. */
static double find_word(const output_reader *self, size_t role, const disr_cells *row)
{
    const disr_scores *scores = self->cast.table.text->options.scores;
    const char *const *words = self->option[role] == OPTION_BLOCK_BY && scores != NULL
                                   ? (const char *const *)scores->words
                                   : disr_options[self->option[role]].column.words;
    const char *cell = disr_cell(row, self->cast.column[role]);
    for (size_t i = 0; words[i] != NULL; i++) {
        if (strcmp(cell, words[i]) == 0 || (*cell == '\'' && strcmp(cell + 1, words[i]) == 0)) {
            return (double)i;
        }
    }
    return disr_is_missing(cell) ? (double)NAN : -1;
}

static void cast_if_found(disr_role_table *cast, size_t role, const char *names)
{
    const size_t column = disr_roles_find(cast, names);
    if (!cast->chosen[role] && column != DISR_NO_COLUMN) {
        cast->column[role] = column;
    }
}

static bool starts_filled(const disr_table *table, size_t column)
{
    return !disr_is_missing(disr_cell(&table->sample[table->first], column));
}

/* `simulate` writes both means, each with its own standard error. `curve` may leave one empty. */
static void choose_mean(output_reader *self, disr_average average)
{
    disr_role_table *cast = &self->cast;
    if (disr_roles_rank(cast, FINAL_SIZE, "rmean") &&
        (average == DISR_AVERAGE_OUTBREAKS ||
         !starts_filled(&cast->table, cast->column[FINAL_SIZE]))) {
        cast_if_found(cast, FINAL_SIZE, "rinf");
    }
    self->outbreak_share = DISR_NO_COLUMN;
    if (disr_roles_rank(cast, FINAL_SIZE, "rinf") &&
        starts_filled(&cast->table, disr_roles_find(cast, "poutbreak"))) {
        self->outbreak_share = disr_roles_find(cast, "poutbreak");
    }
    if (!cast->chosen[DEVIATION]) {
        cast_if_found(cast, STANDARD_ERROR,
                      disr_roles_rank(cast, FINAL_SIZE, "rinf") ? "rinfse" : "rmeanse");
    }
}

/* The first row's value if the column is a capital "N", else 0. */
static size_t capital_count(const disr_table *table, size_t column)
{
    const size_t count = disr_count_of(disr_cell(&table->sample[table->first], column));
    return strcmp(disr_table_name(table, column), "N") == 0 && count != SIZE_MAX ? count : 0;
}

/* A column "n" counts the runs behind a mean, unless another does, the rows are single runs, or
 * it is an "N" that equals the number of users. */
static void choose_count(disr_role_table *cast)
{
    const bool means = disr_roles_has(cast, DEVIATION) || disr_roles_has(cast, STANDARD_ERROR) ||
                       disr_roles_rank(cast, FINAL_SIZE, MEAN_NAMES);
    const size_t small = disr_table_find(&cast->table, "n");
    const size_t users = cast->table.text->options.users;
    const bool counts_users = users > 0 && capital_count(&cast->table, small) == users;
    if (means && !counts_users && !disr_roles_has(cast, RUNS) && !cast->chosen[RUNS] &&
        !disr_roles_uses(cast, small)) {
        cast->column[RUNS] = small;
    }
    const size_t capital = disr_table_find(&cast->table, "N");
    if (!disr_roles_has(cast, USERS) && !cast->chosen[USERS] && !disr_roles_uses(cast, capital) &&
        strcmp(disr_table_name(&cast->table, capital), "N") == 0) {
        cast->column[USERS] = capital;
    }
}

/* A column "time" more often holds how long a run took. */
static void drop_namesakes(output_reader *self)
{
    disr_role_table *cast = &self->cast;
    const disr_cells *first = &cast->table.sample[cast->table.first];
    for (size_t role = MORE_ROLES + self->more->count; role < cast->role_count; role++) {
        if (disr_options[self->option[role]].column.words == NULL ||
            find_word(self, role, first) >= 0) {
            continue;
        }
        if (self->option[role] == OPTION_BLOCK_BY && find_word(self, role, first) < 0) {
            self->unknown_score = cast->column[role];
            DISR_WARN(
                cast->table.text,
                ": block_by is \"%s\", which is no known score, so that column is ignored; if "
                "the score is your own, give it with ⟦--scores⟧",
                DISR_EXCERPT(disr_cell(first, cast->column[role])));
        }
        cast->column[role] = DISR_NO_COLUMN;
    }
}

static disr_status check_cast(disr_role_table *cast, bool has_course, disr_error *error)
{
    const bool has_rate = disr_roles_has(cast, BETA) || disr_roles_has(cast, LAMBDA);
    if (!has_course && (!has_rate || !disr_roles_has(cast, FINAL_SIZE))) {
        const bool is_course = cast->table.text->options.is_course;
        return DISR_BAD_FILE(error, cast->table.text,
                             "cannot tell which of the columns (%s) holds %s; name them, as in %s",
                             DISR_LABELS(&cast->table),
                             is_course  ? "the times, and which the counts"
                             : has_rate ? "the final size"
                                        : "beta or lambda, or times and counts",
                             is_course
                                 ? "⟦--columns t=1,new=2⟧, or new=none if each row is an event"
                                 : "⟦--columns beta=1,r=2⟧, or for a time course t=1,new=2");
    }
    /* What the user chose outranks what a name suggests. */
    if (cast->chosen[LAMBDA] && disr_roles_has(cast, LAMBDA) && !cast->chosen[BETA]) {
        cast->column[BETA] = DISR_NO_COLUMN;
    }
    if (disr_roles_has(cast, DEVIATION) && disr_roles_has(cast, STANDARD_ERROR)) {
        const bool deviation_chosen = cast->chosen[DEVIATION] && !cast->chosen[STANDARD_ERROR];
        cast->column[deviation_chosen ? STANDARD_ERROR : DEVIATION] = DISR_NO_COLUMN;
    }
    if (disr_roles_has(cast, DEVIATION) && !disr_roles_has(cast, RUNS)) {
        return DISR_BAD_FILE(error, cast->table.text,
                             "a standard deviation needs the number of runs; add a column "
                             "\"runs\", or use ⟦--columns⟧ with runs=COLUMN or se=COLUMN");
    }
    return DISR_OK;
}

static disr_status read_number(disr_role_table *cast, size_t role, bool is_optional, double *value,
                               disr_error *error)
{
    *value = NAN;
    return !disr_roles_has(cast, role) ||
                   (is_optional && disr_is_missing(disr_cell(&cast->table.row, cast->column[role])))
               ? DISR_OK
               : disr_table_number(&cast->table, cast->column[role], value, error);
}

/* Gamma and rho always apply. Others may be missing, as delta is for a list of users. */
static disr_status read_parameters(output_reader *self, disr_observation *observation,
                                   disr_error *error)
{
    disr_role_table *cast = &self->cast;
    for (size_t role = MORE_ROLES + self->more->count; role < cast->role_count; role++) {
        const disr_option_id option = self->option[role];
        const disr_option_entry *entry = &disr_options[option];
        double *value = (double *)((char *)observation + entry->observed.offset);
        if (entry->column.words != NULL) {
            *value = find_word(self, role, &cast->table.row);
        } else {
            DISR_TRY(read_number(cast, role, option != OPTION_GAMMA && option != OPTION_RHO, value,
                                 error));
        }
    }
    return DISR_OK;
}

static disr_status add_row(output_reader *self, disr_error *error)
{
    disr_table *table = &self->cast.table;
    if (strcmp(disr_cell(&table->row, self->unknown_score),
               disr_cell(&table->sample[table->first], self->unknown_score)) != 0) {
        return DISR_BAD_ROW(error, &table->row, "block_by changes here; compare the parts in turn");
    }
    double share = 1;
    if (self->outbreak_share != DISR_NO_COLUMN) {
        DISR_TRY(disr_table_number(table, self->outbreak_share, &share, error));
    }
    if (share == 0) {
        self->without_outbreak++;
        return DISR_OK;
    }
    double values[MORE_ROLES];
    /* A spread may be missing, as that of a single run is; so may one of beta and lambda. */
    const bool both_rates =
        disr_roles_has(&self->cast, BETA) && disr_roles_has(&self->cast, LAMBDA);
    for (size_t role = 0; role < MORE_ROLES; role++) {
        const bool is_optional =
            role == DEVIATION || role == STANDARD_ERROR || (both_rates && role <= LAMBDA);
        DISR_TRY(read_number(&self->cast, role, is_optional, &values[role], error));
    }
    const double runs = round(values[RUNS] * share);
    disr_observation observation = {
        .size = sizeof observation,
        .beta = values[BETA],
        .lambda = values[LAMBDA],
        .users = values[USERS],
        .value = values[FINAL_SIZE],
        .standard_error = disr_roles_has(&self->cast, DEVIATION) ? values[DEVIATION] / sqrt(runs)
                                                                 : values[STANDARD_ERROR],
        .runs = runs,
    };
    DISR_TRY(self->more->fill(self->more->context, &self->cast, &observation, error));
    DISR_TRY(read_parameters(self, &observation, error));
    const disr_status status = disr_observations_add(self->observations, &observation, error);
    return disr_at_line(status, table->text, table->row.line, error);
}

static bool same_value(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

/* Whether this row's delta is also that of another rate, or else of every other row. */
static bool delta_recurs(const disr_observations *observations, size_t index)
{
    const disr_observation *row = disr_observations_get(observations, index);
    const size_t count = disr_observations_count(observations);
    bool constant = count > 1;
    for (size_t i = 0; i < count; i++) {
        const disr_observation *other = disr_observations_get(observations, i);
        if (other->delta != row->delta) {
            constant = false;
        } else if (!same_value(other->beta, row->beta) || !same_value(other->lambda, row->lambda)) {
            return true;
        }
    }
    return constant;
}

/* "Delta" may spell the variability, which has a new value at each rate, as a parameter has not. */
static disr_status check_delta(const output_reader *self, disr_error *error)
{
    const disr_role_table *cast = &self->cast;
    const char *name = disr_table_name(&cast->table, cast->column[self->delta]);
    const size_t last = disr_observations_count(self->observations) - 1;
    if (cast->chosen[self->delta] || strchr(name, 'D') == NULL ||
        (delta_recurs(self->observations, 0) && delta_recurs(self->observations, last))) {
        return DISR_OK;
    }
    return DISR_BAD_FILE(error, cast->table.text,
                         "column %s could be the variability or the parameter delta; say "
                         "⟦--columns delta=none⟧ for the first, or delta=%zu for the second",
                         DISR_EXCERPT(name), cast->column[self->delta] + 1);
}

static void report(const output_reader *self)
{
    const disr_role_table *cast = &self->cast;
    const bool spread = disr_roles_has(cast, DEVIATION) || disr_roles_has(cast, STANDARD_ERROR);
    disr_roles_note(cast, disr_observations_count(self->observations),
                    spread             ? "means"
                    : self->has_course ? "a time course"
                                       : "one per run");
    if (!spread && disr_roles_rank(cast, FINAL_SIZE, MEAN_NAMES)) {
        DISR_WARN(cast->table.text,
                  " holds means but no spread; name it with ⟦--columns sd=COLUMN⟧ or "
                  "se=COLUMN");
    }
    const size_t runs = capital_count(&cast->table, cast->column[RUNS]);
    if (runs >= MANY_RUNS && !cast->chosen[RUNS] && !disr_roles_has(cast, USERS)) {
        DISR_WARN(cast->table.text,
                  ": N = %zu was read as the number of runs, but may be that of users; "
                  "say ⟦--columns runs=N⟧, or users=N and give the runs a column",
                  runs);
    }
    if (self->without_outbreak > 0) {
        DISR_NOTE(cast->table.text, ": skipped %zu row%s with no outbreak", self->without_outbreak,
                  disr_plural(self->without_outbreak));
    }
}

static disr_status read_table(output_reader *self, const disr_text *text, disr_average average,
                              disr_error *error)
{
    DISR_TRY(disr_roles_open(&self->cast, text, self->roles, list_roles(self), error));
    choose_mean(self, average);
    choose_count(&self->cast);
    drop_namesakes(self);
    DISR_TRY(self->more->cast(self->more->context, &self->cast, &self->has_course, error));
    DISR_TRY(check_cast(&self->cast, self->has_course, error));
    DISR_TRY(disr_observations_new(&self->observations, error));
    disr_status status = DISR_OK;
    while (disr_table_more(&self->cast.table, &status, error)) {
        status = add_row(self, error);
    }
    DISR_TRY(status);
    if (disr_observations_count(self->observations) == 0) {
        return DISR_BAD_FILE(error, text, "no row has an outbreak; use ⟦--average all⟧");
    }
    DISR_TRY(check_delta(self, error));
    report(self);
    return self->more->finish(self->more->context, &self->cast, self->observations, error);
}

disr_status disr_read_output(const char *path, const disr_read_options *options,
                             disr_average average, const disr_more_columns *more,
                             disr_observations **observations, disr_error *error)
{
    *observations = NULL;
    disr_text text = {0};
    DISR_TRY(disr_text_load(&text, path, options, error));
    output_reader self = {.more = more, .unknown_score = DISR_NO_COLUMN};
    disr_status status = disr_join_headers(&text, error);
    status = status == DISR_OK ? read_table(&self, &text, average, error) : status;
    disr_table_release(&self.cast.table);
    free(text.data);
    if (status == DISR_OK) {
        *observations = self.observations;
    } else {
        disr_observations_free(self.observations);
    }
    return status;
}
