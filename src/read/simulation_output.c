/* A simulator's output: one row per run, or means with their spread. */
#include <disr/read.h>

#include "read/file/load.h"
#include "read/numbers.h"
#include "read/respell.h"
#include "read/roles.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    BETA,
    LAMBDA,
    FINAL_SIZE,
    DEVIATION,
    STANDARD_ERROR,
    RUNS,
    USERS,
    GAMMA,
    RHO,
    DELTA,
    CORRELATION,
    FORGET,
    LAYER_RATIO,
    TIME,
    BLOCK_BY,
    ROLE_COUNT
};

enum {
    MANY_RUNS = 1000 /* from here, a column "N" is as likely to count users */
};

#define MEAN_NAMES                                                                                 \
    "rmean meanr rinfmean meanrinf meanfinalsize finalsizemean mean avg average ravg avgr"
#define SIZE_NAMES                                                                                 \
    "rinf rinfty rinfinity r∞ r finalsize rfinal finalr outbreaksize attackrate reached"

static const disr_role ROLES[ROLE_COUNT] = {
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
    [GAMMA] = {"gamma", "gamma γ"},
    [RHO] = {"rho", "rho ρ"},
    [DELTA] = {"delta", "delta δ"},
    [CORRELATION] = {"rs", "rs"},
    [FORGET] = {"forget", "forget"},
    [LAYER_RATIO] = {"layer_ratio", "layerratio"},
    [TIME] = {"time", "time"},
    [BLOCK_BY] = {"block_by", "blockby"},
};

/* For the roles whose values are words, in the order of their enums. */
static const char *const WORDS[ROLE_COUNT] = {
    [TIME] = "steps continuous", [BLOCK_BY] = "product sum a b"};

typedef struct {
    disr_role_table cast;
    size_t outbreak_share; /* the column that turns all runs into outbreaks, if that applies */
    size_t without_outbreak;
    disr_observations *observations;
} output_reader;

static bool is_named(const disr_role_table *cast, size_t role, const char *names)
{
    char plain[DISR_WORD_SIZE];
    disr_plain_name(disr_table_name(&cast->table, cast->column[role]), plain);
    return disr_word_rank(plain, names) > 0;
}

static void cast_if_found(disr_role_table *cast, size_t role, const char *names)
{
    const size_t column = disr_roles_find(cast, names);
    if (!cast->chosen[role] && column != DISR_NO_COLUMN) {
        cast->column[role] = column;
    }
}

/* `simulate` writes both means, each with its own standard error. */
static void choose_mean(output_reader *self, disr_average average)
{
    disr_role_table *cast = &self->cast;
    if (average == DISR_AVERAGE_OUTBREAKS && is_named(cast, FINAL_SIZE, "rmean")) {
        cast_if_found(cast, FINAL_SIZE, "rinf");
    }
    self->outbreak_share = DISR_NO_COLUMN;
    if (is_named(cast, FINAL_SIZE, "rinf")) {
        self->outbreak_share = disr_roles_find(cast, "poutbreak");
    }
    if (!cast->chosen[DEVIATION]) {
        cast_if_found(cast, STANDARD_ERROR,
                      is_named(cast, FINAL_SIZE, "rinf") ? "rinfse" : "rmeanse");
    }
}

/* The first row's value if the column is a capital "N", else 0. */
static size_t capital_count(const disr_table *table, size_t column)
{
    size_t count = 0;
    const bool found = strcmp(disr_table_name(table, column), "N") == 0 &&
                       disr_read_count(disr_cell(&table->sample[table->first], column), &count);
    return found ? count : 0;
}

/* A column "n" counts the runs behind a mean, unless another does, the rows are single runs, or
 * it is an "N" that equals the number of users. */
