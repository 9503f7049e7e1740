/* A refusal that names another theory or a simulation must lead to a result. */
#include "cli/program.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const char *words;
    const char *simulated; /* the same job as a simulation */
} job;

static const job JOBS[] = {
    {"curve --beta 1", "simulate --beta 1"},
    {"curve --beta 1,2 --plot a.gp --plot-y p_outbreak", "simulate --beta 1,2"},
    {"evolve --beta 1", "simulate --beta 1 --times 0:3:1"},
    {"evolve --beta 1 --times 0.5", "simulate --beta 1 --times 0.5"},
    {"threshold", NULL},
    {"threshold --method dense", NULL},
    {"threshold --jacobian j.mtx", NULL},
    {"spectrum --beta 1 --method dense", NULL},
    {"plan --beta 1 --target 0.5", NULL},
    {"risk --beta 1", "simulate --beta 1 --per-user"},
    {"block --beta 1 --count 1", NULL},
    {"compare sizes.csv", "compare sizes.csv --against simulation"},
    {"fit counts.csv --vary beta --runs 50 --users 300", NULL}};

static const char *const NETWORKS[] = {POISSON, "--edges-a links.txt",
                                       "--edges-a links.txt --weights count",
                                       "--edges-a links.txt --direction forward"};

static const char *const OPTIONS[] = {"",
                                      "--forget 0.1",
                                      "--stifling same-step",
                                      "--sources one.txt",
                                      "--blocked one.txt",
                                      "--time continuous",
                                      "--time continuous --sources one.txt",
                                      "--time continuous --blocked one.txt",
                                      "--time continuous --stifling same-step"};

static const char *const THEORIES[] = {"ebcm", "exact", "graph"};

static void write_inputs(void)
{
    static char links[1 << 14];
    size_t length = 0;
    for (unsigned i = 0; i < 900; i++) {
        length += (size_t)snprintf(links + length, sizeof links - length, "%u %u %u\n", i % 300,
                                   (i * i * 7 + i / 300 * 101 + 1) % 300, 1 + i % 3);
    }
    scratch_file("links.txt", links);
    scratch_file("one.txt", "7\n");
    scratch_file("sizes.csv", "beta,r_mean,r_mean_se\n1,0.8,0.05\n");
    scratch_file("counts.csv", "t,new\n0,1\n1,3\n2,8\n3,19\n4,40\n5,55\n6,42\n7,20\n8,6\n");
}

/* A comparison that disagrees is a result too. The library knows nothing of --jacobian, so there
 * the program may have a second word, which is tried as a case of its own. */
static void follow(const char *refused, const char *advised)
{
    const bool may_go_on = strstr(refused, "--jacobian") && !strstr(last.err, "--jacobian");
    if (run(advised) > 1 && !(may_go_on && strstr(last.err, "--jacobian"))) {
        fail_msg("%s\nleads to %s\n%s", refused, advised, last.err);
    }
}

/* Returns the pieces of advice that it has followed. */
static int try_case(const job *work, const char *network, const char *options, const char *theory)
{
    char words[400];
    snprintf(words, sizeof words, "%s %s %s --theory %s", work->words, network, options, theory);
    if (run(words) != 2) {
        return 0;
    }
    const char *message = strstr(last.err, "error:"), *other = NULL;
    for (size_t i = 0; i < COUNT(THEORIES); i++) {
        other = strstr(message, formatted("use the %s theory", THEORIES[i])) ? THEORIES[i] : other;
    }
    assert_null(strstr(message, "use --theory"));
    const bool simulates =
        strstr(message, "use 'disr simulate") || strstr(message, "use --against");
    if (other != NULL) {
        follow(words, formatted("%s %s %s --theory %s", work->words, network, options, other));
    }
    if (simulates) {
        assert_non_null(work->simulated);
        follow(words, formatted("%s %s %s --runs 20", work->simulated, network, options));
    }
    return (other != NULL) + simulates;
}

/* The stride is prime to the number of cases, so DISR_TEST_TRIALS=1404 tries them all. */
static void every_advice_can_be_followed(void **unused)
{
    (void)unused;
    write_inputs();
    const long trials = count_trials(200);
    long followed = 0;
    for (size_t trial = 0; trial < (size_t)trials; trial++) {
        size_t rest = trial * 173;
        const job *work = &JOBS[rest % COUNT(JOBS)];
        const char *network = NETWORKS[(rest /= COUNT(JOBS)) % COUNT(NETWORKS)];
        const char *options = OPTIONS[(rest /= COUNT(NETWORKS)) % COUNT(OPTIONS)];
        followed +=
            try_case(work, network, options, THEORIES[rest / COUNT(OPTIONS) % COUNT(THEORIES)]);
    }
    assert_true(followed > trials / 10);
}

static void weights_in_continuous_time_are_left_to_the_simulation(void **unused)
{
    (void)unused;
    write_inputs();
    for (size_t i = 0; i < COUNT(THEORIES); i++) {
        assert_int_equal(try_case(&JOBS[0], NETWORKS[2], "--time continuous", THEORIES[i]), 1);
    }
}

static void a_rumor_that_lasts_too_long_has_other_ways(void **unused)
{
    (void)unused;
    write_inputs();
#define SLOW " --edges-a links.txt --theory graph --beta 1 --gamma 1e-7 --seed-fraction 0.01"
    assert_exit(run("curve" SLOW), 3, "or use the exact theory, or use 'disr simulate'");
    assert_exit(run("curve" SLOW " --weights count"), 3, "tolerance, or use 'disr simulate'");
    assert_exit(run("risk" SLOW), 3, "tolerance, or use 'disr simulate --per-user'");
    assert_runs(
        "curve --edges-a links.txt --theory exact --beta 1 --gamma 1e-7 --seed-fraction 0.01");
    assert_runs("simulate --per-user --edges-a links.txt --beta 1 --gamma 1e-7 --runs 5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_advice_can_be_followed),
        cmocka_unit_test(weights_in_continuous_time_are_left_to_the_simulation),
        cmocka_unit_test(a_rumor_that_lasts_too_long_has_other_ways),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
