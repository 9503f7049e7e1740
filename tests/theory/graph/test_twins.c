/* Leaves that are alike are solved once. Weights that all differ a little give the same process
 * without such twins, and so a second route. */
#include "support/graphs.h"

#include <math.h>

enum {
    CENTRES = 90,
    MAX_USERS = 3000,
    MAX_ROWS = 2 * MAX_USERS
};

static uint32_t from[MAX_ROWS], to[MAX_ROWS];
static double weight[MAX_ROWS];
static size_t rows;

static void add_row(size_t sender, size_t receiver, double chance)
{
    from[rows] = (uint32_t)sender;
    to[rows] = (uint32_t)receiver;
    weight[rows++] = chance;
}

/* Centre 0 is a hub even without its leaves, and the others lie on a ring. Centres have from no
 * leaves to hundreds, of up to twelve kinds. Returns the number of users. */
static size_t draw_rows(uint64_t *seed)
{
    size_t users = CENTRES;
    rows = 0;
    for (size_t centre = 0; centre < CENTRES; centre++) {
        add_row(centre, (centre + 1) % CENTRES, 0.9);
        if (centre > 1 && centre < 70) {
            add_row(0, centre, 0.9);
            add_row(centre, 0, 0.5);
        }
        const double most = centre < 2 ? 500 : centre < 8 ? 60 : 5;
        const double kinds = centre % 2 == 0 ? 12 : 2;
        for (int leaves = (int)uniform(seed, 0, most); leaves > 0; leaves--, users++) {
            const int kind = (int)uniform(seed, 0, kinds);
            if (kind % 3 != 1) {
                add_row(centre, users, 0.9 - 0.05 * kind);
            }
            if (kind % 3 != 2) {
                add_row(users, centre, 0.7);
            }
        }
    }
    return users;
}

static test_graph graph_with_spread(size_t users, double spread)
{
    for (size_t row = 0; row < rows; row++) {
        weight[row] += spread * (double)row;
    }
    const disr_layer_links links = {
        sizeof links, rows, from, to, weight, NULL, DISR_DIRECTION_FORWARD, DISR_WEIGHTS_CHANCE};
    return graph_of_arrays(users, &links, NULL);
}

static disr_model draw_model(uint64_t *seed, int trial, size_t users, uint32_t named[40])
{
    disr_model model = model_of(DISR_THEORY_GRAPH, uniform(seed, 0.3, 1), 0, 1);
    model.stifling = (disr_stifling)(trial % 2);
    model.forget = trial % 5 == 0 ? 0.3 : 0;
    model.clusters = trial % 7 > 2;
    for (size_t i = 0; i < 40; i++) {
        named[i] = (uint32_t)(CENTRES - 10 + i * (users - CENTRES) / 40);
    }
    if (trial % 3 == 0) {
        model.sources = named + 20;
        model.source_count = 20;
    } else {
        model.seed_fraction = trial % 3 == 1 ? log_uniform(seed, 1e-3, 0.3) : 0;
    }
    if (trial % 4 > 1 && trial % 3 != 2) {
        model.blocked = named;
        model.blocked_count = 20;
        model.block_at = floor(uniform(seed, 1, 5));
    } else {
        model.rho = uniform(seed, 0, 0.1);
    }
    return model;
}

static void find_risk(test_graph network, disr_model model, double beta, double *reached)
{
    disr_solver *solver = solver_of(network.degrees, model);
    assert_ok(disr_solver_risk(solver, beta, NULL, reached, NULL, &last_error));
    disr_solver_free(solver);
}

static void twins_give_what_each_leaf_would(void **unused)
{
    (void)unused;
    static double want[MAX_USERS], got[MAX_USERS];
    uint64_t seed = 3;
    for (int trial = 0; trial < 24; trial++) {
        const size_t users = draw_rows(&seed);
        const test_graph twins = graph_with_spread(users, 0);
        const test_graph singles = graph_with_spread(users, 1e-15);
        uint32_t named[40];
        disr_model model = draw_model(&seed, trial, users, named);
        const double beta = log_uniform(&seed, 0.1, 0.9) / model.gamma;
        model.tolerance = 1e-8;
        find_risk(singles, model, beta, want);
        const disr_state course = model.seed_fraction > 0 || model.sources != NULL
                                      ? state_at(singles.degrees, model, beta, 4)
                                      : (disr_state){.t = NAN};
        /* Doubles and floats, in each instruction set that this processor has. */
        for (int variant = 0; variant < 8; variant++) {
            model.tolerance = variant % 2 == 0 ? 1e-8 : 1e-4;
            model.kernels = (disr_kernel_set)(variant / 2);
            if (model.kernels == DISR_KERNELS_AUTO || disr_kernels_name(model.kernels) == NULL) {
                continue;
            }
            find_risk(twins, model, beta, got);
            for (size_t user = 0; user < users; user++) {
                assert_near(got[user], want[user], model.tolerance);
            }
            if (!isnan(course.t)) {
                const disr_state state = state_at(twins.degrees, model, beta, course.t);
                assert_near(state.spreader, course.spreader, model.tolerance);
                assert_near(state.stifler, course.stifler, model.tolerance);
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(twins_give_what_each_leaf_would)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
