/* The short simulation that checks the graph theory. */
#include "cli/program.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WARNING "but a short simulation gives"

static char links[1 << 18];
static size_t length;

static void add_link(unsigned first, unsigned second)
{
    length += (size_t)snprintf(links + length, sizeof links - length, "%u %u\n", first, second);
    assert_true(length < sizeof links);
}

static void save(const char *name)
{
    scratch_file(name, links);
    length = 0;
}

static unsigned draw(uint64_t *seed, unsigned count)
{
    *seed = *seed * UINT64_C(6364136223846793005) + 1;
    return (unsigned)(*seed >> 33) % count;
}

/* Random graphs of mean degree 8, in a ring of single links. */
static void write_communities(const char *name, unsigned count, unsigned size)
{
    uint64_t seed = 1;
    for (unsigned first = 0; first < count * size; first += size) {
        for (unsigned i = 0; i < 4 * size; i++) {
            const unsigned one = draw(&seed, size);
            add_link(first + one, first + draw(&seed, size));
        }
        add_link(first, (first + size + 1) % (count * size));
    }
    save(name);
}

static void loosely_joined_communities_are_warned_of(void **unused)
{
    (void)unused;
    write_communities("twelve.txt", 12, 200);
#define TWELVE " --edges-a twelve.txt --theory graph --beta 0.5 --seed-fraction 0.002 -q"
    assert_exit(run("risk" TWELVE), 0, WARNING);
    assert_exit(run("evolve" TWELVE " --times 0:3:1"), 0, WARNING);
    assert_runs("evolve" TWELVE " --no-check");
    assert_int_equal(count_of(last.err, WARNING), 0);
    assert_exit(run("plan" TWELVE " --target 0.7"), 0, WARNING);
    assert_exit(run("curve" TWELVE " --threads 1"), 0, WARNING);
    char *rows = strdup(last.out), *warning = strdup(last.err);
    assert_runs("curve" TWELVE " --threads 2");
    assert_string_equal(last.err, warning);
    assert_runs("curve" TWELVE " --no-check");
    assert_string_equal(last.out, rows);
    assert_int_equal(count_of(last.err, WARNING), 0);
    free(rows);
    free(warning);
}

static void a_random_graph_passes(void **unused)
{
    (void)unused;
    write_communities("random.txt", 1, 4000);
    assert_runs("curve --edges-a random.txt --theory graph --beta 0.5,1,1.5");
    assert_int_equal(count_of(last.err, WARNING), 0);
    assert_runs("curve --edges-a random.txt --theory graph --beta 0.1:1:0.1 --seed-fraction 0.02");
    assert_int_equal(count_of(last.err, WARNING), 0);
}

static void a_tree_has_outbreaks_that_the_theory_lacks(void **unused)
{
    (void)unused;
    for (unsigned user = 1; user < 3000; user++) {
        add_link(user, (user - 1) / 4);
    }
    save("tree.txt");
    assert_exit(run("curve --edges-a tree.txt --theory graph --beta 0.2:2:0.2"), 0,
                "beta 2: the graph theory gives a mean final size of 0.000, " WARNING " 1.000");
    assert_true(count_of(last.err, WARNING) <= 3);
}

/* Among isolated users, the same cascade has a tiny size and the same relative error. */
static void a_small_cascade_is_judged_by_its_own_size(void **unused)
{
    (void)unused;
    for (unsigned user = 0; user < 400; user++) {
        add_link(user, (user + 1) % 400);
        add_link(user, (user + 2) % 400);
    }
    save("band.txt");
    for (unsigned user = 1; user < 400; user++) {
        add_link(user, (user - 1) / 3);
    }
    save("tree.txt");
    scratch_file("0.txt", "0\n");
#define SMALL " --forget 1 --lambda 0.28 --sources 0.txt --users "
    for (unsigned users = 2000; users <= 200000; users *= 10) {
        assert_exit(run(formatted("curve --edges-a band.txt" SMALL "%u", users)), 0, WARNING);
        assert_true(number(0, "r_mean") < 0.01);
        assert_runs(formatted("curve --edges-a tree.txt" SMALL "%u", users));
        assert_int_equal(count_of(last.err, WARNING), 0);
    }
}

static void compare_predicts_the_mean_of_all_runs(void **unused)
{
    (void)unused;
    write_communities("random.txt", 1, 2000);
    scratch_file("sources.txt", "7\n");
#define FROM_SOURCE " --edges-a random.txt --sources sources.txt"
    assert_runs("curve" FROM_SOURCE " --beta 0.25");
    const double mean = number(0, "r_mean");
    assert_true(mean < number(0, "r_inf") - 0.005);
    assert_runs("simulate" FROM_SOURCE " --beta 0.25 --runs 300 --per-run -o runs.csv");
    assert_runs("compare runs.csv" FROM_SOURCE);
    assert_near(number(0, "predicted"), mean, 2e-4);
#define FROM_FEW " --edges-a random.txt --seed-fraction 0.001"
    assert_exit(run("simulate" FROM_FEW " --beta 0.3 --runs 300 -o few.csv"), 0, "by chance");
    assert_exit(run("compare few.csv --theory graph" FROM_FEW), 0, "by chance");
}

static void a_chance_that_rises_too_steeply_is_noted(void **unused)
{
    (void)unused;
    write_communities("one.txt", 1, 2000);
#define ONE "curve --edges-a one.txt --theory graph --rho 0.7 --tolerance 0.01 --no-check --beta "
    assert_exit(run(ONE "0:2:0.02"), 0, "r_inf is below 0.02, p_outbreak rises so steeply");
    assert_runs(ONE "0.1,1.9");
    assert_int_equal(count_of(last.err, "steeply"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(loosely_joined_communities_are_warned_of),
        cmocka_unit_test(a_chance_that_rises_too_steeply_is_noted),
        cmocka_unit_test(a_random_graph_passes),
        cmocka_unit_test(a_tree_has_outbreaks_that_the_theory_lacks),
        cmocka_unit_test(a_small_cascade_is_judged_by_its_own_size),
        cmocka_unit_test(compare_predicts_the_mean_of_all_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
