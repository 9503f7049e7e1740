/* Much that is no table of links can be read as one. These checks look for what such a reading
 * leaves behind. */
#include "read/graph/link_table.h"

#include "base/memory.h"
#include "read/numbers.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_OTHER_LINES = 1000, /* comments and empty ones, in a file that starts with its sizes */
    SLACK = 8,               /* a size may be off by 2, and one part in so many */
    FEW_SHARED = 20          /* one user in so many is at both ends */
};

/* What follows a line that may give sizes. */
typedef struct {
    size_t links, users, largest_id;
    size_t gap; /* from the line's larger number to the nearest id */
} sizes;

static size_t distance(size_t first, size_t second)
{
    return disr_larger(first, second) - disr_smaller(first, second);
}

static bool is_near(size_t declared, size_t found)
{
    return distance(declared, found) <= 2 + found / SLACK;
}

/* It stops, and leaves cells in `row`, at what is no link or once the users are too many. */
static disr_status count_rest(disr_cursor cursor, disr_cells *row, size_t larger, sizes *rest,
                              disr_error *error)
{
    disr_labels users = {0};
    disr_status status = DISR_OK;
    while ((users.count <= larger || is_near(larger, users.count)) &&
           disr_cells_more(row, &cursor, &status, NULL) && row->count > 1) {
        const bool is_link = users.count > 0 || !disr_names_ends(row);
        for (size_t end = 0; end < 2 && is_link && status == DISR_OK; end++) {
            const size_t id = disr_count_of(disr_cell(row, end));
            rest->largest_id =
                id != SIZE_MAX ? disr_larger(rest->largest_id, id) : rest->largest_id;
            rest->gap = disr_smaller(rest->gap, distance(id, larger));
            status = disr_labels_add(&users, disr_cell(row, end), &(uint32_t){0}, NULL);
        }
        rest->links += is_link;
    }
    rest->users = users.count;
    disr_labels_release(&users);
    return disr_only_memory(status, error);
}

/* 2 if they fit, 1 if nearly, else 0. Links may be listed both ways, and users may have none. */
static int fit_of(size_t users, size_t links, size_t count, const sizes *rest)
{
    const bool counts_users = rest->users <= users && (count == 3 || users <= 2 * rest->users);
    const bool counts_links = links == rest->links || 2 * links == rest->links;
    const bool is_close = (counts_users || is_near(users, rest->users)) &&
                          (is_near(links, rest->links) || is_near(2 * links, rest->links));
    return (count == 1 ? counts_users || counts_links : counts_users && counts_links) ? 2
                                                                                      : is_close;
}

disr_status disr_skip_sizes(disr_listing *listing, disr_error *error)
{
    disr_cells *row = &listing->row;
    disr_cursor cursor = disr_cursor_in_table(&listing->text, DISR_TABLE_COMMENTS);
    (void)disr_cursor_find_content(&cursor);
    const disr_cursor top = cursor;
    DISR_TRY(disr_only_memory(disr_cells_read(row, &cursor, NULL), error));
    const size_t count = row->count, first = disr_count_of(disr_cell(row, 0));
    const size_t last = disr_count_of(disr_cell(row, count - 1)), larger = disr_larger(first, last);
    if (count > 3 || larger == SIZE_MAX || disr_smaller(first, last) > listing->text.size / 4 ||
        (count == 3 && strcmp(disr_cell(row, 0), disr_cell(row, 1)) != 0)) {
        return DISR_OK;
    }
    const size_t lines = disr_line_at(listing->text.data, listing->text.size);
    const size_t slack = MOST_OTHER_LINES + lines / SLACK;
    const bool may_fit = count == 1 || distance(lines, first) < slack ||
                         distance(lines, last) < slack || distance(lines, 2 * last) < slack;
    sizes rest = {.gap = SIZE_MAX};
    DISR_TRY(may_fit ? count_rest(cursor, row, larger, &rest, error) : DISR_OK);
    const int usual = fit_of(first, last, count, &rest);
    const int swapped = is_near(first, rest.links) ? fit_of(last, first, count, &rest) : 0;
    const bool is_exact = usual == 2 || swapped == 2;
    /* Near sizes are skipped only far from every id. Among dense ids, many a link is near. */
    const bool may_be_link = is_exact ? count == 2 && rest.gap == 0 : count > 1 && rest.gap <= 2;
    const size_t declared = swapped > usual ? last : first;
    if (rest.links < 4 || row->count > 0 || usual + swapped == 0 ||
        (!is_exact && may_be_link && is_near(rest.largest_id, rest.users) &&
         rest.largest_id > declared + declared / 50)) {
        return DISR_OK;
    }
    if (count > 1 && (*listing->wanted[DISR_SOURCE] != '\0' ||
                      (may_be_link && (rest.largest_id > declared || !is_exact)))) {
        DISR_WARN(&listing->text,
                  ", line %zu was read as a link, but may give the numbers of users and links; if "
                  "so, start it with #",
                  top.line);
        return DISR_OK;
    }
    disr_tell(&listing->text, may_be_link || !is_exact ? DISR_MESSAGE_WARNING : DISR_MESSAGE_NOTE,
              "",
              ", line %zu was skipped as the numbers of users and links, of which the rest has %zu "
              "and %zu; %s",
              top.line, rest.users, rest.links,
              may_be_link || !is_exact ? "if it is a link, say ⟦--endpoints 1,2⟧"
                                       : "⟦--users⟧ counts any users without links");
    memset(listing->text.data + (top.at - listing->text.data), ' ', strcspn(top.at, "\n"));
    return DISR_OK;
}

