/* The command line: lists, help, and what is refused. */
#include "cli/program.h"

#include <disr/options.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void ranges_include_their_stop_and_hit_zero_exactly(void **state)
{
    (void)state;
    assert_runs("threshold" POISSON "--rho 0.5 --delta -0.3:0.3:0.1");
    assert_int_equal(csv_rows(last.out), 7);
    assert_string_equal(csv_text(last.out, 3, "delta"), "0");
    assert_string_equal(csv_text(last.out, 6, "delta"), "0.3");
}

static void lists_mix_numbers_ranges_and_infinities(void **state)
{
    (void)state;
    const double expected[] = {-INFINITY, 2, 1, 0, -7, INFINITY};
    assert_runs("threshold" POISSON "--rho=0.2 --delta -inf,2:0:-1,−7,inf");
    assert_int_equal(csv_rows(last.out), COUNT(expected));
    for (size_t i = 0; i < COUNT(expected); i++) {
        assert_near(number(i, "delta"), expected[i], 0);
    }
}

static void bad_values_name_their_option(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"--beta 2.5", "--beta: "},
        {"--beta 1.5 --gamma 0.5,1", "--beta: "},
        {"--beta -1", "--beta: "},
        {"--lambda 1.1", "--lambda: 1.1 is out of range"},
        {"--rho 0,1.5", "--rho: "},
        {"--rho nan", "--rho: 'nan' is not a number"},
        {"--rho 0.5,", "--rho: '' is not a number"},
        {"--rho 50%", "'50%' is not a number"},
        {"--gamma 0", "--gamma: "},
        {"--rs 2", "--rs: 2 is out of range"},
        {"--delta 1e999", "too large"},
        {"--tolerance 0", "--tolerance: "},
        {"--seed-fraction 2", "--seed-fraction: "},
        {"--beta 0:1:0", "never reach"},
        {"--beta 1:0:0.1", "never reach"},
        {"--beta 0:inf:1", "never reach"},
        {"--beta 0:1", "START:STOP:STEP"},
        {"--beta 0:1:1e-12", "limit of 10000000"},
        {"--beta 0:1:1e-4 --rho 0:1:1e-4", "the limit is 10000000"},
        {"--threads 0", "--threads: '0' will not do"},
        {"--theory cavity", "ebcm|exact"},
        {"--format xml", "table|csv|json"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_refused(formatted("curve" POISSON "%s", cases[i][0]), cases[i][1]);
    }
}

static void slips_get_the_nearest_name(void **state)
{
    (void)state;
    assert_refused("curve" POISSON "--bta 0.1", "did you mean --beta?");
    assert_refused("curve" POISSON "--tol 1e-4", "did you mean --tolerance?");
    assert_refused("curve" POISSON "-beta 0.1", "did you mean --beta?");
    assert_refused("curve" POISSON "--overlap 0.5", "did you mean --shared-users?");
    assert_refused("curve" POISSON "--seeds 0.5", "did you mean --seed-fraction?");
    assert_refused("curve" POISSON "--verbose", "--verbose; 'disr --help-all' lists");
    assert_refused("curve" POISSON "-x", "-x; 'disr --help-all' lists");
    assert_refused("treshold" POISSON, "did you mean 'threshold'?");
    assert_refused("solve" POISSON, "'solve'; 'disr --help' lists");
    assert_refused("curve" POISSON "--rho 0 0.5", "unexpected argument '0.5'");
    assert_refused("curve" POISSON "--rho", "--rho needs a value");
    assert_refused("curve" POISSON "--quiet=1", "takes no value");
    assert_refused("curve" POISSON "--rho 0 --rho 1", "given twice");
    assert_refused("", "no command");
}

static void options_without_effect_are_refused(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"curve", "no network"},
        {"curve -b poisson:3", "--layer-a is missing"},
        {"curve" POISSON "--theory graph", "use the exact theory"},
        {"risk" POISSON "--beta 1 --theory graph", "a degree distribution has none"},
        {"curve" POISSON "--blocked list.txt", "does not go with"},
        {"curve --edges-a a --blocked list.txt --rho 0.1", "--blocked names the blocked"},
        {"curve --edges-a a --blocked list.txt --theory exact", "use the graph theory"},
        {"curve" POISSON "--degrees p.csv", "--degrees does not go with"},
        {"curve --degrees p.csv --rs 1", "--rs does not go with"},
        {"curve" POISSON "--beta 1 --lambda 1", "give one of them"},
        {"curve" POISSON "--runs 5", "without --simulate"},
        {"curve" POISSON "--users 5", "infinitely large"},
        {"curve" POISSON "--title x", "without --plot"},
        {"curve" POISSON "--encoding latin1", "no file is read"},
        {"curve" POISSON "--simulate", "would go nowhere"},
        {"curve" POISSON "--stifling same-step --theory ebcm", "use the exact theory"},
        {"threshold" POISSON "--beta 1", "does not apply"},
        {"threshold" POISSON "--theory exact --method dense", "use the ebcm theory"},
        {"spectrum" POISSON "--theory exact --method dense", "use the ebcm theory"},
        {"describe" POISSON "--rho 0.5", "without --classes"},
        {"plan" POISSON, "give --beta or --lambda"},
        {"evolve" POISSON "--beta 1 --times 2,1", "--times: 1 is out of place"},
        {"evolve" POISSON "--beta 1 --times 0.5 --theory exact", "whole steps"},
        {"evolve" POISSON "--beta 1 --seed-fraction 0", "more than 0"},
        {"simulate" POISSON "--users 10.000", "whole number"},
        {"simulate" POISSON "--per-run --variability-peak", "give one of them"},
        {"compare" POISSON, "needs the simulator's output"},
        {"compare runs.csv" POISSON "--layer-ratio 1,2", "the one value"},
        {"curve --edges-a - --edges-b -", "both read standard input"},
        {"curve -a poison:3 -b poisson:3", "--layer-a: "},
        {"curve --degrees absent.csv", "absent.csv"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_refused(cases[i][0], cases[i][1]);
    }
}

