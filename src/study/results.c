#include "study/results.h"

#include "base/error.h"
#include "base/memory.h"

#include <disr/block.h>
#include <disr/compare.h>

#include <math.h>

static const char *const THEORY_NAMES[] = {
    [DISR_THEORY_EBCM] = "ebcm",
    [DISR_THEORY_EXACT] = "exact",
    [DISR_THEORY_GRAPH] = "graph",
    [DISR_THEORY_OF_SIMULATION] = "simulation",
    NULL,
};

static const char *const TIME_NAMES[] = {
    [DISR_TIME_STEPS] = "steps",
    [DISR_TIME_CONTINUOUS] = "continuous",
    NULL,
};

static const char *const SCORE_NAMES[] = {
    [DISR_BLOCK_BY_PRODUCT] = "product",
    [DISR_BLOCK_BY_SUM] = "sum",
    [DISR_BLOCK_BY_A] = "a",
    [DISR_BLOCK_BY_B] = "b",
    NULL,
};

static const char *const ORDER_NAMES[] = {
    [DISR_ORDER_CHOSEN] = "chosen",
    [DISR_ORDER_PRODUCT] = "top k_A k_B",
    [DISR_ORDER_SUM] = "top k_A + k_B",
    NULL,
};

static const char *const VERDICT_NAMES[] = {
    [DISR_VERDICT_AGREES] = "agrees",
    [DISR_VERDICT_DIFFERS] = "differs",
    [DISR_VERDICT_NEAR_THRESHOLD] = "near-threshold",
    NULL,
};

static const disr_column_summary COLUMNS[DISR_MAX_COLUMNS] = {
    [DISR_COLUMN_THEORY] = {"theory", DISR_CELL_WORD, THEORY_NAMES},
    [DISR_COLUMN_RS] = {"rs", DISR_CELL_PARAMETER, NULL},
    [DISR_COLUMN_GAMMA] = {"gamma", DISR_CELL_PARAMETER, NULL},
    [DISR_COLUMN_TIME] = {"time", DISR_CELL_WORD, TIME_NAMES},
    [DISR_COLUMN_FORGET] = {"forget", DISR_CELL_PARAMETER, NULL},
    [DISR_COLUMN_LAYER_RATIO] = {"layer_ratio", DISR_CELL_PARAMETER, NULL},
    [DISR_COLUMN_RHO] = {"rho", DISR_CELL_PARAMETER, NULL},
    [DISR_COLUMN_DELTA] = {"delta", DISR_CELL_PARAMETER, NULL},
    [DISR_COLUMN_BLOCK_BY] = {"block_by", DISR_CELL_WORD, SCORE_NAMES},
    [DISR_COLUMN_BETA] = {"beta", DISR_CELL_PARAMETER, NULL},
    [DISR_COLUMN_LAMBDA] = {"lambda", DISR_CELL_PARAMETER, NULL},
    [DISR_COLUMN_ORDER] = {"users", DISR_CELL_WORD, ORDER_NAMES},
    [DISR_COLUMN_RANK] = {"rank", DISR_CELL_WHOLE, NULL},
    [DISR_COLUMN_T] = {"t", DISR_CELL_PARAMETER, NULL},
    [DISR_COLUMN_K_A] = {"k_a", DISR_CELL_WHOLE, NULL},
    [DISR_COLUMN_K_B] = {"k_b", DISR_CELL_WHOLE, NULL},
    [DISR_COLUMN_R_INF] = {"r_inf", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_R_INF_SE] = {"r_inf_se", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_P_OUTBREAK] = {"p_outbreak", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_R_MEAN] = {"r_mean", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_R_MEAN_SE] = {"r_mean_se", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_VARIABILITY] = {"variability", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_BETA_C] = {"beta_c", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_LAMBDA_C] = {"lambda_c", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_BETA_C0] = {"beta_c0", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_GAIN] = {"gain", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_NU] = {"nu", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_R0] = {"r0", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_BLOCKED] = {"blocked", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_IGNORANT] = {"ignorant", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_SPREADER] = {"spreader", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_STIFLER] = {"stifler", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_REACHED] = {"reached", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_USERS] = {"users", DISR_CELL_WHOLE, NULL},
    [DISR_COLUMN_LINKS_A] = {"links_a", DISR_CELL_WHOLE, NULL},
    [DISR_COLUMN_LINKS_B] = {"links_b", DISR_CELL_WHOLE, NULL},
    [DISR_COLUMN_SHARED_LINKS] = {"shared_links", DISR_CELL_WHOLE, NULL},
    [DISR_COLUMN_ISOLATED] = {"isolated", DISR_CELL_WHOLE, NULL},
    [DISR_COLUMN_CLASSES] = {"classes", DISR_CELL_WHOLE, NULL},
    [DISR_COLUMN_MEAN_A] = {"mean_a", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_MEAN_B] = {"mean_b", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_MAX_A] = {"max_a", DISR_CELL_WHOLE, NULL},
    [DISR_COLUMN_MAX_B] = {"max_b", DISR_CELL_WHOLE, NULL},
    [DISR_COLUMN_SPEARMAN] = {"spearman", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_CLUSTERING] = {"clustering", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_P] = {"p", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_P_BLOCKED] = {"p_blocked", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_P_REACHED] = {"p_reached", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_USER] = {"user", DISR_CELL_USER, NULL},
    [DISR_COLUMN_LEAST_RHO] = {"rho", DISR_CELL_PARAMETER, NULL},
    [DISR_COLUMN_BEST] = {"best", DISR_CELL_WHOLE, NULL},
    [DISR_COLUMN_RUNS] = {"runs", DISR_CELL_WHOLE, NULL},
    [DISR_COLUMN_RUN] = {"run", DISR_CELL_WHOLE, NULL},
    [DISR_COLUMN_R] = {"r", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_OBSERVED] = {"observed", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_SE] = {"se", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_PREDICTED] = {"predicted", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_DIFFERENCE] = {"difference", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_Z] = {"z", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_VERDICT] = {"verdict", DISR_CELL_WORD, VERDICT_NAMES},
    [DISR_COLUMN_SIZE_OBSERVED] = {"size_observed", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_SIZE_PREDICTED] = {"size_predicted", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_SIZE_Z] = {"size_z", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_P_OBSERVED] = {"p_observed", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_P_PREDICTED] = {"p_predicted", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_P_Z] = {"p_z", DISR_CELL_COMPUTED, NULL},
    [DISR_COLUMN_CAUSES] = {"causes", DISR_CELL_CAUSES, NULL},
};