/* Names that hold the separator fall apart, which puts networkx's dictionary out of place. */
static disr_status check_dictionary(const disr_table *table, const disr_cells *row,
                                    disr_error *error)
{
    for (size_t column = table->unnamed; column < row->count; column++) {
        const char *cell = disr_cell(row, column), *at = strchr(cell, '{');
        if (at == NULL || !disr_starts_dictionary(at) || (at > cell && !disr_is_blank(at[-1]))) {
            continue;
        }
        if (at == cell && column == 1) {
            return DISR_BAD_ROW(error, row,
                                "one field comes before the {...}, as in a multiline adjacency "
                                "list; write the network with networkx's write_edgelist");
        }
        return at == cell && column == table->unnamed + 2
                   ? DISR_OK
                   : DISR_BAD_ROW(error, row,
                                  "the fields before the {...} are not two ends; if names hold "
                                  "blanks or commas, write the file with delimiter=\"\\t\"");
    }
    return DISR_OK;
}

/* Most entries of a wide table are 0 or 1 if it is a matrix, whatever its columns are called. */
static bool is_mostly_zeros(const disr_table *table)
{
    size_t zeros[2] = {0, 0};
    for (size_t i = table->first; i < table->sampled; i++) {
        for (size_t place = 1; place < 3; place++) {
            const char *cell = disr_cell(&table->sample[i], disr_column_at(table, place));
            zeros[place - 1] += disr_is_zero(cell) || strcmp(cell, "1") == 0;
        }
    }
    const size_t rows = table->sampled - table->first;
    return table->filled > DISR_COUNTED_COLUMNS && rows >= DISR_FEW_ROWS && 2 * zeros[0] > rows &&
           2 * zeros[1] > rows && !disr_names_ends(&table->header);
}

disr_status disr_check_sample(const disr_table *table, disr_error *error)
{
    const disr_cells *top = &table->sample[table->first];
    const char *first = disr_cell(top, table->unnamed), *extension = strrchr(first, '.');
    if (is_mostly_zeros(table)) {
        return DISR_BAD_FILE(
            error, table->text,
            "looks like a matrix, but is not square; give each user a row and a column, and "
            "remove all else. If the rows are links, call their ends source and target");
    }
    if (table->separator == ';' && !disr_names_ends(&table->header) && extension != NULL &&
        disr_name_rank(extension, "edges edgelist txt csv tsv dat") > 0) {
        return DISR_BAD_FILE(error, table->text,
                             "lists files, as muxViz's configuration does; give the files of links "
                             "themselves, with ⟦--network⟧ or with ⟦--edges-a⟧ and ⟦--edges-b⟧");
    }
    /* KONECT numbers each side of a two-mode network from 1. */
    const char *kind = *table->text->data == '%'
                           ? disr_after_word(disr_skip_blanks(table->text->data + 1), "bip")
                           : NULL;
    if (kind != NULL && strchr(" \t\n", *kind) != NULL) {
        return DISR_BAD_LINE(error, table->text, 1,
                             "the network has two kinds of vertex, with the same numbers; put a "
                             "letter before those of one column, and remove this line");
    }
    for (size_t i = 0; i < table->sampled && table->header.count == 0; i++) {
        DISR_TRY(check_dictionary(table, &table->sample[i], error));
    }
    return disr_check_bracket(top, table->unnamed, error);
}

typedef struct {
    disr_listing *listing;
    const disr_role_table *cast;
    const disr_table *table;
    uint8_t (*mentions)[2]; /* of each user at each end, counted up to 2 */
    size_t links, at_end[2], at_both;
} reading;

