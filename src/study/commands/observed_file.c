#include "study/commands/observed_file.h"

#include "network/observations.h"
#include "read/roles.h"

disr_status disr_check_observed_file(const disr_study *study, disr_error *error)
{
    const bool fits = study->setup.command == DISR_COMMAND_FIT;
    if (!disr_study_has(study, OPTION_BLOCK_BY) && study->present.scores.summary.columns > 1) {
        return DISR_REFUSE(
            study, OPTION_SCORES, error,
            "there are several scores; choose the one that was used with ⟦--block-by⟧");
    }
    for (disr_option_id i = 0; i < OPTION_COUNT; i++) {
        const bool may_vary =
            i == OPTION_THEORY || disr_options[i].observed.rule == OBSERVED_REPLACES;
        if ((!may_vary || fits) && i != OPTION_TIMES && study->given[i].list.count > 1) {
            return DISR_REFUSE(
                study, i, error, "%s",
                fits ? "fit takes one value; fit with each in turn"
                     : "compare takes the one value that was simulated; if it varies, compare the "
                       "parts in turn, or for the spreading rate give the file a column");
        }
    }
    if (!disr_study_has(study, OPTION_FILE)) {
        const char *file = fits ? "daily.csv" : "runs.csv";
        const char *command = disr_command_name(study->setup.command);
        return DISR_BAD_INPUT(
            error, "%s needs %s, as in 'disr %s %s …', or 'file = %s' in a scenario", command,
            fits ? "the observed counts" : "the simulator's output", command, file, file);
    }
    return DISR_OK;
}

/* Epidemiologists call the recovery rate γ. */
static bool has_recovery_as_gamma(const disr_study *study, const disr_observations *observations)
{
    bool has = disr_list_greatest(&study->given[OPTION_GAMMA].list) == 0;
    for (size_t i = 0; i < disr_observations_count(observations) && has; i++) {
        const disr_observation *row = disr_observations_get(observations, i);
        has = row->gamma > 0 && isnan(row->forget);
    }
    return has;
}

static void take_gamma_for_recovery(const disr_study *study, disr_observations *observations)
{
    char wanted[DISR_WORD_SIZE];
    disr_wanted_column(study->given[OPTION_COLUMNS].text, "forget", wanted);
    const bool is_ignored = disr_same_word(wanted, "none");
    for (disr_observation *row = observations->items;
         row < observations->items + observations->count; row++) {
        row->forget = is_ignored ? (double)NAN : row->gamma;
        row->gamma = NAN;
    }
    DISR_TELL(study,
              "with ⟦--gamma 0⟧, the column gamma of %s is read as the recovery rate of SIR, "
              "which disr calls forget%s",
              study->given[OPTION_FILE].text, is_ignored ? ", and so is ignored" : "");
}

disr_status disr_read_observed_file(const disr_study *study, disr_observations **observations,
                                    disr_error *error)
{
    disr_read_options options = DISR_READ_OPTIONS_INIT;
    options.encoding = study->given[OPTION_ENCODING].text;
    options.columns = study->given[OPTION_COLUMNS].text;
    options.bin = study->given[OPTION_BIN].text;
    options.is_course = study->setup.command == DISR_COMMAND_FIT;
    options.users = (size_t)study->given[OPTION_USERS].whole;
    options.scores = study->present.scores.words != NULL ? &study->present.scores : NULL;
    options.note = study->model.note;
    options.note_context = study->model.note_context;
    DISR_TRY(disr_observations_read(study->given[OPTION_FILE].text, &options,
                                    (disr_average)disr_study_value(study, OPTION_AVERAGE),
                                    observations, error));
    if (has_recovery_as_gamma(study, *observations)) {
        take_gamma_for_recovery(study, *observations);
    }
    return DISR_OK;
}
