#include "analysis/fit/replicas.h"

#include "analysis/finite_runs.h"
#include "base/error.h"
#include "base/memory.h"
#include "theory/model.h"

#include <stdlib.h>

/* A cascade that grew less than this from its seeds never took off, so no run counts as dead. */
static const double TAKE_OFF = 10;

/* A run whose luck is far from the cascade's would move the fit by more than its slopes can say,
 * so it is shifted by whole rows. Returns 0 if it never comes to the landmark. */
static int copy_aligned(const disr_fitting *fitting, const disr_replica_order *order,
                        const double *reached, size_t window, double *gained)
{
    const disr_cascade *cascade = &fitting->data.items[order->cascade];
    const double users = fitting->data.users;
    size_t due = 0, come = 0;
    const double level = disr_cascade_landmark(cascade, &due);
    while (come < window && users * reached[come] < level) {
        come++;
    }
    const bool took_off = cascade->total > TAKE_OFF * cascade->gained[0] && cascade->runs == 1;
    if (took_off && come == window) {
        return 0;
    }
    double lag = 0;
    if (took_off && come > 0 && cascade->is_even && fitting->model.sources == NULL) {
        double observed = 0;
        for (size_t i = 0; i <= due; i++) {
            observed += cascade->gained[i];
        }
        const double own_overshoot =
            (reached[come] - level / users) / (reached[come] - reached[come - 1]);
        const double overshoot = (observed - level) / cascade->gained[due];
        lag = round((double)come - own_overshoot - ((double)due - overshoot));
    }
    gained[0] = users * reached[0];
    for (size_t i = 1; i < order->times; i++) {
        const size_t own = (size_t)fmax(0, (double)i + lag);
        gained[i] = own > 0 && own < window ? users * (reached[own] - reached[own - 1]) : 0;
    }
    return 1;
}

static void narrow(double *gained, size_t runs, size_t times, double variance)
{
    for (size_t i = 0; i < times; i++) {
        double mean = 0;
        for (size_t run = 0; run < runs; run++) {
            mean += gained[run * times + i] / (double)runs;
        }
        for (size_t run = 0; run < runs; run++) {
            gained[run * times + i] = mean + sqrt(variance) * (gained[run * times + i] - mean);
        }
    }
}

disr_status disr_replicate(const disr_fitting *fitting, const disr_replica_order *order,
                           const disr_progress *progress, double *gained, size_t *kept,
                           disr_error *error)
{
    const disr_cascade *cascade = &fitting->data.items[order->cascade];
    const size_t window = order->times + cascade->count;
    double *times = disr_allocate(window, sizeof *times);
    DISR_CHECK_MEMORY(times, error);
    for (size_t i = 0; i < window; i++) {
        times[i] = disr_cascade_time(cascade, i);
    }
    disr_model model = fitting->model;
    disr_progress part = *progress;
    disr_model_report_to(&model, &part);
    const double beta = disr_fitting_apply(fitting, order->x, &model);
    model.seed_fraction = model.sources == NULL ? disr_fitting_seeds(fitting, order->cascade) : 0;
    disr_simulation_options options = disr_finite_runs(fitting->distribution, fitting->data.users,
                                                       order->runs, fitting->options.seed);
    options.graph = order->graph != NULL ? order->graph : options.graph;
    options.seed = order->seed;
    options.times = times;
    options.time_count = window;
    options.only_times = 1;
    disr_simulation *simulation = NULL;
    const disr_status status = disr_simulate_with(&model, beta, &options, &simulation, error);
    *kept = 0;
    for (size_t run = 0; run < order->runs && status == DISR_OK; run++) {
        *kept += (size_t)copy_aligned(fitting, order, disr_simulation_reached(simulation, run),
                                      window, gained + *kept * order->times);
    }
    if (status == DISR_OK && cascade->runs > 1) {
        narrow(gained, *kept, order->times, disr_variance_of_mean(simulation, cascade->runs));
    }
    disr_simulation_free(simulation);
    free(times);
    return status;
}
