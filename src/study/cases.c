#include "study/cases.h"

#include "study/scores.h"
#include "theory/model.h"

#include <math.h>

double disr_count_cases(const disr_study *study, disr_option_id first)
{
    double cases = 1;
    for (disr_option_id i = first; i < OPTION_COUNT; i++) {
        cases *= disr_option_is_swept(i) ? (double)study->given[i].list.count : 1;
    }
    return cases;
}

disr_status disr_check_size(const disr_study *study, disr_error *error)
{
    const double points = disr_count_cases(study, OPTION_THEORY) *
                          fmax(1, (double)disr_rates(study)->count) *
                          fmax(1, (double)study->given[OPTION_TIMES].list.count);
    if (points > DISR_MAX_POINTS) {
        return DISR_BAD_INPUT(error,
                              "the lists make %.0f combinations, and the limit is %d; take larger "
                              "steps, or split the work",
                              points, DISR_MAX_POINTS);
    }
    return DISR_OK;
}

double disr_case_value(const disr_study *study, size_t index, disr_option_id parameter)
{
    const disr_list *list = &study->given[parameter].list;
    return list->values[index / (size_t)disr_count_cases(study, parameter + 1) % list->count];
}

disr_model disr_select_case(const disr_study *study, size_t index, disr_result_row *parameters)
{
    disr_model model = study->model;
    *parameters = disr_result_empty();
    for (disr_option_id i = OPTION_COUNT; i-- > 0;) {
        if (!disr_option_is_swept(i)) {
            continue;
        }
        const disr_list *list = &study->given[i].list;
        const double value = list->values[index % list->count];
        index /= list->count;
        disr_set_member(&model, i, value);
        parameters->cell[disr_options[i].shown.column] = disr_shows(study, i) ? value : (double)NAN;
    }
    if (disr_bans(&model) && !disr_study_has(study, OPTION_BLOCK_BY) &&
        !disr_study_has(study, OPTION_SCORES)) {
        model.block_by = model.block_in == DISR_BLOCK_IN_A ? DISR_BLOCK_BY_A : DISR_BLOCK_BY_B;
        parameters->cell[DISR_COLUMN_BLOCK_BY] = model.block_by;
    }
    disr_attach_scores(&study->present, &model);
    if (study->setup.for_plot && model.block_at > 0) {
        parameters->cell[DISR_COLUMN_BLOCK_AT] = (double)model.block_at;
    }
    if (!disr_study_has(study, OPTION_TOLERANCE)) {
        model.tolerance = disr_theory_describe(model.theory)->default_tolerance;
    }
    model.blocked = study->network.blocked;
    model.blocked_count = study->network.blocked_count;
    model.sources = study->network.sources;
    model.source_count = study->network.source_count;
    if (model.blocked != NULL && disr_shows(study, OPTION_DELTA)) {
        parameters->cell[DISR_COLUMN_RHO] =
            (double)model.blocked_count / (double)disr_graph_describe(study->network.graph)->users;
        parameters->cell[DISR_COLUMN_DELTA] = parameters->cell[DISR_COLUMN_BLOCK_BY] = NAN;
    }
    return model;
}

void disr_unblock(disr_model *model)
{
    model->rho = model->delta = 0;
    if (model->blocked != NULL) {
        model->blocked = NULL;
        model->block_in = DISR_BLOCK_IN_BOTH; /* the graph theory bans nobody else */
    }
}

bool disr_shows(const disr_study *study, disr_option_id parameter)
{
    if (parameter == OPTION_RS) {
        return study->setup.network == DISR_NETWORK_LAYERS;
    }
    const disr_command command = study->setup.command;
    if (!disr_option_is_swept(parameter) || !disr_option_is_taken(parameter, command) ||
        disr_study_estimates(study, parameter)) {
        return false;
    }
    const bool has_rule =
        disr_study_has(study, OPTION_SCORES) || disr_study_has(study, OPTION_BLOCK_IN);
    if (study->given[parameter].is_observed || (parameter == OPTION_BLOCK_BY && has_rule)) {
        return true;
    }
    if (disr_options[parameter].showing == SHOWN_IF_SEVERAL) {
        return study->given[parameter].list.count > 1;
    }
    const bool is_budget = parameter == OPTION_RHO && command == DISR_COMMAND_BLOCK;
    return (disr_options[parameter].showing == SHOWN_ALWAYS && !is_budget) ||
           disr_study_has(study, parameter);
}

bool disr_given_single_seed(const disr_study *study)
{
    return disr_study_has(study, OPTION_SEED_FRACTION) &&
           disr_list_least(&study->given[OPTION_SEED_FRACTION].list) == 0;
}

const disr_list *disr_rates(const disr_study *study)
{
    return &study->given[disr_study_has(study, OPTION_LAMBDA) ? OPTION_LAMBDA : OPTION_BETA].list;
}

double disr_beta_at(const disr_study *study, size_t index, const disr_model *model)
{
    return disr_rates(study)->values[index] /
           (disr_study_has(study, OPTION_LAMBDA) ? disr_beta_unit(model) : 1);
}

disr_model disr_tightest_model(const disr_study *study, bool for_lambda)
{
    disr_model model = DISR_MODEL_INIT;
    model.time = (disr_time)disr_list_least(&study->given[OPTION_TIME].list);
    model.gamma = for_lambda ? 1 : disr_list_greatest(&study->given[OPTION_GAMMA].list);
    model.forget = disr_list_greatest(&study->given[OPTION_FORGET].list);
    if (!for_lambda && disr_list_least(&study->given[OPTION_GAMMA].list) == 0 &&
        model.forget > model.gamma) {
        model.gamma = 0;
    }
    model.layer_ratio = disr_list_greatest(&study->given[OPTION_LAYER_RATIO].list);
    return model;
}

disr_status disr_require_rates(const disr_study *study, disr_error *error)
{
    return disr_rates(study)->count > 0
               ? DISR_OK
               : DISR_BAD_INPUT(error, "%s needs the spreading rate; give ⟦--beta⟧ or ⟦--lambda⟧",
                                disr_command_name(study->setup.command));
}

const char *disr_find_theory(const disr_study *study, size_t flag, bool value)
{
    const disr_list *theories = &study->given[OPTION_THEORY].list;
    for (size_t i = 0; i < theories->count; i++) {
        const disr_theory_summary *theory = disr_theory_describe((disr_theory)theories->values[i]);
        if (disr_theory_has(theory, flag) == value) {
            return theory->name;
        }
    }
    return NULL;
}
