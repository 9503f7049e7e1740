/* The names that people give to the columns of a table of links. */
#include "read/graph/link_table.h"

#include <string.h>

/* Words for the first and the second end. They may have a NOUN before or after: "FromNodeId". */
static const char *const END_WORDS[2] = {
    "source src from sender caller ego follower origin start tail head",
    "target dst dest destination tgt trg to recipient receiver callee alter followee followed end "
    "head tail",
};
static const char *const NOUNS[] = {"",       "id",     "node",  "nodeid", "user",
                                    "userid", "vertex", "actor", "name"};

/* Ends that differ in a last character, as "user_a" and "user_b" do, or are one character. */
static const char *const END_MARKS[] = {"12", "01", "ab", "ij", "uv", "xy"};

static const char LAYER_NAMES[] = "layer layerid layername layerlabel relation";

static bool names_end(const char *plain, int end)
{
    const size_t length = strlen(plain);
    for (size_t i = 0; i < sizeof NOUNS / sizeof *NOUNS; i++) {
        const size_t noun = strlen(NOUNS[i]);
        const char *rest = disr_after_word(plain, NOUNS[i]);
        if (noun < length &&
            ((rest != NULL && disr_word_rank(rest, END_WORDS[end]) > 0) ||
             (strcmp(plain + length - noun, NOUNS[i]) == 0 &&
              disr_word_rank(DISR_PART(plain, length - noun), END_WORDS[end]) > 0))) {
            return true;
        }
    }
    return false;
}

static bool differ_by_mark(const char *first, const char *second)
{
    const size_t length = strlen(first);
    if (length == 0 || strlen(second) != length || strncmp(first, second, length - 1) != 0 ||
        disr_is_digit(first[0]) || (length > 1 && disr_is_digit(first[length - 2]))) {
        return false;
    }
    for (size_t i = 0; i < sizeof END_MARKS / sizeof *END_MARKS; i++) {
        if (first[length - 1] == END_MARKS[i][0] && second[length - 1] == END_MARKS[i][1]) {
            return true;
        }
    }
    return false;
}

static bool names_layer(const char *plain)
{
    return disr_word_rank(plain, LAYER_NAMES) > 0 ||
           (strstr(plain, "layer") != NULL && strstr(plain, "player") == NULL);
}

typedef struct {
    size_t count;
    char plain[DISR_LISTED_COLUMNS][DISR_WORD_SIZE];
} plain_names;

static void make_plain(const disr_cells *row, plain_names *names)
{
    names->count = row->count < DISR_LISTED_COLUMNS ? row->count : DISR_LISTED_COLUMNS;
    for (size_t i = 0; i < names->count; i++) {
        disr_plain_name(disr_cell(row, i), names->plain[i]);
    }
}

static bool find_ends_by_word(const plain_names *names, size_t ends[2])
{
    ends[0] = ends[1] = DISR_NO_COLUMN;
    for (int end = 0; end < 2; end++) {
        for (size_t i = 0; i < names->count; i++) {
            if (i != ends[0] && ends[end] == DISR_NO_COLUMN && names_end(names->plain[i], end)) {
                ends[end] = i;
            }
        }
    }
    return ends[0] != DISR_NO_COLUMN && ends[1] != DISR_NO_COLUMN;
}

bool disr_names_ends(const disr_cells *row)
{
    plain_names names;
    make_plain(row, &names);
    return find_ends_by_word(&names, (size_t[2]){0});
}

/* Several such pairs (user1, user2, age1, age2) settle nothing. */
static bool find_ends_by_mark(const plain_names *names, size_t ends[2])
{
    size_t pairs = 0;
    for (size_t i = 0; i < names->count; i++) {
        for (size_t j = 0; j < names->count; j++) {
            if (differ_by_mark(names->plain[i], names->plain[j]) && !names_layer(names->plain[i])) {
                ends[0] = i;
                ends[1] = j;
                pairs++;
            }
        }
    }
    return pairs == 1;
}

