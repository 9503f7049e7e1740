/* Ids, counts and totals have the same form as degrees and weights, but not the same statistics. */
#include "base/memory.h"
#include "read/degrees/rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MANY_ROWS = 30 /* enough to show whether the weights thin out towards the largest degree */
};

typedef struct {
    double largest[2];
    double least;     /* of the first degrees */
    double users;     /* the rows, or the sum of the weights */
    double linked[2]; /* rows whose degree is not 0 */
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
    if (seen == NULL) {
        return DISR_NO_MEMORY(error);
    }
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

/* pandas' value_counts puts the degrees under "index", and their counts under the degrees' name. */
static bool is_sure(const disr_role_table *cast, size_t role)
{
    return cast->chosen[role] ||
           (disr_roles_rank(cast, role, cast->roles[role].names) > 0 &&
            (cast->table.filled > 2 || disr_roles_find(cast, "index") == DISR_NO_COLUMN));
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
    const size_t first = cast->column[DISR_DEGREE_ROLE] + 1,
                 second = cast->column[rows->layers] + 1,
                 weight = cast->column[DISR_WEIGHT_ROLE] + 1;
    if (rows->layers == 1) {
        disr_format(remedy, sizeof remedy,
                    "say --columns k=%zu,weight=none if it holds ids, or k=%zu,weight=%zu if not",
                    weight, first, weight);
    } else {
        disr_format(remedy, sizeof remedy,
                    "say --columns k_a=%zu,k_b=%zu,weight=none if it holds ids, or "
                    "k_a=%zu,k_b=%zu,weight=%zu if not",
                    second, weight, first, second, weight);
    }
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
        return DISR_BAD_FILE(error, cast->table.text,
                             "column %zu is the sum of the two degrees; say --columns "
                             "weight=none for one row per user, or weight=%zu if it is the weight",
                             cast->column[DISR_WEIGHT_ROLE] + 1,
                             cast->column[DISR_WEIGHT_ROLE] + 1);
    }
    if (rows->weights == NULL && seen.lists_classes &&
        rows->count > 2 * (size_t)DISR_TELLING_ROWS && cast->table.filled > rows->layers &&
        !cast->chosen[DISR_WEIGHT_ROLE] && !cast->chosen[DISR_DEGREE_ROLE]) {
        return DISR_BAD_FILE(error, cast->table.text,
                             "lists each degree once, in order, as a table of counts does; say "
                             "--columns weight=COLUMN, or weight=none for one row per user");
    }
    if (is_sure(cast, DISR_DEGREE_ROLE)) {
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
            "histogram a column of degrees, and name the columns with --columns %s; for a sample "
            "of a larger network, name only the degrees",
            rows->count, rows->layers == 2 ? "k_a=X,k_b=Y,weight=Z" : "k=X,weight=Y");
    }
    if (cast->table.header.count + cast->table.titles + cast->table.unnamed == 0 &&
        !had_numbering && may_start_with_numbering(rows) && seen.falls &&
        rows->count > 2 * (size_t)DISR_TELLING_ROWS && seen.linked[0] + 1 == (double)rows->count) {
        return DISR_BAD_FILE(error, cast->table.text,
                             "its first row looks like pandas' numbers of the columns; if so "
                             "start it with #, and if not, name the columns with --columns %s",
                             rows->layers == 2 ? "k_a=1,k_b=2" : "k=1");
    }
    return rows->count >= DISR_TELLING_ROWS ? check_for_ids(rows, cast, &seen, had_numbering, error)
                                            : DISR_OK;
}