static void count_mentions(reading *self)
{
    for (size_t x = 0; x < self->listing->layer_ids.count; x++) {
        const disr_link_list *links = &self->listing->layers[x].links;
        for (size_t i = 0; i < 2 * links->count; i++) {
            uint8_t *count = &self->mentions[i % 2 == 0 ? links->items[i / 2].from
                                                        : links->items[i / 2].to][i % 2];
            *count = *count == 0 ? 1 : 2;
        }
        self->links += links->count;
    }
    for (size_t user = 0; user < self->listing->users->labels.count; user++) {
        self->at_end[0] += self->mentions[user][0] > 0;
        self->at_end[1] += self->mentions[user][1] > 0;
        self->at_both += self->mentions[user][0] > 0 && self->mentions[user][1] > 0;
    }
}

/* How often the links name this user; 2 stands for any more. */
static int mentions_of(const reading *self, const char *cell)
{
    uint32_t user = 0;
    const bool found =
        disr_labels_find(&self->listing->users->labels, DISR_PLAIN_ID(cell, &(bool){false}), &user);
    return found ? self->mentions[user][0] + self->mentions[user][1] : 0;
}

/* A header with unusual names looks like any link. It shows only in that its "users" are nowhere
 * else, while those of the next link are. pandas' "0,1" would be a real link of user 0, and its
 * only one, just in a sorted list, which goes on with user 1. */
static void warn_of_header(const reading *self)
{
    const disr_table *table = self->table;
    const disr_cells *top = &table->sample[table->first];
    const size_t *ends = self->cast->column;
    if (table->header.count > 0 || table->first + 2 >= table->sampled) {
        return;
    }
    const char *names[2] = {disr_cell(top, ends[0]), disr_cell(top, ends[1])};
    if (!disr_is_number(names[0]) && !disr_is_number(names[1]) &&
        mentions_of(self, names[0]) + mentions_of(self, names[1]) == 2 &&
        mentions_of(self, disr_cell(top + 1, ends[0])) +
                mentions_of(self, disr_cell(top + 1, ends[1])) >
            2) {
        DISR_WARN(table->text,
                  ", line %zu was read as a link, but its users have no other; if it is a "
                  "header, say ⟦--endpoints \"%s,%s\"⟧",
                  top->line, DISR_EXCERPT(names[0]), DISR_EXCERPT(names[1]));
    } else if (table->first == 0 && table->sampled >= DISR_FEW_ROWS && table->separator == ',' &&
               disr_cells_numbers_columns(top, 0) && mentions_of(self, "0") == 1 &&
               strcmp(disr_cell(top + 1, 0), "1") != 0) {
        DISR_WARN(table->text,
                  ", line 1 was read as a link, but may be pandas' numbers of the columns; if "
                  "so, start it with #");
    }
}

/* Rows of `id label`, and then links between those ids alone. */
static bool starts_with_users(const reading *self)
{
    const disr_link_list *links = &self->listing->layers->links;
    size_t listed = 0;
    while (listed < links->count && self->mentions[links->items[listed].to][0] == 0 &&
           self->mentions[links->items[listed].to][1] == 1 &&
           (listed == 0 || links->items[listed].from != links->items[listed - 1].from)) {
        listed++;
    }
    return listed > 2 && listed + 1 < self->links && self->at_end[0] == listed &&
           self->at_end[1] == listed + self->at_both;
}

/* Small numbers are users by chance, and so are their successors. Those count only in a column
 * that varies as an end does, where nothing says what the columns are. */
static bool holds_users(const reading *self, size_t column)
{
    const disr_table *table = self->table;
    size_t filled = 0, users = 0, by_chance = 0, changes = 0;
    for (const disr_cells *row = table->sample + table->first; row < table->sample + table->sampled;
         row++) {
        const char *cell = disr_cell(row, column);
        const bool is_end = strcmp(cell, disr_cell(row, self->cast->column[0])) == 0 ||
                            strcmp(cell, disr_cell(row, self->cast->column[1])) == 0;
        const bool is_user = !is_end && mentions_of(self, cell) > 0;
        const size_t number = disr_count_of(cell);
        size_t above = 0;
        while (row - above > table->sample + table->first &&
               strcmp(disr_cell(row - above - 1, column), cell) != 0) {
            above++;
        }
        filled += !disr_is_missing(cell);
        users += is_user;
        by_chance += is_user && number != SIZE_MAX &&
                     (number < DISR_FEW_VALUES || mentions_of(self, DISR_DIGITS(number + 1)) > 0);
        changes += row - above == table->sample + table->first;
    }
    const bool is_explained =
        disr_names_ends(&table->header) ||
        (column == self->cast->column[DISR_WEIGHT] && self->at_end[0] < self->links) ||
        disr_name_rank(disr_table_name(table, column), "index time timestamp t date duration key") >
            0 ||
        (disr_table_counts_rows(table, column, DISR_TELLING_ROWS) &&
         self->links > self->listing->users->labels.count);
    const bool varies = changes >= DISR_FEW_VALUES ? 2 * changes >= filled
                                                   : changes > 3 && 2 * changes >= self->at_end[1];
    return 2 * users > filled &&
           (2 * by_chance < users || (varies && !is_explained && 4 * users > 3 * filled));
}

