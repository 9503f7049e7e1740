#include "support/networks.h"

#include <math.h>

enum {
    SLOTS = 4
};

static disr_distribution **next_slot(void)
{
    static disr_distribution *slots[SLOTS];
    static size_t used;
    disr_distribution **slot = &slots[used++ % SLOTS];
    disr_distribution_free(*slot);
    *slot = NULL;
    return slot;
}

const disr_distribution *layers(const char *a, const char *b, double correlation)
{
    disr_distribution **network = next_slot();
    disr_layer *layer_a = NULL;
    disr_layer *layer_b = NULL;
    assert_ok(disr_layer_parse(a, NULL, &layer_a, &last_error));
    assert_ok(disr_layer_parse(b, NULL, &layer_b, &last_error));
    assert_ok(disr_distribution_from_layers(layer_a, layer_b, correlation, network, &last_error));
    disr_layer_free(layer_a);
    disr_layer_free(layer_b);
    return *network;
}

const disr_distribution *classes(size_t count, const uint32_t *degrees_a, const uint32_t *degrees_b,
                                 const double *weights)
{
    disr_distribution **network = next_slot();
    assert_ok(
        disr_distribution_from_table(count, degrees_a, degrees_b, weights, network, &last_error));
    return *network;
}

disr_model model_of(disr_theory theory, double gamma, double rho, double delta)
{
    disr_model model = DISR_MODEL_INIT;
    model.theory = theory;
    model.gamma = gamma;
    model.rho = rho;
    model.delta = delta;
    model.threads = 1;
    return model;
}

disr_solver *solver_of(const disr_distribution *network, disr_model model)
{
    disr_solver *solver = NULL;
    assert_ok(disr_solver_new(network, &model, &solver, &last_error));
    return solver;
}

double beta_c_of(const disr_distribution *network, disr_model model)
{
    double beta_c = NAN;
    disr_solver *solver = solver_of(network, model);
    assert_ok(disr_solver_threshold(solver, DISR_METHOD_REDUCED, &beta_c, &last_error));
    disr_solver_free(solver);
    return beta_c;
}

double r_inf_of(const disr_distribution *network, disr_model model, double beta)
{
    double r_inf = NAN;
    disr_solver *solver = solver_of(network, model);
    assert_ok(disr_solver_curve(solver, 1, &beta, &r_inf, &last_error));
    disr_solver_free(solver);
    return r_inf;
}

double p_outbreak_of(const disr_distribution *network, disr_model model, double beta)
{
    double r_inf = NAN, chance = NAN, r_mean = NAN, variability = NAN;
    disr_solver *solver = solver_of(network, model);
    assert_ok(disr_solver_outbreaks(solver, 1, &beta, &r_inf, &chance, &r_mean, &variability,
                                    &last_error));
    disr_solver_free(solver);
    return chance;
}

disr_state state_at(const disr_distribution *network, disr_model model, double beta, double time)
{
    disr_course *course = NULL;
    disr_solver *solver = solver_of(network, model);
    assert_ok(disr_solver_evolve(solver, beta, 1, &time, &course, &last_error));
    const disr_state state = *disr_course_get(course, 0);
    disr_course_free(course);
    disr_solver_free(solver);
    return state;
}

/* Knuth's 64-bit linear congruential generator. */
double uniform(uint64_t *seed, double low, double high)
{
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return low + (high - low) * ldexp((double)(*seed >> 11), -53);
}

double log_uniform(uint64_t *seed, double low, double high)
{
    return exp(uniform(seed, log(low), log(high)));
}

const disr_distribution *random_classes(uint64_t *seed, double max_degree)
{
    uint32_t degrees_a[8], degrees_b[8];
    double weights[8];
    const size_t count = (size_t)uniform(seed, 1, 9);
    for (size_t i = 0; i < count; i++) {
        degrees_a[i] = (uint32_t)uniform(seed, 0, max_degree + 1);
        degrees_b[i] = (uint32_t)uniform(seed, 0, max_degree + 1);
        weights[i] = log_uniform(seed, 0.01, 1);
    }
    return classes(count, degrees_a, degrees_b, weights);
}
