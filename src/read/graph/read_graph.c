/* From one or two files to a graph: list their links, choose the layers, and hand those over. */
#include <disr/read.h>

#include "read/file/load.h"
#include "read/graph/steps.h"
#include "read/roles.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    disr_read_options options;
    disr_users users;
    disr_listing listings[2];
    size_t files;
    disr_direction direction[2];
    disr_weights weights[2];
    bool multiplex, goes_by_ids;
    disr_link_list lists[2];
} graph_reader;

/* One word for both layers, or one for each. A word's value is its place in `words`, from 0. */
static disr_status read_rule(const char *option, const char *given, const char *words,
                             size_t values[2], disr_error *error)
{
    char word[DISR_WORD_SIZE];
    const char *list = given;
    for (int x = 0; disr_next_item(&list, word); x++) {
        const size_t rank = disr_word_rank(word, words);
        if (rank == 0 || x > 1) {
            return DISR_BAD_INPUT(
                error, "%s: cannot use \"%s\"; give one word, or one for each layer, out of: %s",
                option, DISR_EXCERPT(given), words);
        }
        values[x] = values[1] = rank - 1;
    }
    return DISR_OK;
}

/* "X,Y" holds for every file; with "X,Y,X,Y" the second file has its own. */
static disr_status read_choices(graph_reader *self, disr_error *error)
{
    static const char *const ROLES[DISR_LINK_ROLES] = {"source", "target", "weight", "layer"};
    const disr_read_options *options = &self->options;
    const char *endpoints = options->endpoints;
    char item[DISR_WORD_SIZE];
    size_t direction[2] = {0, 0}, weights[2] = {0, 0};
    DISR_TRY(
        read_rule("⟦--direction⟧", options->direction, "both forward backward", direction, error));
    DISR_TRY(
        read_rule("⟦--weights⟧", options->weights, "none count chance in-degree", weights, error));
    for (size_t x = 0; x < 2; x++) {
        self->direction[x] = (disr_direction)direction[x];
        self->weights[x] = (disr_weights)weights[x];
        self->listings[x] = (disr_listing){
            .users = &self->users, .multiplex = self->multiplex, .goes_by_ids = self->goes_by_ids};
        self->listings[self->multiplex ? 0 : x].reads_weights |=
            disr_uses_weights(self->weights[x]);
        for (int role = 0; role < DISR_LINK_ROLES; role++) {
            disr_wanted_column(options->columns, ROLES[role], self->listings[x].wanted[role]);
        }
    }
    if (endpoints != NULL &&
        *self->listings->wanted[DISR_SOURCE] + *self->listings->wanted[DISR_TARGET] != 0) {
        return DISR_BAD_INPUT(error, "⟦--endpoints⟧ and ⟦--columns⟧ both name the ends; keep one");
    }
    size_t count = 0;
    bool has_gap = false;
    for (const char *list = endpoints; disr_next_item(&list, item); count++) {
        has_gap |= *item == '\0';
        for (size_t file = count / 2; file < 2; file++) {
            memcpy(self->listings[file].wanted[count % 2], item, sizeof item);
        }
    }
    if (endpoints != NULL && (has_gap || (count != 2 && count != 2 * self->files))) {
        return DISR_BAD_INPUT(error,
                              "⟦--endpoints⟧: \"%s\" is not two columns; write X,Y, by "
                              "name or by number from 1",
                              DISR_EXCERPT(endpoints));
    }
    return DISR_OK;
}

/* A column that both files of a pair were asked for need only be in one. */
static disr_status check_choices_found(const graph_reader *self, disr_error *error)
{
    for (size_t i = 0; i < self->files * DISR_LINK_ROLES; i++) {
        const disr_listing *listing = &self->listings[i / DISR_LINK_ROLES];
        const disr_listing *other = &self->listings[1 - i / DISR_LINK_ROLES];
        const size_t role = i % DISR_LINK_ROLES;
        const char *wanted = listing->wanted[role];
        if (*wanted == '\0' || listing->found[role] ||
            (role > DISR_TARGET && disr_same_word(wanted, "none")) ||
            (other->found[role] && strcmp(wanted, other->wanted[role]) == 0)) {
            continue;
        }
        return DISR_BAD_INPUT(
            error, "%s (%s): has no column \"%s\" to choose; correct %s, or leave it out%s%s",
            listing->text.name, listing->reading, wanted,
            role <= DISR_TARGET && self->options.endpoints != NULL ? "⟦--endpoints⟧"
                                                                   : "⟦--columns⟧",
            *listing->columns != '\0' ? ". The columns are: " : "", listing->columns);
    }
    return DISR_OK;
}

static disr_status take_layer(graph_reader *self, const disr_listing *listing,
                              disr_listed_layer *layer, size_t users, disr_error *error)
{
    const int x = layer->side - 1;
    char *within = layer->links.heaviest_place.within;
    disr_format(within, sizeof layer->links.heaviest_place.within, "%s, %s", listing->text.name,
                listing->counts_links ? "link" : "line");
    const size_t line =
        layer->bad_line > 0 || !layer->weighted ? layer->bad_line : layer->bare_line;
    if (disr_uses_weights(self->weights[x]) && line > 0) {
        return DISR_BAD_INPUT(error,
                              "%s %zu: the weight is %s; give a finite number, 0 or more, or "
                              "choose another column with ⟦--columns weight=X⟧",
                              within, line,
                              *layer->bad_weight == '\0' ? "missing" : layer->bad_weight);
    }
    disr_check_weights(listing, layer, self->weights[x]);
    return disr_link_list_take(&self->lists[x], &layer->links, users, self->direction[x],
                               self->weights[x], error);
}

