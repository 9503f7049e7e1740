/* Every long call reports its progress, and can be cancelled. */
#include "support/graphs.h"

typedef struct {
    int calls;
    int cancel_at;
    int out_of_range;
} watcher;

static int watch(void *context, double done)
{
    watcher *self = context;
    self->out_of_range |= !(done >= 0 && done <= 1);
    return ++self->calls == self->cancel_at;
}

static disr_status ask(int question, test_graph network, const disr_model *model)
{
    const double beta = 0.8;
    double value = 0;
    disr_plan plan = DISR_PLAN_INIT;
    disr_simulation *simulation = NULL;
    disr_course *course = NULL;
    disr_blockers *blockers = NULL;
    disr_block_options budget = DISR_BLOCK_OPTIONS_INIT;
    budget.count = 1;
    disr_solver *solver = solver_of(network.degrees, *model);
    const disr_status status =
        question == 0   ? disr_solver_curve(solver, 1, &beta, &value, &last_error)
        : question == 1 ? disr_solver_evolve(solver, beta, 0, NULL, &course, &last_error)
        : question == 2 ? disr_solver_threshold(solver, DISR_METHOD_REDUCED, &value, &last_error)
        : question == 3 ? disr_plan_blocking(network.degrees, model, beta, 0.2, &plan, &last_error)
        : question == 6 ? disr_solver_plain_curve(solver, 1, &beta, &value, &last_error)
        : question == 4
            ? disr_choose_blockers(network.graph, model, beta, &budget, &blockers, &last_error)
            : disr_simulate(network.graph, model, beta, 50, 1, &simulation, &last_error);
    disr_simulation_free(simulation);
    disr_blockers_free(blockers);
    disr_course_free(course);
    disr_solver_free(solver);
    return status;
}

static void calls_stop_when_they_are_told_to(void **unused)
{
    (void)unused;
    const test_graph network = drawn_graph(layers("poisson:4", "poisson:2", 0), 60, 1);
    for (int question = 0; question < 7; question++) {
        watcher seen = {0};
        disr_model model = model_of(DISR_THEORY_GRAPH, 0.5, 0, 0);
        model.seed_fraction = 0.01;
        model.tolerance = 1e-4;
        model.progress = watch;
        model.progress_context = &seen;
        assert_ok(ask(question, network, &model));
        assert_true(seen.calls > 5 && !seen.out_of_range);
        seen = (watcher){.cancel_at = 4};
        assert_fails(ask(question, network, &model), DISR_ERROR_CANCELLED, "cancelled");
        assert_int_equal(seen.calls, 4);
    }
}

static void a_solver_outlives_a_cancelled_point(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers(HEAVY_TAIL, LIGHT_TAIL, 0);
    for (int theory = DISR_THEORY_EBCM; theory <= DISR_THEORY_EXACT; theory++) {
        disr_model model = model_of((disr_theory)theory, 0.1, 0, 0);
        model.compress = 0;
        const double beta = 0.1, expected = r_inf_of(network, model, beta);
        watcher seen = {.cancel_at = 2}; /* the first call comes before the point */
        model.progress = watch;
        model.progress_context = &seen;
        disr_solver *solver = solver_of(network, model);
        double r_inf = 0;
        assert_fails(disr_solver_curve(solver, 1, &beta, &r_inf, &last_error), DISR_ERROR_CANCELLED,
                     "");
        assert_ok(disr_solver_curve(solver, 1, &beta, &r_inf, &last_error));
        assert_near(r_inf, expected, 0);
        disr_solver_free(solver);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(calls_stop_when_they_are_told_to),
        cmocka_unit_test(a_solver_outlives_a_cancelled_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
