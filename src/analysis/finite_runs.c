#include "analysis/finite_runs.h"

#include "network/classes.h"
#include "simulate/statistics.h"

/* Fewer users than this cannot be told from round probabilities. */
static const double FEWEST_COUNTED = 200;

enum {
    RUNS_PER_NETWORK = 10,
    MOST_NETWORKS = 20
};

/* Where runs scatter by fewer users than this, they show nothing of their networks. */
static const double LEAST_SCATTER = 3;

int disr_has_whole_counts(const disr_distribution *distribution, double users)
{
    int whole = distribution->independent_share == 0;
    for (size_t i = 0; whole && i < distribution->summary.classes; i++) {
        const double count = distribution->probability[i] * users;
        whole = count > 0.5 && fabs(count - round(count)) < 1e-3;
    }
    return whole;
}

double disr_own_users(const disr_distribution *distribution)
{
    if (distribution->graph != NULL) {
        return (double)disr_graph_describe(distribution->graph)->users;
    }
    double rarest = 1;
    for (size_t i = 0; distribution->independent_share == 0 && i < distribution->summary.classes;
         i++) {
        rarest = fmin(rarest, distribution->probability[i]);
    }
    const double users = distribution->counted > 0 ? distribution->counted : round(1 / rarest);
    return users >= FEWEST_COUNTED && users <= DISR_MAX_USERS &&
                   disr_has_whole_counts(distribution, users)
               ? users
               : 0;
}

double disr_known_users(const disr_distribution *distribution, double given)
{
    return given > 0 && distribution->graph == NULL ? given : disr_own_users(distribution);
}

disr_simulation_options disr_finite_runs(const disr_distribution *distribution, double users,
                                         size_t runs, uint64_t seed)
{
    disr_simulation_options options = DISR_SIMULATION_OPTIONS_INIT;
    options.runs = runs;
    options.seed = options.network_seed = seed;
    options.graph = distribution->graph;
    options.distribution = distribution;
    options.users = (size_t)fmin(users, 2.0 * DISR_MAX_USERS);
    options.networks = (size_t)fmax(1, fmin(MOST_NETWORKS, (double)runs / RUNS_PER_NETWORK));
    options.keeps_degrees = disr_has_whole_counts(distribution, users);
    return options;
}

/* The networks' share of the variance follows from how much they widen the error of the mean. The
 * largest over the times stands for all. */
double disr_variance_of_mean(const disr_simulation *simulation, double runs)
{
    const disr_simulation_summary *summary = disr_simulation_describe(simulation);
    const double own_runs = (double)summary->runs, networks = (double)summary->networks;
    double share = 0;
    for (size_t i = 0; i < summary->times && networks > 1; i++) {
        disr_tally reached = {0};
        for (size_t run = 0; run < summary->runs; run++) {
            disr_tally_add(&reached, disr_simulation_reached(simulation, run)[i]);
        }
        const double plain = disr_tally_standard_error(&reached);
        if (plain * sqrt(own_runs) * (double)summary->users > LEAST_SCATTER) {
            const double widening =
                pow(disr_simulation_state(simulation, i)->reached_se / plain, 2);
            share = fmax(share, fmin(1, (widening - 1) / (own_runs / networks - 1)));
        }
    }
    return (1 - share) / runs + 1 / own_runs + share * (1 + 1 / networks);
}
