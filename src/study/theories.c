#include "study/theories.h"

#include "study/cases.h"
#include "study/scores.h"
#include "theory/demands.h"

#include <math.h>

static const char *simulation_for(disr_command command)
{
    switch (command) {
    case DISR_COMMAND_CURVE:
        return "⟦'disr simulate'⟧";
    case DISR_COMMAND_EVOLVE:
        return "⟦'disr simulate --times'⟧";
    case DISR_COMMAND_RISK:
        return "⟦'disr simulate --per-user'⟧";
    case DISR_COMMAND_COMPARE:
        return "⟦--against simulation⟧";
    default:
        return NULL;
    }
}

static bool has_parts_of_steps(const disr_study *study)
{
    const disr_list *times = &study->given[OPTION_TIMES].list;
    bool has_parts = false;
    for (size_t i = 0; i < times->count; i++) {
        has_parts |= times->values[i] != floor(times->values[i]);
    }
    return has_parts && disr_tightest_model(study, false).time == DISR_TIME_STEPS;
}

static disr_demands demands_of(const disr_study *study)
{
    const disr_command command = study->setup.command;
    disr_demands all = {.simulation = simulation_for(command)};
    if (disr_study_value(study, OPTION_METHOD) == DISR_METHOD_DENSE) {
        disr_demand_add(&all, (disr_demand){DISR_ABILITY(has_jacobian), true, OPTION_METHOD,
                                            "has no dense Jacobian", "use ⟦--method reduced⟧"});
    }
    if (has_parts_of_steps(study)) {
        disr_demand_add(&all, (disr_demand){DISR_ABILITY(has_steps), false, OPTION_TIMES,
                                            "moves in whole steps", "give whole numbers"});
    }
    disr_demand_for_network(&all, study->setup.network == DISR_NETWORK_GRAPH,
                            study->setup.is_directed, study->setup.is_weighted);
    if ((command == DISR_COMMAND_RISK && study->setup.network == DISR_NETWORK_GRAPH) ||
        command == DISR_COMMAND_BLOCK) {
        disr_demand_add(&all, (disr_demand){DISR_ABILITY(tells_users_apart), true, OPTION_THEORY,
                                            "does not tell users apart", NULL});
    }
    if (command == DISR_COMMAND_FIT) {
        disr_demand_add(&all, (disr_demand){DISR_ABILITY(has_steps), true, OPTION_THEORY,
                                            "is too far from the process for a fit", NULL});
    }
    disr_model least = study->model, greatest = study->model;
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        const disr_list *list = &study->given[option].list;
        if (disr_option_is_swept(option) && list->count > 0) {
            disr_set_member(&least, option, disr_list_least(list));
            disr_set_member(&greatest, option, disr_list_greatest(list));
        }
    }
    disr_demand_for_model(&all, &least);
    disr_demand_for_model(&all, &greatest);
    return all;
}

/* One member is judged at a time, so that the verdict can name the option. */
static disr_status check_values(const disr_study *study, disr_theory theory,
                                disr_status (*check)(const disr_model *, disr_error *),
                                disr_error *error)
{
    disr_model plain = DISR_MODEL_INIT;
    plain.theory = theory;
    for (disr_option_id which = 0; which < OPTION_COUNT; which++) {
        if (!disr_option_is_swept(which) && disr_options[which].member.type != MEMBER_NONE) {
            disr_set_member(&plain, which, disr_member(&study->model, which));
            DISR_TRY(disr_study_blame(study, which, check(&plain, error), error));
        }
    }
    for (disr_option_id which = 0; which < OPTION_COUNT; which++) {
        if (!disr_option_is_swept(which) || which == OPTION_THEORY ||
            disr_options[which].member.type == MEMBER_NONE) {
            continue;
        }
        const disr_list *list = &study->given[which].list;
        disr_model model = plain;
        model.time = disr_tightest_model(study, false).time;
        model.blocked = which == OPTION_RHO ? NULL : model.blocked; /* a budget may add to it */
        if (which == OPTION_GAMMA) { /* 0 needs forgetting, whose own range comes next */
            model.forget = fmin(1, fabs(disr_list_least(&study->given[OPTION_FORGET].list)));
        }
        for (size_t i = 0; i < list->count; i++) {
            disr_set_member(&model, which, list->values[i]);
            disr_attach_scores(&study->present, &model);
            DISR_TRY(disr_study_blame(study, which, check(&model, error), error));
        }
    }
    return DISR_OK;
}

