/* The degrees that a file lists: for one layer or for both, with or without weights. */
#ifndef DISR_READ_DEGREES_ROWS_H
#define DISR_READ_DEGREES_ROWS_H

#include "read/roles.h"

enum {
    DISR_WEIGHT_ROLE,
    DISR_DEGREE_ROLE /* and the next, for layer B */
};

/* Start from zeros and `layers`. */
typedef struct {
    size_t layers;
    size_t count;
    uint32_t *degrees[2];
    double *weights; /* NULL if each row is a user */
    size_t capacity[3];
} disr_degree_rows;

/* An error gets its place from the caller, here and in the next. */
disr_status disr_check_degree(double degree, disr_error *error);

/* A NaN weight is none. */
disr_status disr_degree_rows_add(disr_degree_rows *self, const double degrees[2], double weight,
                                 disr_error *error);

/* Reads a table with k_A down and k_B across. It leaves the rows empty if the text is not one. */
disr_status disr_read_cross_table(const disr_text *text, disr_degree_rows *rows, disr_error *error);

/* An index, and the values beside it, as far as the sample goes. */
typedef struct {
    double largest; /* of the index */
    double sum, least, most, at_largest;
    bool are_numbers, has_fractions, are_shares;
    bool rises, falls, rises_again;
} disr_sampled_series;

disr_sampled_series disr_sample_series(const disr_table *table, size_t index, size_t column);

/* One column beside pandas' index holds the users' degrees, or the counts of the degrees in the
 * index. This chooses both columns for counts, and warns or refuses where it is in doubt. */
disr_status disr_cast_index(disr_role_table *cast, disr_error *error);

/* Whether rows whose columns were not all named or chosen are degrees at all. It may warn, and
 * drops a first row that proves to be pandas' numbering of the columns. */
disr_status disr_check_degrees(disr_degree_rows *rows, const disr_role_table *cast,
                               disr_error *error);

#define DISR_DEGREE_NAMES "k degree degrees deg"
#define DISR_DEGREE_A_NAMES "ka k1 kx degreea degree1 dega deg1 degreex adegree"
#define DISR_DEGREE_B_NAMES "kb k2 ky degreeb degree2 degb deg2 degreey bdegree"

#endif
