#include "study/scores.h"

#include "base/memory.h"
#include "network/ranking.h"

#include <stdlib.h>
#include <string.h>

disr_status disr_study_set_scores(disr_study *study, const disr_scores *scores, disr_error *error)
{
    study->present.scores = *scores;
    study->is_checked = false;
    return disr_study_has(study, OPTION_SCORES) ? DISR_OK
                                                : disr_study_set(study, "scores", "", NULL, error);
}

const char *const *disr_study_words(const disr_study *study, disr_column column)
{
    const disr_column_summary *entry = disr_column_describe(column);
    if (column == DISR_COLUMN_BLOCK_BY && study->present.scores.words != NULL) {
        return (const char *const *)study->present.scores.words;
    }
    return entry != NULL ? entry->words : NULL;
}

static disr_status read_words(const char *text, const char *const *words, disr_list *list,
                              disr_error *error)
{
    size_t size = 1;
    for (const char *const *word = words; *word != NULL; word++) {
        size += strlen(*word) + 1;
    }
    char *choices = disr_allocate(size, 1), *end = choices;
    DISR_CHECK_MEMORY(choices, error);
    for (const char *const *word = words; *word != NULL; word++) {
        end = stpcpy(stpcpy(end, word > words ? "|" : ""), *word);
    }
    const disr_status status = disr_list_read(text, choices, list, &(disr_error){0}, error);
    free(choices);
    return status;
}

disr_status disr_read_block_by(disr_study *study, disr_error *error)
{
    const disr_scores_summary *scores = &study->present.scores.summary;
    const char *text = study->given[OPTION_BLOCK_BY].text;
    disr_list *list = &study->given[OPTION_BLOCK_BY].list;
    disr_list_free(list);
    const bool awaits_scores = disr_study_has(study, OPTION_SCORES) && scores->columns == 0;
    if (text != NULL && !awaits_scores) {
        return read_words(text, disr_study_words(study, DISR_COLUMN_BLOCK_BY), list, error);
    }
    for (size_t column = 0; column < scores->columns; column++) {
        DISR_TRY(disr_list_append(list, (double)(DISR_BLOCK_BY_GIVEN + column), error));
    }
    const disr_block_by usual =
        study->setup.lacks_layer_b ? DISR_BLOCK_BY_A : DISR_BLOCK_BY_PRODUCT;
    return list->count == 0 ? disr_list_append(list, usual, error) : DISR_OK;
}

void disr_attach_scores(const disr_case_network *network, disr_model *model)
{
    model->scores = model->block_by >= DISR_BLOCK_BY_GIVEN ? &network->scores : NULL;
}

disr_status disr_rank_network(const disr_study *study, disr_case_network *network,
                              disr_error *error)
{
    disr_scores *scores = &network->scores;
    const disr_list *used = &study->given[OPTION_BLOCK_BY].list;
    if (scores->words == NULL) {
        return DISR_OK;
    }
    scores->rankings = disr_allocate(scores->summary.columns, sizeof *scores->rankings);
    DISR_CHECK_MEMORY(scores->rankings, error);
    disr_model model = study->model;
    model.scores = scores;
    for (size_t column = 0; column < scores->summary.columns; column++) {
        model.block_by = (disr_block_by)(DISR_BLOCK_BY_GIVEN + column);
        bool is_used = false;
        for (size_t i = 0; i < used->count; i++) {
            is_used |= used->values[i] == (double)model.block_by;
        }
        if (is_used) {
            const disr_status status =
                disr_ranking_init(&scores->rankings[column], network->joint, &model, error);
            DISR_TRY(disr_study_blame(study, OPTION_SCORES, status, error));
            model.note = NULL; /* every column lists the same users */
        }
    }
    return DISR_OK;
}

void disr_forget_rankings(disr_scores *scores)
{
    for (size_t column = 0; scores->rankings != NULL && column < scores->summary.columns;
         column++) {
        disr_ranking_release(&scores->rankings[column]);
    }
    free(scores->rankings);
    scores->rankings = NULL;
}
