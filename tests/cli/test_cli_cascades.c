/* Small directed and weighted graphs whose answers are known, from the source 0. */
#include "cli/program.h"

#include <math.h>
#include <string.h>

static void copy_in(const char *name)
{
    scratch_file(name, file_text(source_path(formatted("tests/cli/files/%s", name))));
    scratch_file("0.txt", "0\n");
}

static double last_number(const char *column)
{
    return number(csv_rows(last.out) - 1, column);
}

static void certain_links_reach_everyone(void **unused)
{
    (void)unused;
    copy_in("sure-cycle.txt");
#define CYCLE " --edges-a sure-cycle.txt --direction forward --forget 1 --lambda 1 --sources 0.txt"
    assert_runs("curve" CYCLE);
    assert_near(number(0, "r_mean"), 1, 1e-9);
    assert_runs("curve --no-clusters" CYCLE);
    assert_near(number(0, "r_mean"), 1, 1e-9);
    assert_runs("evolve" CYCLE);
    assert_near(last_number("reached"), 1, 1e-9);
    assert_runs("block --target 0.5" CYCLE);
    assert_int_equal(csv_rows(last.out), 1);
    assert_string_equal(csv_text(last.out, 0, "user"), "27");
}

static void nearly_certain_links_come_close_to_the_simulation(void **unused)
{
    (void)unused;
    copy_in("sure-a.csv");
    copy_in("sure-b.csv");
    scratch_file("u24.txt", "u24\n");
#define SURE                                                                                       \
    " --edges-a sure-a.csv --edges-b sure-b.csv --direction both,backward --weights count,none "   \
    "--lambda 0.99 --gamma 0.9 --forget 0.3 --stifling same-step --sources u24.txt"
    assert_runs("simulate --runs 20000" SURE);
    const double simulated = number(0, "r_mean");
    assert_runs("curve" SURE);
    assert_near(number(0, "r_mean"), simulated, 0.09);
}

static void messages_that_circle_come_to_rest(void **unused)
{
    (void)unused;
    copy_in("stalls.graphml");
    assert_runs("curve --edges-a stalls.graphml --direction forward --weights count --lambda 0.5 "
                "--sources 0.txt");
    assert_near(number(0, "r_mean"), 0.8135, 0.01);
    assert_null(strstr(last.err, "warning"));
}

/* A lone source tries until it has informed 1, which passes the rumor on with chance 2/3. */
static void a_weak_link_only_delays_the_rumor(void **unused)
{
    (void)unused;
#define WEAK " --edges-a weak.csv --weights chance --lambda 0.5 --sources 0.txt"
    scratch_file("0.txt", "0\n");
    for (int digits = 1; digits <= 12; digits++) {
        scratch_file("weak.csv",
                     formatted("source,target,weight\n0,1,1e-%d\n1,2,1\n2,3,1\n", digits));
        assert_runs("curve" WEAK);
        assert_near(number(0, "r_mean"), 7.0 / 9, 1e-4);
        assert_runs("evolve" WEAK);
        assert_near(last_number("reached"), 7.0 / 9, 1e-4);
    }
    /* Of two weak links, the first to inform stifles the source long before the other does. */
    scratch_file("weak.csv", "source,target,weight\n0,1,1e-7\n0,2,3e-7\n1,3,1\n");
    assert_runs("risk" WEAK);
    const double expected[] = {1, 0.75, 0.25, 0.25 * 2 / 3};
    for (size_t row = 0; row < COUNT(expected); row++) {
        assert_near(number(row, "p_reached"), expected[row], 1e-4);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(certain_links_reach_everyone),
        cmocka_unit_test(nearly_certain_links_come_close_to_the_simulation),
        cmocka_unit_test(messages_that_circle_come_to_rest),
        cmocka_unit_test(a_weak_link_only_delays_the_rumor),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
