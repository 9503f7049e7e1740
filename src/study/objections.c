/* Options that would have no effect are refused, so that none is ignored in silence. */
#include "study/study.h"

static bool is_taken(const disr_study *study, disr_option_id option)
{
    return disr_options[option].shown.commands >> study->setup.command & 1;
}

static const char *object_to_network(const disr_study *study, disr_option_id option)
{
    const disr_network_kind kind = study->setup.network;
    if (option == OPTION_RS && kind != DISR_NETWORK_LAYERS) {
        return "does not go with this network, which has its own correlation";
    }
    if ((option == OPTION_BLOCKED || option == OPTION_KEEP) && kind != DISR_NETWORK_GRAPH) {
        return "does not go with a degree distribution, whose users have no names";
    }
    if (option == OPTION_USERS && kind != DISR_NETWORK_GRAPH &&
        study->setup.command != DISR_COMMAND_SIMULATE &&
        study->setup.command != DISR_COMMAND_COMPARE) {
        return "has no effect, because the theories take a distribution to be infinitely large";
    }
    return NULL;
}

static const char *object_to_blocking(const disr_study *study, disr_option_id option)
{
    if (study->setup.command == DISR_COMMAND_BLOCK) {
        const bool has_count = disr_study_has(study, OPTION_BUDGET);
        const bool is_spare =
            (option == OPTION_TARGET && has_count) ||
            (option == OPTION_RHO && (has_count || disr_study_has(study, OPTION_TARGET)));
        return is_spare ? "is a second budget: block takes one of --count, --target and --rho"
                        : NULL;
    }
    if (option == OPTION_TARGET) {
        return NULL;
    }
    if (disr_study_has(study, OPTION_BLOCKED) && is_taken(study, OPTION_BLOCKED) &&
        study->setup.network == DISR_NETWORK_GRAPH) {
        return "has no effect, because --blocked names the blocked users";
    }
    if (study->setup.command == DISR_COMMAND_DESCRIBE && !disr_study_has(study, OPTION_CLASSES)) {
        return "has no effect without --classes";
    }
    return NULL;
}

const char *disr_study_objection(const disr_study *study, const char *name)
{
    const disr_option_id option = disr_option_find(name);
    if (option == OPTION_COUNT || !is_taken(study, option)) {
        return "does not apply to this command";
    }
    switch (option) {
    case OPTION_RUNS:
    case OPTION_SEED:
        return disr_study_only_simulates(study) ? NULL
                                                : "has no effect without --against simulation";
    case OPTION_THEORY:
        return disr_study_only_simulates(study) ? "has no effect with --against simulation" : NULL;
    case OPTION_RHO:
    case OPTION_DELTA:
    case OPTION_BLOCK_BY:
    case OPTION_TARGET:
        return object_to_blocking(study, option);
    default:
        return object_to_network(study, option);
    }
}
