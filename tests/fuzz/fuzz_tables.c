/* Any bytes as each of the tables of numbers, as a list of users, and as scores. */
#include "harness.h"

static void read_by_user(const uint8_t *data, size_t size, const disr_read_options *options)
{
    disr_error error;
    disr_graph *graph = NULL;
    disr_labels *labels = NULL;
    uint32_t *users = NULL;
    size_t count = 0;
    if (disr_graph_from_links(20, NULL, 0, NULL, 0, &graph, &error) == DISR_OK &&
        disr_graph_labels(graph, &labels, &error) == DISR_OK) {
        feed_standard_input(data, size);
        disr_status status = disr_user_list_read("-", options, labels, &users, &count, &error);
        check_outcome(status, users, &error);
        disr_scores *scores = NULL;
        feed_standard_input(data, size);
        status = disr_scores_read("-", options, size % 3 ? labels : NULL, &scores, &error);
        check_outcome(status, scores, &error);
        disr_scores_free(scores);
    }
    disr_user_list_free(users);
    disr_labels_free(labels);
    disr_graph_free(graph);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const columns[] = {NULL, NULL, NULL, "k_a=1,k_b=2,k=1,beta=1,r=2,user=2",
                                          "weight=none,sd=3,runs=count"};
    disr_read_options options = checked_options();
    options.columns = choice_for(size, columns, sizeof columns / sizeof *columns);
    disr_error error;

    disr_distribution *distribution = NULL;
    feed_standard_input(data, size);
    disr_status status = disr_distribution_read("-", &options, &distribution, &error);
    check_outcome(status, distribution, &error);
    disr_distribution_free(distribution);

    disr_layer *layer = NULL;
    feed_standard_input(data, size);
    status = disr_layer_read("-", &options, &layer, &error);
    check_outcome(status, layer, &error);
    disr_layer_free(layer);

    const disr_average average = size % 2 == 0 ? DISR_AVERAGE_ALL : DISR_AVERAGE_OUTBREAKS;
    disr_observations *observations = NULL;
    feed_standard_input(data, size);
    status = disr_observations_read("-", &options, average, &observations, &error);
    check_outcome(status, observations, &error);
    disr_observations_free(observations);
    read_by_user(data, size, &options);
    return 0;
}
