/* Ids, counts and totals have the same form as degrees and weights, but not the same statistics. */
#include "base/memory.h"
#include "read/degrees/rows.h"
#include "read/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FEW_USERS = 50, /* a shorter list is as likely to be a histogram */
    MANY_ROWS = 30  /* enough to show whether the weights thin out towards the largest degree */
};

typedef struct {
    double largest[2];
    double least;     /* of the first degrees */
    double users;     /* the rows, or the sum of the weights */
    double linked[2]; /* rows whose degree is not 0 */
    double stubs[2];  /* the sums of the degrees */
    double heaviest;
    double top_weight;  /* the mean, over the highest fifth of the first degrees' range */
    bool falls;         /* the first degrees are not sorted */
    bool lists_classes; /* each row's degrees come after those of the row above */
    bool has_whole_weights, has_repeats, weights_are_totals;
} statistics;

static disr_status gather(const disr_degree_rows *rows, statistics *self, disr_error *error)
{
    *self = (statistics){.least = INFINITY,
                         .lists_classes = true,
                         .has_whole_weights = rows->weights != NULL,
                         .weights_are_totals = rows->weights != NULL && rows->layers == 2};
    for (size_t i = 0; i < rows->count; i++) {
        const double weight = rows->weights != NULL ? rows->weights[i] : 1;
        for (size_t x = 0; x < rows->layers; x++) {
            self->largest[x] = fmax(self->largest[x], rows->degrees[x][i]);
            self->linked[x] += rows->degrees[x][i] > 0;
            self->stubs[x] += rows->degrees[x][i];
        }
        self->least = fmin(self->least, rows->degrees[0][i]);
        self->falls |= i > 0 && rows->degrees[0][i] < rows->degrees[0][i - 1];
        const uint32_t *first = rows->degrees[0], *last = rows->degrees[rows->layers - 1];
        self->lists_classes &= i == 0 || first[i] > first[i - 1] ||
                               (first[i] == first[i - 1] && last[i] > last[i - 1]);
        self->users += weight;
        self->heaviest = fmax(self->heaviest, weight);
        self->has_whole_weights &= weight == floor(weight);
        self->weights_are_totals &=
            weight == (double)rows->degrees[0][i] + rows->degrees[rows->layers - 1][i];
    }
    bool *seen = disr_allocate((size_t)self->largest[0] + 1, sizeof *seen);
    DISR_CHECK_MEMORY(seen, error);
    double top_rows = 0;
    for (size_t i = 0; i < rows->count; i++) {
        self->has_repeats |= seen[rows->degrees[0][i]];
        seen[rows->degrees[0][i]] = true;
        if (rows->weights != NULL &&
            5.0 * rows->degrees[0][i] >= 4 * self->largest[0] + self->least) {
            self->top_weight += (rows->weights[i] - self->top_weight) / ++top_rows;
        }
    }
    free(seen);
    return DISR_OK;
}

/* pandas writes "0,1,2" above unnamed columns. */
static bool may_start_with_numbering(const disr_degree_rows *rows)
{
    return rows->count > 1 && rows->degrees[0][0] == 0 &&
           rows->degrees[rows->layers - 1][0] == rows->layers - 1 &&
           (rows->weights == NULL || rows->weights[0] == (double)rows->layers);
}

static bool starts_with_numbering(const disr_degree_rows *rows)
{
    if (rows->weights == NULL || !may_start_with_numbering(rows)) {
        return false;
    }
    double sum = 0;
    bool comes_again = false;
    for (size_t i = 1; i < rows->count; i++) {
        sum += rows->weights[i];
        comes_again |=
            rows->degrees[0][i] == 0 && rows->degrees[rows->layers - 1][i] == rows->layers - 1;
    }
    return comes_again || (fabs(sum - 1) < 0.01 && rows->weights[1] < 1);
}

static void drop_first(disr_degree_rows *rows)
{
    rows->count--;
    memmove(rows->weights, rows->weights + 1, rows->count * sizeof *rows->weights);
    for (size_t x = 0; x < rows->layers; x++) {
        memmove(rows->degrees[x], rows->degrees[x] + 1, rows->count * sizeof *rows->degrees[x]);
    }
}

/* pandas' value_counts puts counts under the degrees' names. Those of two layers have one sum. */
static bool is_sure(const disr_role_table *cast, const statistics *seen)
{
    const bool is_named = disr_roles_find(cast, "index") != DISR_NO_COLUMN;
    const bool may_be_counts =
        (is_named && cast->table.filled == 2) ||
        ((is_named || cast->table.columns[0] > 0) && !disr_roles_has(cast, DISR_WEIGHT_ROLE) &&
         seen->stubs[0] == seen->stubs[1]);
    return cast->chosen[DISR_DEGREE_ROLE] ||
           (disr_roles_rank(cast, DISR_DEGREE_ROLE, cast->roles[DISR_DEGREE_ROLE].names) > 0 &&
            !may_be_counts);
}