static disr_status make_graph(graph_reader *self, disr_graph **graph, disr_error *error)
{
    disr_users *named = &self->users;
    const size_t wanted = self->options.users;
    const size_t users = named->labels.count + named->numbered -
                         disr_labels_count_up_to(&named->labels, named->numbered);
    if (wanted > 0 && (wanted < users || wanted > DISR_MAX_USERS)) {
        return DISR_BAD_INPUT(error,
                              "⟦--users⟧ is %zu, but the network has %zu users; give a number "
                              "from that to %d, or leave it out",
                              wanted, users, DISR_MAX_USERS);
    }
    if (users == 0) {
        return DISR_BAD_FILE(error, &self->listings[0].text, "names no users; check what wrote it");
    }
    for (size_t x = 0; x < self->files; x++) {
        disr_listing *listing = &self->listings[x];
        for (size_t i = 0; i < listing->layer_ids.count; i++) {
            DISR_TRY(listing->layers[i].side > 0
                         ? take_layer(self, listing, &listing->layers[i], users, error)
                         : DISR_OK);
        }
    }
    const disr_stored_labels labels = {named->labels.characters, named->labels.count,
                                       named->numbered};
    named->labels.characters = NULL;
    disr_labels_release(&named->labels); /* to make room for the sort */
    const disr_status status = disr_graph_from_lists(wanted > 0 ? wanted : users, self->lists,
                                                     self->direction, self->weights, graph, error);
    if (status != DISR_OK) {
        free(labels.characters);
        return status;
    }
    (*graph)->labels = labels;
    disr_report_graph(*graph, self->listings, self->files);
    return DISR_OK;
}

static disr_status list_links(graph_reader *self, const char *const paths[2], disr_error *error)
{
    disr_listing *listings = self->listings;
    if (paths[1] != NULL && strcmp(paths[0], "-") == 0 && strcmp(paths[1], "-") == 0) {
        return DISR_BAD_INPUT(error, "standard input can hold only one of the two layers; give a "
                                     "file for the other, or both with ⟦--network⟧ -");
    }
    DISR_TRY(read_choices(self, error));
    for (size_t x = 0; x < 2 && (x == 0 || paths[x] != NULL); x++) {
        DISR_TRY(disr_listing_read(&listings[x], paths[x], &self->options, error));
    }
    DISR_TRY(check_choices_found(self, error));
    DISR_TRY(self->multiplex ? disr_read_sibling(listings, paths[0], true, error) : DISR_OK);
    DISR_TRY(self->multiplex ? disr_read_sibling(listings, paths[0], false, error) : DISR_OK);
    for (size_t x = 0; x < self->files; x++) {
        DISR_TRY(disr_choose_layers(&listings[x], 1 + (int)x, error));
    }
    return DISR_OK;
}

static void release(graph_reader *self)
{
    for (int x = 0; x < 2; x++) {
        disr_listing_release(&self->listings[x]);
        disr_link_list_release(&self->lists[x]);
    }
    disr_labels_release(&self->users.labels);
}

/* Whether the vertices' ids may match two files whose names do not. Ids that only number the
 * vertices match by chance, and count only against a file that has nothing else. */
static bool may_match_by_ids(const graph_reader *self, const char *const paths[2])
{
    const disr_listing *a = &self->listings[0], *b = &self->listings[1];
    const size_t in_a = b->first_user, only_b = self->users.labels.count - in_a;
    const size_t in_b = b->vertex_names.count > 0 ? b->vertex_names.count : only_b;
    const bool are_apart = 2 * only_b > in_b;
    return only_b > 0 && (a->is_renamed || b->is_renamed) && disr_is_file(paths[0]) &&
           disr_is_file(paths[1]) &&
           ((a->has_own_ids && b->has_own_ids) || (a->is_renamed != b->is_renamed && are_apart));
}

static disr_status read_graph(const char *const paths[2], bool multiplex,
                              const disr_read_options *options, disr_graph **graph,
                              disr_error *error)
{
    *graph = NULL;
    graph_reader self = {.files = paths[1] != NULL ? 2 : 1, .multiplex = multiplex};
    DISR_TRY(disr_read_options_copy(&self.options, options, error));
    graph_reader by_ids = {.options = self.options, .files = 2, .goes_by_ids = true}, *best = &self;
    disr_status status = list_links(&self, paths, error);
    if (status == DISR_OK && self.files == 2 && may_match_by_ids(&self, paths)) {
        by_ids.options.note = NULL; /* it has all been said */
        status = list_links(&by_ids, paths, error);
        by_ids.listings[0].text.options = by_ids.listings[1].text.options = self.options;
        best = by_ids.users.labels.count < self.users.labels.count ? &by_ids : best;
    }
    status = status == DISR_OK ? make_graph(best, graph, error) : status;
    release(&self);
    release(&by_ids);
    return status;
}

disr_status disr_graph_read_pair(const char *path_a, const char *path_b,
                                 const disr_read_options *options, disr_graph **graph,
                                 disr_error *error)
{
    return read_graph((const char *const[]){path_a, path_b}, false, options, graph, error);
}

disr_status disr_graph_read_multiplex(const char *path, const disr_read_options *options,
                                      disr_graph **graph, disr_error *error)
{
    return read_graph((const char *const[]){path, NULL}, true, options, graph, error);
}
