/* On a tree the theory is exact: here it meets the whole Markov chain of the process. */
#include "support/enumeration.h"
#include "support/graphs.h"

#include <math.h>

enum {
    USERS = 5,
    MAX_ROWS = 3 * USERS,
    STEPS = 400,
    CHECKED_STEPS = 6
};

typedef struct {
    uint32_t from[MAX_ROWS], to[MAX_ROWS];
    double weight[MAX_ROWS];
    disr_layer_links links;
} rows;

/* The chance that one layer's rows from i to j all fail, by the table in docs/graph.md. */
static double l_in(const rows *layer, uint32_t i, uint32_t j, double lambda)
{
    const disr_layer_links *links = &layer->links;
    int informs[USERS] = {0}, informers = 0;
    double l = 1;
    for (size_t row = 0; row < 2 * links->count; row++) {
        const int is_turned = row % 2 == 1;
        const uint32_t from = (is_turned ? layer->to : layer->from)[row / 2];
        const uint32_t to = (is_turned ? layer->from : layer->to)[row / 2];
        if (to == j &&
            links->direction != (is_turned ? DISR_DIRECTION_FORWARD : DISR_DIRECTION_BACKWARD)) {
            const double weight = layer->weight[row / 2];
            informers += !informs[from];
            informs[from] = 1;
            l *= from != i                              ? 1
                 : links->weights == DISR_WEIGHTS_COUNT ? pow(1 - lambda, weight)
                                                        : 1 - lambda * weight;
        }
    }
    return links->weights == DISR_WEIGHTS_NONE        ? 1 - lambda * informs[i]
           : links->weights == DISR_WEIGHTS_IN_DEGREE ? 1 - (informs[i] ? lambda / informers : 0)
                                                      : l;
}

/* With `is_plain` the links serve both ways, and their weights do not count. */
static test_graph random_forest(uint64_t *seed, int is_plain, double lambda, chain *self)
{
    static rows layers[2];
    const disr_weights weights = is_plain ? DISR_WEIGHTS_NONE : (disr_weights)uniform(seed, 0, 4);
    for (int x = 0; x < 2; x++) {
        layers[x].links =
            (disr_layer_links){sizeof(disr_layer_links),
                               0,
                               layers[x].from,
                               layers[x].to,
                               layers[x].weight,
                               NULL,
                               is_plain ? DISR_DIRECTION_BOTH : (disr_direction)uniform(seed, 0, 3),
                               weights};
    }
    for (uint32_t user = 1; user < USERS; user++) {
        const uint32_t parent = (uint32_t)uniform(seed, 0, user);
        int is_linked[2] = {0, 0};
        for (int count = (int)uniform(seed, 0.7, 4); count > 0; count--) {
            const int x = uniform(seed, 0, 1) < 0.5, is_upward = uniform(seed, 0, 1) < 0.4;
            const size_t row = layers[x].links.count++;
            layers[x].from[row] = is_upward ? user : parent;
            layers[x].to[row] = is_upward ? parent : user;
            layers[x].weight[row] = uniform(seed, 0.5, weights == DISR_WEIGHTS_COUNT ? 3 : 1);
            is_linked[x] = 1;
        }
        self->links[user][parent] = self->links[parent][user] = is_linked[0] + is_linked[1];
    }
    for (uint32_t pair = 0; pair < USERS * USERS; pair++) {
        const uint32_t i = pair / USERS, j = pair % USERS;
        self->l[i][j] = l_in(&layers[0], i, j, lambda) *
                        l_in(&layers[1], i, j, lambda * self->model.layer_ratio);
    }
    return graph_of_arrays(USERS, &layers[0].links, &layers[1].links);
}

