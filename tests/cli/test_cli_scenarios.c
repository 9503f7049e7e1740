/* disr run: keys, paths, errors, and the scenarios in inputs/. */
#include "cli/program.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#define LAYERS "layer-a = poisson:10\nlayer-b = poisson:10\n"

static void a_job_gives_what_its_command_line_gives(void **state)
{
    (void)state;
    scratch_file("one.ini", LAYERS "[sweep]\ncommand = curve\nrho = 0, 0.5\nbeta = 0.1:0.3:0.1\n");
    assert_exit(run("run one.ini"), 0, "wrote sweep.csv");
    assert_string_equal(last.out, "");
    assert_runs("curve" POISSON "--rho 0,0.5 --beta 0.1:0.3:0.1");
    assert_string_equal(file_text("sweep.csv"), last.out);
}

static void the_command_line_overrides_sections_and_those_the_shared_keys(void **state)
{
    (void)state;
    scratch_file("levels.ini", LAYERS "rho = 0.1\ngamma = 0.2\nbeta = 1\n"
                                      "[curve]\nrho = 0.3\n[threshold]\ngamma = 0.4\n[describe]\n");
    assert_runs("run levels.ini --gamma 0.8 --lambda 0.4 --output-dir made/here");
    const char *curve = file_text("made/here/curve.csv");
    assert_near(csv_number(curve, 0, "rho"), 0.3, 0);
    assert_near(csv_number(curve, 0, "beta"), 0.5, 0);
    assert_near(csv_number(file_text("made/here/threshold.csv"), 0, "rho"), 0.1, 0);
    assert_near(csv_number(file_text("made/here/threshold.csv"), 0, "gamma"), 0.8, 0);
    assert_near(csv_number(file_text("made/here/describe.csv"), 0, "mean_a"), 10, 1e-9);
}

static void inputs_are_found_beside_the_scenario(void **state)
{
    (void)state;
    assert_int_equal(mkdir(scratch_path("study"), 0700), 0);
    scratch_file("study/joint.csv", "3,2\n");
    scratch_file("study/layer.csv", "7,1\n");
    scratch_file("study/s.ini",
                 "command = describe\nlayer-b = regular:1\n"
                 "[joint]\ndegrees = joint.csv\n[layer]\nlayer-a = table:layer.csv\n");
    assert_runs("run study/s.ini --format json");
    assert_contains(file_text("joint.json"), "\"mean_a\": 3,");
    assert_contains(file_text("layer.json"), "\"mean_a\": 7,");
    assert_false(file_exists("study/joint.json"));
}

static void ordinary_ways_of_writing_a_file_mean_the_same(void **state)
{
    (void)state;
    assert_runs("threshold" POISSON "--rho 0.5 --no-compress -o plain.csv");
    scratch_file(
        "untidy.ini",
        "\xEF\xBB\xBF; a comment\r\n\r\n  A = \"poisson:10\"\r\n\t--layer_b: poisson:10 ; why\r\n"
        "  [ Threshold ]  # the job\r\n    RHO=\u00A00.5  # half\r\n    no-compress = True\r\n    "
        "output "
        "= -");
    assert_runs("run untidy.ini");
    assert_string_equal(last.out, file_text("plain.csv"));
}

static void mistakes_are_reported_with_their_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"[curve]\ngama = 0.5\n", "bad.ini:4: unknown key 'gama'; did you mean 'gamma'?"},
        {"[curve]\nspeed-up = 2\n", "unknown key 'speed-up'; 'disr run --help-all' lists"},
        {"[curve]\nrho = 2\n", "bad.ini:4: rho: "},
        {"[curve]\nrho = 0\nrho = 1\n", "bad.ini:5: rho is given twice"},
        {"[curve]\nrho =\n", "bad.ini:4: rho needs a value"},
        {"[curve]\nquiet = maybe\n", "bad.ini:4: quiet needs a value"},
        {"[curve]\nrho 0.5\n", "bad.ini:4: this line cannot be read"},
        {"[curve]\nrho = 0,\n  0.5", "bad.ini:5: this line cannot be read"},
        {"[curve\n", "bad.ini:3: this is no section header"},
        {"[../curve]\n", "bad.ini:3: this is no section header"},
        {"[curve]\n[curve]\n", "bad.ini:4: there is already"},
        {"[curve]\ntimes = 1\n", "bad.ini:4: times does not apply"},
        {"times = 1\n[curve]\n", "bad.ini:3: times has no effect on any job"},
        {"[first]\n", "[first] has no command"},
        {"[first]\ncommand = run\n", "[first] has no command"},
        {"[first]\ncommand = curv\n", "bad.ini:4: command: unknown command 'curv'"},
        {"output = x.csv\n[curve]\n[threshold]\n", "would be written twice"},
        {"[curve]\noutput = bad.ini\n", "would replace the input"},
        {"", "has no job"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        scratch_file("bad.ini", formatted(LAYERS "%s", cases[i][0]));
        assert_refused("run bad.ini", cases[i][1]);
    }
    scratch_file("good.ini", LAYERS "[threshold]\n");
    assert_refused("run good.ini --beta 1", "--beta has no effect on any job");
    assert_refused("run", "needs a scenario file");
    assert_refused("run absent.ini", "absent.ini");
}

static void a_line_may_have_any_length(void **state)
{
    (void)state;
    FILE *file = fopen(scratch_path("long.ini"), "w");
    assert_true(file != NULL &&
                fprintf(file, LAYERS "[threshold]\noutput = -\nrho = 0,%9000s\n", "0.5") > 0);
    assert_true(file != NULL && fclose(file) == 0);
    assert_runs("run long.ini");
    assert_int_equal(csv_rows(last.out), 2);
}

