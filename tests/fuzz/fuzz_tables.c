/* Any bytes as each of the tables of numbers. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const columns[] = {NULL, NULL, NULL, "k_a=1,k_b=2,k=1,beta=1,r=2",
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
    return 0;
}
