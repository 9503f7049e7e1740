/* Fails each of the library's own allocations in turn. The linker sends them through here. */
#include "support/graphs.h"

#include <stdlib.h>

static struct {
    long countdown; /* to the allocation that fails; negative while none is to */
    int watching;
    void *live[1024];
    size_t count;
} heap;

static int is_due(void)
{
    return heap.watching && heap.countdown-- == 0;
}

static void *remember(void *block)
{
    if (heap.watching && block != NULL && heap.count < COUNT(heap.live)) {
        heap.live[heap.count++] = block;
    }
    return block;
}

static void forget(const void *block)
{
    for (size_t i = 0; i < heap.count; i++) {
        if (heap.live[i] == block) {
            heap.live[i] = heap.live[--heap.count];
            return;
        }
    }
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker fixes these names */
void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size), *__wrap_realloc(void *block, size_t size);
void __real_free(void *block), __wrap_free(void *block);

void *__wrap_malloc(size_t size)
{
    return is_due() ? NULL : remember(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size)
{
    return is_due() ? NULL : remember(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size)
{
    if (is_due()) {
        return NULL;
    }
    forget(block);
    return remember(__real_realloc(block, size));
}

void __wrap_free(void *block)
{
    forget(block);
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* A path returns whether it failed. */
static void fail_each_allocation(int (*path)(void))
{
    for (long index = 0;; index++) {
        heap.countdown = index;
        heap.count = 0;
        last_error.status = DISR_OK;
        heap.watching = 1;
        const int failed = path();
        heap.watching = 0;
        assert_int_equal(heap.count, 0);
        if (heap.countdown >= 0) {
            assert_false(failed);
            assert_true(index > 5);
            return;
        }
        assert_true(failed);
        assert_fails(last_error.status, DISR_ERROR_MEMORY, "memory");
    }
}

static disr_model model;
static const disr_distribution *network;

static int make_networks(void)
{
    disr_layer *a = NULL, *b = NULL;
    disr_graph *graph = NULL;
    disr_distribution *joined = NULL, *counted = NULL;
    disr_simulation *simulation = NULL;
    const int failed = disr_layer_parse("poisson:2", NULL, &a, &last_error) ||
                       disr_layer_parse("powerlaw:alpha=3,mean=2,kmax=9", NULL, &b, &last_error) ||
                       disr_distribution_from_layers(a, b, 0.5, &joined, &last_error) ||
                       disr_graph_draw(joined, 60, 1, &graph, &last_error) ||
                       disr_distribution_from_graph(graph, &counted, &last_error) ||
                       disr_simulate(graph, &model, 1, 3, 1, &simulation, &last_error);
    disr_simulation_free(simulation);
    disr_distribution_free(counted);
    disr_distribution_free(joined);
    disr_graph_free(graph);
    disr_layer_free(a);
    disr_layer_free(b);
    return failed;
}

static int solve(void)
{
    const double beta[2] = {0.9, 1.5};
    double out[4][2];
    disr_solver *solver = NULL;
    disr_course *course = NULL;
    int failed = disr_solver_new(network, &model, &solver, &last_error) ||
                 disr_solver_curve(solver, 2, beta, out[0], &last_error);
    if (!failed && model.seed_fraction > 0) {
        failed = disr_solver_evolve(solver, 1, 0, NULL, &course, &last_error) != DISR_OK;
    } else if (!failed && model.theory == DISR_THEORY_EXACT) {
        failed = disr_solver_outbreaks(solver, 2, beta, out[0], out[1], out[2], out[3],
                                       &last_error) != DISR_OK;
    } else if (!failed) {
        failed = disr_solver_spectrum(solver, DISR_METHOD_DENSE, 1, beta, out[0], &last_error) !=
                 DISR_OK;
    }
    disr_course_free(course);
    disr_solver_free(solver);
    return failed;
}

static int plan_and_compare(void)
{
    disr_plan plan = DISR_PLAN_INIT;
    disr_observation seen = DISR_OBSERVATION_INIT;
    disr_observations *observations = NULL;
    disr_comparison *comparison = NULL;
    seen.beta = 1;
    seen.value = 0.1;
    seen.correlation = 0.5;
    const int failed = disr_plan_blocking(network, &model, 1, 0.98, &plan, &last_error) ||
                       disr_observations_new(&observations, &last_error) ||
                       disr_observations_add(observations, &seen, &last_error) ||
                       disr_compare(network, &model, observations, NULL, &comparison, &last_error);
    disr_comparison_free(comparison);
    disr_observations_free(observations);
    return failed;
}

static void making_and_simulating_networks(void **unused)
{
    (void)unused;
    model = model_of(DISR_THEORY_EBCM, 0.5, 0.2, 1);
    fail_each_allocation(make_networks);
}

static void solving_either_theory(void **unused)
{
    (void)unused;
    network = layers("powerlaw:alpha=3,kmin=2,kmax=14", "powerlaw:alpha=3,kmin=2,kmax=14", 0.2);
    for (int variant = 0; variant < 4; variant++) {
        model = model_of((disr_theory)(variant % 2), 0.5, 0.2, 1);
        model.seed_fraction = variant < 2 ? 0 : 0.01;
        fail_each_allocation(solve);
    }
}

static int solve_on_links(void)
{
    double out[3][12];
    disr_solver *solver = NULL;
    disr_course *course = NULL;
    const int failed = disr_solver_new(network, &model, &solver, &last_error) ||
                       disr_solver_risk(solver, 1.5, out[0], out[1], out[2], &last_error) ||
                       disr_solver_evolve(solver, 1.5, 0, NULL, &course, &last_error);
    disr_course_free(course);
    disr_solver_free(solver);
    return failed;
}

static int solve_plainly(void)
{
    const double beta[6] = {0.25, 0.5, 0.75, 1, 1.25, 1.5};
    double r_inf[6];
    disr_solver *solver = NULL;
    const int failed = disr_solver_new(network, &model, &solver, &last_error) ||
                       disr_solver_plain_curve(solver, COUNT(beta), beta, r_inf, &last_error);
    disr_solver_free(solver);
    return failed;
}

static void solving_the_plain_equations(void **unused)
{
    (void)unused;
    network = circulant(12, 2, 2).degrees;
    for (int theory = DISR_THEORY_EBCM; theory <= DISR_THEORY_GRAPH; theory++) {
        model = model_of((disr_theory)theory, 0.5, 0.2, 0);
        model.seed_fraction = 0.1;
        fail_each_allocation(solve_plainly);
    }
}

static void solving_on_a_graph(void **unused)
{
    (void)unused;
    network = circulant(12, 2, 2).degrees;
    model = model_of(DISR_THEORY_GRAPH, 0.5, 0, 0);
    model.seed_fraction = 0.1;
    model.blocked = (const uint32_t[]){3};
    model.blocked_count = 1;
    fail_each_allocation(solve_on_links);
}

static int score_and_solve(void)
{
    disr_scores *scores = NULL;
    const uint32_t k[] = {2, 3};
    const double values[] = {1, 5};
    const char *const name[] = {"own"};
    int failed =
        (model.theory == DISR_THEORY_EXACT
             ? disr_scores_from_users(1, name, 2, k, values, &scores, &last_error)
             : disr_scores_from_classes(1, name, 2, k, k, values, &scores, &last_error)) != DISR_OK;
    model.scores = scores;
    failed = failed || solve();
    disr_scores_free(scores);
    return failed;
}

static void banning_and_scoring(void **unused)
{
    (void)unused;
    network = circulant(12, 2, 2).degrees;
    for (int theory = DISR_THEORY_EBCM; theory <= DISR_THEORY_EXACT; theory++) {
        model = model_of((disr_theory)theory, 0.5, 0.1, 1);
        model.block_in = DISR_BLOCK_IN_A;
        model.block_by = DISR_BLOCK_BY_GIVEN;
        fail_each_allocation(score_and_solve);
    }
    model = model_of(DISR_THEORY_GRAPH, 0.5, 0, 0);
    model.block_in = DISR_BLOCK_IN_B;
    model.seed_fraction = 0.1;
    model.blocked = (const uint32_t[]){3};
    model.blocked_count = 1;
    fail_each_allocation(solve_on_links);
}

static void planning_and_comparing(void **unused)
{
    (void)unused;
    network = layers("regular:3", "regular:2", 0);
    model = model_of(DISR_THEORY_EBCM, 0.5, 0, 0);
    fail_each_allocation(plan_and_compare);
}

static int compare_and_fit_a_course(void)
{
    static const double REACHED[] = {0.1, 0.3, 0.6, 0.8, 0.85};
    disr_compare_options comparing = DISR_COMPARE_OPTIONS_INIT;
    disr_fit_options fitting = DISR_FIT_OPTIONS_INIT;
    disr_observations *observations = NULL;
    disr_comparison *comparison = NULL;
    disr_fit *fit = NULL;
    comparing.beta = 1;
    comparing.diagnose = 0;
    fitting.vary = 1U << DISR_FIT_BETA;
    fitting.runs = 40;
    int failed = disr_observations_new(&observations, &last_error) != DISR_OK;
    for (size_t i = 0; i < COUNT(REACHED) && !failed; i++) {
        disr_observation seen = DISR_OBSERVATION_INIT;
        seen.t = (double)i;
        seen.value = REACHED[i];
        failed = disr_observations_add(observations, &seen, &last_error) != DISR_OK;
    }
    failed = failed ||
             disr_compare(network, &model, observations, &comparing, &comparison, &last_error) ||
             disr_fit_courses(network, &model, observations, &fitting, &fit, &last_error);
    disr_fit_free(fit);
    disr_comparison_free(comparison);
    disr_observations_free(observations);
    return failed;
}

static void working_on_time_courses(void **unused)
{
    (void)unused;
    network = circulant(100, 2, 2).degrees;
    model = model_of(DISR_THEORY_EXACT, 0.5, 0, 0);
    model.threads = 1;
    fail_each_allocation(compare_and_fit_a_course);
}

static const disr_graph *blockable;

static int choose_blockers(void)
{
    disr_block_options options = DISR_BLOCK_OPTIONS_INIT;
    disr_blockers *blockers = NULL;
    options.target = 0.3;
    const int failed =
        disr_choose_blockers(blockable, &model, 1.5, &options, &blockers, &last_error) != DISR_OK;
    disr_blockers_free(blockers);
    return failed;
}

static void choosing_whom_to_block(void **unused)
{
    (void)unused;
    blockable = circulant(4, 2, 0).graph;
    model = model_of(DISR_THEORY_GRAPH, 0.5, 0, 0);
    model.seed_fraction = 0.2;
    fail_each_allocation(choose_blockers);
}

static int arrange_figure(void)
{
    static const char *const names[] = {"rho", "beta", "r_inf"};
    disr_plot *plots[2] = {NULL, NULL};
    disr_figure *figure = NULL;
    int failed = 0;
    for (size_t i = 0; i < 2 && !failed; i++) {
        failed = disr_plot_new(COUNT(names), names, &plots[i], &last_error) ||
                 disr_plot_set(plots[i], "plot-kind", i == 0 ? "map" : "lines", &last_error);
        for (int point = 0; point < 4 && !failed; point++) {
            double cells[DISR_COLUMN_R_INF + 1] = {0};
            cells[DISR_COLUMN_RHO] = point >= 2;
            cells[DISR_COLUMN_BETA] = cells[DISR_COLUMN_LAMBDA] = cells[DISR_COLUMN_R_INF] =
                point % 2;
            failed = disr_plot_add(plots[i], 1, COUNT(cells), cells, 0, &last_error) != DISR_OK;
        }
    }
    failed = failed || disr_figure_arrange(2, (const disr_plot *[]){plots[0], plots[1]}, NULL, NULL,
                                           &figure, &last_error);
    disr_figure_free(figure);
    disr_plot_free(plots[0]);
    disr_plot_free(plots[1]);
    return failed;
}

static void arranging_a_figure(void **state)
{
    (void)state;
    fail_each_allocation(arrange_figure);
}

static int vary_the_network(void)
{
    static const char *const options[][2] = {
        {"layer-a", "regular:3,4"}, {"layer-b", "same"}, {"shared-users", "0.5"}, {"gamma", "0"},
        {"forget", "0.5"},          {"beta", "1"},       {"threads", "1"}};
    disr_status status = DISR_OK;
    for (int is_risk = 0; is_risk < 2 && status == DISR_OK; is_risk++) {
        disr_study_setup setup = DISR_STUDY_SETUP_INIT;
        setup.command = is_risk ? DISR_COMMAND_RISK : DISR_COMMAND_CURVE;
        disr_study *study;
        status = disr_study_new(&setup, &study, &last_error);
        for (size_t i = 0; i < COUNT(options) && status == DISR_OK; i++) {
            status = disr_study_set(study, options[i][0], options[i][1], NULL, &last_error);
        }
        if (status == DISR_OK && !is_risk) {
            status = disr_study_set(study, "by-layer", "yes", NULL, &last_error);
        }
        status = status == DISR_OK ? disr_study_run(study, NULL, NULL, NULL, &last_error) : status;
        disr_study_free(study);
    }
    disr_distribution *shared = NULL;
    status = status == DISR_OK ? disr_distribution_share_users(network, 0.5, &shared, &last_error)
                               : status;
    disr_distribution_free(shared);
    return status != DISR_OK;
}

static void varying_the_network(void **unused)
{
    (void)unused;
    network = classes(2, (uint32_t[]){1, 3}, (uint32_t[]){2, 4}, NULL);
    fail_each_allocation(vary_the_network);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(making_and_simulating_networks),
        cmocka_unit_test(solving_either_theory),
        cmocka_unit_test(solving_the_plain_equations),
        cmocka_unit_test(solving_on_a_graph),
        cmocka_unit_test(banning_and_scoring),
        cmocka_unit_test(planning_and_comparing),
        cmocka_unit_test(working_on_time_courses),
        cmocka_unit_test(choosing_whom_to_block),
        cmocka_unit_test(arranging_a_figure),
        cmocka_unit_test(varying_the_network),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
