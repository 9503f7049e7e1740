#include "support/random_models.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int chance(uint64_t *seed, double probability)
{
    return uniform(seed, 0, 1) < probability;
}

double either_sign(uint64_t *seed, double value)
{
    return chance(seed, 0.5) ? value : -value;
}

static void describe_layer(uint64_t *seed, double max_degree, char text[80])
{
    if (chance(seed, 0.3)) {
        snprintf(text, 80, "poisson:%.3g", log_uniform(seed, 0.3, max_degree / 4));
    } else if (chance(seed, 0.25)) {
        snprintf(text, 80, "regular:%d", (int)uniform(seed, 0, 7));
    } else {
        const double alpha = uniform(seed, 1.5, 4.5);
        const double kmin = fmax(1, uniform(seed, -3, 6));
        snprintf(text, 80, "powerlaw:alpha=%.3g,kmin=%.3g,kmax=%d", alpha, kmin,
                 (int)log_uniform(seed, 7, max_degree));
    }
}

const disr_distribution *random_network(uint64_t *seed, double max_degree)
{
    if (chance(seed, 0.1)) {
        /* Leaves, and one kind of hub with a good share of the links. */
        const uint32_t hub = (uint32_t)log_uniform(seed, 10, 10000);
        const uint32_t other = (uint32_t)uniform(seed, 0, 2);
        return classes(2, (uint32_t[]){1, hub}, (uint32_t[]){other, 0},
                       (double[]){hub, log_uniform(seed, 0.1, 10)});
    }
    if (chance(seed, 0.2)) {
        return random_classes(seed, chance(seed, 0.5) ? 4 : 300);
    }
    char a[80], b[80];
    describe_layer(seed, max_degree, a);
    describe_layer(seed, max_degree, b);
    return layers(a, b, chance(seed, 0.4) ? 0 : fmax(-1, fmin(1, uniform(seed, -1.4, 1.4))));
}

disr_model random_model(uint64_t *seed, disr_theory theory, double min_gamma)
{
    disr_model model = model_of(theory, 1, 0, 0);
    if (chance(seed, 0.9)) {
        model.gamma = log_uniform(seed, chance(seed, 0.6) ? 0.2 : min_gamma, 1);
    }
    if (chance(seed, 0.8)) {
        model.rho = chance(seed, 0.1) ? 1 - log_uniform(seed, 1e-9, 0.1) : uniform(seed, 0, 0.9);
    }
    if (chance(seed, 0.8)) {
        model.delta =
            either_sign(seed, chance(seed, 0.1) ? (double)INFINITY : log_uniform(seed, 0.1, 100));
    }
    if (chance(seed, 0.4)) {
        model.seed_fraction = log_uniform(seed, chance(seed, 0.8) ? 1e-5 : 1e-14, 0.9);
    }
    if (theory == DISR_THEORY_EXACT && chance(seed, 0.3)) {
        model.stifling = DISR_STIFLING_SAME_STEP;
    }
    if (theory == DISR_THEORY_EXACT && chance(seed, 0.6)) {
        if (model.stifling == DISR_STIFLING_NEXT_STEP && chance(seed, 0.6)) {
            model.time = DISR_TIME_CONTINUOUS;
            model.gamma *= log_uniform(seed, 1e-3, 1e3);
        }
        model.forget = chance(seed, 0.5) ? 0 : fmin(1, model.gamma * log_uniform(seed, 0.01, 3));
        model.layer_ratio = chance(seed, 0.5) ? 1 : log_uniform(seed, 0.1, 10);
    }
    return model;
}

long count_trials(long usual)
{
    const char *setting = getenv("DISR_TEST_TRIALS");
    return setting != NULL ? strtol(setting, NULL, 10) : usual;
}
