/* Options that would have no effect are refused, so that none is ignored in silence. */
#include "study/layers.h"

#include <string.h>

static bool is_listed(const disr_study *study, disr_option_id list)
{
    return disr_study_has(study, list) && disr_option_is_taken(list, study->setup.command) &&
           study->setup.network == DISR_NETWORK_GRAPH;
}

static const char *conflict_with_network(const disr_study *study, disr_option_id option)
{
    const disr_network_kind kind = study->setup.network;
    if (option == OPTION_RS && kind != DISR_NETWORK_LAYERS) {
        return "does not go with this network, which has its own correlation";
    }
    if ((option == OPTION_LAYER_A || option == OPTION_LAYER_B) && kind != DISR_NETWORK_LAYERS) {
        return "does not go with this network, which has its own degrees";
    }
    if (option == OPTION_SHARED_USERS) {
        return kind == DISR_NETWORK_GRAPH
                   ? "does not go with a graph, which says itself who is in both layers"
               : study->setup.lacks_layer_b ? "needs a layer B to share the users with"
                                            : NULL;
    }
    if (disr_option_is_of_layer(option)) {
        return disr_formula_objection(study, option);
    }
    if (disr_options[option].kind == KIND_USER_LIST && kind != DISR_NETWORK_GRAPH) {
        return "does not go with a degree distribution, whose users have no names";
    }
    if ((option == OPTION_PER_USER || option == OPTION_NO_CLUSTERS) &&
        disr_study_has(study, option) && kind != DISR_NETWORK_GRAPH) {
        return "needs a graph, and a degree distribution has neither users nor links";
    }
    if (option == OPTION_NETWORKS && kind == DISR_NETWORK_GRAPH) {
        return "has no effect, because a graph is one network";
    }
    if (option == OPTION_USERS && kind != DISR_NETWORK_GRAPH &&
        !disr_option_is_taken(OPTION_RUNS, study->setup.command)) {
        return "has no effect, because the theories take a distribution to be infinitely large";
    }
    return NULL;
}

static const char *conflict_with_blocking(const disr_study *study, disr_option_id option)
{
    if (study->setup.command == DISR_COMMAND_BLOCK) {
        const bool has_count = disr_study_has(study, OPTION_BLOCK_COUNT);
        const bool is_spare =
            (option == OPTION_TARGET && has_count) ||
            (option == OPTION_RHO && (has_count || disr_study_has(study, OPTION_TARGET)));
        return is_spare ? "is a second budget: block takes one of --count, --target and --rho"
                        : NULL;
    }
    if (option == OPTION_TARGET) {
        return NULL;
    }
    if (is_listed(study, OPTION_BLOCKED) && option != OPTION_BLOCK_IN) {
        return "has no effect, because --blocked names the blocked users";
    }
    if (study->setup.command == DISR_COMMAND_DESCRIBE && !disr_study_has(study, OPTION_CLASSES)) {
        return "has no effect without --classes";
    }
    return NULL;
}

static const char *conflict_with_method(const disr_study *study)
{
    const char *text = study->given[OPTION_METHOD].text;
    unsigned method = DISR_METHOD_REDUCED; /* a wrong word is refused when it is read */
    (void)disr_parse_choice(text != NULL ? text : "", disr_options[OPTION_METHOD].shown.value,
                            &method, NULL);
    if (study->setup.command == DISR_COMMAND_CURVE) {
        return method == DISR_METHOD_DENSE ? "is dense, but a curve needs no Jacobian"
               : method == DISR_METHOD_PLAIN && disr_study_has(study, OPTION_BY_LAYER)
                   ? "is plain, but the plain equations have no --by-layer"
                   : NULL;
    }
    return method == DISR_METHOD_PLAIN ? "is plain, but the plain equations give only curves"
                                       : NULL;
}

/* The public objections are static, and so can have no marks. No word of theirs is a user's. */
static disr_status refuse(const char *place, const char *objection, disr_error *error)
{
    disr_error_set(error, DISR_ERROR_INPUT, "%s ", place);
    for (const char *name; (name = strstr(objection, "--")) != NULL;) {
        static const char WITH_VALUE[] = "--against simulation";
        const size_t length = strcmp(name, WITH_VALUE) == 0 ? strlen(name) : strcspn(name, " ,");
        disr_error_append(error, "%.*s⟦%.*s⟧", (int)(name - objection), objection, (int)length,
                          name);
        objection = name + length;
    }
    disr_error_append(error, "%s; leave it out", objection);
    return DISR_ERROR_INPUT;
}

disr_status disr_study_check_conflicts(const disr_study *self, disr_error *error)
{
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        const char *objection = disr_study_objection(self, disr_options[option].shown.name);
        if (self->given[option].place != NULL && objection != NULL) {
            return refuse(disr_study_place(self, option), objection, error);
        }
    }
    return DISR_OK;
}

const char *disr_study_objection(const disr_study *study, const char *name)
{
    const disr_option_id option = disr_option_find(name);
    if (option == OPTION_BLOCK_IN && study->setup.command == DISR_COMMAND_BLOCK) {
        return "does not apply to block, which chooses users for both layers; the other commands "
               "can ban its list from one, with --blocked";
    }
    if (option == OPTION_COUNT || !disr_option_is_taken(option, study->setup.command)) {
        return "does not apply to this command";
    }
    if (disr_study_estimates(study, option)) {
        return "has no effect, because fit estimates it unless --vary names only the others";
    }
    switch (option) {
    case OPTION_TIMES:
        if (study->setup.command == DISR_COMMAND_FIT) {
            return disr_study_has(study, OPTION_FORECAST) ? NULL
                                                          : "has no effect without --forecast";
        }
        return disr_study_has(study, OPTION_PER_USER) ||
                       disr_study_has(study, OPTION_VARIABILITY_PEAK)
                   ? "has no effect with --per-user or --variability-peak"
                   : NULL;
    case OPTION_RUNS:
    case OPTION_SEED:
        return disr_study_only_simulates(study) || study->setup.command == DISR_COMMAND_FIT
                   ? NULL
                   : "has no effect without --against simulation";
    case OPTION_METHOD:
        return conflict_with_method(study);
    case OPTION_THEORY:
        return disr_study_only_simulates(study) ? "has no effect with --against simulation" : NULL;
    case OPTION_SEED_FRACTION:
        return is_listed(study, OPTION_SOURCES)
                   ? "has no effect, because --sources names the first spreaders"
                   : NULL;
    case OPTION_BLOCK_AT:
        return is_listed(study, OPTION_BLOCKED) || study->setup.command == DISR_COMMAND_BLOCK
                   ? NULL
                   : "has no effect without --blocked, which names the users to block at that step";
    case OPTION_RHO:
    case OPTION_DELTA:
    case OPTION_BLOCK_BY:
    case OPTION_BLOCK_IN:
    case OPTION_SCORES:
    case OPTION_TARGET:
        return conflict_with_blocking(study, option);
    default:
        return conflict_with_network(study, option);
    }
}
