/* What compare concludes about simulators that are right, and about mistakes old and new. */
#include "program.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define MISTAKES "inputs/simulations/mistakes"
#define SIR " -a poisson:6 --users 3000 --gamma 0 --seed-fraction 0.02 "
#define GRAPH " --edges-a a.txt "

static int compare_mistake(const char *name, const char *more)
{
    const char *folder = source_path(MISTAKES);
    return run(
        formatted("compare '%s/%s.csv' --degrees '%s/degrees.csv' %s", folder, name, folder, more));
}

static void a_simulator_that_blocks_once_passes(void **unused)
{
    (void)unused;
    for (char name[] = "blocked-once-1"; name[13] <= '6'; name[13]++) {
        assert_exit(compare_mistake(name, ""), 0, "passed");
        assert_string_equal(csv_text(last.out, 0, "suspect"), "");
    }
    assert_exit(compare_mistake("blocked-once-2", "--theory exact"), 0, "with --blocked");
    const double predicted = number(3, "size_predicted");
    assert_true(number(3, "size_z") > 9);
    assert_exit(compare_mistake("right", "--theory exact"), 0, "passed");
    assert_null(strstr(last.err, "--blocked"));
    assert_near(number(3, "size_predicted"), predicted, 0);
}

/* Each point is as far off as one draw could put it, but no draw moves them in turn up and down. */
static void one_draw_must_serve_all_points(void **unused)
{
    (void)unused;
    const char *model = POISSON "--users 2000 --rho 0.5 --theory exact";
    assert_runs(formatted("curve %s--rho 0.5 --theory exact --beta 0.2,0.22,0.24", POISSON));
    const double r_inf[] = {number(0, "r_inf"), number(1, "r_inf"), number(2, "r_inf")};
    for (int sign = -1; sign <= 1; sign += 2) {
        scratch_file("means.csv",
                     formatted("beta,r,se\n0.2,%f,1e-4\n0.22,%f,1e-4\n0.24,%f,1e-4\n",
                               r_inf[0] + 0.003, r_inf[1] + sign * 0.003, r_inf[2] + 0.003));
        assert_exit(
            run(formatted("compare means.csv %s --average outbreaks --allow 0.0005", model)),
            sign < 0, sign < 0 ? "failed" : "blocked users once");
    }
}

