/* A table as people have it: any separator, perhaps a title, a header or none, perhaps row names.
 * Columns are numbered from 0 here, and from 1 for the user. */
#ifndef DISR_READ_TABLE_H
#define DISR_READ_TABLE_H

#include "read/rows.h"

#include <stdint.h>

#define DISR_NO_COLUMN SIZE_MAX

enum {
    DISR_SAMPLE_ROWS = 64,
    DISR_TELLING_ROWS = 5, /* fewer fit any reading by chance */
    DISR_LISTED_COLUMNS = 32
};

typedef struct disr_table disr_table;

/* Whether a reader knows `row` for a header by its names. Sample rows from `below` follow it. */
typedef bool (*disr_header_test)(const disr_table *table, const disr_cells *row, size_t below);

struct disr_table {
    const disr_text *text;
    disr_header_test is_header; /* NULL if the first row is known to be one */
    const void *context;        /* for that test */
    char separator;
    disr_cursor start; /* of the data */
    disr_cursor cursor;
    disr_cells row; /* the current one */

    disr_cells header; /* it has no cells if there is none */
    size_t unnamed;    /* 1 if the header leaves out a column of row names, as R's may */
    size_t titles;     /* lines that were skipped above it */
    size_t width;
    size_t fewest_cells; /* in a row; a reader that expects uneven rows may change these two */
    size_t most_cells;

    size_t filled;                       /* columns that hold data, not row names or nothing */
    size_t columns[DISR_LISTED_COLUMNS]; /* the first of those */
    bool decimal_point;                  /* seen beyond doubt */
    bool decimal_comma;

    size_t totals_line; /* unless it is 0, the data end before this line */
    size_t hidden_rows; /* comments that have the form of a row */
    size_t first_hidden_line;

    disr_cells sample[DISR_SAMPLE_ROWS]; /* the first rows; data from `first` up to `sampled` */
    size_t first;
    size_t sampled;
};

/* Works out the table's layout. Release the table even after a failure. */
disr_status disr_table_open(disr_table *table, const disr_text *text, disr_header_test is_header,
                            const void *context, disr_error *error);

void disr_table_release(disr_table *table);

/* Reads the next row of data into table->row. False at the end, or once *status is a failure. */
bool disr_table_more(disr_table *table, disr_status *status, disr_error *error);

/* Once all rows are read: warns if comments may have been rows, such as "#tag,#other". */
void disr_table_warn(const disr_table *table);

/* Learns the decimal mark from a number that leaves no doubt about it. */
void disr_table_notice_mark(disr_table *table, const char *number);

/* The number in a cell of the current row. */
disr_status disr_table_number(disr_table *table, size_t column, double *value, disr_error *error);

/* The column's name, which is empty if it has none. */
const char *disr_table_name(const disr_table *table, size_t column);

/* The column that the user means by a name or a number, or DISR_NO_COLUMN. */
size_t disr_table_find(const disr_table *table, const char *wanted);

/* For messages: a column's name or else its number, and a list of all.  */
#define DISR_LABEL(table, column)                                                                  \
    (*disr_table_name(table, column) != '\0' ? DISR_EXCERPT(disr_table_name(table, column))        \
                                             : DISR_DIGITS((column) + 1))
#define DISR_LABELS(table) disr_table_list(table, (char[DISR_WORD_SIZE]){0})

const char *disr_table_list(const disr_table *table, char buffer[DISR_WORD_SIZE]);

/* Whether the cells from column `first` on are 0, 1, 2 and so on, as pandas names columns. */
bool disr_cells_numbers_columns(const disr_cells *row, size_t first);

/* Whether the sample counts up by one from 0 or 1 in this column, as row numbers do, and has at
 * least `rows` rows. */
bool disr_table_counts_rows(const disr_table *table, size_t column, size_t rows);

/* Whether the sample rows from `below` have numbers in this column, and nothing else. */
bool disr_table_is_numeric(const disr_table *table, size_t column, size_t below);

/* Whether a cell of the sample rows from `below` equals `cell`. */
bool disr_table_holds(const disr_table *table, const char *cell, size_t below);

/* Whether `row` has a cell that the user could mean by `name`. */
bool disr_cells_names(const disr_cells *row, const char *name);

/* Spellings that a reader need not know of: each is rewritten as a plain table, if it applies. */

/* Python's "('a', 'b')" or "[1, 2]," on every line. */
void disr_unwrap_tuples(disr_text *text);

/* A single row of three or more numbers becomes a column. */
void disr_turn_row(disr_text *text);

/* The two or three header rows of a pandas aggregate become one. */
disr_status disr_join_headers(disr_text *text, disr_error *error);

#endif
