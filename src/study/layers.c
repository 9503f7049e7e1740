#include "study/layers.h"

#include "base/memory.h"
#include "read/layer_description.h"
#include "read/words.h"
#include "study/cases.h"
#include "study/scores.h"

#include <stdlib.h>

_Static_assert(OPTION_SHARED_USERS - OPTION_MEAN_DEGREE_A == DISR_SHARED_USERS,
               "the options stand in the order of a network's numbers");

static const char NO_SUCH_NUMBER[] =
    "has no effect, because that layer has no formula with this number";

static disr_option_id option_of(int x, int which)
{
    return (disr_option_id)(OPTION_MEAN_DEGREE_A + x * DISR_LAYER_NUMBERS + which);
}

static bool is_tied(const disr_study *study)
{
    const char *text = study->given[OPTION_LAYER_B].text;
    return text != NULL && disr_same_word(disr_skip_blanks(text), "same");
}

const char *disr_formula_objection(const disr_study *study, disr_option_id option)
{
    const int number = (int)option - OPTION_MEAN_DEGREE_A, x = number / DISR_LAYER_NUMBERS;
    const char *text = study->given[OPTION_LAYER_A + x].text;
    if (x == 1 && is_tied(study)) {
        return "has no effect, because layer B is the same as A";
    }
    bool lacks =
        study->setup.network != DISR_NETWORK_LAYERS || (x == 1 && study->setup.lacks_layer_b);
    if (!lacks && text != NULL && disr_study_has(study, option)) {
        disr_layer_description read; /* a wrong one is refused when it is read again */
        lacks = disr_layer_description_read(text, &read, NULL) == DISR_OK &&
                read.lists[number % DISR_LAYER_NUMBERS].count == 0;
        disr_layer_description_release(&read);
    }
    return lacks ? NO_SUCH_NUMBER : NULL;
}

/* Says which option, or which formula, holds the numbers at fault. */
static disr_status blame(const disr_study *study, int x, disr_status status, disr_error *error)
{
    const char *text = study->given[OPTION_LAYER_A + x].text;
    for (int which = 0; which < DISR_LAYER_NUMBERS && status == DISR_ERROR_INPUT; which++) {
        if (disr_study_has(study, option_of(x, which))) {
            (void)disr_study_blame(study, option_of(x, which), status, error);
        }
    }
    if (status == DISR_ERROR_INPUT && text != NULL) {
        disr_error_prefix(error, "%s", text);
    }
    return disr_study_blame(study, (disr_option_id)(OPTION_LAYER_A + x), status, error);
}

/* Makes the layer with each combination of its numbers, and notes their degrees. */
static disr_status try_numbers(disr_study *study, int x, const disr_layer *first, disr_error *error)
{
    const size_t stride = (size_t)disr_count_cases(study, option_of(x, DISR_LAYER_NUMBERS));
    const size_t end = (size_t)disr_count_cases(study, option_of(x, 0));
    study->widest[x] = 0;
    free(study->kmin[x]);
    study->kmin[x] = disr_allocate(end / stride, sizeof *study->kmin[x]);
    DISR_CHECK_MEMORY(study->kmin[x], error);
    for (size_t index = 0; index < end; index += stride) {
        double numbers[DISR_LAYER_NUMBERS];
        for (int which = 0; which < DISR_LAYER_NUMBERS; which++) {
            numbers[which] = disr_case_value(study, index, option_of(x, which));
        }
        disr_layer *layer = NULL;
        DISR_TRY(blame(study, x, disr_layer_vary(first, numbers, &layer, error), error));
        study->widest[x] = disr_larger(study->widest[x], layer->count);
        if (layer->formula.family == DISR_POWERLAW) {
            study->kmin[x][index / stride] = (uint32_t)layer->degree[0];
        }
        disr_layer_free(layer);
    }
    return DISR_OK;
}

uint32_t disr_case_kmin(const disr_study *study, size_t index, int x)
{
    const size_t stride = (size_t)disr_count_cases(study, option_of(x, DISR_LAYER_NUMBERS));
    return study->kmin[x][index % (size_t)disr_count_cases(study, option_of(x, 0)) / stride];
}

/* An option of its own replaces a number in the formula. */
static disr_status take_formula(disr_study *study, int x, disr_layer_description *read,
                                disr_error *error)
{
    for (int which = 0; which < DISR_LAYER_NUMBERS; which++) {
        disr_given *given = &study->given[option_of(x, which)];
        if (given->place == NULL && read->lists[which].count > 0) {
            disr_list_free(&given->list);
            given->list = read->lists[which];
            read->lists[which] = (disr_list){0};
        }
        read->first.number[which] = given->list.values[0];
    }
    if (read->warning.message[0] != '\0') {
        DISR_CAUTION(study, "%s: %s", study->given[OPTION_LAYER_A + x].place,
                     read->warning.message);
    }
    return blame(study, x, disr_layer_from_formula(&read->first, &study->layer[x], error), error);
}

