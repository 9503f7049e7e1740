/* Rows of results on their way to the caller. */
#ifndef DISR_STUDY_RESULTS_H
#define DISR_STUDY_RESULTS_H

#include <disr/study.h>

enum {
    DISR_THEORY_OF_SIMULATION = 3 /* the last word of DISR_COLUMN_THEORY */
};

/* A cell for every column of every command. NaN marks what does not apply. */
typedef struct {
    double cell[DISR_COLUMN_COUNT];
    int plot_only;
} disr_result_row;

disr_result_row disr_result_empty(void);

/* Writes "theory exact, gamma 0.5, …", to say where something happened. Returns `text`. */
const char *disr_result_place(const disr_study *study, const disr_result_row *self,
                              char text[DISR_MESSAGE_SIZE]);

/* Takes rows in order. */
typedef struct {
    disr_status (*put)(void *context, const disr_result_row *row, disr_error *error);
    void *context;
} disr_sink;

typedef struct {
    size_t count;
    size_t capacity;
    disr_result_row *rows;
} disr_results;

/* The `put` of a sink whose context is a disr_results. */
disr_status disr_results_append(void *results, const disr_result_row *row, disr_error *error);

/* Passes the rows on, and leaves the list empty, though the caller still frees `rows`. */
disr_status disr_results_drain(disr_results *self, disr_sink sink, disr_error *error);

/* A cell of the column status is the sum of those that apply. */
typedef enum {
    DISR_STATUS_MISFIT = 1,
    DISR_STATUS_RISING = 2,
    DISR_STATUS_WIDE = 4,
    DISR_STATUS_BOUND = 8,
    DISR_STATUS_FEW = 16
} disr_fit_status;

#endif
