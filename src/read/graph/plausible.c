#include "read/graph/plausible.h"

#include "read/numbers.h"

#include <math.h>
#include <string.h>

enum {
    MANY_VALUES = 100, /* more show much by a small overlap */
    FEW_ROWS = 6,      /* fewer show little by anything */
    FEW_ODD_IDS = 4,
    CHECKED_ROWS = 1000 /* after what may be a list of users */
};

/* Whether two other columns suit the ends as well as the first two, which may be a time, a row
 * number or a layer. Small weights overlap with small ids by chance, but make self-loops. */
static bool are_rivals(const disr_survey *self, size_t u, size_t v)
{
    const double usual = disr_overlap(self, 0, 1), rival = disr_overlap(self, u, v);
    const size_t variety = disr_variety(self, v);
    if (self->fractions[u] || self->fractions[v] || 2 * self->equal[u][v] > self->rows) {
        return false;
    }
    if (variety >= MANY_VALUES && 2 * variety >= disr_variety(self, u) &&
        rival > 0.01 + 4 * usual) {
        return true;
    }
    const bool is_varied = variety >= DISR_FEW_VALUES || self->text[v];
    const bool has_fewer_loops =
        self->equal[u][v] < self->equal[0][1] && self->equal[u][v] == 0 && self->rows >= FEW_ROWS;
    const bool is_apart = usual == 0 &&
                          (self->rows >= FEW_ROWS || self->text[0] != self->text[1] ||
                           (disr_variety(self, 0) == self->rows && variety > 2)) &&
                          self->equal[u][v] == 0;
    if (u == 1 && !self->falls &&
        (has_fewer_loops || is_apart ||
         (is_varied && rival >= 0.5 && self->equal[u][v] <= self->equal[0][1]))) {
        return rival > 0.15;
    }
    return (is_varied || is_apart) && rival > 0.3 && rival > 2 * usual;
}

/* muxViz's configuration has a file of links, a name and a layout on each row. */
static bool lists_files(const disr_table *table)
{
    const char *first = disr_cell(&table->sample[table->first], 0);
    return table->separator == ';' &&
           (disr_ends_with(first, ".edges") || disr_ends_with(first, ".txt") ||
            disr_ends_with(first, ".csv") || disr_ends_with(first, ".edgelist"));
}

/* `u v layer`: a few words, each on several rows. */
static bool has_layers_last(const disr_table *table, const disr_survey *self)
{
    const size_t kinds = disr_variety(self, 2);
    return table->filled > 2 && self->text[2] && kinds > 1 && kinds <= DISR_FEW_VALUES &&
           2 * kinds <= self->rows && !disr_labels_find(&self->values[2], "", &(uint32_t){0}) &&
           strchr("+-0123456789", *disr_labels_text(&self->values[2], 0)) == NULL;
}

/* `id label` rows, and then links between those ids. *line is that of the first link, or 0. A
 * malformed row ends the search: reading the links will report it. */
static disr_status find_links_after_users(const disr_table *table, disr_labels *ids, disr_row *row,
                                          size_t *line, disr_error *error)
{
    disr_cursor cursor = table->start;
    size_t first = 0, links = 0;
    while (links < CHECKED_ROWS) {
        const disr_status status =
            disr_row_next(row, &cursor, table->separator, DISR_TABLE_COMMENTS, NULL);
        if (status != DISR_OK) {
            return status == DISR_ERROR_MEMORY ? DISR_NO_MEMORY(error) : DISR_OK;
        }
        if (row->count == 0) {
            break;
        }
        uint32_t number = 0;
        const int known = disr_labels_find(ids, disr_cell(row, 0), &number) +
                          disr_labels_find(ids, disr_cell(row, 1), &number);
        if (known == 1 || (known == 0 && links > 0)) {
            return DISR_OK;
        }
        first = known == 2 && links++ == 0 ? row->line : first;
        DISR_TRY(disr_labels_add(ids, disr_cell(row, 0), &number, error));
    }
    *line = ids->count > 2 && links > 1 ? first : 0;
    return DISR_OK;
}

static disr_status check_for_users(const disr_table *table, disr_error *error)
{
    disr_labels ids = {0};
    disr_row row = {0};
    size_t line = 0;
    const disr_status status = find_links_after_users(table, &ids, &row, &line, error);
    disr_labels_release(&ids);
    disr_row_release(&row);
    return line == 0 ? status
                     : DISR_BAD_LINE(error, table->start.text, line,
                                     "the links seem to start here, after a list of users; remove "
                                     "that list, and count its users with --users");
}