static void help_lists_what_a_command_takes(void **state)
{
    (void)state;
    assert_runs("--help");
    assert_true(count_of(last.out, "\n") <= 45);
    assert_int_equal(count_of(last.out, "\n  disr "), 3);
    static const char *const order[] = {"curve",    "threshold", "compare",  "evolve",
                                        "spectrum", "plan",      "simulate", "describe",
                                        "risk",     "block",     "fit",      "run"};
    const char *rest = last.out;
    for (size_t i = 0; i < COUNT(order); i++) {
        rest = strstr(rest, formatted("\n  %s ", order[i]));
        assert_non_null(rest);
    }
    assert_runs("--help-all");
    assert_contains(last.out, "Which theory");
    assert_contains(last.out, "--variability-peak");
    assert_runs("threshold --help-all");
    assert_contains(last.out, "--method reduced|dense");
    assert_contains(last.out, "--color-range");
    assert_null(strstr(last.out, "--times"));
    assert_runs("compare --help");
    assert_contains(last.out, "--allow D");
    assert_contains(last.out, "disr compare --help-all");
    assert_runs("--version");
    assert_string_equal(last.out, formatted("disr %s\n", disr_version()));
}

static void the_examples_in_the_help_run(void **state)
{
    (void)state;
    static const char *const commands[] = {"curve",    "threshold", "spectrum", "evolve",
                                           "describe", "plan",      "simulate"};
    static const char lead[] = "Example:\n  disr ";
    for (size_t i = 0; i < COUNT(commands); i++) {
        assert_runs(formatted("help %s", commands[i]));
        assert_contains(last.out, lead);
        const char *example = strstr(last.out, lead) + strlen(lead);
        assert_runs(formatted("%.*s", (int)strcspn(example, "\n"), example));
        assert_true(csv_rows(last.out) > 0);
    }
}

static void the_manual_page_has_every_option(void **state)
{
    (void)state;
    assert_runs("run --help-all");
    const size_t options = count_of(last.out, "\n  -");
    const char *manual = file_text(getenv("DISR_MANUAL"));
    assert_true(options > 40);
    assert_int_equal(count_of(manual, ".TP\n\\fB\\-"), options);
    assert_contains(manual, "\\fB\\-\\-seed\\-fraction\\fR \\fILIST\\fR");
}

static void assert_completes(const char *words, const char *offers)
{
    scratch_file("complete.bash", "source \"$DISR_COMPLETION\"\n"
                                  "COMP_WORDS=(disr \"$@\") COMP_CWORD=$#\n"
                                  "_disr disr \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\"\n"
                                  "echo -n \"${COMPREPLY[*]}\"\n");
    assert_exit(run_in(formatted("complete.bash %s", words), (surroundings){.program = "bash"}), 0,
                "");
    assert_string_equal(last.out, offers);
}

static void bash_completes_commands_options_and_choices(void **state)
{
    (void)state;
    assert_completes("s", "spectrum simulate");
    assert_completes("evolve --ti", "--time --times --title");
    assert_completes("curve --ti", "--time --title");
    assert_completes("curve --theory e", "ebcm exact");
    assert_completes("curve -a po", "poisson: powerlaw:");
    assert_completes("run fi", "");
}

static void idle_and_impossible_parameters_are_explained(void **state)
{
    (void)state;
    assert_exit(run("threshold -a poisson:5 --rs 0.5"), 0, "--rs has no effect without a layer B");
    assert_refused("curve -a poisson:5 --gamma 0", "as in SIR; give --forget");
    /* With one attempt along each link, that is bond percolation, whose threshold is 1/5. */
    assert_runs("threshold -a poisson:5 --gamma 0 --forget 1");
    assert_near(number(0, "lambda_c"), 0.2, 1e-6);
}

static void a_commands_help_fits_one_screen_and_shows_only_what_it_takes(void **state)
{
    (void)state;
    for (disr_command command = 0; disr_command_name(command) != NULL; command++) {
        char whole[20000];
        assert_runs(formatted("%s --help-all", disr_command_name(command)));
        (void)snprintf(whole, sizeof whole, "%s", last.out);
        assert_runs(formatted("%s --help", disr_command_name(command)));
        assert_between(count_of(last.out, "\n"), 20, 42);
        for (const char *line = last.out; *line != '\0'; line = strchr(line, '\n') + 1) {
            assert_between(strcspn(line, "\n"), 0, 100);
            if (strncmp(line, "  --", 4) == 0) {
                assert_contains(whole, formatted("%.*s", (int)strcspn(line + 2, " \n"), line + 2));
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ranges_include_their_stop_and_hit_zero_exactly),
        cmocka_unit_test(lists_mix_numbers_ranges_and_infinities),
        cmocka_unit_test(bad_values_name_their_option),
        cmocka_unit_test(slips_get_the_nearest_name),
        cmocka_unit_test(options_without_effect_are_refused),
        cmocka_unit_test(help_lists_what_a_command_takes),
        cmocka_unit_test(the_examples_in_the_help_run),
        cmocka_unit_test(the_manual_page_has_every_option),
        cmocka_unit_test(bash_completes_commands_options_and_choices),
        cmocka_unit_test(idle_and_impossible_parameters_are_explained),
        cmocka_unit_test(a_commands_help_fits_one_screen_and_shows_only_what_it_takes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
