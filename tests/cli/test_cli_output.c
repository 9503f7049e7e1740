/* Formats, threads, and what is left when something goes wrong. */
#include "cli/program.h"

#include <jansson.h>

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define ENDLESS "curve" POISSON "--beta 0.1:1:1e-6 --rho 0:0.4:0.1 --no-compress --no-interpolate "

static void json_holds_the_version_the_inputs_and_the_rows(void **state)
{
    (void)state;
    scratch_file("\"odd\" \\name\xff.txt", "3 1\n");
    assert_runs("threshold -a 'table:\"odd\" \\name\xff.txt' -b regular:2 --rho 0,1 -o rows.json");
    json_t *root = json_loads(file_text("rows.json"), JSON_REJECT_DUPLICATES, NULL);
    const char *version = "", *layer = "", *gamma = "", *unreachable = "";
    double beta_c = 0;
    assert_int_equal(json_unpack(root, "{s:s, s:{s:s, s:s}, s:[{s:F}, {s:s}!]}", "version",
                                 &version, "inputs", "layer-a", &layer, "gamma", &gamma, "rows",
                                 "beta_c", &beta_c, "beta_c", &unreachable),
                     0);
    assert_string_equal(version, disr_version());
    assert_string_equal(layer, "table:\"odd\" \\name?.txt");
    assert_string_equal(gamma, "0.5");
    assert_near(beta_c, 1 / 3.5, 1e-9);
    assert_string_equal(unreachable, "inf");
    json_decref(root);
    assert_runs("curve" POISSON "--beta 1 --format json");
    assert_contains(last.out, "\"p_outbreak\": null");
}

/* Returns the side that the test reads; the program gets *device. */
static int open_terminal(int *device)
{
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    if (terminal < 0) {
        skip();
    }
    assert_int_equal(grantpt(terminal) | unlockpt(terminal), 0);
    *device = open(ptsname(terminal), O_RDWR | O_NOCTTY);
    assert_true(*device > 0);
    return terminal;
}

/* Fails if the program ends before it has written these words. */
static void await_words(int source, const char *words)
{
    char text[4096] = "";
    for (size_t length = 0; strstr(text, words) == NULL && length + 1 < sizeof text; length++) {
        if (read(source, text + length, 1) != 1) {
            break;
        }
    }
    assert_contains(text, words);
}

/* Both streams of a run on a terminal, without the progress bar. */
static const char *see_on_terminal(const char *arguments, int status)
{
    static char text[1 << 14];
    int device;
    const int terminal = open_terminal(&device);
    const pid_t child = start_program(arguments, (surroundings){.out = device, .err = device});
    close(device);
    size_t length = 0, line = 0;
    for (char c = 0, before = 0; length + 1 < sizeof text && read(terminal, &c, 1) == 1;
         before = c) {
        length = before == '\r' && c != '\n' ? line : length;
        text[length] = c;
        length += c != '\r';
        line = c == '\n' ? length : line;
    }
    text[length] = '\0';
    assert_int_equal(finish_program(child), status);
    close(terminal);
    return text;
}

static void compare_shows_a_terminal_what_decides(void **state)
{
    (void)state;
    const char *const cases[][3] = {
        {"right", "", "\npassed: agrees with the exact theory at 4 of 4 points\n"},
        {"linear-narrowed", "--theory ebcm",
         "\nfailed: differs from the exact theory at 3 of 8 points; suspect: stifling\n"}};
    for (int i = 0; i < 2; i++) {
        const char *text =
            see_on_terminal(formatted("compare '%s/%s.csv' --degrees '%s/degrees.csv' %s",
                                      source_path("inputs/simulations/mistakes"), cases[i][0],
                                      source_path("inputs/simulations/mistakes"), cases[i][1]),
                            i);
        assert_string_equal(text + strlen(text) - strlen(cases[i][2]), cases[i][2]);
        assert_int_equal(count_of(text, "  differs\n"), 3 * i);
        for (const char *line = text; *line != '\0'; line += strcspn(line, "\n") + 1) {
            line += strncmp(line, "\033[K", 3) == 0 ? 3 : 0;
            assert_true(strcspn(line, "\n") <= 100 || strcspn(line, "/") < 100); /* a long path */
        }
    }
    const char *table = see_on_terminal(
        formatted("compare '%s'" POISSON "--rho 0.5 --delta 5 --users 40000 --format table",
                  source_path("inputs/simulations/means.dat")),
        0);
    assert_int_equal(count_of(table, "\n  ebcm "), 5);
    assert_contains(table, "size_predicted");
}