static disr_status refuse_rivals(const disr_table *table, const disr_survey *survey, size_t u,
                                 size_t v, disr_error *error)
{
    char labels[2][DISR_WORD_SIZE];
    const bool may_be_split = table->separator == DISR_BLANKS && table->filled > 3 &&
                              survey->text[0] && survey->text[1] && survey->text[2];
    return DISR_BAD_INPUT(
        error,
        "%s: cannot tell which two columns hold the ends of a link; %ssay --endpoints %s,%s if it "
        "is those, which share their values, or else name two others",
        table->start.text->name,
        may_be_split ? "if names hold blanks, write the file with tabs between them; if not, " : "",
        disr_table_label(table, table->columns[u], labels[0]),
        disr_table_label(table, table->columns[v], labels[1]));
}

disr_status disr_check_named_ends(const disr_table *table, const disr_survey *survey,
                                  const disr_link_layout *layout, disr_error *error)
{
    double own = INFINITY, best = 0;
    size_t rivals[2] = {0, 0};
    for (size_t v = 1; v < table->filled && v < DISR_SURVEYED_COLUMNS; v++) {
        for (size_t u = 0; u < v; u++) {
            const double overlap = disr_overlap(survey, u, v);
            const size_t ends[2] = {table->columns[u], table->columns[v]};
            if (memcmp(ends, layout->ends, sizeof ends) == 0) {
                own = overlap;
            } else if (overlap > best && disr_variety(survey, v) > DISR_FEW_VALUES &&
                       disr_variety(survey, u) < survey->rows && !survey->fractions[v] &&
                       2 * survey->equal[u][v] < survey->rows) {
                best = overlap;
                memcpy(rivals, (size_t[]){u, v}, sizeof rivals);
            }
        }
    }
    return best > 0.3 && best > 4 * own ? refuse_rivals(table, survey, rivals[0], rivals[1], error)
                                        : DISR_OK;
}

disr_status disr_check_guess(const disr_table *table, const disr_survey *survey,
                             const disr_link_layout *layout, disr_error *error)
{
    const char *name = table->start.text->name;
    char list[DISR_WORD_SIZE];
    if (lists_files(table)) {
        return DISR_BAD_INPUT(error,
                              "%s: lists files, as muxViz's configuration does; give two of those "
                              "with --edges-a and --edges-b",
                              name);
    }
    if (table->filled <= 2 || layout->ends[1] != table->columns[1]) {
        return check_for_users(table, error);
    }
    const size_t first_variety = disr_variety(survey, 0);
    const bool has_layers_first =
        are_rivals(survey, 1, 2) && first_variety > 1 && first_variety <= DISR_FEW_VALUES;
    if (has_layers_first || has_layers_last(table, survey) ||
        (table->filled > 3 && disr_looks_like_muxviz(survey) &&
         disr_variety(survey, 1) < first_variety)) {
        return DISR_BAD_INPUT(
            error,
            "%s: cannot tell which two of the columns (%s) hold the ends of a link, since one may "
            "hold layers; if it does, give the file with --network, and if it holds times or the "
            "like, name the ends with --endpoints X,Y",
            name, disr_table_list(table, list));
    }
    for (size_t v = 2; v < table->filled && v < DISR_SURVEYED_COLUMNS; v++) {
        for (size_t u = v; u-- > 0;) {
            if (are_rivals(survey, u, v)) {
                return refuse_rivals(table, survey, u, v, error);
            }
        }
    }
    if (table->header.count > 0 || table->filled > DISR_SURVEYED_COLUMNS || survey->fractions[0] ||
        survey->fractions[1]) {
        return DISR_BAD_INPUT(
            error,
            "%s: cannot tell which two of the columns (%s) hold the ends of a link; if each row is "
            "a link, name them with --endpoints X,Y, and else the format with --input-format",
            name, disr_table_list(table, list));
    }
    return check_for_users(table, error);
}

/* Where a networkx dictionary starts in the cell, as a word of its own; or NULL. */
static const char *find_dictionary(const char *cell)
{
    for (const char *at = strchr(cell, '{'); at != NULL; at = strchr(at + 1, '{')) {
        if ((at == cell || disr_is_blank(at[-1])) && disr_starts_dictionary(at)) {
            return at;
        }
    }
    return NULL;
}

/* Names that hold the separator fall apart, which leaves brackets open or a dictionary out of
 * place. */
