#include "study/results.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/option_table.h"

#include <disr/block.h>
#include <disr/compare.h>
#include <disr/fit.h>

#include <math.h>
#include <string.h>

static const char *const ORDER_NAMES[] = {
    [DISR_ORDER_CHOSEN] = "chosen",
    [DISR_ORDER_PRODUCT] = "top k_A k_B",
    [DISR_ORDER_SUM] = "top k_A + k_B",
    [DISR_ORDER_OUT_DEGREE] = "top out-degree",
    [DISR_ORDER_NEIGHBOURS] = "the sources' neighbours",
    NULL,
};

static const char *const VERDICT_NAMES[] = {
    [DISR_VERDICT_AGREES] = "agrees",
    [DISR_VERDICT_DIFFERS] = "differs",
    [DISR_VERDICT_NEAR_THRESHOLD] = "near-threshold",
    NULL,
};

/* DISR_SUSPECT_NONE has an empty cell. */
static const char *const SUSPECT_NAMES[] = {"spreading", "stifling", "blocking", NULL};

static const char *const QUANTITY_NAMES[] = {
    [DISR_QUANTITY_REACHED] = "reached",   [DISR_QUANTITY_GAINED] = "gained",
    [DISR_QUANTITY_IGNORANT] = "ignorant", [DISR_QUANTITY_STIFLER] = "stifler",
    [DISR_QUANTITY_SPREADER] = "spreader", NULL,
};

static const char *const PARAMETER_NAMES[] = {
    [DISR_FIT_BETA] = "beta",
    [DISR_FIT_LAMBDA] = "lambda",
    [DISR_FIT_GAMMA] = "gamma",
    [DISR_FIT_FORGET] = "forget",
    [DISR_FIT_LAYER_RATIO] = "layer_ratio",
    NULL,
};

/* Each of these lists a text with and without its own word, and those before it. */
#define AND_MISFIT(text) text, "misfit " text
#define AND_RISING(text) AND_MISFIT(text), AND_MISFIT("rising " text)
#define AND_WIDE(text) AND_RISING(text), AND_RISING("wide " text)
#define AND_BOUND(text) AND_WIDE(text), AND_WIDE("bound " text)

/* Every sum of disr_fit_status. */
static const char *const STATUS_NAMES[] = {
    "ok", "misfit", AND_MISFIT("rising"), AND_RISING("wide"), AND_WIDE("bound"), AND_BOUND("few"),
    NULL};

#define RESULT(name, kind, symbol)                                                                 \
    {                                                                                              \
        name, DISR_CELL_##kind, NULL, symbol, DISR_ROLE_RESULT, 0                                  \
    }