static void check_unread_columns(const reading *self)
{
    const disr_table *table = self->table;
    bool has_warned = false;
    for (size_t column = 0; column < table->width && column < DISR_LISTED_COLUMNS; column++) {
        const char *name = disr_table_name(table, column);
        const bool is_unread = !disr_roles_uses(self->cast, column);
        const bool is_guess = column == self->cast->column[DISR_WEIGHT] && *name == '\0' &&
                              !self->listing->reads_weights;
        self->listing->has_spare_numbers |= is_unread &&
                                            (*name != '\0' || table->header.count == 0) &&
                                            disr_name_rank(name, DISR_OTHER_NAMES) == 0 &&
                                            disr_table_is_numeric(table, column, table->first);
        if ((is_unread || is_guess) && !has_warned && holds_users(self, column)) {
            has_warned = true;
            DISR_WARN(table->text,
                      ": column %s was not read, but holds users; if they are ends of links, "
                      "write one link on each row",
                      DISR_LABEL(table, column));
        }
    }
}

static disr_status check_reading(reading *self, disr_error *error)
{
    const disr_role_table *cast = self->cast;
    const disr_table *table = self->table;
    count_mentions(self);
    const bool is_named = disr_names_ends(&table->header),
               is_sure = is_named || disr_chose_ends(self->listing);
    if (!is_sure && disr_roles_rank(cast, DISR_TARGET,
                                    "degree degrees deg indegree outdegree kb degreeb") > 0) {
        return DISR_BAD_FILE(error, table->text,
                             "column %zu seems to hold not users but degrees; give a table of "
                             "those with ⟦--degrees⟧, or as ⟦-a table:FILE⟧",
                             cast->column[DISR_TARGET] + 1);
    }
    if (self->listing->layer_ids.count == 1 && !is_sure && starts_with_users(self)) {
        return DISR_BAD_FILE(error, table->text,
                             "the links seem to start after a list of %zu users; remove that list, "
                             "and count its users with ⟦--users⟧",
                             self->at_end[0]);
    }
    const bool are_numbers = table->header.count == 0 && table->width == 2 &&
                             disr_table_is_numeric(table, 1, table->first);
    const bool lists_once = !is_named && self->at_end[0] == self->links && self->links > 2;
    const size_t fewer = self->at_end[self->at_end[1] < self->at_end[0]];
    const bool are_apart = (lists_once ? 3 : FEW_SHARED) * self->at_both < fewer && fewer > 1 &&
                           self->links >= (is_named || are_numbers ? DISR_FEW_ROWS : 3);
    const bool lists_users =
        lists_once && table->header.count > 0 &&
        (disr_roles_rank(cast, DISR_SOURCE, DISR_USER_NAMES) > 0 ||
         disr_table_counts_rows(table, cast->column[DISR_SOURCE], DISR_TELLING_ROWS));
    if (are_apart || lists_users || (!is_named && starts_with_users(self))) {
        DISR_WARN(table->text,
                  ": columns %s and %s were read as the ends of links, but %s; check that this "
                  "is no table of users, and that each cell is one user",
                  DISR_LABEL(table, cast->column[DISR_SOURCE]),
                  DISR_LABEL(table, cast->column[DISR_TARGET]),
                  are_apart ? "hardly share a value" : "the first lists each user once");
    }
    warn_of_header(self);
    check_unread_columns(self);
    return DISR_OK;
}

disr_status disr_check_links(disr_listing *listing, const disr_role_table *cast, disr_error *error)
{
    reading self = {.listing = listing, .cast = cast, .table = &cast->table};
    self.mentions = disr_allocate(listing->users->labels.count, sizeof *self.mentions);
    const disr_status status = self.mentions == NULL     ? DISR_NO_MEMORY(error)
                               : listing->layers != NULL ? check_reading(&self, error)
                                                         : DISR_OK;
    free(self.mentions);
    return status;
}
