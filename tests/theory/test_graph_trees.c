/* On a tree the theory is exact: here it meets the whole Markov chain of the process. */
#include "support/graphs.h"

#include <math.h>
#include <string.h>

enum {
    USERS = 5,
    STATES = 1 << 2 * USERS,
    STEPS = 90
};

enum {
    BLOCKED,
    IGNORANT,
    SPREADER,
    STIFLER
};

typedef struct {
    int layers[USERS][USERS];
    disr_model model;
    double lambda;
    double chance[STATES];
} chain;

static int role(int state, int user)
{
    return state >> 2 * user & 3;
}

/* The chance that a user moves on to the next role, given those in `moved` who are just informed.
 */
static double chance_to_move(const chain *self, int state, int moved, int user)
{
    double stays = role(state, user) == SPREADER ? 1 - self->model.forget : 1;
    for (int link = 0; link < 2 * USERS; link++) {
        const int other = link / 2;
        const int is_fresh = role(state, other) == IGNORANT && (moved >> other & 1);
        if (!(self->layers[user][other] >> link % 2 & 1)) {
            continue;
        }
        if (role(state, user) == IGNORANT && role(state, other) == SPREADER) {
            stays *= 1 - self->lambda * (link % 2 == 1 ? self->model.layer_ratio : 1);
        } else if (role(state, user) == SPREADER &&
                   (role(state, other) >= SPREADER ||
                    (is_fresh && self->model.stifling == DISR_STIFLING_SAME_STEP))) {
            stays *= 1 - self->model.gamma;
        }
    }
    return 1 - stays;
}

static void take_step(chain *self)
{
    double next[STATES] = {0};
    for (int state = 0; state < STATES; state++) {
        for (int moved = 0; moved < 1 << USERS && self->chance[state] > 1e-15; moved++) {
            double chance = self->chance[state];
            int after = state;
            for (int user = 0; user < USERS && chance > 0; user++) {
                const double moves = chance_to_move(self, state, moved, user);
                chance *= moved >> user & 1 ? moves : 1 - moves;
                after += (moved >> user & 1) << 2 * user;
            }
            next[chance > 0 ? after : 0] += chance;
        }
    }
    memcpy(self->chance, next, sizeof next);
}

static void start(chain *self, const double blocked[USERS])
{
    const double seeded = self->model.seed_fraction;
    for (int state = 0; state < STATES; state++) {
        self->chance[state] = 1;
        for (int user = 0; user < USERS; user++) {
            const double b = 1 - blocked[user];
            self->chance[state] *=
                (double[]){1 - b, b * (1 - seeded), b * seeded, 0}[role(state, user)];
        }
    }
}

static double chance_of_roles(const chain *self, int user, int first, int last)
{
    double sum = 0;
    for (int state = 0; state < STATES; state++) {
        sum += role(state, user) >= first && role(state, user) <= last ? self->chance[state] : 0;
    }
    return sum;
}

static test_graph random_forest(uint64_t *seed, chain *self)
{
    memset(self->layers, 0, sizeof self->layers);
    for (size_t user = 1; user < USERS; user++) {
        const size_t parent = (size_t)uniform(seed, 0, (double)user);
        const int layers = (int)uniform(seed, 0.6, 4);
        self->layers[user][parent] = self->layers[parent][user] = layers;
        link_users(user, parent, layers);
    }
    return finish_graph(USERS);
}

static void risk_and_course_equal_the_enumeration(void **unused)
{
    (void)unused;
    static chain self;
    uint64_t seed = 11;
    for (int trial = 0; trial < 24; trial++) {
        const test_graph tree = random_forest(&seed, &self);
        disr_model *model = &self.model;
        *model =
            model_of(DISR_THEORY_GRAPH, fmin(1, uniform(&seed, 0.3, 1.3)), 0.3 * (trial % 3), 1);
        model->block_by = (disr_block_by)(trial % 4);
        model->stifling = (disr_stifling)(trial / 4 % 2);
        model->seed_fraction = log_uniform(&seed, 0.01, 0.5);
        model->tolerance = 1e-9;
        self.lambda = fmin(1, uniform(&seed, 0.25, 1.3));
        if (trial % 5 > 2) {
            model->forget = fmin(1, uniform(&seed, 0, 1.1));
            model->layer_ratio = uniform(&seed, 0.4, 1) / self.lambda;
        }
        const double beta = self.lambda / model->gamma;
        double blocked[USERS], reached[USERS], outbreak[USERS];
        disr_solver *solver = solver_of(tree.degrees, *model);
        assert_ok(disr_solver_risk(solver, beta, blocked, reached, outbreak, &last_error));
        disr_solver_free(solver);
        start(&self, blocked);
        for (int t = 0; t < STEPS; t++, take_step(&self)) {
            double spreaders = 0;
            for (int user = 0; user < USERS && t < 6; user++) {
                spreaders += chance_of_roles(&self, user, SPREADER, SPREADER) / USERS;
            }
            assert_near(t < 6 ? state_at(tree.degrees, *model, beta, t).spreader : 0, spreaders,
                        1e-9);
        }
        for (int user = 0; user < USERS; user++) {
            assert_near(reached[user], chance_of_roles(&self, user, SPREADER, STIFLER), 1e-9);
            assert_near(outbreak[user], 0, 0);
        }
        assert_true(isinf(beta_c_of(tree.degrees, *model)));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(risk_and_course_equal_the_enumeration),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