static void choose_count(disr_role_table *cast)
{
    const bool means = disr_roles_has(cast, DEVIATION) || disr_roles_has(cast, STANDARD_ERROR) ||
                       is_named(cast, FINAL_SIZE, MEAN_NAMES);
    const size_t small = disr_table_find(&cast->table, "n");
    const size_t users = cast->options->users;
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
static void drop_namesakes(disr_role_table *cast)
{
    const disr_row *first = &cast->table.sample[cast->table.first];
    for (size_t role = 0; role < ROLE_COUNT; role++) {
        if (WORDS[role] != NULL &&
            disr_word_rank(disr_cell(first, cast->column[role]), WORDS[role]) == 0) {
            cast->column[role] = DISR_NO_COLUMN;
        }
    }
}

static disr_status check_cast(disr_role_table *cast, disr_error *error)
{
    char list[DISR_WORD_SIZE];
    const char *name = cast->table.cursor.text->name;
    const bool has_rate = disr_roles_has(cast, BETA) || disr_roles_has(cast, LAMBDA);
    if (!has_rate || !disr_roles_has(cast, FINAL_SIZE)) {
        return DISR_BAD_INPUT(error,
                              "%s: cannot tell which of the columns (%s) holds %s; name them, as "
                              "in --columns beta=1,r=2",
                              name, disr_table_list(&cast->table, list),
                              has_rate ? "the final size" : "beta or lambda");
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
        return DISR_BAD_INPUT(error,
                              "%s: a standard deviation needs the number of runs; add a column "
                              "\"runs\", or use --columns with runs=COLUMN or se=COLUMN",
                              name);
    }
    return DISR_OK;
}

/* A spread may be missing, as that of a single run is; so may one of beta and lambda, and a
 * parameter that does not apply, as delta does not to a list of users. */
static disr_status read_values(disr_role_table *cast, double values[ROLE_COUNT], disr_error *error)
{
    const bool both_rates = disr_roles_has(cast, BETA) && disr_roles_has(cast, LAMBDA);
    for (size_t role = 0; role < ROLE_COUNT; role++) {
        const bool optional = role == DEVIATION || role == STANDARD_ERROR || role >= DELTA ||
                              (both_rates && role <= LAMBDA);
        const char *cell = disr_cell(&cast->table.row, cast->column[role]);
        values[role] = NAN;
        if (WORDS[role] != NULL) {
            const size_t rank = disr_word_rank(cell, WORDS[role]);
            values[role] = rank > 0 ? (double)(rank - 1) : (double)NAN;
        } else if (disr_roles_has(cast, role) && !(optional && disr_is_missing(cell))) {
            DISR_TRY(disr_table_number(&cast->table, cast->column[role], &values[role], error));
        }
    }
    return DISR_OK;
}

static disr_status add_row(output_reader *self, disr_error *error)
{
    disr_table *table = &self->cast.table;
    double share = 1;
    if (self->outbreak_share != DISR_NO_COLUMN) {
        DISR_TRY(disr_table_number(table, self->outbreak_share, &share, error));
    }
    if (share == 0) {
        self->without_outbreak++;
        return DISR_OK;
    }
    double values[ROLE_COUNT];
    DISR_TRY(read_values(&self->cast, values, error));
    const double runs = round(values[RUNS] * share);
    const disr_observation observation = {
        .size = sizeof observation,
        .beta = values[BETA],
        .lambda = values[LAMBDA],
        .gamma = values[GAMMA],
        .rho = values[RHO],
        .delta = values[DELTA],
        .correlation = values[CORRELATION],
        .users = values[USERS],
        .value = values[FINAL_SIZE],
        .standard_error = disr_roles_has(&self->cast, DEVIATION) ? values[DEVIATION] / sqrt(runs)
                                                                 : values[STANDARD_ERROR],
        .runs = runs,
        .forget = values[FORGET],
        .layer_ratio = values[LAYER_RATIO],
        .time = values[TIME],
        .block_by = values[BLOCK_BY],
    };
    const disr_status status = disr_observations_add(self->observations, &observation, error);
    if (status == DISR_ERROR_INPUT) {
        disr_error_prefix(error, "%s, line %zu", table->cursor.text->name, table->row.line);
    }
    return status;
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
    const char *name = disr_table_name(&cast->table, cast->column[DELTA]);
    const size_t last = disr_observations_count(self->observations) - 1;
    if (cast->chosen[DELTA] || strchr(name, 'D') == NULL ||
        (delta_recurs(self->observations, 0) && delta_recurs(self->observations, last))) {
        return DISR_OK;
    }
    return DISR_BAD_INPUT(error,
                          "%s: column %s could be the variability or the parameter delta; say "
                          "--columns delta=none for the first, or delta=%zu for the second",
                          cast->table.cursor.text->name, DISR_EXCERPT(name),
                          cast->column[DELTA] + 1);
}

static void report(const output_reader *self)
{
    const disr_role_table *cast = &self->cast;
    const disr_read_options *options = cast->options;
    const char *name = cast->table.cursor.text->name;
    const bool spread = disr_roles_has(cast, DEVIATION) || disr_roles_has(cast, STANDARD_ERROR);
    disr_roles_note(cast, disr_observations_count(self->observations),
                    spread ? "means" : "one per run");
    if (!spread && is_named(cast, FINAL_SIZE, MEAN_NAMES)) {
        disr_note(options->note, options->note_context,
                  "warning: %s holds means but no spread; name it with --columns sd=COLUMN or "
                  "se=COLUMN",
                  name);
    }
    const size_t runs = capital_count(&cast->table, cast->column[RUNS]);
    if (runs >= MANY_RUNS && !cast->chosen[RUNS] && !disr_roles_has(cast, USERS)) {
        disr_note(options->note, options->note_context,
                  "warning: %s: N = %zu was read as the number of runs, but may be that of users; "
                  "say --columns runs=N, or users=N and give the runs a column",
                  name, runs);
    }
    if (self->without_outbreak > 0) {
        disr_note(options->note, options->note_context, "%s: skipped %zu row%s with no outbreak",
                  name, self->without_outbreak, disr_plural(self->without_outbreak));
    }
}

static disr_status read_table(output_reader *self, const disr_text *text,
                              const disr_read_options *options, disr_average average,
                              disr_error *error)
{
    DISR_TRY(disr_roles_open(&self->cast, text, ROLES, ROLE_COUNT, options, error));
    choose_mean(self, average);
    choose_count(&self->cast);
    drop_namesakes(&self->cast);
    DISR_TRY(check_cast(&self->cast, error));
    DISR_TRY(disr_observations_new(&self->observations, error));
    for (;;) {
        DISR_TRY(disr_table_next(&self->cast.table, error));
        if (self->cast.table.row.count == 0) {
            break;
        }
        DISR_TRY(add_row(self, error));
    }
    if (disr_observations_count(self->observations) == 0) {
        return DISR_BAD_INPUT(error, "%s: no row has an outbreak; use --average all", text->name);
    }
    DISR_TRY(check_delta(self, error));
    report(self);
    return DISR_OK;
}

disr_status disr_observations_read(const char *path, const disr_read_options *options,
                                   disr_average average, disr_observations **observations,
                                   disr_error *error)
{
    *observations = NULL;
    disr_read_options settings;
    disr_text text;
    DISR_TRY(disr_read_options_copy(&settings, options, error));
    DISR_TRY(disr_text_load(&text, path, &settings, error));
    output_reader self = {0};
    disr_status status = disr_join_headers(&text, error);
    status = status == DISR_OK ? read_table(&self, &text, &settings, average, error) : status;
    disr_table_release(&self.cast.table);
    free(text.data);
    if (status == DISR_OK) {
        *observations = self.observations;
    } else {
        disr_observations_free(self.observations);
    }
    return status;
}