static void a_mistake_in_a_later_job_stops_the_first_from_running(void **state)
{
    (void)state;
    static const char *const mistakes[] = {"[plan]\n", "[curve]\ndegrees = absent.csv\n",
                                           "[compare]\nfile = absent.csv\n",
                                           "[curve]\nplot = absent/curve.svg\n"};
    for (size_t i = 0; i < COUNT(mistakes); i++) {
        scratch_file("late.ini", formatted(LAYERS "[early]\ncommand = threshold\n%s", mistakes[i]));
        assert_refused("run late.ini", "error");
        assert_false(file_exists("early.csv"));
    }
}

static void simulation_keys_wait_for_the_flag(void **state)
{
    (void)state;
    scratch_file(
        "both.ini", LAYERS
        "users = 300\n[both]\ncommand = curve\nbeta = 0:1:0.01\nruns = 7\nsimulated-points = 3\n");
    assert_runs("run both.ini");
    assert_false(file_exists("both-simulated.csv"));
    assert_runs("run both.ini --simulate");
    assert_int_equal(csv_rows(file_text("both.csv")), 101);
    assert_runs("simulate" POISSON "--beta 0,0.5,1 --users 300 --runs 7");
    assert_string_equal(file_text("both-simulated.csv"), last.out);
}

static void the_annotated_scenario_shows_every_key(void **state)
{
    (void)state;
    const char *scenario = file_text(source_path("inputs/annotated.ini"));
    assert_runs("run --help-all");
    size_t keys = 0;
    for (const char *line = strstr(last.out, "\n  -"); line; line = strstr(line + 1, "\n  -")) {
        const char *name = strstr(line, "--") + 2;
        const char *key = formatted("%.*s = ", (int)strcspn(name, " \n"), name);
        if (strstr("output-dir = help = help-all = version = ", key) == NULL ||
            strcmp(key, "output = ") == 0) {
            assert_contains(scenario, key);
            keys++;
        }
    }
    assert_true(keys > 40);
}

static void the_scenarios_in_inputs_run(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        const char *options; /* they only save time */
        size_t panels;
    } scenarios[] = {
        {"fig2", "--beta 0.1,0.6", 6},
        {"fig3", "--beta 0.1,0.6", 4},
        {"fig4", "--delta -1,0,1,2", 4},
        {"fig5", "--beta 0.1:0.7:0.2", 6},
        {"fig6", "--delta -1,0,1,2", 6},
        {"claims", "--beta 0.3,0.4 --delta 0 --rs 0 --users 5000 --runs 2", 6},
        {"validation", "--beta 0.1,0.3 --users 5000 --runs 2", 2},
    };
    for (size_t i = 0; i < COUNT(scenarios); i++) {
        assert_runs(formatted("run '%s/%s.ini' %s --plot figure.gp", source_path("inputs"),
                              scenarios[i].name, scenarios[i].options));
        assert_int_equal(count_of(file_text("figure.gp"), "\nplot "), scenarios[i].panels);
    }
    assert_runs(
        formatted("run '%s' --plot all.gp --output-dir tour", source_path("inputs/annotated.ini")));
    assert_true(file_exists("tour/all.gp"));
}

static void values_may_be_long_and_hold_semicolons(void **unused)
{
    (void)unused;
    static char text[20000] = "[curve]\nlayer-a: poisson:3 ; a comment\nplot = a.gp\ntitle = \"one "
                              "; two\" # another\nbeta = 0";
    for (size_t length = strlen(text); length + 3 < sizeof text; length += 2) {
        memcpy(text + length, ",1", 3);
    }
    scratch_file("long.ini", text);
    assert_runs("run long.ini");
    assert_contains(file_text("a.gp"), "\"one ; two\"");
    assert_true(csv_rows(file_text("curve.csv")) > 9000);
}

static void a_job_reads_the_list_that_an_earlier_one_wrote(void **state)
{
    (void)state;
    assert_int_equal(mkdir(scratch_path("chain"), 0700), 0);
    scratch_file("chain/star.txt", "hub a\nhub b\nhub c\nc d\n");
    scratch_file("chain/start.txt", "a\n");
    scratch_file("chain/s.ini", "edges-a = star.txt\nsources = start.txt\nlambda = 1\n"
                                "[block]\ncount = 1\noutput = list.json\n"
                                "[simulate]\nblocked = list.json\nruns = 10\n");
    assert_runs("run chain/s.ini --output-dir chained");
    assert_near(csv_number(file_text("chained/simulate.csv"), 0, "r_mean"), 0.2, 1e-12);
    assert_contains(file_text("chained/list.json"), "\"summary\": [");
    assert_contains(file_text("chained/list.json"), "\"r_neighbours\": 0.2, \"r_simulated\": 0.2,");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_job_gives_what_its_command_line_gives),
        cmocka_unit_test(the_command_line_overrides_sections_and_those_the_shared_keys),
        cmocka_unit_test(inputs_are_found_beside_the_scenario),
        cmocka_unit_test(ordinary_ways_of_writing_a_file_mean_the_same),
        cmocka_unit_test(mistakes_are_reported_with_their_line),
        cmocka_unit_test(a_line_may_have_any_length),
        cmocka_unit_test(a_mistake_in_a_later_job_stops_the_first_from_running),
        cmocka_unit_test(simulation_keys_wait_for_the_flag),
        cmocka_unit_test(the_annotated_scenario_shows_every_key),
        cmocka_unit_test(the_scenarios_in_inputs_run),
        cmocka_unit_test(values_may_be_long_and_hold_semicolons),
        cmocka_unit_test(a_job_reads_the_list_that_an_earlier_one_wrote),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