static void a_terminal_gets_an_aligned_table(void **state)
{
    (void)state;
    int device;
    const int terminal = open_terminal(&device);
    const pid_t child = start_program("threshold -a regular:3 -b regular:0 --gamma 1,0.25",
                                      (surroundings){.out = device});
    close(device);
    await_words(terminal, "theory  rs  gamma  rho  delta  beta_c  lambda_c  beta_c0  gain\r\n"
                          "  ebcm   0      1    0      0     0.5       0.5      0.5     1\r\n"
                          "  ebcm   0   0.25    0      0     0.8       0.2      0.8     1\r\n");
    assert_exit(finish_program(child), 0, "");
    close(terminal);
}

static void an_interrupt_leaves_the_older_file_whole(void **state)
{
    (void)state;
    int device;
    const int terminal = open_terminal(&device);
    scratch_file("older.csv", "older\n");
    const pid_t child = start_program(ENDLESS "-o older.csv", (surroundings){.err = device});
    close(device);
    await_words(terminal, "s left"); /* the progress bar shows that rows are being written */
    const size_t open_files = count_temporary_files();
    assert_int_equal(kill(child, SIGINT), 0);
    assert_exit(finish_program(child), -SIGINT, "");
    assert_int_equal(open_files, 1);
    assert_string_equal(file_text("older.csv"), "older\n");
    assert_int_equal(count_temporary_files(), 0);
    close(terminal);
}

static void rows_stream_and_a_closed_pipe_ends_quietly(void **state)
{
    (void)state;
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(fcntl(ends[0], F_SETFD, FD_CLOEXEC), 0);
    const pid_t child = start_program(ENDLESS, (surroundings){.out = ends[1]});
    close(ends[1]);
    await_words(ends[0], "\nebcm,0,0.5,0,0,0.1,");
    close(ends[0]);
    assert_exit(finish_program(child), -SIGPIPE, "");
    assert_string_equal(last.err, "");
}

static void a_full_disk_is_status_3_and_spares_the_older_file(void **state)
{
    (void)state;
    scratch_file("older.csv", "older\n");
    assert_exit(run_in("curve" POISSON "--beta 0:0.05:1e-4 -o older.csv",
                       (surroundings){.file_size_limit = 8192}),
                3, "cannot write older.csv");
    assert_string_equal(file_text("older.csv"), "older\n");
    assert_int_equal(count_temporary_files(), 0);
    const int full = open("/dev/full", O_WRONLY);
    if (full < 0) {
        skip();
    }
    assert_exit(run_in("threshold" POISSON, (surroundings){.out = full}), 3, "standard output");
    assert_exit(run_in("--help", (surroundings){.out = full}), 3, "standard output");
    close(full);
}

static void notes_stay_out_of_the_file_when_standard_error_is_closed(void **state)
{
    (void)state;
    assert_exit(run("plan" POISSON "--beta 0.01 -o noted.csv"), 0, "note");
    assert_exit(run_in("plan" POISSON "--beta 0.01 -o closed.csv", (surroundings){.err = -1}), 0,
                "");
    assert_string_equal(file_text("closed.csv"), file_text("noted.csv"));
}

static void outputs_are_checked_before_any_work(void **state)
{
    (void)state;
    scratch_file("degrees.csv", "3,2\n");
    assert_refused(ENDLESS "-o absent/rows.csv", "its folder does not exist");
    assert_refused(ENDLESS "-o .", "cannot write .");
    assert_refused("curve --degrees degrees.csv -o ./degrees.csv", "would replace the input");
    assert_refused("threshold" POISSON "-o same --jacobian same", "would be written twice");
    assert_refused("curve" POISSON "--rho 2 -o degrees.csv", "--rho");
    assert_string_equal(file_text("degrees.csv"), "3,2\n");
}