static void mistakes_get_their_causes_or_a_description(void **unused)
{
    (void)unused;
    const char *const cases[][4] = {
        {"misprint", "misprint", "", "1 - (1 - gamma)^n"},
        {"blocked-seed", "blocked-seed", "", "among the unblocked"},
        {"blocked-stifle", "", "", "chance of an outbreak is too low at 4 of 4 points"},
        {"one-layer", "", "",
         "seems lower. To narrow it down, add runs above the threshold at rho = 0"},
        {"linear", "", "",
         "too low at 4 of 4 points, by up to 0.023 (at beta = 0.2). The chance of "
         "an outbreak agrees"},
        {"cut-off", "", "", "size of the outbreaks is too low"},
        {"blocked-stifle-narrowed", "", "blocking", "suspect the blocking"},
        {"linear-narrowed", "", "stifling", "suspect the stifling"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_exit(compare_mistake(cases[i][0], ""), 1, cases[i][3]);
        for (size_t row = 0; row < csv_rows(last.out); row++) {
            assert_string_equal(csv_text(last.out, row, "causes"), cases[i][1]);
            assert_string_equal(csv_text(last.out, row, "suspect"), cases[i][2]);
        }
    }
}

/* Exact means, which are `factor` times too large at the settings that `is_wrong` marks. */
static const char *suspect_of(const char *is_wrong, double factor)
{
    char text[1024] = "gamma,rho,beta,r,se\n";
    assert_runs("curve" POISSON "--theory exact --gamma 0.5,1 --rho 0,0.3 --beta 0.11,0.15");
    for (size_t row = 0; row < 8; row++) {
        if (is_wrong[row / 2] != '-') {
            snprintf(text + strlen(text), 99, "%g,%g,%g,%f,0.001\n", number(row, "gamma"),
                     number(row, "rho"), number(row, "beta"),
                     number(row, "r_inf") * (is_wrong[row / 2] == 'x' ? factor : 1));
        }
    }
    scratch_file("means.csv", text);
    assert_exit(run("compare means.csv" POISSON "--users 100000 --average outbreaks"), 1, "failed");
    return csv_text(last.out, 0, "suspect");
}

static void a_suspect_is_named_only_where_the_settings_leave_no_other(void **unused)
{
    (void)unused;
    /* The settings are (γ, ρ) = (0.5, 0), (0.5, 0.3), (1, 0) and (1, 0.3). */
    const char *const cases[][2] = {
        {"xxxx", "spreading"}, {"xxoo", "stifling"}, {"oxox", "blocking"}, {"ox--", "blocking"},
        {"--ox", "blocking"},  {"xx--", ""},         {"-xo-", ""},         {"-x-x", ""},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_string_equal(suspect_of(cases[i][0], 0.8), cases[i][1]);
    }
    suspect_of("x---", 0.8);
    assert_contains(last.err, "The threshold does not seem moved");
}

/* Sizes that are also scaled, and bent at the top so that no cause fits. */
static void a_moved_threshold_is_told_from_a_wrong_scale(void **unused)
{
    (void)unused;
    assert_runs("curve" POISSON "--theory exact --beta 0.08,0.095,0.3");
    const double r_inf[] = {number(0, "r_inf"), number(1, "r_inf"), number(2, "r_inf")};
    const char *const words[] = {"seems lower", "does not seem moved", "seems higher"};
    for (int i = 0; i < 3; i++) {
        const double move = 0.9 + 0.1 * i;
        scratch_file("means.csv",
                     formatted("beta,r,se\n%f,%f,1e-4\n%f,%f,1e-4\n0.3,%f,1e-4\n", 0.08 * move,
                               0.9 * r_inf[0], 0.095 * move, 0.9 * r_inf[1], 0.5 * r_inf[2]));
        assert_exit(run("compare means.csv" POISSON "--users 1000000 --average outbreaks"), 1,
                    words[i]);
    }
}

static void the_paper_s_theory_judges_only_what_may_be_its_own_solution(void **unused)
{
    (void)unused;
    assert_exit(compare_mistake("right", "--theory ebcm"), 0, "up to 0.017 from the exact theory");
    assert_int_equal(csv_rows(last.out), 4);
    assert_string_equal(csv_text(last.out, 3, "theory"), "ebcm");
    assert_exit(compare_mistake("linear", "--theory ebcm"), 1, "differs from the exact theory");
    assert_exit(compare_mistake("misprint", "--theory ebcm"), 1, "causes: misprint");

    assert_runs("curve" POISSON "--rho 0.3 --delta 1 --beta 0.15,0.2,0.3 -o own.csv");
    assert_exit(run("compare own.csv" POISSON "--theory ebcm --users 1000000"), 0,
                "agrees with the ebcm theory");
    assert_runs("curve" POISSON "--rho 0.3 --delta 1 --block-by sum --beta 0.15,0.2,0.3");
    scratch_file("own.csv", formatted("beta,r\n0.15,%f\n0.2,%f\n0.3,%f\n", number(0, "r_inf"),
                                      number(1, "r_inf"), number(2, "r_inf")));
    assert_exit(run("compare own.csv" POISSON "--rho 0.3 --delta 1 --theory ebcm --users 1000000"),
                1, "where the size would be");
    assert_null(strstr(last.err, "nan"));
}

/* A random graph with hubs, and as the blocked set a draw that took rather few of them. */
static void write_graph(void)
{
    static char links[1 << 17], blocked[1 << 13];
    int length[2] = {0, 0};
    uint64_t state = 1;
    for (int i = 0; i < 6000; i++) {
        int ends[2];
        for (int end = 0; end < 2; end++) {
            state = state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
            ends[end] = i < 1500 && end == 0
                            ? i
                            : (int)(1500 * pow(ldexp((double)(state >> 11), -53), 1.5));
        }
        length[0] += snprintf(links + length[0], 20, "%d %d\n", ends[0], ends[1]);
    }
    for (int user = 0; user < 1500; user++) {
        const int is_moved = user < 32 && user % 4 == 1,
                  takes_its_place = user >= 1468 && user % 4 == 0;
        if ((user % 2 == 1 && !is_moved) || takes_its_place) {
            length[1] += snprintf(blocked + length[1], 20, "%d\n", user);
        }
    }
    scratch_file("a.txt", links);
    scratch_file("blocked.txt", blocked);
}

static void one_set_is_allowed_for_against_simulation_and_in_courses(void **unused)
{
    (void)unused;
    write_graph();
    assert_runs("simulate" GRAPH "--blocked blocked.txt --beta 0.6,0.9,1.4 --per-run --runs 300 "
                "-o sizes.csv");
    assert_exit(run("compare sizes.csv" GRAPH "--against simulation --columns delta=none"), 0,
                "blocked users once");
    assert_exit(run("compare sizes.csv" GRAPH "--blocked blocked.txt --against simulation"), 0, "");
    assert_null(strstr(last.err, "blocked users once"));

    assert_runs("simulate" GRAPH "--blocked blocked.txt --beta 0.9 --seed-fraction 0.1 --per-run "
                "--times 0:20:1 --runs 300 -o course.csv");
    assert_exit(run("compare course.csv" GRAPH "--seed-fraction 0.1"), 0, "blocked users once");
    assert_null(strstr(last.err, "links are random"));
    assert_exit(run("compare course.csv" GRAPH "--seed-fraction 0.1 --against simulation"), 0,
                "blocked users once");
}

static void sir_simulators_are_read_in_their_own_terms(void **unused)
{
    (void)unused;
    const char *const cases[][4] = {
        {"long-table", "--lambda 0.1 --forget 0.25", "", "state=state,count=counts"},
        {"state-names", "--lambda 0.1 --forget 0.25", "shift", "as in epidemics"},
        {"sir-letters", "", "rate", "read as the recovery rate"},
    };
    double reached = NAN;
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_exit(run(formatted("compare '%s/%s.csv'" SIR "%s", source_path("tests/cli/files"),
                                  cases[i][0], cases[i][1])),
                    i > 0, cases[i][3]);
        assert_string_equal(csv_text(last.out, 0, "causes"), cases[i][2]);
        reached = i == 0 ? number(9, "observed") : reached;
        assert_near(number(9, "observed"), reached, 0); /* they hold the same runs */
    }
    assert_runs("simulate -a poisson:6 --users 3000 --gamma 0.25 --seed-fraction 0.02 --lambda "
                "0.1,0.2 --runs 30 -o rumor.csv");
    assert_exit(run("compare rumor.csv" SIR "--columns forget=gamma,gamma=none"), 1,
                "do not recover as in SIR");
}

static void a_reached_that_falls_is_named_with_its_line(void **unused)
{
    (void)unused;
    scratch_file("padded.csv", "run,t,spreader,stifler\n1,0,60,0\n1,1,40,30\n1,2,0,75\n1,3,0,0\n");
    assert_exit(run("compare padded.csv -a poisson:6 --users 3000 --beta 0.05"), 1,
                "at line 5 (t = 3) the reached falls from 75 to 0");
    assert_string_equal(csv_text(last.out, 0, "causes"), "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_simulator_that_blocks_once_passes),
        cmocka_unit_test(one_draw_must_serve_all_points),
        cmocka_unit_test(mistakes_get_their_causes_or_a_description),
        cmocka_unit_test(a_suspect_is_named_only_where_the_settings_leave_no_other),
        cmocka_unit_test(a_moved_threshold_is_told_from_a_wrong_scale),
        cmocka_unit_test(the_paper_s_theory_judges_only_what_may_be_its_own_solution),
        cmocka_unit_test(one_set_is_allowed_for_against_simulation_and_in_courses),
        cmocka_unit_test(sir_simulators_are_read_in_their_own_terms),
        cmocka_unit_test(a_reached_that_falls_is_named_with_its_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
