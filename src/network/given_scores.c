#include "network/given_scores.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/option_table.h"
#include "read/words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A name must be able to stand in the list of block-by. */
static disr_status check_name(char *const *words, size_t index, disr_error *error)
{
    const char *name = words[index];
    bool is_plain = *name != '\0';
    for (const char *c = name; *c != '\0'; c++) {
        is_plain &= (unsigned char)*c >= ' ' && *c != ',' && *c != '|';
    }
    if (!is_plain) {
        return DISR_BAD_INPUT(
            error, "\"%s\" cannot name a score; give it a name of one line, without , or |",
            DISR_EXCERPT(name));
    }
    for (size_t i = 0; i < index; i++) {
        if (disr_same_word(words[i], name)) {
            return DISR_BAD_INPUT(error, "\"%s\" is the name of %s score; rename it",
                                  DISR_EXCERPT(name),
                                  i < DISR_BLOCK_BY_GIVEN ? "a built-in" : "more than one");
        }
    }
    return DISR_OK;
}

disr_status disr_scores_new(size_t columns, const char *const *names, bool by_user,
                            disr_scores **scores, disr_error *error)
{
    disr_scores *self = *scores = disr_allocate(1, sizeof *self);
    DISR_CHECK_MEMORY(self, error);
    if (columns == 0) {
        return DISR_BAD_INPUT(error, "there is no column of scores; give at least one");
    }
    self->words = disr_allocate(DISR_BLOCK_BY_GIVEN + columns + 1, sizeof *self->words);
    DISR_CHECK_MEMORY(self->words, error);
    for (size_t i = 0; i < DISR_BLOCK_BY_GIVEN + columns; i++) {
        const char *word = i < DISR_BLOCK_BY_GIVEN ? disr_options[OPTION_BLOCK_BY].column.words[i]
                                                   : names[i - DISR_BLOCK_BY_GIVEN];
        self->words[i] = disr_allocate(strlen(word) + 1, 1);
        DISR_CHECK_MEMORY(self->words[i], error);
        memcpy(self->words[i], word, strlen(word) + 1);
        DISR_TRY(check_name(self->words, i, error));
    }
    self->summary = (disr_scores_summary){
        columns, (const char *const *)self->words + DISR_BLOCK_BY_GIVEN, by_user};
    return DISR_OK;
}

static disr_status check_score(const disr_scores *self, size_t column, double value,
                               disr_error *error)
{
    if (value >= 0 && isfinite(value)) {
        return DISR_OK;
    }
    return DISR_BAD_INPUT(error, "the score %s is %g; it must be finite and not negative",
                          DISR_EXCERPT(self->summary.names[column]), value);
}

disr_status disr_scores_add(disr_scores *self, uint64_t key, size_t place, const double *values,
                            disr_error *error)
{
    const size_t columns = self->summary.columns;
    DISR_TRY(DISR_RESERVE(self->rows, self->capacity[0], self->count + 1, error));
    DISR_TRY(DISR_RESERVE(self->values, self->capacity[1], (self->count + 1) * columns, error));
    for (size_t column = 0; column < columns; column++) {
        DISR_TRY(check_score(self, column, values[column], error));
        self->values[self->count * columns + column] = values[column];
    }
    self->rows[self->count] = (disr_score_row){key, self->count, place};
    self->count++;
    return DISR_OK;
}

static int by_key(const void *left, const void *right)
{
    const disr_score_row *l = left, *r = right;
    return (l->key > r->key) - (l->key < r->key);
}

static int by_key_and_place(const void *left, const void *right)
{
    const disr_score_row *l = left, *r = right;
    return l->key != r->key ? by_key(l, r) : (l->place > r->place) - (l->place < r->place);
}

const disr_score_row *disr_scores_sort(disr_scores *self)
{
    if (self->count > 1) {
        qsort(self->rows, self->count, sizeof *self->rows, by_key_and_place);
    }
    for (size_t i = 1; i < self->count; i++) {
        if (self->rows[i].key == self->rows[i - 1].key) {
            return &self->rows[i];
        }
    }
    return NULL;
}