/* The columns of parameters are described with their options. */
static const disr_column_summary COLUMNS[DISR_COLUMN_COUNT] = {
    [DISR_COLUMN_ORDER] = {"users", DISR_CELL_WORD, ORDER_NAMES, NULL, DISR_ROLE_SERIES, 0},
    [DISR_COLUMN_RANK] = {"rank", DISR_CELL_WHOLE, NULL, "users blocked", DISR_ROLE_POSITION, 0},
    [DISR_COLUMN_T] = {"t", DISR_CELL_PARAMETER, NULL, "t", DISR_ROLE_POSITION, 0},
    [DISR_COLUMN_K_A] = {"k_a", DISR_CELL_WHOLE, NULL, "k_A", DISR_ROLE_POSITION, 0},
    [DISR_COLUMN_K_B] = {"k_b", DISR_CELL_WHOLE, NULL, "k_B", DISR_ROLE_POSITION, 0},
    [DISR_COLUMN_R_INF] = RESULT("r_inf", COMPUTED, "R(∞)"),
    [DISR_COLUMN_R_INF_SE] = RESULT("r_inf_se", COMPUTED, NULL),
    [DISR_COLUMN_P_OUTBREAK] = RESULT("p_outbreak", COMPUTED, "chance of an outbreak"),
    [DISR_COLUMN_R_MEAN] = RESULT("r_mean", COMPUTED, "mean R(∞) of all runs"),
    [DISR_COLUMN_R_MEAN_SE] = RESULT("r_mean_se", COMPUTED, NULL),
    [DISR_COLUMN_VARIABILITY] = RESULT("variability", COMPUTED, "Δ"),
    [DISR_COLUMN_BETA_C] = RESULT("beta_c", COMPUTED, "β_c"),
    [DISR_COLUMN_LAMBDA_C] = RESULT("lambda_c", COMPUTED, "λ_c"),
    [DISR_COLUMN_BETA_C0] = RESULT("beta_c0", COMPUTED, "β@_c^0"),
    [DISR_COLUMN_GAIN] = RESULT("gain", COMPUTED, "β_c / β@_c^0"),
    [DISR_COLUMN_BETA_C_SE] = RESULT("beta_c_se", COMPUTED, NULL),
    [DISR_COLUMN_BETA_C0_SE] = RESULT("beta_c0_se", COMPUTED, NULL),
    [DISR_COLUMN_GAIN_SE] = RESULT("gain_se", COMPUTED, NULL),
    [DISR_COLUMN_NU] = RESULT("nu", COMPUTED, "leading eigenvalue ν"),
    [DISR_COLUMN_R0] = RESULT("r0", COMPUTED, "R_0"),
    [DISR_COLUMN_BLOCKED] = RESULT("blocked", COMPUTED, "D(t)"),
    [DISR_COLUMN_IGNORANT] = RESULT("ignorant", COMPUTED, "I(t)"),
    [DISR_COLUMN_SPREADER] = RESULT("spreader", COMPUTED, "S(t)"),
    [DISR_COLUMN_STIFLER] = RESULT("stifler", COMPUTED, "R(t)"),
    [DISR_COLUMN_REACHED] = RESULT("reached", COMPUTED, "S(t) + R(t)"),
    [DISR_COLUMN_USERS] = RESULT("users", WHOLE, NULL),
    [DISR_COLUMN_LINKS_A] = RESULT("links_a", WHOLE, NULL),
    [DISR_COLUMN_LINKS_B] = RESULT("links_b", WHOLE, NULL),
    [DISR_COLUMN_SHARED_LINKS] = RESULT("shared_links", WHOLE, NULL),
    [DISR_COLUMN_ISOLATED] = RESULT("isolated", WHOLE, NULL),
    [DISR_COLUMN_CLASSES] = RESULT("classes", WHOLE, NULL),
    [DISR_COLUMN_MEAN_A] = RESULT("mean_a", COMPUTED, NULL),
    [DISR_COLUMN_MEAN_B] = RESULT("mean_b", COMPUTED, NULL),
    [DISR_COLUMN_MAX_A] = RESULT("max_a", WHOLE, NULL),
    [DISR_COLUMN_MAX_B] = RESULT("max_b", WHOLE, NULL),
    [DISR_COLUMN_SPEARMAN] = RESULT("spearman", COMPUTED, NULL),
    [DISR_COLUMN_CLUSTERING] = RESULT("clustering", COMPUTED, NULL),
    [DISR_COLUMN_P] = RESULT("p", COMPUTED, "P(k)"),
    [DISR_COLUMN_P_BLOCKED] = RESULT("p_blocked", COMPUTED, "chance of being blocked"),
    [DISR_COLUMN_P_REACHED] = RESULT("p_reached", COMPUTED, "chance of being reached"),
    [DISR_COLUMN_P_REACHED_SE] = RESULT("p_reached_se", COMPUTED, NULL),
    [DISR_COLUMN_USER] = RESULT("user", USER, NULL),
    [DISR_COLUMN_CHOSEN] = RESULT("count", WHOLE, NULL),
    [DISR_COLUMN_R_BEFORE] = RESULT("r_before", COMPUTED, NULL),
    [DISR_COLUMN_R_TOP_PRODUCT] = RESULT("r_top_product", COMPUTED, NULL),
    [DISR_COLUMN_R_TOP_SUM] = RESULT("r_top_sum", COMPUTED, NULL),
    [DISR_COLUMN_R_TOP_OUT_DEGREE] = RESULT("r_top_out_degree", COMPUTED, NULL),
    [DISR_COLUMN_R_NEIGHBOURS] = RESULT("r_neighbours", COMPUTED, NULL),
    [DISR_COLUMN_R_SIMULATED] = RESULT("r_simulated", COMPUTED, NULL),
    [DISR_COLUMN_R_SIMULATED_SE] = RESULT("r_simulated_se", COMPUTED, NULL),
    [DISR_COLUMN_LEAST_RHO] = RESULT("rho", PARAMETER, "least ρ"),
    [DISR_COLUMN_BEST] = RESULT("best", WHOLE, NULL),
    [DISR_COLUMN_RUNS] = RESULT("runs", WHOLE, NULL),
    [DISR_COLUMN_RUN] = RESULT("run", WHOLE, NULL),
    [DISR_COLUMN_R] = RESULT("r", COMPUTED, "R(∞) of each run"),
    [DISR_COLUMN_OBSERVED] = RESULT("observed", COMPUTED, "mean R(∞)"),
    [DISR_COLUMN_SE] = RESULT("se", COMPUTED, NULL),
    [DISR_COLUMN_PREDICTED] = RESULT("predicted", COMPUTED, "mean R(∞)"),
    [DISR_COLUMN_DIFFERENCE] = RESULT("difference", COMPUTED, NULL),
    [DISR_COLUMN_Z] = RESULT("z", COMPUTED, NULL),
    [DISR_COLUMN_VERDICT] = {"verdict", DISR_CELL_WORD, VERDICT_NAMES, NULL, DISR_ROLE_RESULT, 0},
    [DISR_COLUMN_SIZE_OBSERVED] = RESULT("size_observed", COMPUTED, NULL),
    [DISR_COLUMN_SIZE_PREDICTED] = RESULT("size_predicted", COMPUTED, NULL),
    [DISR_COLUMN_SIZE_Z] = RESULT("size_z", COMPUTED, NULL),
    [DISR_COLUMN_P_OBSERVED] = RESULT("p_observed", COMPUTED, NULL),
    [DISR_COLUMN_P_PREDICTED] = RESULT("p_predicted", COMPUTED, NULL),
    [DISR_COLUMN_P_Z] = RESULT("p_z", COMPUTED, NULL),
    [DISR_COLUMN_CAUSES] = RESULT("causes", CAUSES, NULL),
    [DISR_COLUMN_SUSPECT] = {"suspect", DISR_CELL_WORD, SUSPECT_NAMES, NULL, DISR_ROLE_RESULT, 0},
    [DISR_COLUMN_NEW] = RESULT("new", COMPUTED, "newly reached"),
    [DISR_COLUMN_REACHED_SE] = RESULT("reached_se", COMPUTED, NULL),
    [DISR_COLUMN_REACHED_LOW] = RESULT("reached_low", COMPUTED, NULL),
    [DISR_COLUMN_REACHED_HIGH] = RESULT("reached_high", COMPUTED, NULL),
    [DISR_COLUMN_QUANTITY] = {"quantity", DISR_CELL_WORD, QUANTITY_NAMES, "share", DISR_ROLE_SERIES,
                              0},
    [DISR_COLUMN_PARAMETER] = {"parameter", DISR_CELL_WORD, PARAMETER_NAMES, NULL, DISR_ROLE_RESULT,
                               0},
    [DISR_COLUMN_ESTIMATE] = RESULT("estimate", COMPUTED, "fit"),
    [DISR_COLUMN_LOW] = RESULT("low", COMPUTED, "95% band"),
    [DISR_COLUMN_HIGH] = RESULT("high", COMPUTED, "95% band"),
    [DISR_COLUMN_NEW_LOW] = RESULT("new_low", COMPUTED, "95% band"),
    [DISR_COLUMN_NEW_HIGH] = RESULT("new_high", COMPUTED, "95% band"),
    [DISR_COLUMN_STATUS] = {"status", DISR_CELL_WORD, STATUS_NAMES, NULL, DISR_ROLE_RESULT, 0},
    [DISR_COLUMN_FITTED_SEED_FRACTION] = RESULT("fitted_seed_fraction", COMPUTED, NULL),
    [DISR_COLUMN_COURSE] = {"course", DISR_CELL_WHOLE, NULL, "course", DISR_ROLE_SERIES, 0},
    [DISR_COLUMN_COUNTED] = RESULT("counted", COMPUTED, "observed"),
    [DISR_COLUMN_R_INF_A] = RESULT("r_inf_a", COMPUTED, "R_A(∞)"),
    [DISR_COLUMN_R_INF_B] = RESULT("r_inf_b", COMPUTED, "R_B(∞)"),
};