static disr_status read_formula(disr_study *study, int x, disr_error *error)
{
    const disr_option_id option = (disr_option_id)(OPTION_LAYER_A + x);
    disr_layer_free(study->layer[x]);
    study->layer[x] = NULL;
    if (!disr_study_has(study, option) || (x == 1 && is_tied(study))) {
        return DISR_OK;
    }
    disr_layer_description read;
    disr_status status = disr_study_blame(
        study, option, disr_layer_description_read(study->given[option].text, &read, error), error);
    if (status == DISR_OK && read.path == NULL) {
        status = take_formula(study, x, &read, error);
    }
    disr_layer_description_release(&read);
    return status;
}

disr_status disr_read_formulas(disr_study *study, disr_error *error)
{
    DISR_TRY(read_formula(study, 0, error));
    return read_formula(study, 1, error);
}

disr_status disr_try_formulas(disr_study *study, disr_error *error)
{
    for (int x = 0; x < 2; x++) {
        DISR_TRY(study->layer[x] != NULL ? try_numbers(study, x, study->layer[x], error) : DISR_OK);
    }
    return DISR_OK;
}

static disr_status take_layer(disr_study *study, int x, const disr_layer **layer, disr_error *error)
{
    if (study->layer[x] != NULL) {
        *layer = study->layer[x];
        return DISR_OK;
    }
    if (*layer == NULL) {
        return DISR_BAD_INPUT(error,
                              "the network is not of the kind that the study was set up for, "
                              "since it lacks layer %c; fill that in, or give its formula",
                              'A' + x);
    }
    for (int which = 0; which < DISR_LAYER_NUMBERS; which++) {
        if (disr_study_has(study, option_of(x, which)) &&
            isnan(disr_formula_number(&(*layer)->formula, which))) {
            return DISR_BAD_INPUT(error, "%s %s; leave it out",
                                  disr_study_place(study, option_of(x, which)), NO_SUCH_NUMBER);
        }
    }
    return try_numbers(study, x, *layer, error);
}

disr_status disr_take_layers(disr_study *study, disr_study_network *network, disr_error *error)
{
    DISR_TRY(take_layer(study, 0, &network->layer_a, error));
    if (is_tied(study)) {
        network->layer_b = NULL;
        study->widest[1] = study->widest[0];
    } else {
        DISR_TRY(take_layer(study, 1, &network->layer_b, error));
    }
    const disr_list *rs = &study->given[OPTION_RS].list;
    for (size_t i = 0; i < rs->count; i++) {
        DISR_TRY(disr_check_join(study->widest[0], study->widest[1], rs->values[i], error));
    }
    return DISR_OK;
}

disr_case_network disr_borrow_network(const disr_case_network *lender)
{
    disr_case_network copy = *lender;
    copy.is_borrowed = true;
    return copy;
}

void disr_release_network(disr_case_network *self)
{
    if (!self->is_borrowed) {
        disr_forget_rankings(&self->scores);
        disr_distribution_free(self->joined);
    }
    self->joint = self->joined = NULL;
    self->scores.rankings = NULL;
    self->is_borrowed = false;
}

disr_status disr_keep_network(const disr_case_network *lender, void **workspace, disr_error *error)
{
    if (*workspace == NULL) {
        disr_case_network *network = *workspace = disr_allocate(1, sizeof *network);
        DISR_CHECK_MEMORY(network, error);
        *network = disr_borrow_network(lender);
    }
    return DISR_OK;
}

void disr_free_kept_network(void *workspace)
{
    disr_release_network(workspace);
    free(workspace);
}

disr_status disr_select_network(const disr_study *study, size_t index, disr_case_network *self,
                                disr_error *error)
{
    const disr_study_network *network = &study->network;
    const bool has_layers = study->setup.network == DISR_NETWORK_LAYERS;
    disr_network_numbers numbers;
    bool is_made = self->joint != NULL;
    for (int i = 0; i < DISR_NETWORK_NUMBERS; i++) {
        numbers.value[i] = has_layers || i != DISR_CORRELATION
                               ? disr_case_value(study, index, option_of(0, i))
                               : (double)NAN;
        is_made &= !islessgreater(numbers.value[i], self->numbers.value[i]);
    }
    if (is_made) {
        return DISR_OK;
    }
    disr_release_network(self);
    self->networks_made++;
    self->numbers = numbers;
    DISR_TRY(has_layers
                 ? disr_distribution_join(network->layer_a, network->layer_b, &numbers,
                                          &self->joined, error)
                 : disr_distribution_vary(network->distribution, &numbers, &self->joined, error));
    self->joint = self->joined != NULL ? self->joined : network->distribution;
    const disr_status status = disr_rank_network(study, self, error);
    if (status != DISR_OK) {
        disr_release_network(self);
    }
    return status;
}
