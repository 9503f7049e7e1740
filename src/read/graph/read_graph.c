/* From one or two files to a graph: list their links, choose the layers, and hand those over. */
#include <disr/read.h>

#include "read/graph/formats.h"
#include "read/graph/layer_choice.h"
#include "read/graph/report.h"
#include "read/graph/siblings.h"

#include <stdlib.h>
#include <string.h>

/* "X,Y" holds for every file; with "X,Y,X,Y" the second file has its own. */
static disr_status share_endpoints(const char *given, disr_listing *listings, size_t files,
                                   disr_error *error)
{
    char item[DISR_WORD_SIZE];
    const char *second = given;
    size_t count = 0;
    for (const char *list = given; disr_next_item(&list, item);) {
        second = ++count == 2 && list != NULL ? list : second;
    }
    if (given != NULL && count != 2 && count != 2 * files) {
        return DISR_BAD_INPUT(error,
                              "--endpoints: \"%s\" is not two columns; write X,Y, by "
                              "name or by number from 1",
                              DISR_EXCERPT(given));
    }
    for (size_t i = 0; i < files; i++) {
        listings[i].endpoints = i == 0 ? given : second;
    }
    return DISR_OK;
}

static disr_status check_endpoints_used(const disr_layer_source sources[2], disr_error *error)
{
    const disr_listing *a = sources[0].listing;
    const disr_listing *b = sources[1].listing;
    const bool used = a->endpoints == b->endpoints ? a->used_endpoints || b->used_endpoints
                                                   : a->used_endpoints && b->used_endpoints;
    if (a->endpoints != NULL && !used) {
        const disr_listing *unused = a->used_endpoints ? b : a;
        return DISR_BAD_INPUT(error,
                              "%s (%s): has no columns \"%s\" to choose; correct "
                              "--endpoints, or leave it out",
                              unused->text.name, unused->reading, DISR_EXCERPT(unused->endpoints));
    }
    return DISR_OK;
}

static disr_status make_graph(const disr_layer_source sources[2], disr_graph **graph,
                              disr_error *error)
{
    DISR_TRY(check_endpoints_used(sources, error));
    disr_users *named = sources[0].listing->users;
    const size_t wanted = sources[0].listing->options->users;
    const size_t users = named->labels.count + named->numbered -
                         disr_labels_count_up_to(&named->labels, named->numbered);
    if (wanted > 0 && (wanted < users || wanted > DISR_MAX_USERS)) {
        return DISR_BAD_INPUT(error,
                              "--users is %zu, but the network has %zu users; give a number "
                              "from that to %d, or leave it out",
                              wanted, users, DISR_MAX_USERS);
    }
    if (users == 0) {
        return DISR_BAD_INPUT(error, "%s: names no users; check what wrote it",
                              sources[0].listing->text.name);
    }
    const disr_stored_labels labels = {named->labels.characters, named->labels.count,
                                       named->numbered};
    named->labels.characters = NULL;
    disr_labels_release(&named->labels); /* to make room for the sort */
    disr_link *links[2] = {NULL, NULL};
    size_t counts[2] = {0, 0};
    for (int x = 0; x < (disr_has_layer_b(sources) ? 2 : 1); x++) {
        disr_listed_layer *layer = &sources[x].listing->layers[sources[x].layer];
        links[x] = layer->links;
        counts[x] = layer->count;
        layer->links = NULL;
    }
    const disr_status status =
        disr_graph_adopt(wanted > 0 ? wanted : users, links, counts, graph, error);
    if (status != DISR_OK) {
        free(labels.characters);
        return status;
    }
    (*graph)->labels = labels;
    disr_report_graph(*graph, sources);
    return DISR_OK;
}

static disr_status read_pair(disr_listing listings[2], const char *const paths[2],
                             disr_graph **graph, disr_error *error)
{
    const size_t files = paths[1] != NULL ? 2 : 1;
    if (files == 2 && strcmp(paths[0], "-") == 0 && strcmp(paths[1], "-") == 0) {
        return DISR_BAD_INPUT(error, "standard input can hold only one of the two layers; give a "
                                     "file for the other, or both with --network -");
    }
    DISR_TRY(share_endpoints(listings[0].options->endpoints, listings, files, error));
    for (size_t x = 0; x < files; x++) {
        DISR_TRY(disr_listing_read(&listings[x], paths[x], error));
        DISR_TRY(disr_require_one_layer(&listings[x], error));
    }
    const disr_layer_source sources[2] = {{&listings[0], 0}, {&listings[files - 1], 0}};
    for (size_t x = 0; x < files; x++) {
        disr_warn_of_shifted_ids(&sources[x]);
    }
    return make_graph(sources, graph, error);
}

static disr_status read_multiplex(disr_listing *listing, const char *path, disr_graph **graph,
                                  disr_error *error)
{
    size_t chosen[2] = {0, 0};
    DISR_TRY(share_endpoints(listing->options->endpoints, listing, 1, error));
    DISR_TRY(disr_listing_read(listing, path, error));
    DISR_TRY(disr_read_siblings(listing, path, error));
    DISR_TRY(disr_choose_two_layers(listing, chosen, error));
    const disr_layer_source sources[2] = {{listing, chosen[0]}, {listing, chosen[1]}};
    return make_graph(sources, graph, error);
}

disr_status disr_graph_read_pair(const char *path_a, const char *path_b,
                                 const disr_read_options *options, disr_graph **graph,
                                 disr_error *error)
{
    *graph = NULL;
    disr_read_options settings;
    DISR_TRY(disr_read_options_copy(&settings, options, error));
    disr_users users = {0};
    disr_listing listings[2] = {{.options = &settings, .users = &users},
                                {.options = &settings, .users = &users}};
    const char *const paths[2] = {path_a, path_b};
    const disr_status status = read_pair(listings, paths, graph, error);
    disr_listing_release(&listings[0]);
    disr_listing_release(&listings[1]);
    disr_labels_release(&users.labels);
    return status;
}

disr_status disr_graph_read_multiplex(const char *path, const disr_read_options *options,
                                      disr_graph **graph, disr_error *error)
{
    *graph = NULL;
    disr_read_options settings;
    DISR_TRY(disr_read_options_copy(&settings, options, error));
    disr_users users = {0};
    disr_listing listing = {.options = &settings, .users = &users, .multiplex = true};
    const disr_status status = read_multiplex(&listing, path, graph, error);
    disr_listing_release(&listing);
    disr_labels_release(&users.labels);
    return status;
}
