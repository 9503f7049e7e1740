#include "study/study.h"

#include "base/memory.h"
#include "base/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static void tell(void *context, const char *text)
{
    disr_study *self = context;
    (void)pthread_mutex_lock(&self->telling); /* a default mutex cannot fail */
    self->setup.note(self->setup.note_context, text);
    (void)pthread_mutex_unlock(&self->telling);
}

disr_status disr_study_new(const disr_study_setup *setup, disr_study **study, disr_error *error)
{
    *study = NULL;
    disr_study_setup own = DISR_STUDY_SETUP_INIT;
    DISR_TRY(disr_options_copy(&own, setup, "disr_study_setup", error));
    if (disr_command_name(own.command) == NULL || (unsigned)own.network > DISR_NETWORK_GRAPH) {
        return DISR_BAD_INPUT(
            error, "there is no command %d on a network of kind %d; use the names in study.h",
            (int)own.command, (int)own.network);
    }
    disr_study *self = disr_allocate(1, sizeof *self);
    if (self == NULL || pthread_mutex_init(&self->telling, NULL) != 0) {
        free(self);
        return DISR_NO_MEMORY(error);
    }
    self->setup = own;
    self->model = (disr_model)DISR_MODEL_INIT;
    self->model.note = own.note != NULL ? tell : NULL;
    self->model.note_context = self;
    self->summary = (disr_study_summary){.columns = self->columns,
                                         .plotted = self->plotted,
                                         .causes = self->causes,
                                         .total_columns = self->total_columns,
                                         .plot_columns = self->plot_columns};
    *study = self;
    return DISR_OK;
}

static void forget(disr_given *given)
{
    free(given->place);
    free(given->text);
    disr_list_free(&given->list);
    *given = (disr_given){0};
}

void disr_study_free(disr_study *study)
{
    if (study == NULL) {
        return;
    }
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        forget(&study->given[option]);
    }
    (void)pthread_mutex_destroy(&study->telling);
    disr_layer_free(study->layer[0]);
    disr_layer_free(study->layer[1]);
    free(study->kmin[0]);
    free(study->kmin[1]);
    free(study->report);
    free(study->kept.cells);
    free(study->totals.cells);
    free(study->extras.cells);
    free(study);
}

/* Takes over `given`, whose place it fills in. */
static disr_status store(disr_study *self, disr_option_id option, disr_given given,
                         const char *place, disr_error *error)
{
    given.place = strdup(place != NULL ? place : disr_options[option].shown.name);
    if (given.place == NULL || (given.text == NULL && given.list.values == NULL)) {
        forget(&given);
        return DISR_NO_MEMORY(error);
    }
    forget(&self->given[option]);
    self->given[option] = given;
    self->is_checked = false;
    return DISR_OK;
}

static disr_status find(const char *name, disr_option_id *option, disr_error *error)
{
    *option = disr_option_find(name);
    return *option < OPTION_COUNT
               ? DISR_OK
               : DISR_BAD_INPUT(error, "there is no option '%s'; disr_option_describe lists them",
                                name);
}

disr_status disr_study_set(disr_study *study, const char *name, const char *text, const char *place,
                           disr_error *error)
{
    disr_option_id option;
    DISR_TRY(find(name, &option, error));
    return store(study, option, (disr_given){.text = strdup(text)}, place, error);
}

disr_status disr_study_set_numbers(disr_study *study, const char *name, size_t count,
                                   const double *values, const char *place, disr_error *error)
{
    disr_option_id option;
    DISR_TRY(find(name, &option, error));
    const char *called = place != NULL ? place : name;
    if (disr_options[option].kind != KIND_NUMBERS && disr_options[option].kind != KIND_WHOLES) {
        return DISR_BAD_INPUT(error, "%s takes no list of numbers; give one value", called);
    }
    if (count == 0 || count > DISR_MAX_POINTS) {
        return DISR_BAD_INPUT(error, "%s has %zu values; give from 1 to %d", called, count,
                              DISR_MAX_POINTS);
    }
    for (size_t i = 0; i < count; i++) {
        if (isnan(values[i])) {
            return DISR_BAD_INPUT(error, "%s: entry %zu is not a number; leave it out", called, i);
        }
    }
    const disr_list copy = {count, disr_allocate(count, sizeof *values)};
    if (copy.values != NULL) {
        memcpy(copy.values, values, count * sizeof *values);
    }
    return store(study, option, (disr_given){.list = copy}, place, error);
}

bool disr_study_has(const disr_study *self, disr_option_id option)
{
    const disr_given *given = &self->given[option];
    return given->place != NULL &&
           (disr_options[option].kind != KIND_FLAG || strcasecmp(given->text, "no") != 0);
}

const char *disr_study_place(const disr_study *self, disr_option_id option)
{
    const char *place = self->given[option].place;
    if (place == NULL && disr_option_is_of_layer(option)) {
        place = self->given[option < OPTION_MEAN_DEGREE_B ? OPTION_LAYER_A : OPTION_LAYER_B].place;
    }
    return place != NULL ? place : disr_options[option].shown.name;
}

double disr_study_value(const disr_study *self, disr_option_id option)
{
    const disr_list *list = &self->given[option].list;
    return list->count > 0 ? list->values[0] : (double)NAN;
}

bool disr_study_only_simulates(const disr_study *self)
{
    const char *against = self->given[OPTION_AGAINST].text;
    return self->setup.command == DISR_COMMAND_SIMULATE ||
           (against != NULL && strcasecmp(against, "simulation") == 0);
}

disr_status disr_study_blame(const disr_study *self, disr_option_id option, disr_status status,
                             disr_error *error)
{
    if (status != DISR_OK) {
        disr_error_prefix(error, "%s", disr_study_place(self, option));
    }
    return status;
}

const disr_list *disr_study_values(const disr_study *study, const char *name)
{
    const disr_option_id option = disr_option_find(name);
    return option < OPTION_COUNT ? &study->given[option].list : NULL;
}

const disr_model *disr_study_model(const disr_study *study)
{
    return &study->model;
}

const disr_study_summary *disr_study_describe(const disr_study *study)
{
    return &study->summary;
}