/* Both readings of a first column that may hold ids. Columns count from 1. */
static void suggest_columns(char remedy[DISR_WORD_SIZE], size_t layers, size_t first, size_t second,
                            size_t last)
{
    if (layers == 1) {
        disr_format(
            remedy, DISR_WORD_SIZE,
            "say ⟦--columns k=%zu,weight=none⟧ for ids, or else ⟦--columns k=%zu,weight=%zu⟧", last,
            first, last);
    } else {
        disr_format(remedy, DISR_WORD_SIZE,
                    "say ⟦--columns k_a=%zu,k_b=%zu,weight=none⟧ for ids, or else "
                    "⟦--columns k_a=%zu,k_b=%zu,weight=%zu⟧",
                    second, last, first, second, last);
    }
}

/* Each row has its own first value, and its weight could be a degree among that many users. */
static disr_status check_for_ids(const disr_degree_rows *rows, const disr_role_table *cast,
                                 const statistics *seen, bool had_numbering, disr_error *error)
{
    const double count = (double)rows->count;
    if (seen->has_repeats || !seen->has_whole_weights || seen->heaviest >= count ||
        cast->chosen[DISR_WEIGHT_ROLE]) {
        return DISR_OK;
    }
    char remedy[DISR_WORD_SIZE];
    const size_t first = cast->column[DISR_DEGREE_ROLE] + 1;
    suggest_columns(remedy, rows->layers, first, cast->column[rows->layers] + 1,
                    cast->column[DISR_WEIGHT_ROLE] + 1);
    const bool counts_rows = seen->least <= 1 && seen->largest[0] - seen->least + 1 == count;
    const bool stays_heavy = rows->count >= MANY_ROWS && seen->heaviest > 1 &&
                             seen->top_weight > 0.4 * seen->users / count;
    if (seen->largest[0] >= seen->users || stays_heavy || (had_numbering && counts_rows)) {
        return DISR_BAD_FILE(error, cast->table.text,
                             "column %zu looks more like ids than degrees; %s", first, remedy);
    }
    if (counts_rows) {
        DISR_WARN(cast->table.text,
                  " was read as degrees and counts, but column %zu numbers the rows, as "
                  "ids would; %s",
                  first, remedy);
    }
    return DISR_OK;
}

disr_status disr_check_degrees(disr_degree_rows *rows, const disr_role_table *cast,
                               disr_error *error)
{
    const bool had_numbering = cast->table.header.count == 0 && starts_with_numbering(rows);
    if (had_numbering) {
        drop_first(rows);
        DISR_NOTE(cast->table.text, ": the first row was taken for pandas' numbers of the columns");
    }
    statistics seen;
    DISR_TRY(gather(rows, &seen, error));
    if (seen.weights_are_totals && rows->count > 2 && !cast->chosen[DISR_WEIGHT_ROLE]) {
        return DISR_BAD_FILE(
            error, cast->table.text,
            "column %zu is the sum of the two degrees; say "
            "⟦--columns weight=none⟧ for one row per user, or weight=%zu if it is the weight",
            cast->column[DISR_WEIGHT_ROLE] + 1, cast->column[DISR_WEIGHT_ROLE] + 1);
    }
    if (rows->weights == NULL && seen.lists_classes &&
        rows->count > 2 * (size_t)DISR_TELLING_ROWS && cast->table.filled > rows->layers &&
        !cast->chosen[DISR_WEIGHT_ROLE] && !cast->chosen[DISR_DEGREE_ROLE]) {
        return DISR_BAD_FILE(error, cast->table.text,
                             "lists each degree once, in order, as a table of counts does; say "
                             "⟦--columns weight=COLUMN⟧, or weight=none for one row per user");
    }
    if (is_sure(cast, &seen)) {
        return DISR_OK;
    }
    /* In a network, two users have the same degree, and each link needs another linked user. */
    const bool is_too_large =
        seen.largest[0] >= fmax(1, seen.linked[0]) || seen.largest[1] >= fmax(1, seen.linked[1]);
    const bool is_telling =
        rows->count >= DISR_TELLING_ROWS || (rows->layers == 1 && seen.least == 0);
    if (rows->weights == NULL && is_telling &&
        (is_too_large || (!seen.has_repeats && rows->count > 2 * (size_t)DISR_TELLING_ROWS))) {
        return DISR_BAD_FILE(
            error, cast->table.text,
            "these cannot be the degrees of its %zu users, and may be ids or counts; give a "
            "histogram a column of degrees, and name the columns with ⟦--columns %s⟧; for a sample "
            "of a larger network, name only the degrees",
            rows->count, rows->layers == 2 ? "k_a=X,k_b=Y,weight=Z" : "k=X,weight=Y");
    }
    if (cast->table.header.count + cast->table.titles + cast->table.unnamed == 0 &&
        !had_numbering && may_start_with_numbering(rows) && seen.falls &&
        rows->count > 2 * (size_t)DISR_TELLING_ROWS && seen.linked[0] + 1 == (double)rows->count) {
        return DISR_BAD_FILE(error, cast->table.text,
                             "its first row looks like pandas' numbers of the columns; if so "
                             "start it with #, and if not, name the columns with ⟦--columns %s⟧",
                             rows->layers == 2 ? "k_a=1,k_b=2" : "k=1");
    }
    return rows->count >= DISR_TELLING_ROWS ? check_for_ids(rows, cast, &seen, had_numbering, error)
                                            : DISR_OK;
}

