/* What the first columns of a table of links hold, from a sample. A place counts filled columns. */
#ifndef DISR_READ_GRAPH_SURVEY_H
#define DISR_READ_GRAPH_SURVEY_H

#include "network/labels.h"
#include "read/table.h"

enum {
    DISR_SURVEYED_COLUMNS = 5,
    DISR_FEW_VALUES = 10 /* fewer show little by their overlap */
};

/* Start from zeros. */
typedef struct {
    size_t rows;
    disr_labels values[DISR_SURVEYED_COLUMNS];
    size_t equal[DISR_SURVEYED_COLUMNS]
                [DISR_SURVEYED_COLUMNS]; /* rows in which two places agree, the lower first */
    size_t couplings; /* rows whose first and third cells agree, but not the second and fourth */
    bool text[DISR_SURVEYED_COLUMNS]; /* the column holds something that is not a number */
    bool fractions[DISR_SURVEYED_COLUMNS];
    bool falls;    /* the first column does, somewhere */
    double latest; /* its last value */
} disr_survey;

disr_status disr_survey_take(disr_survey *self, const disr_table *table, disr_error *error);
void disr_survey_release(disr_survey *self);

static inline size_t disr_column_at(const disr_table *table, size_t place)
{
    return place < table->filled ? table->columns[place] : DISR_NO_COLUMN;
}

static inline size_t disr_variety(const disr_survey *self, size_t place)
{
    return self->values[place].count;
}

/* The share of the two columns' values that both hold. */
double disr_overlap(const disr_survey *self, size_t first, size_t second);

/* Whether the rows are like `u layer v layer`. */
bool disr_looks_like_muxviz(const disr_survey *self);

#endif
