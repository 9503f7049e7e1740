/* Scores K of the caller's own, by which a model may block in place of the built-in ones.
 *
 * They come in one or more named columns, and do not change once they are made. Arguments are
 * copied, and the caller frees the result. A class or user that is not listed has the score 0.
 *
 * DISR_ERROR_INPUT: a score is negative or not finite, a class or user is listed twice, or a name
 * is empty, repeated, that of a built-in score, or holds a comma, a bar or a control character.
 */
#ifndef DISR_SCORES_H
#define DISR_SCORES_H

#include <disr/status.h>

#include <stddef.h>
#include <stdint.h>

typedef struct disr_scores disr_scores;

/* `values` has a row of `columns` scores for each of `count` degree classes. Classes that a network
 * lacks are ignored. */
DISR_API disr_status disr_scores_from_classes(size_t columns, const char *const *names,
                                              size_t count, const uint32_t *degrees_a,
                                              const uint32_t *degrees_b, const double *values,
                                              disr_scores **scores, disr_error *error);

/* Likewise for `count` users of a graph. If `users` is NULL, they are those from 0 on. */
DISR_API disr_status disr_scores_from_users(size_t columns, const char *const *names, size_t count,
                                            const uint32_t *users, const double *values,
                                            disr_scores **scores, disr_error *error);

/* Fills in one column's scores for `count` pairs of degrees. Anything but 0 cancels the call that
 * asked. Several threads may call it at once. */
typedef int (*disr_score_function)(void *context, size_t column, size_t count,
                                   const uint32_t *degrees_a, const uint32_t *degrees_b,
                                   double *scores);

/* Scores for any network. `context` is borrowed, and the values are checked where they are used. */
DISR_API disr_status disr_scores_from_function(size_t columns, const char *const *names,
                                               disr_score_function function, void *context,
                                               disr_scores **scores, disr_error *error);

/* Later releases may append members. */
typedef struct {
    size_t columns;
    const char *const *names; /* NULL ends them */
    int by_user;
} disr_scores_summary;

/* The summary belongs to the scores and lasts as long as they do. */
DISR_API const disr_scores_summary *disr_scores_describe(const disr_scores *scores);

DISR_API void disr_scores_free(disr_scores *scores);

#endif