disr_sampled_series disr_sample_series(const disr_table *table, size_t index, size_t column)
{
    disr_sampled_series self = {.least = INFINITY, .are_numbers = true};
    double last = NAN, value = NAN;
    for (size_t i = table->first; i < table->sampled; i++, last = value) {
        const size_t key = disr_count_of(disr_cell(&table->sample[i], index));
        self.are_numbers &= key <= DISR_MAX_DEGREE &&
                            disr_read_number(disr_cell(&table->sample[i], column), &value);
        self.has_fractions |= value != floor(value);
        self.rises_again |= self.falls && value > last;
        self.rises |= value > last;
        self.falls |= value < last;
        self.at_largest = (double)key >= self.largest ? value : self.at_largest;
        self.largest = fmax(self.largest, (double)key);
        self.sum += value;
        self.least = fmin(self.least, value);
        self.most = fmax(self.most, value);
    }
    self.are_shares = self.are_numbers && table->sampled < DISR_SAMPLE_ROWS && self.least < 1 &&
                      fabs(self.sum - 1) < 0.005;
    return self;
}

disr_status disr_cast_index(disr_role_table *cast, disr_error *error)
{
    const disr_table *table = &cast->table;
    const size_t named = disr_roles_find(cast, "index"), is_named = named != DISR_NO_COLUMN;
    const size_t index = is_named ? named : 0, column = table->columns[table->columns[0] == index];
    const disr_sampled_series seen = disr_sample_series(table, index, column);
    const bool skips = !disr_table_counts_rows(table, index, 0);
    const double rows = (double)(table->sampled < DISR_SAMPLE_ROWS
                                     ? table->sampled - table->first
                                     : disr_line_at(table->start.at, strlen(table->start.at)));
    if (table->filled != 1 + is_named || (!is_named && table->columns[0] == 0) ||
        cast->chosen[DISR_DEGREE_ROLE] || cast->chosen[DISR_WEIGHT_ROLE] || !seen.are_numbers ||
        (!skips && rows >= FEW_USERS)) {
        return DISR_OK;
    }
    /* No count is 0, the largest degree tends to be rarest, and none reaches the number of users.
     */
    const bool ends_low = seen.at_largest == seen.least || !seen.rises || !seen.falls;
    const bool may_be_counts =
        seen.least > 0 && (seen.has_fractions ? seen.are_shares : seen.largest < seen.sum);
    if (may_be_counts && (seen.has_fractions ||
                          (seen.most >= rows && (is_named ? ends_low : skips && !seen.rises)))) {
        cast->column[DISR_DEGREE_ROLE] = index;
        cast->column[DISR_WEIGHT_ROLE] = column;
        cast->chosen[DISR_DEGREE_ROLE] = cast->chosen[DISR_WEIGHT_ROLE] = true;
        return DISR_OK;
    }
    char remedy[DISR_WORD_SIZE];
    suggest_columns(remedy, 1, index + 1, column + 1, column + 1);
    const bool is_like_counts = skips ? ends_low + (seen.largest > rows) + (rows < FEW_USERS) > 1
                                      : seen.falls && !seen.rises_again;
    if ((may_be_counts && is_like_counts) || (skips && !is_named) ||
        disr_roles_has(cast, DISR_WEIGHT_ROLE)) {
        return DISR_BAD_FILE(error, table->text, "column %zu could hold degrees or ids; %s",
                             index + 1, remedy);
    }
    DISR_WARN(table->text,
              " was read as one user per row, but column %zu could hold degrees or ids; %s",
              index + 1, remedy);
    return DISR_OK;
}
