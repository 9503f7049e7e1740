/* P(k_A, k_B) = independent_share p_A p_B + the listed classes, visited a row (one k_A) at a time.
 */
#ifndef DISR_NETWORK_CLASSES_H
#define DISR_NETWORK_CLASSES_H

#include "network/layer.h"

/* Classes with one k_A, in rising order of k_B. */
typedef struct {
    size_t count;
    double degree_a;
    double log_degree_a;
    const uint32_t *column; /* the index of k_B in layer B */
    const double *degree_b;
    const double *log_degree_b;
    const double *probability;
} disr_class_row;
struct disr_distribution {
    disr_distribution_summary summary;
    disr_layer *layer[2];
    double independent_share;
    size_t absent;          /* 1 if the product has the class (0, 0), and a listed one cancels it */
    uint32_t *every_column; /* 0, 1, 2…: the columns of a full row */

    /* The listed classes of row a are entries row_start[a] to row_start[a + 1]. */
    size_t *row_start;
    uint32_t *column;
    double *degree_b; /* one allocation, with the next two */
    double *log_degree_b;
    double *probability;

    double counted;       /* the sum of a table's weights, if all are whole; else 0 */
    double isolated;      /* P(0, 0) */
    double lone_links[2]; /* Σ P k_x over the users without links in the other layer */

    struct disr_products *products; /* may be NULL */
    disr_graph *graph;              /* shared; NULL unless it was made from one */

    /* How it was made, so that it can be made again with other numbers. */
    double correlation;       /* NaN unless two layers were joined */
    int is_tied;              /* B is to stay the same as A */
    double shared_users;      /* s, if there is a whole */
    disr_distribution *whole; /* the same with all users shared; may be NULL */
};

/* A listed class, by its indices in the two layers. */
typedef struct {
    uint32_t a, b;
    double probability;
} disr_class;

/* Stores the listed classes, which are distinct and in order, in a distribution with its layers. */
disr_status disr_distribution_list(disr_distribution *self, const disr_class *entries, size_t count,
                                   disr_error *error);

/* Completes a distribution that has its layers and its independent share, from classes that it may
 * reorder, and of which several may be the same. */
disr_status disr_distribution_complete(disr_distribution *self, disr_class *entries, size_t count,
                                       disr_error *error);

/* DISR_ERROR_INPUT if layers of so many degrees are too large to be joined with this correlation.
 */
disr_status disr_check_join(size_t count_a, size_t count_b, double correlation, disr_error *error);

/* The index of a class, or SIZE_MAX if there is none with these degrees. */
size_t disr_distribution_find(const disr_distribution *distribution, double degree_a,
                              double degree_b);

/* The index of the first class of row `a`. */
static inline size_t disr_first_class(const disr_distribution *distribution, size_t a)
{
    return distribution->independent_share > 0 && a > 0
               ? a * distribution->layer[1]->count - distribution->absent
               : distribution->row_start[a];
}

/* Row `a`. `scratch` has room for every degree of layer B, and may hold the probabilities. */
disr_class_row disr_distribution_row(const disr_distribution *distribution, size_t a,
                                     double *scratch);

#endif