static disr_status check_fields(const disr_table *table, const disr_row *row, disr_error *error)
{
    for (size_t column = table->unnamed; column < row->count && table->header.count == 0;
         column++) {
        const char *cell = disr_cell(row, column);
        if (find_dictionary(cell) != NULL &&
            (find_dictionary(cell) != cell || column != table->unnamed + 2)) {
            return DISR_BAD_LINE(
                error, table->start.text, row->line, "%s",
                find_dictionary(cell) == cell && column == 1
                    ? "one field comes before the {...}, as in a multiline adjacency list; write "
                      "the network with networkx's write_edgelist"
                    : "the fields before the {...} are not two ends; if names hold blanks or "
                      "commas, write the file with delimiter=\"\\t\"");
        }
        if (find_dictionary(cell) != NULL) {
            break;
        }
    }
    const char *first = disr_cell(row, table->unnamed);
    if (row == &table->sample[table->first] && disr_opens_bracket(first)) {
        return DISR_BAD_LINE(error, table->start.text, row->line,
                             "a bracket in \"%s\" is not closed; write one link on each line, and "
                             "if names hold blanks or commas, with delimiter=\"\\t\"",
                             DISR_EXCERPT(first));
    }
    return DISR_OK;
}

/* `users links` or `users users links`, where the links may be listed in both directions. */
static bool starts_with_sizes(const disr_listing *listing, const disr_row *top)
{
    const disr_listed_layer *layer = listing->layers;
    size_t users = 0, links = 0;
    if (listing->layer_ids.count != 1 || layer->count < 4 ||
        !disr_read_count(disr_cell(top, 0), &users) ||
        !disr_read_count(
            disr_cell(top,
                      top->count > 2 && strcmp(disr_cell(top, 0), disr_cell(top, 1)) == 0 ? 2 : 1),
            &links)) {
        return false;
    }
    if (users == layer->count - 1 && top->count == 2 && links < users) {
        users = links;
        links = layer->count - 1;
    }
    size_t linked = 0;
    for (size_t i = 2;
         i < 2 * layer->count && (links == layer->count - 1 || 2 * links == layer->count - 1);
         i++) {
        const uint32_t user =
            i % 2 == 0 ? disr_link_low(layer->links[i / 2]) : disr_link_high(layer->links[i / 2]);
        size_t id = 0;
        if (!disr_read_count(disr_labels_text(&listing->users->labels, user), &id) || id > users) {
            return false;
        }
        linked++;
    }
    return linked > 0;
}

/* A few words or negative numbers among plain ids are more likely a title, a total or "nobody". */
static bool warn_of_odd_ids(const disr_listing *listing, const disr_table *table, size_t first_user)
{
    const disr_labels *labels = &listing->users->labels;
    size_t odd = 0;
    const char *example = NULL;
    for (size_t user = first_user; user < labels->count; user++) {
        const char *label = disr_labels_text(labels, user);
        example = !disr_is_digit(*label) && odd++ == 0 ? label : example;
    }
    const bool is_stray = odd > 0 && odd <= FEW_ODD_IDS && 2 * odd <= labels->count &&
                          disr_is_digit(*disr_labels_text(labels, labels->count / 2)) +
                                  disr_is_digit(*disr_labels_text(labels, 0)) >
                              0;
    if (is_stray) {
        const char *found = strstr(table->start.at, example);
        disr_note(listing->options->note, listing->options->note_context,
                  "warning: %s, line %zu has a user \"%s\" where others have plain numbers; if "
                  "that stands "
                  "for nobody, or its row is no link, remove such rows or start them with #",
                  listing->text.name,
                  disr_line_at(listing->text.data,
                               found != NULL ? (size_t)(found - listing->text.data) : 0),
                  DISR_EXCERPT(example));
    }
    return is_stray;
}

/* Among names, a header with unusual ones looks like any link. It shows only in that its two
 * "users" are nowhere else, while those of the next link are. */
static void warn_of_unknown_header(const disr_listing *listing, const disr_table *table,
                                   const disr_link_layout *layout)
{
    if (table->header.count > 0 || table->first + 2 >= table->sampled) {
        return;
    }
    const disr_row *top = &table->sample[table->first];
    const char *below = strchr(table->start.at + strspn(table->start.at, "\n"), '\n');
    bool others_recur = false;
    for (int end = 0; end < 2; end++) {
        const char *name = disr_cell(top, layout->ends[end]);
        if (below == NULL || disr_is_number(name) || strstr(below, name) != NULL) {
            return;
        }
        others_recur |=
            disr_table_holds(table, disr_cell(top + 1, layout->ends[end]), table->first + 2);
    }
    if (others_recur) {
        disr_note(listing->options->note, listing->options->note_context,
                  "warning: %s, line %zu was read as a link, but its users have no other; if it "
                  "is a header, say --endpoints \"%s,%s\"",
                  listing->text.name, top->line, DISR_EXCERPT(disr_cell(top, layout->ends[0])),
                  DISR_EXCERPT(disr_cell(top, layout->ends[1])));
    }
}