static void a_replaced_file_keeps_its_link_and_permissions(void **state)
{
    (void)state;
    assert_int_equal(chmod(scratch_file("target.csv", "older\n"), 0640), 0);
    assert_int_equal(symlink("target.csv", scratch_path("link.csv")), 0);
    assert_runs("threshold" POISSON "-o link.csv");
    assert_string_equal(last.out, "");
    assert_contains(file_text("target.csv"), "beta_c");
    struct stat status;
    assert_int_equal(stat(scratch_path("target.csv"), &status), 0);
    assert_int_equal(status.st_mode & 0777, 0640);
}

static void results_do_not_depend_on_threads(void **state)
{
    (void)state;
    static const char *const jobs[] = {
        "curve" POISSON "--rho 0,0.3 --delta 2 --beta 0:0.5:0.01 --theory ebcm,exact",
        "curve" POISSON "--rho 0:0.9:0.05 --delta 2 --beta 0.3",
        "threshold" POISSON "--rho 0:0.9:0.1 --delta -5:5:0.5 --format json",
        "evolve" POISSON "--beta 0.2,0.3,0.4 --times 0:20:5",
        "plan" POISSON "--beta 0.2,0.3 --delta -1,1",
        "simulate" POISSON "--beta 0.1,0.2 --users 300 --runs 20 --per-run",
        "threshold --edges-a links.txt --theory graph --rho 0,0.3 --delta -2:2:1 --block-by sum",
        "curve --edges-a links.txt --theory graph --beta 0:2:0.02 --tolerance 0.01",
    };
    char links[16000];
    for (int i = 0, length = 0; i < 1900; i++) {
        length += snprintf(links + length, sizeof links - (size_t)length, "%d %d\n", i % 900,
                           (i * i + i / 900) % 887);
    }
    scratch_file("links.txt", links);
    for (size_t i = 0; i < COUNT(jobs); i++) {
        assert_runs(formatted("%s --threads 1 -o serial.txt", jobs[i]));
        assert_runs(formatted("%s --threads 3", jobs[i]));
        assert_string_equal(last.out, file_text("serial.txt"));
    }
}

/* Few machines have such a locale installed, so this compiles one into the scratch folder. */
static void make_comma_locale(void)
{
    scratch_file(
        "charmap",
        "<code_set_name> ANSI_X3.4-1968\nCHARMAP\n<U002C> \\x2c\n<U002E> \\x2e\nEND CHARMAP\n");
    scratch_file("numbers", "LC_NUMERIC\ndecimal_point \"<U002C>\"\nthousands_sep "
                            "\"<U002E>\"\ngrouping 3\nEND LC_NUMERIC\n");
    run_in("-c -f ./charmap -i ./numbers ./comma", (surroundings){.program = "localedef"});
    assert_int_equal(setenv("LOCPATH", scratch_path("."), 1) | unsetenv("LC_ALL"), 0);
    run_in("decimal_point",
           (surroundings){.program = "locale", .variable = "LC_NUMERIC", .value = "comma"});
    if (strcmp(last.out, ",\n") != 0) {
        skip();
    }
}

static void a_decimal_comma_locale_changes_nothing(void **state)
{
    (void)state;
    assert_runs("curve -a poisson:2.5 -b poisson:7.5 --beta 0.25,1.5 -o plain.csv");
    make_comma_locale();
    assert_exit(run_in("curve -a poisson:2.5 -b poisson:7.5 --beta 0.25,1.5",
                       (surroundings){.variable = "LC_NUMERIC", .value = "comma"}),
                0, "");
    assert_string_equal(last.out, file_text("plain.csv"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(json_holds_the_version_the_inputs_and_the_rows),
        cmocka_unit_test(a_terminal_gets_an_aligned_table),
        cmocka_unit_test(compare_shows_a_terminal_what_decides),
        cmocka_unit_test(an_interrupt_leaves_the_older_file_whole),
        cmocka_unit_test(rows_stream_and_a_closed_pipe_ends_quietly),
        cmocka_unit_test(a_full_disk_is_status_3_and_spares_the_older_file),
        cmocka_unit_test(notes_stay_out_of_the_file_when_standard_error_is_closed),
        cmocka_unit_test(outputs_are_checked_before_any_work),
        cmocka_unit_test(a_replaced_file_keeps_its_link_and_permissions),
        cmocka_unit_test(results_do_not_depend_on_threads),
        cmocka_unit_test(a_decimal_comma_locale_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
