#include "output/row.h"

#include "base/memory.h"
#include "base/text.h"

#include <disr/compare.h>
#include <disr/model.h>

#include <disr/block.h>
#include <math.h>
#include <stdlib.h>

static const char *const THEORY_NAMES[] = {
    [DISR_THEORY_EBCM] = "ebcm",
    [DISR_THEORY_EXACT] = "exact",
    [DISR_THEORY_GRAPH] = "graph",
    [THEORY_OF_SIMULATION] = "simulation",
};

static const char *const TIME_NAMES[] = {
    [DISR_TIME_STEPS] = "steps",
    [DISR_TIME_CONTINUOUS] = "continuous",
};

static const char *const SCORE_NAMES[] = {
    [DISR_BLOCK_BY_PRODUCT] = "product",
    [DISR_BLOCK_BY_SUM] = "sum",
    [DISR_BLOCK_BY_A] = "a",
    [DISR_BLOCK_BY_B] = "b",
};

static const char *const ORDER_NAMES[] = {
    [DISR_ORDER_CHOSEN] = "chosen",
    [DISR_ORDER_PRODUCT] = "top k_A k_B",
    [DISR_ORDER_SUM] = "top k_A + k_B",
};

static const char *const VERDICT_NAMES[] = {
    [DISR_VERDICT_AGREES] = "agrees",
    [DISR_VERDICT_DIFFERS] = "differs",
    [DISR_VERDICT_NEAR_THRESHOLD] = "near-threshold",
};

/* The last three members of a column_entry. 15 digits give back a number as it was typed, and 17
 * give back any double. */
#define AS_TYPED 15, 10, NULL
#define WHOLE 15, 15, NULL
#define COMPUTED 12, 6, NULL
#define LOSSLESS 17, 6, NULL