static double draw_rates(uint64_t *seed, int trial, chain *self)
{
    *self = (chain){.users = USERS,
                    .model = model_of(DISR_THEORY_GRAPH, fmin(1, uniform(seed, 0.3, 1.3)), 0, 1)};
    disr_model *model = &self->model;
    model->stifling = (disr_stifling)(trial / 4 % 2);
    model->seed_fraction = log_uniform(seed, 0.01, 0.5);
    model->tolerance = 1e-9;
    const double lambda = fmin(1, uniform(seed, 0.3, 1.3));
    if (trial % 5 > 2) {
        model->forget = fmin(1, uniform(seed, 0, 1.5));
        model->layer_ratio = uniform(seed, 0.4, 1) / lambda;
    }
    return lambda;
}

static void check_course(const chain *self, test_graph tree, double beta)
{
    double spreaders = 0, blocked = 0;
    for (int user = 0; user < USERS; user++) {
        const int is_late = self->is_late[user] && self->t >= self->model.block_at;
        spreaders += chain_chance(self, user, SPREADER, SPREADER) / USERS;
        blocked += chain_chance(self, user, BLOCKED, is_late ? IGNORANT : BLOCKED) / USERS;
    }
    const disr_state state = state_at(tree.degrees, self->model, beta, self->t);
    assert_near(state.spreader, spreaders, 1e-9);
    assert_near(state.blocked, blocked, 1e-9);
    assert_near(state.blocked + state.ignorant + state.spreader + state.stifler, 1, 1e-12);
}

static void check_tree(chain *self, test_graph tree, double lambda)
{
    const disr_model *model = &self->model;
    const double beta = lambda / model->gamma;
    double reached[USERS], outbreak[USERS];
    disr_solver *solver = solver_of(tree.degrees, *model);
    assert_ok(disr_solver_risk(solver, beta, self->blocked, reached, outbreak, &last_error));
    disr_solver_free(solver);
    for (int user = 0; user < USERS; user++) {
        self->blocked[user] *= !self->is_late[user];
        self->seeded[user] += model->seed_fraction;
    }
    for (chain_start(self); self->t < STEPS; chain_step(self)) {
        if (self->t < CHECKED_STEPS) {
            check_course(self, tree, beta);
        }
    }
    for (int user = 0; user < USERS; user++) {
        assert_near(reached[user], chain_chance(self, user, SPREADER, STIFLER), 1e-9);
        assert_near(outbreak[user], 0, 0);
    }
    assert_true(isinf(beta_c_of(tree.degrees, *model)));
}

static void risk_and_course_equal_the_enumeration(void **unused)
{
    (void)unused;
    static chain self;
    uint64_t seed = 11;
    for (int trial = 0; trial < 48; trial++) {
        const double lambda = draw_rates(&seed, trial, &self);
        self.model.rho = 0.3 * (trial % 3);
        self.model.block_by = (disr_block_by)(trial % 4);
        check_tree(&self, random_forest(&seed, trial < 24, lambda, &self), lambda);
    }
}

static void so_they_do_with_sources_and_late_blocking(void **unused)
{
    (void)unused;
    static chain self;
    uint64_t seed = 5;
    for (int trial = 0; trial < 90; trial++) {
        const double lambda = draw_rates(&seed, trial, &self);
        disr_model *model = &self.model;
        uint32_t named[4];
        for (size_t i = 0; i < COUNT(named); i++) {
            named[i] = (uint32_t)uniform(&seed, 0, USERS);
        }
        if (trial % 3 > 0) {
            model->sources = named;
            model->source_count = 2;
            model->seed_fraction = 0;
            self.seeded[named[0]] = self.seeded[named[1]] = 1;
        }
        if (trial % 7 > 1) {
            model->blocked = named + 2;
            model->blocked_count = 2;
            model->block_at = floor(log_uniform(&seed, 1, 12));
            self.is_late[named[2]] = self.is_late[named[3]] = 1;
        } else {
            model->rho = 0.3 * (trial % 2);
        }
        check_tree(&self, random_forest(&seed, 0, lambda, &self), lambda);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(risk_and_course_equal_the_enumeration),
        cmocka_unit_test(so_they_do_with_sources_and_late_blocking),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