/* Users if there is no `second`, and else classes. */
static disr_status add_rows(disr_scores *self, size_t count, const uint32_t *first,
                            const uint32_t *second, const double *values, disr_error *error)
{
    for (size_t i = 0; i < count; i++) {
        const uint64_t key = second != NULL  ? disr_class_key(first[i], second[i])
                             : first != NULL ? first[i]
                                             : i;
        const disr_status status =
            disr_scores_add(self, key, i, values + i * self->summary.columns, error);
        if (status != DISR_OK) {
            disr_error_prefix(error, "entry %zu", i);
            return status;
        }
    }
    const disr_score_row *twin = disr_scores_sort(self);
    return twin == NULL
               ? DISR_OK
               : DISR_BAD_INPUT(error, "entries %zu and %zu are for the same %s; keep one",
                                twin[-1].place, twin->place, second != NULL ? "class" : "user");
}

static disr_status keep_if_whole(disr_status status, disr_scores **scores)
{
    if (status != DISR_OK) {
        disr_scores_free(*scores);
        *scores = NULL;
    }
    return status;
}

disr_status disr_scores_from_classes(size_t columns, const char *const *names, size_t count,
                                     const uint32_t *degrees_a, const uint32_t *degrees_b,
                                     const double *values, disr_scores **scores, disr_error *error)
{
    DISR_TRY(keep_if_whole(disr_scores_new(columns, names, false, scores, error), scores));
    return keep_if_whole(add_rows(*scores, count, degrees_a, degrees_b, values, error), scores);
}

disr_status disr_scores_from_users(size_t columns, const char *const *names, size_t count,
                                   const uint32_t *users, const double *values,
                                   disr_scores **scores, disr_error *error)
{
    DISR_TRY(keep_if_whole(disr_scores_new(columns, names, true, scores, error), scores));
    return keep_if_whole(add_rows(*scores, count, users, NULL, values, error), scores);
}

disr_status disr_scores_from_function(size_t columns, const char *const *names,
                                      disr_score_function function, void *context,
                                      disr_scores **scores, disr_error *error)
{
    DISR_TRY(keep_if_whole(disr_scores_new(columns, names, false, scores, error), scores));
    (*scores)->function = function;
    (*scores)->context = context;
    return DISR_OK;
}

static disr_status ask_function(const disr_scores *self, size_t column, size_t count,
                                const uint32_t *degrees_a, const uint32_t *degrees_b,
                                double *values, disr_error *error)
{
    if (self->function(self->context, column, count, degrees_a, degrees_b, values) != 0) {
        return DISR_FAIL(error, DISR_ERROR_CANCELLED,
                         "the function of the scores cancelled the call");
    }
    for (size_t i = 0; i < count; i++) {
        if (check_score(self, column, values[i], error) != DISR_OK) {
            disr_error_prefix(error, "at k_a = %u, k_b = %u", degrees_a[i], degrees_b[i]);
            return DISR_ERROR_INPUT;
        }
    }
    return DISR_OK;
}

disr_status disr_scores_look_up(const disr_model *model, size_t count, const uint32_t *degrees_a,
                                const uint32_t *degrees_b, double *values, disr_error *error)
{
    const disr_scores *self = model->scores;
    const size_t column = model->block_by - DISR_BLOCK_BY_GIVEN;
    if (self->function != NULL) {
        return ask_function(self, column, count, degrees_a, degrees_b, values, error);
    }
    if (self->summary.by_user && self->count > 0 && self->rows[self->count - 1].key >= count) {
        return DISR_BAD_INPUT(error, "scored user %zu is not in the graph; its users are 0 to %zu",
                              (size_t)self->rows[self->count - 1].key, count - 1);
    }
    for (size_t i = 0; i < count; i++) {
        const disr_score_row wanted = {
            .key = self->summary.by_user ? i : disr_class_key(degrees_a[i], degrees_b[i])};
        const disr_score_row *row =
            self->count > 0 ? bsearch(&wanted, self->rows, self->count, sizeof wanted, by_key)
                            : NULL;
        values[i] =
            row != NULL ? self->values[row->index * self->summary.columns + column] : (double)NAN;
    }
    return DISR_OK;
}

const disr_scores_summary *disr_scores_describe(const disr_scores *scores)
{
    return &scores->summary;
}

void disr_scores_free(disr_scores *scores)
{
    if (scores == NULL) {
        return;
    }
    for (char **word = scores->words; word != NULL && *word != NULL; word++) {
        free(*word);
    }
    free(scores->words);
    free(scores->rows);
    free(scores->values);
    free(scores);
}