const disr_column_summary *disr_column_describe(disr_column column)
{
    return (unsigned)column < DISR_MAX_COLUMNS && COLUMNS[column].name != NULL ? &COLUMNS[column]
                                                                               : NULL;
}

disr_result disr_result_empty(void)
{
    disr_result empty = {.plot_only = 0};
    for (size_t i = 0; i < DISR_MAX_COLUMNS; i++) {
        empty.cell[i] = NAN;
    }
    return empty;
}

const char *disr_result_place(const disr_result *self, char text[DISR_MESSAGE_SIZE])
{
    size_t length = 0;
    text[0] = '\0';
    for (disr_column column = DISR_COLUMN_THEORY; column <= DISR_COLUMN_BETA; column++) {
        const disr_column_summary *entry = &COLUMNS[column];
        const double value = self->cell[column];
        const char *comma = length > 0 ? ", " : "";
        const size_t room = DISR_MESSAGE_SIZE - length;
        if (!isnan(value)) {
            length += entry->words != NULL ? disr_format(text + length, room, "%s%s %s", comma,
                                                         entry->name, entry->words[(size_t)value])
                                           : disr_format(text + length, room, "%s%s %.10g", comma,
                                                         entry->name, value);
        }
    }
    return text;
}

disr_status disr_results_append(void *results, const disr_result *row, disr_error *error)
{
    disr_results *self = results;
    disr_result *rows = disr_reserve(self->rows, &self->capacity, self->count + 1, sizeof *rows);
    if (rows == NULL) {
        return DISR_NO_MEMORY(error);
    }
    self->rows = rows;
    rows[self->count++] = *row;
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
