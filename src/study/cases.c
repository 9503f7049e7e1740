#include "study/cases.h"

#include <math.h>

void disr_set_member(disr_model *model, disr_option_id option, double value)
{
    static const uint32_t someone = 0;
    switch (option) {
    case OPTION_THEORY:
        model->theory = (disr_theory)value;
        break;
    case OPTION_GAMMA:
        model->gamma = value;
        break;
    case OPTION_TIME:
        model->time = (disr_time)value;
        break;
    case OPTION_FORGET:
        model->forget = value;
        break;
    case OPTION_LAYER_RATIO:
        model->layer_ratio = value;
        break;
    case OPTION_RHO:
        model->rho = value;
        break;
    case OPTION_DELTA:
        model->delta = value;
        break;
    case OPTION_BLOCK_BY:
        model->block_by = (disr_block_by)value;
        break;
    case OPTION_BLOCKED: /* the list itself comes with the network */
        model->blocked = value != 0 ? &someone : NULL;
        break;
    case OPTION_SEED_FRACTION:
        model->seed_fraction = value;
        break;
    case OPTION_STIFLING:
        model->stifling = (disr_stifling)value;
        break;
    case OPTION_TOLERANCE:
        model->tolerance = value;
        break;
    default:
        break;
    }
}

double disr_count_cases(const disr_study *study, disr_option_id first)
{
    double cases = 1;
    for (disr_option_id i = first; i < PARAMETER_COUNT; i++) {
        cases *= (double)study->given[i].list.count;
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

disr_model disr_select_case(const disr_study *study, size_t index, disr_result *parameters)
{
    disr_model model = study->model;
    *parameters = disr_result_empty();
    for (disr_option_id i = PARAMETER_COUNT; i-- > 0;) {
        const disr_list *list = &study->given[i].list;
        const double value = list->values[index % list->count];
        index /= list->count;
        disr_set_member(&model, i, value);
        parameters->cell[DISR_COLUMN_THEORY + i] = disr_shows(study, i) ? value : (double)NAN;
    }
    if (!disr_study_has(study, OPTION_TOLERANCE)) {
        model.tolerance = disr_theory_describe(model.theory)->default_tolerance;
    }
    model.blocked = study->network.blocked;
    model.blocked_count = study->network.blocked_count;
    if (model.blocked != NULL && disr_shows(study, OPTION_DELTA)) {
        parameters->cell[DISR_COLUMN_RHO] =
            (double)model.blocked_count / (double)disr_graph_describe(study->network.graph)->users;
        parameters->cell[DISR_COLUMN_DELTA] = NAN;
    }
    return model;
}

bool disr_shows(const disr_study *study, disr_option_id parameter)
{
    if (parameter == OPTION_RS) {
        return study->setup.network == DISR_NETWORK_LAYERS;
    }
    const disr_command command = study->setup.command;
    const bool is_optional = parameter == OPTION_BLOCK_BY || parameter == OPTION_TIME ||
                             parameter == OPTION_FORGET || parameter == OPTION_LAYER_RATIO ||
                             (parameter == OPTION_RHO && command == DISR_COMMAND_BLOCK);
    return (disr_options[parameter].shown.commands >> command & 1) &&
           (!is_optional || disr_study_has(study, parameter));
}

const disr_list *disr_rates(const disr_study *study)
{
    return &study->given[disr_study_has(study, OPTION_LAMBDA) ? OPTION_LAMBDA : OPTION_BETA].list;
}

double disr_beta_at(const disr_study *study, size_t index, double gamma)
{
    return disr_rates(study)->values[index] / (disr_study_has(study, OPTION_LAMBDA) ? gamma : 1);
}

disr_model disr_tightest_model(const disr_study *study, bool for_lambda)
{
    disr_model model = DISR_MODEL_INIT;
    model.time = (disr_time)disr_list_least(&study->given[OPTION_TIME].list);
    model.gamma = for_lambda ? 1 : disr_list_greatest(&study->given[OPTION_GAMMA].list);
    model.layer_ratio = disr_list_greatest(&study->given[OPTION_LAYER_RATIO].list);
    return model;
}

disr_status disr_require_rates(const disr_study *study, disr_error *error)
{
    return disr_rates(study)->count > 0
               ? DISR_OK
               : DISR_BAD_INPUT(error, "%s needs the spreading rate; give --beta or --lambda",
                                disr_command_name(study->setup.command));
}

const char *disr_find_theory(const disr_study *study, size_t flag, bool value)
{
    const disr_list *theories = &study->given[OPTION_THEORY].list;
    for (size_t i = 0; i < theories->count; i++) {
        const disr_theory_summary *theory = disr_theory_describe((disr_theory)theories->values[i]);
        if ((*(const int *)((const char *)theory + flag) != 0) == value) {
            return theory->name;
        }
    }
    return NULL;
}