/* Whether a cell further down is made like this name, as "user7" is like "user1". */
static bool has_kin(const disr_table *table, const char *name, size_t below)
{
    const size_t stem = strlen(name) - 1;
    for (size_t i = below; i < table->sampled; i++) {
        for (size_t column = 0; column < table->sample[i].count; column++) {
            const char *cell = disr_cell(&table->sample[i], column);
            if (strncmp(cell, name, stem) == 0 && *cell != '\0' &&
                (stem > 0 || (cell[1] == '\0' && !disr_is_digit(*cell)))) {
                return true;
            }
        }
    }
    return false;
}

bool disr_is_link_header(const disr_table *table, const disr_cells *row, size_t below)
{
    const disr_listing *listing = table->context;
    plain_names names;
    size_t ends[2];
    make_plain(row, &names);
    for (int role = 0; role < DISR_LINK_ROLES; role++) {
        if (disr_cells_names(row, listing->wanted[role]) &&
            (role > DISR_TARGET || disr_cells_names(row, listing->wanted[!role]))) {
            return true;
        }
    }
    /* "from" and "to" are users in a network of words, and "a" and "b" in many a small one;
     * but then they are not on the first line, or they come again. */
    const bool at_top = below <= 1 || row == &table->row;
    if (find_ends_by_word(&names, ends)) {
        const bool usual = disr_word_rank(names.plain[ends[0]], "source from src") > 0;
        return usual ? at_top || !disr_table_holds(table, disr_cell(row, ends[0]), below)
                     : !disr_table_holds(table, disr_cell(row, ends[0]), below) &&
                           !disr_table_holds(table, disr_cell(row, ends[1]), below);
    }
    if (find_ends_by_mark(&names, ends)) {
        return (at_top || table->sample[below - 2].count != row->count) && below < table->sampled &&
               !has_kin(table, disr_cell(row, ends[0]), below);
    }
    for (size_t i = 0; i < names.count; i++) {
        if (disr_word_rank(names.plain[i], "layer weight") > 0 && names.count > 2) {
            return at_top && !disr_table_holds(table, disr_cell(row, i), below);
        }
    }
    return false;
}

/* If all columns but two are known to hold something else, those two are the ends. */
static bool find_ends_by_elimination(const plain_names *names, size_t ends[2])
{
    size_t left = 0;
    for (size_t i = 0; i < names->count; i++) {
        const char *plain = names->plain[i];
        if (*plain != '\0' && disr_after_word(plain, "unnamed") == NULL && !names_layer(plain) &&
            disr_word_rank(plain, DISR_WEIGHT_NAMES " " DISR_OTHER_NAMES) == 0 && left++ < 2) {
            ends[left - 1] = i;
        }
    }
    return left == 2;
}

void disr_cast_by_header(disr_role_table *cast)
{
    const size_t unnamed = cast->table.unnamed;
    plain_names names;
    size_t ends[2];
    make_plain(&cast->table.header, &names);
    for (size_t role = DISR_WEIGHT; role <= DISR_LAYER; role++) {
        if (cast->chosen[role] && cast->column[role] - unnamed < names.count) {
            *names.plain[cast->column[role] - unnamed] = '\0';
        }
    }
    const bool found = find_ends_by_word(&names, ends) || find_ends_by_mark(&names, ends) ||
                       find_ends_by_elimination(&names, ends);
    for (size_t end = 0; end < 2 && found; end++) {
        const size_t other = ends[end] + unnamed == cast->column[!end];
        cast->column[end] = cast->chosen[end] ? cast->column[end] : ends[end ^ other] + unnamed;
    }
    for (size_t i = 0; i < names.count && !cast->chosen[DISR_LAYER]; i++) {
        /* Only a name such as "layer.to" or "layer2" makes a second layer column. */
        const bool is_first = !disr_roles_has(cast, DISR_LAYER);
        if (names_layer(names.plain[i]) && !disr_roles_uses(cast, i + unnamed) &&
            (is_first || disr_word_rank(names.plain[i], LAYER_NAMES) == 0)) {
            cast->column[is_first ? DISR_LAYER : DISR_TO_LAYER] = i + unnamed;
        }
    }
}