/* pandas writes "0,1" above unnamed columns. A real link of that name would be user 0's only one
 * just in a sorted list, which goes on with user 1. */
static void warn_of_numbered_columns(const disr_listing *listing, const disr_table *table)
{
    const disr_listed_layer *layer = listing->layers;
    uint32_t zero = 0;
    if (table->first > 0 || table->sampled < FEW_ROWS ||
        !disr_row_numbers_columns(&table->sample[0], 0) || table->separator != ',' ||
        strcmp(disr_cell(&table->sample[1], 0), "1") == 0 ||
        !disr_labels_find(&listing->users->labels, "0", &zero)) {
        return;
    }
    size_t links = 0;
    for (size_t i = 0; layer != NULL && i < layer->count; i++) {
        links += disr_link_low(layer->links[i]) == zero || disr_link_high(layer->links[i]) == zero;
    }
    if (links == 1) {
        disr_note(listing->options->note, listing->options->note_context,
                  "warning: %s, line 1 was read as a link, but may be pandas' numbers of the "
                  "columns; if so, start it with #",
                  listing->text.name);
    }
}

/* KONECT numbers each side of a two-mode network from 1. */
static bool is_bipartite_konect(const disr_text *text)
{
    const char *kind =
        *text->data == '%' ? disr_after_word(disr_skip_blanks(text->data + 1), "bip") : NULL;
    return kind != NULL && strchr(" \t\n", *kind) != NULL;
}

/* A list of neighbours in a cell, or a user's degree, would pass for a label. */
static const char *find_other_content(const disr_table *table, const disr_link_layout *layout)
{
    char plain[DISR_WORD_SIZE];
    disr_plain_name(disr_table_name(table, layout->ends[1]), plain);
    if (disr_word_rank(plain, "degree degrees deg indegree outdegree kb degreeb") > 0) {
        return "degrees; give a table of those with --degrees, or as -a table:FILE";
    }
    bool are_lists = true;
    for (size_t i = table->first; i < table->sampled; i++) {
        const char *source = disr_cell(&table->sample[i], layout->ends[0]),
                   *target = disr_cell(&table->sample[i], layout->ends[1]);
        are_lists &= *target != '\0' && strchr("[{", *target) != NULL && *source != *target &&
                     strchr("]}", target[strlen(target) - 1]) != NULL;
    }
    return are_lists ? "lists; write one link on each row, as pandas' explode does" : NULL;
}

disr_status disr_check_links(const disr_listing *listing, const disr_table *table,
                             const disr_link_layout *layout, size_t first_user, disr_error *error)
{
    const disr_row *top = &table->sample[table->first];
    if (is_bipartite_konect(&listing->text)) {
        return DISR_BAD_LINE(error, &listing->text, 1,
                             "the network has two kinds of vertex, with the same numbers; put a "
                             "letter before those of one column, and remove this line");
    }
    const char *content = listing->used_endpoints ? NULL : find_other_content(table, layout);
    if (content != NULL) {
        return DISR_BAD_INPUT(error, "%s: column %zu seems to hold not users but %s",
                              listing->text.name, layout->ends[1] + 1, content);
    }
    if (table->header.count == 0 && !listing->used_endpoints && starts_with_sizes(listing, top)) {
        return DISR_BAD_LINE(error, &listing->text, top->line,
                             "this seems to give the numbers of users and links; if so start it "
                             "with #, and if it is a link, say --endpoints 1,2");
    }
    if (!warn_of_odd_ids(listing, table, first_user)) {
        warn_of_unknown_header(listing, table, layout);
        warn_of_numbered_columns(listing, table);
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
    return table->filled > DISR_SURVEYED_COLUMNS && rows >= FEW_ROWS && 2 * zeros[0] > rows &&
           2 * zeros[1] > rows && !disr_names_ends(&table->header);
}

disr_status disr_check_sample(const disr_table *table, disr_error *error)
{
    if (is_mostly_zeros(table)) {
        return DISR_BAD_INPUT(
            error,
            "%s: looks like a matrix, but is not square; give each user a row and a column, and "
            "remove all else. If the rows are links, call their ends source and target",
            table->start.text->name);
    }
    for (size_t i = 0; i < table->sampled; i++) {
        DISR_TRY(check_fields(table, &table->sample[i], error));
    }
    return DISR_OK;
}
