/* A caller's scores: rows by class or by user, or a function of the degrees. */
#ifndef DISR_NETWORK_GIVEN_SCORES_H
#define DISR_NETWORK_GIVEN_SCORES_H

#include <disr/model.h>

#include <stdbool.h>

#define DISR_USERS_NEED_A_GRAPH                                                                    \
    "the scores are by user, and a degree distribution has no users; give the graph itself, or "   \
    "scores by k_a and k_b"

typedef struct {
    uint64_t key; /* a user, or a disr_class_key */
    size_t index; /* among the rows of values */
    size_t place; /* where it was given: a line, or an entry */
} disr_score_row;

struct disr_scores {
    disr_scores_summary summary;
    char **words; /* of the option block-by: the built-in ones, and then the names */
    size_t count, capacity[2];
    disr_score_row *rows;
    double *values;
    disr_score_function function; /* unless NULL, it takes the place of the rows */
    void *context;
    /* A study's shallow copy has one for each column, so that its solvers need not sort again. */
    struct disr_ranking *rankings;
};

static inline uint64_t disr_class_key(uint32_t degree_a, uint32_t degree_b)
{
    return (uint64_t)degree_a << 32 | degree_b;
}

/* Scores without rows. The caller frees them whatever the outcome. */
disr_status disr_scores_new(size_t columns, const char *const *names, bool by_user,
                            disr_scores **scores, disr_error *error);

/* An error does not say where the row was given. */
disr_status disr_scores_add(disr_scores *self, uint64_t key, size_t place, const double *values,
                            disr_error *error);

/* Ends the adding. Returns a row that has the key of the row before it, or NULL. */
const disr_score_row *disr_scores_sort(disr_scores *self);

/* The model's given score of `count` classes, or of all `count` users of a graph. It is NaN for
 * those that are not listed, which fmax turns into 0. */
disr_status disr_scores_look_up(const disr_model *model, size_t count, const uint32_t *degrees_a,
                                const uint32_t *degrees_b, double *values, disr_error *error);

#endif
