#include "reading.h"

#include <stdio.h>

enum {
    NOTES_SIZE = 8 * DISR_MESSAGE_SIZE
};

char notes[NOTES_SIZE];
disr_graph_summary last_graph;

static void keep_note(void *context, const char *text)
{
    (void)context;
    const size_t length = strlen(notes);
    (void)snprintf(notes + length, NOTES_SIZE - length, "%s\n", text);
}

disr_read_options noting(void)
{
    disr_read_options options = DISR_READ_OPTIONS_INIT;
    options.note = keep_note;
    notes[0] = '\0';
    return options;
}

disr_status read_files(const char *path_a, const char *path_b, const disr_read_options *options)
{
    const disr_read_options defaults = noting();
    options = options != NULL ? options : &defaults;
    disr_graph *graph = NULL;
    const disr_status status =
        path_b != NULL ? disr_graph_read_pair(path_a, path_b, options, &graph, &last_error)
                       : disr_graph_read_multiplex(path_a, options, &graph, &last_error);
    assert_true((status == DISR_OK) == (graph != NULL));
    last_graph = graph != NULL ? *disr_graph_describe(graph) : (disr_graph_summary){0};
    disr_graph_free(graph);
    return status;
}

disr_status read_pair(const char *text_a, const char *text_b, const disr_read_options *options)
{
    return read_files(scratch_file("a.txt", text_a), scratch_file("b.txt", text_b), options);
}

disr_status read_layer(const char *text, const disr_read_options *options)
{
    return read_pair(text, text, options);
}

disr_status read_multiplex(const char *text, const disr_read_options *options)
{
    return read_files(scratch_file("network.txt", text), NULL, options);
}

void check_graph(const char *what, const size_t counts[4], const char *file, int line)
{
    const size_t found[4] = {last_graph.users, last_graph.links[0], last_graph.links[1],
                             last_graph.shared_links};
    if (memcmp(found, counts, sizeof found) != 0) {
        print_error(
            "%zu users and %zu, %zu and %zu shared links, not %zu, %zu, %zu and %zu, in:\n%s\n%s",
            found[0], found[1], found[2], found[3], counts[0], counts[1], counts[2], counts[3],
            what, notes);
        _fail(file, line);
    }
}

disr_status read_mean_degree(const char *path, int is_joint, double *mean)
{
    const disr_read_options options = noting();
    disr_layer *layer = NULL;
    disr_distribution *joint = NULL;
    const disr_status status = is_joint
                                   ? disr_distribution_read(path, &options, &joint, &last_error)
                                   : disr_layer_read(path, &options, &layer, &last_error);
    if (layer != NULL) {
        assert_ok(disr_distribution_from_layers(layer, layer, 1, &joint, &last_error));
    }
    *mean = joint != NULL ? disr_distribution_describe(joint)->mean[0] : 0;
    disr_distribution_free(joint);
    disr_layer_free(layer);
    return status;
}
