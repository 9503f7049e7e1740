#include "study/theories.h"

#include "study/cases.h"

static disr_status check_member(const disr_study *study, const disr_model *model, disr_error *error)
{
    return disr_study_only_simulates(study) ? disr_model_check_beta(model, 0, error)
                                            : disr_model_check(model, error);
}

static bool has_arcs(const disr_study *study)
{
    return study->setup.is_directed || study->setup.is_weighted;
}

/* One member is judged at a time, so that the verdict can name the option. */
static disr_status check_fit(const disr_study *study, disr_theory theory, disr_error *error)
{
    if (has_arcs(study) && !disr_theory_describe(theory)->has_links) {
        return DISR_REFUSE(study, OPTION_THEORY, error,
                           "the %s theory sees only degrees, and so no %s of links; use the graph "
                           "theory",
                           disr_theory_describe(theory)->name,
                           study->setup.is_directed ? "directions" : "weights");
    }
    disr_model plain = DISR_MODEL_INIT;
    plain.theory = theory;
    for (disr_option_id which = 0; which < OPTION_COUNT; which++) {
        if (!disr_option_is_swept(which) && disr_options[which].member.type != MEMBER_NONE) {
            disr_set_member(&plain, which, disr_member(&study->model, which));
            DISR_TRY(disr_study_blame(study, which, check_member(study, &plain, error), error));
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
        for (size_t i = 0; i < list->count; i++) {
            disr_set_member(&model, which, list->values[i]);
            DISR_TRY(disr_study_blame(study, which, check_member(study, &model, error), error));
        }
    }
    return DISR_OK;
}

static bool needs_links(disr_command command)
{
    return command == DISR_COMMAND_RISK || command == DISR_COMMAND_BLOCK;
}

/* The first theory that takes every option; compare goes on to the first that can decide. If none
 * does, the one that comes closest has its say. A simulation asks only where the transition is. */
static disr_status choose(disr_study *study, disr_error *error)
{
    const disr_command command = study->setup.command;
    disr_list *chosen = &study->given[OPTION_THEORY].list;
    bool has_links =
        needs_links(command) || has_arcs(study) || disr_study_has(study, OPTION_NO_CLUSTERS);
    has_links |= command == DISR_COMMAND_FIT && study->setup.network == DISR_NETWORK_GRAPH &&
                 disr_list_greatest(&study->given[OPTION_TIME].list) == DISR_TIME_STEPS;
    const disr_theory_summary *summary;
    for (disr_theory theory = 0;
         !disr_study_only_simulates(study) && (summary = disr_theory_describe(theory)) != NULL;
         theory++) {
        if ((summary->has_links || !has_links) &&
            (summary->has_steps || command != DISR_COMMAND_FIT) &&
            check_fit(study, theory, NULL) == DISR_OK) {
            DISR_TRY(disr_list_append(chosen, theory, error));
            if (command != DISR_COMMAND_COMPARE || summary->has_steps) {
                return DISR_OK;
            }
        }
    }
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        has_links |= disr_options[option].needs == offsetof(disr_theory_summary, has_links) &&
                     disr_study_has(study, option);
    }
    return disr_list_append(chosen, has_links ? DISR_THEORY_GRAPH : DISR_THEORY_EXACT, error);
}

disr_status disr_settle_theories(disr_study *study, disr_error *error)
{
    const disr_command command = study->setup.command;
    const disr_list *theories = &study->given[OPTION_THEORY].list;
    if (theories->count == 0) {
        DISR_TRY(choose(study, error));
    }
    if (needs_links(command) && disr_list_greatest(&study->given[OPTION_TIME].list) > 0) {
        return DISR_REFUSE(study, OPTION_TIME, error,
                           "only the graph theory tells users apart, and it has no continuous "
                           "time; use steps with a small gamma, which come close");
    }
    for (size_t i = 0; i < theories->count; i++) {
        DISR_TRY(check_fit(study, (disr_theory)theories->values[i], error));
    }
    if (needs_links(command) && DISR_THEORY_WITHOUT(study, has_links)) {
        return DISR_REFUSE(study, OPTION_THEORY, error,
                           "only the graph theory tells users apart; leave the option out");
    }
    if (disr_study_value(study, OPTION_METHOD) == DISR_METHOD_DENSE &&
        DISR_THEORY_WITHOUT(study, has_jacobian)) {
        return DISR_REFUSE(
            study, OPTION_METHOD, error,
            "only the ebcm theory has a dense Jacobian; use --theory ebcm, or --method reduced");
    }
    if (DISR_THEORY_WITH(study, has_links) && study->setup.network != DISR_NETWORK_GRAPH) {
        return DISR_BAD_INPUT(error,
                              "%s follows a network's links, and a degree distribution has none; "
                              "give the graph with --edges-a or --network, or %s --theory exact",
                              disr_study_has(study, OPTION_THEORY) ? "the graph theory"
                                                                   : disr_command_name(command),
                              needs_links(command) ? "ask for a curve with" : "use");
    }
    return DISR_OK;
}