const disr_column_summary *disr_column_describe(disr_column column)
{
    if ((unsigned)column < DISR_COLUMN_COUNT && COLUMNS[column].name != NULL) {
        return &COLUMNS[column];
    }
    for (disr_option_id i = 0; i < OPTION_COUNT && column != DISR_COLUMN_NONE; i++) {
        if (disr_options[i].shown.column == column) {
            return &disr_options[i].column;
        }
    }
    return NULL;
}

disr_result_row disr_result_empty(void)
{
    disr_result_row empty = {.plot_only = 0};
    for (size_t i = 0; i < DISR_COLUMN_COUNT; i++) {
        empty.cell[i] = NAN;
    }
    return empty;
}

static void add_place(const disr_study *study, const disr_result_row *self, disr_option_id option,
                      char *text)
{
    const disr_column_summary *entry = &disr_options[option].column;
    const double value = self->cell[disr_options[option].shown.column];
    const size_t length = strlen(text), room = DISR_MESSAGE_SIZE - length;
    const char *comma = length > 0 ? ", " : "";
    if (!isnan(value) && entry->words != NULL) {
        disr_format(text + length, room, "%s%s %s", comma, entry->name,
                    disr_study_words(study, disr_options[option].shown.column)[(size_t)value]);
    } else if (!isnan(value)) {
        disr_format(text + length, room, "%s%s %.10g", comma, entry->name, value);
    }
}

const char *disr_result_place(const disr_study *study, const disr_result_row *self,
                              char text[DISR_MESSAGE_SIZE])
{
    text[0] = '\0';
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        if (disr_option_is_swept(option)) {
            add_place(study, self, option, text);
        }
    }
    add_place(study, self, OPTION_BETA, text);
    return text;
}

disr_status disr_results_append(void *results, const disr_result_row *row, disr_error *error)
{
    disr_results *self = results;
    DISR_TRY(DISR_RESERVE(self->rows, self->capacity, self->count + 1, error));
    self->rows[self->count++] = *row;
    return DISR_OK;
}

disr_status disr_results_drain(disr_results *self, disr_sink sink, disr_error *error)
{
    const size_t count = self->count;
    self->count = 0;
    for (size_t i = 0; i < count; i++) {
        DISR_TRY(sink.put(sink.context, &self->rows[i], error));
    }
    return DISR_OK;
}