const column_entry COLUMNS[COLUMN_COUNT] = {
    [COLUMN_THEORY] = {"theory", NULL, 0, 0, THEORY_NAMES},
    [COLUMN_RS] = {"rs", "r_s", AS_TYPED},
    [COLUMN_GAMMA] = {"gamma", "γ", AS_TYPED},
    [COLUMN_TIME] = {"time", "time", 0, 0, TIME_NAMES},
    [COLUMN_FORGET] = {"forget", "f", AS_TYPED},
    [COLUMN_LAYER_RATIO] = {"layer_ratio", "λ_B/λ_A", AS_TYPED},
    [COLUMN_RHO] = {"rho", "ρ", AS_TYPED},
    [COLUMN_DELTA] = {"delta", "δ", AS_TYPED},
    [COLUMN_BLOCK_BY] = {"block_by", "blocked by", 0, 0, SCORE_NAMES},
    [COLUMN_BETA] = {"beta", "β", AS_TYPED},
    [COLUMN_LAMBDA] = {"lambda", "λ", AS_TYPED},
    [COLUMN_ORDER] = {"users", NULL, 0, 0, ORDER_NAMES},
    [COLUMN_RANK] = {"rank", "users blocked", WHOLE},
    [COLUMN_T] = {"t", "t", AS_TYPED},
    [COLUMN_K_A] = {"k_a", "k_A", WHOLE},
    [COLUMN_K_B] = {"k_b", "k_B", WHOLE},
    [COLUMN_R_INF] = {"r_inf", "R(∞)", COMPUTED},
    [COLUMN_R_INF_SE] = {"r_inf_se", NULL, COMPUTED},
    [COLUMN_P_OUTBREAK] = {"p_outbreak", "chance of an outbreak", COMPUTED},
    [COLUMN_R_MEAN] = {"r_mean", "mean R(∞) of all runs", COMPUTED},
    [COLUMN_R_MEAN_SE] = {"r_mean_se", NULL, COMPUTED},
    [COLUMN_VARIABILITY] = {"variability", "Δ", COMPUTED},
    [COLUMN_BETA_C] = {"beta_c", "β_c", COMPUTED},
    [COLUMN_LAMBDA_C] = {"lambda_c", "λ_c", COMPUTED},
    [COLUMN_BETA_C0] = {"beta_c0", "β@_c^0", COMPUTED},
    [COLUMN_GAIN] = {"gain", "β_c / β@_c^0", COMPUTED},
    [COLUMN_NU] = {"nu", "leading eigenvalue ν", COMPUTED},
    [COLUMN_R0] = {"r0", "R_0", COMPUTED},
    [COLUMN_BLOCKED] = {"blocked", "D(t)", COMPUTED},
    [COLUMN_IGNORANT] = {"ignorant", "I(t)", COMPUTED},
    [COLUMN_SPREADER] = {"spreader", "S(t)", COMPUTED},
    [COLUMN_STIFLER] = {"stifler", "R(t)", COMPUTED},
    [COLUMN_REACHED] = {"reached", "S(t) + R(t)", COMPUTED},
    [COLUMN_USERS] = {"users", NULL, WHOLE},
    [COLUMN_LINKS_A] = {"links_a", NULL, WHOLE},
    [COLUMN_LINKS_B] = {"links_b", NULL, WHOLE},
    [COLUMN_SHARED_LINKS] = {"shared_links", NULL, WHOLE},
    [COLUMN_ISOLATED] = {"isolated", NULL, WHOLE},
    [COLUMN_CLASSES] = {"classes", NULL, WHOLE},
    [COLUMN_MEAN_A] = {"mean_a", NULL, COMPUTED},
    [COLUMN_MEAN_B] = {"mean_b", NULL, COMPUTED},
    [COLUMN_MAX_A] = {"max_a", NULL, WHOLE},
    [COLUMN_MAX_B] = {"max_b", NULL, WHOLE},
    [COLUMN_SPEARMAN] = {"spearman", NULL, COMPUTED},
    [COLUMN_CLUSTERING] = {"clustering", NULL, COMPUTED},
    [COLUMN_P] = {"p", "P(k)", LOSSLESS},
    [COLUMN_P_BLOCKED] = {"p_blocked", "chance of being blocked", COMPUTED},
    [COLUMN_P_REACHED] = {"p_reached", NULL, COMPUTED},
    [COLUMN_USER] = {"user", NULL, 0, 0, NULL},
    [COLUMN_LEAST_RHO] = {"rho", "least ρ", AS_TYPED},
    [COLUMN_BEST] = {"best", NULL, WHOLE},
    [COLUMN_RUNS] = {"runs", NULL, WHOLE},
    [COLUMN_RUN] = {"run", NULL, WHOLE},
    [COLUMN_R] = {"r", "R(∞) of each run", COMPUTED},
    [COLUMN_OBSERVED] = {"observed", "mean R(∞)", COMPUTED},
    [COLUMN_SE] = {"se", NULL, COMPUTED},
    [COLUMN_PREDICTED] = {"predicted", "mean R(∞)", COMPUTED},
    [COLUMN_DIFFERENCE] = {"difference", NULL, COMPUTED},
    [COLUMN_Z] = {"z", NULL, COMPUTED},
    [COLUMN_VERDICT] = {"verdict", NULL, 0, 0, VERDICT_NAMES},
    [COLUMN_SIZE_OBSERVED] = {"size_observed", NULL, COMPUTED},
    [COLUMN_SIZE_PREDICTED] = {"size_predicted", NULL, COMPUTED},
    [COLUMN_SIZE_Z] = {"size_z", NULL, COMPUTED},
    [COLUMN_P_OBSERVED] = {"p_observed", NULL, COMPUTED},
    [COLUMN_P_PREDICTED] = {"p_predicted", NULL, COMPUTED},
    [COLUMN_P_Z] = {"p_z", NULL, COMPUTED},
    [COLUMN_CAUSES] = {"causes", NULL, 0, 0, NULL},
};

row row_empty(void)
{
    row empty = {.plot_only = false};
    for (size_t i = 0; i < COLUMN_COUNT; i++) {
        empty.cell[i] = NAN;
    }
    return empty;
}

char *row_describe(const row *self)
{
    char text[256] = "";
    for (column_id column = COLUMN_THEORY; column <= COLUMN_BETA; column++) {
        const column_entry *entry = &COLUMNS[column];
        const double value = self->cell[column];
        if (isnan(value)) {
            continue;
        }
        if (entry->words != NULL) {
            text_add_item(text, sizeof text, "%s %s", entry->name, entry->words[(size_t)value]);
        } else {
            text_add_item(text, sizeof text, "%s %.10g", entry->name, value);
        }
    }
    return text_copy(text);
}

void row_list_append(row_list *self, const row *values)
{
    self->rows = make_room(self->rows, self->count, sizeof *self->rows);
    self->rows[self->count++] = *values;
}

bool row_list_drain(row_list *self, row_sink sink)
{
    bool accepted = true;
    for (size_t i = 0; i < self->count && accepted && sink.put != NULL; i++) {
        accepted = sink.put(sink.context, &self->rows[i]);
    }
    free(self->rows);
    *self = (row_list){0};
    return accepted;
}