static disr_status check_process(const disr_model *model, disr_error *error)
{
    return disr_model_check_beta(model, 0, error);
}

/* The first theory that takes every option; compare goes on to the first that can decide. If none
 * does, any will serve to refuse them. A simulation asks only where the transition is. */
static disr_status choose(disr_study *study, const disr_demands *demands, disr_error *error)
{
    const disr_command command = study->setup.command;
    disr_list *chosen = &study->given[OPTION_THEORY].list;
    const bool wants_clusters = disr_study_has(study, OPTION_NO_CLUSTERS);
    const bool wants_links =
        (command == DISR_COMMAND_FIT || study->present.scores.summary.by_user) &&
        disr_meets_demands(DISR_THEORY_GRAPH, demands);
    const disr_theory_summary *summary;
    for (disr_theory theory = 0;
         !disr_study_only_simulates(study) && (summary = disr_theory_describe(theory)) != NULL;
         theory++) {
        if ((summary->has_clusters || !wants_clusters) && (summary->has_links || !wants_links) &&
            disr_meets_demands(theory, demands)) {
            DISR_TRY(disr_list_append(chosen, theory, error));
            if (command != DISR_COMMAND_COMPARE || summary->has_steps) {
                return DISR_OK;
            }
        }
    }
    const bool needs_links = command == DISR_COMMAND_SIMULATE &&
                             !disr_meets_demands(DISR_THEORY_EXACT, demands) &&
                             disr_meets_demands(DISR_THEORY_GRAPH, demands);
    return disr_list_append(
        chosen, wants_clusters || needs_links ? DISR_THEORY_GRAPH : DISR_THEORY_EXACT, error);
}

/* What no process allows is refused first, since no other theory would help. */
disr_status disr_settle_theories(disr_study *study, disr_error *error)
{
    const disr_list *theories = &study->given[OPTION_THEORY].list;
    const disr_demands demands = demands_of(study);
    DISR_TRY(theories->count == 0 ? choose(study, &demands, error) : DISR_OK);
    DISR_TRY(check_values(study, DISR_THEORY_EXACT, check_process, error));
    if (study->setup.command == DISR_COMMAND_SIMULATE && disr_rates(study)->count == 0 &&
        !disr_meets_demands((disr_theory)disr_study_value(study, OPTION_THEORY), &demands)) {
        return DISR_BAD_INPUT(error, "no theory takes all these options, and so none can pick the "
                                     "range of beta; give ⟦--beta⟧ or ⟦--lambda⟧");
    }
    for (size_t i = 0; i < theories->count && !disr_study_only_simulates(study); i++) {
        const disr_theory theory = (disr_theory)theories->values[i];
        disr_option_id blamed = OPTION_THEORY;
        const disr_status status = disr_check_demands(theory, &demands, &blamed, error);
        DISR_TRY(disr_study_blame(study, blamed, status, error));
        DISR_TRY(check_values(study, theory, disr_model_check, error));
    }
    return DISR_OK;
}

void disr_advise_other_ways(const disr_study *study, disr_theory theory, disr_error *error)
{
    const disr_demands demands = demands_of(study);
    const char *other = disr_other_theory(theory, &demands);
    if (other != NULL) {
        disr_error_append(error, ", or use the %s theory", other);
    }
    if (demands.simulation != NULL) {
        disr_error_append(error, ", or use %s", demands.simulation);
    }
}
