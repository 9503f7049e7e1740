/* Any bytes as a multiplex file and as one layer of a pair, in whatever format they resemble. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const layers[] = {NULL, "1,2", "friends,colleagues"};
    static const char *const endpoints[] = {NULL, NULL, NULL, "2,3", "source,target"};
    static const char *const formats[] = {NULL,      NULL,  NULL,    NULL,  NULL,    "layered",
                                          "muxviz",  "mpx", "pajek", "mtx", "edges", "matrix",
                                          "adjlist", "sif", NULL,    NULL,  NULL};
    static const char *const directions[] = {NULL, "forward", "backward,both", NULL, "forward",
                                             NULL, NULL};
    static const char *const weights[] = {NULL, "count", "chance", "in-degree,count"};
    static const char *const columns[] = {NULL,
                                          NULL,
                                          NULL,
                                          NULL,
                                          NULL,
                                          NULL,
                                          NULL,
                                          "weight=3",
                                          "layer=1",
                                          "target=1",
                                          "weight=none,layer=type"};
    disr_read_options options = checked_options();
    options.direction = choice_for(size, directions, sizeof directions / sizeof *directions);
    options.weights = choice_for(size, weights, sizeof weights / sizeof *weights);
    options.columns = choice_for(size, columns, sizeof columns / sizeof *columns);
    options.layers = choice_for(size, layers, sizeof layers / sizeof *layers);
    options.endpoints = choice_for(size, endpoints, sizeof endpoints / sizeof *endpoints);
    options.input_format = choice_for(size, formats, sizeof formats / sizeof *formats);
    /* One line can declare millions of users, who are legal but slow. This refuses them late. */
    options.users = 1000;
    disr_error error;
    disr_graph *graph = NULL;

    feed_standard_input(data, size);
    disr_status status = disr_graph_read_multiplex("-", &options, &graph, &error);
    check_outcome(status, graph, &error);
    disr_graph_free(graph);

    feed_standard_input(data, size);
    status = disr_graph_read_pair("-", "/dev/stdin", &options, &graph, &error);
    check_outcome(status, graph, &error);
    disr_graph_free(graph);
    return 0;
}
