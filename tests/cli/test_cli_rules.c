/* Scores from a file, and bans from one layer, in every command. */
#include "program.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LAYERS " -a powerlaw:alpha=2,kmin=1,kmax=12 -b poisson:2 --rs 0.4 "
#define RULE " --rho 0.3 --delta 2 "
#define GRAPH " --edges-a a.txt --edges-b b.txt "

enum {
    USERS = 60
};

static void write_files(void)
{
    static char text[4][1 << 14];
    int length[4] = {snprintf(text[0], 99, "k_a,k_b,own,=odd name\n"),
                     snprintf(text[1], 99, "user,own\n"), 0, 0};
    for (int i = 0; i < 20 * 30; i++) {
        length[0] += snprintf(text[0] + length[0], 99, "%d,%d,%d,%d\n", i / 30, i % 30,
                              i / 30 * (i % 30), i % 3);
    }
    for (int user = 0; user < USERS; user++) {
        length[1] += snprintf(text[1] + length[1], 99, "u%d,%d\n", user, user % 7);
        length[2] += snprintf(text[2] + length[2], 99, "u%d u%d\n", user, (user + 1) % USERS);
        length[3] += snprintf(text[3] + length[3], 99, "u%d u%d\n", user, (7 * user + 3) % USERS);
    }
    scratch_file("classes.csv", text[0]);
    scratch_file("users.csv", text[1]);
    scratch_file("a.txt", text[2]);
    scratch_file("b.txt", text[3]);
    scratch_file("listed.txt", "u1\nu20\nu33\n");
}

static void a_file_of_the_product_gives_the_built_in_result_in_every_command(void **unused)
{
    (void)unused;
    static const char *const COMMANDS[][2] = {
        {"curve --theory ebcm,exact --beta 0.7,1.5" RULE, "r_inf"},
        {"curve --beta 1.5 --rho 0:0.5:0.01 --delta 1", "r_inf"},
        {"curve --beta 1.5 --by-layer --shared-users 0.8,1" RULE, "r_inf_a"},
        {"curve --beta 1.5 --seed-fraction 0.1 --method plain" RULE, "r_inf"},
        {"threshold --theory ebcm,exact --rho 0.3 --delta -inf,-1,0,3,inf --kmax-a 6,12", "beta_c"},
        {"threshold --theory ebcm,exact --no-compress" RULE, "beta_c"},
        {"spectrum --beta 1.5 --method dense" RULE, "nu"},
        {"evolve --beta 1.5 --times 9" RULE, "reached"},
        {"describe --classes" RULE, "p_blocked"},
        {"plan --beta 0.4 --delta 1,inf", "rho"},
        {"risk --beta 1.5 --theory exact" RULE, "p_reached"},
        {"simulate --beta 1.5 --users 300 --runs 6 --networks 2 --per-run" RULE, "r"},
    };
    write_files();
    for (size_t i = 0; i < COUNT(COMMANDS); i++) {
        const char *command = COMMANDS[i][0], *column = COMMANDS[i][1];
        assert_runs(formatted("%s" LAYERS "--block-in both,a,b --block-by product", command));
        char *usual = strdup(last.out);
        assert_runs(formatted("%s" LAYERS "--block-in both,a,b --scores classes.csv --block-by own",
                              command));
        assert_true(csv_rows(usual) >= 3);
        assert_int_equal(csv_rows(last.out), csv_rows(usual));
        for (size_t row = 0; row < csv_rows(usual); row++) {
            assert_near(number(row, column), csv_number(usual, row, column), 2e-6);
            assert_string_equal(csv_text(last.out, row, "block_by"), "own");
        }
        free(usual);
    }
}

static void each_row_has_its_own_default_score(void **unused)
{
    (void)unused;
    write_files();
    assert_runs("threshold" LAYERS RULE "--block-in both,a,b");
    assert_contains(last.out, ",both,0.3,2,product,");
    assert_contains(last.out, ",a,0.3,2,a,");
    const double by_default = number(2, "beta_c");
    assert_runs("threshold" LAYERS RULE "--block-in b --block-by b");
    assert_near(number(0, "beta_c"), by_default, 0);
    assert_runs("threshold" LAYERS RULE "--block-in a --scores classes.csv");
    assert_int_equal(csv_rows(last.out), 2);
    assert_contains(last.out, ",'=odd name,");
    assert_runs("threshold" LAYERS RULE);
    assert_null(strstr(last.out, "block_"));
}

static void scores_by_user_select_the_graph_theory_where_it_can_serve(void **unused)
{
    (void)unused;
    write_files();
    assert_runs("curve" GRAPH RULE "--scores users.csv --beta 1 --plot-y p_outbreak --plot p.gp");
    assert_string_equal(csv_text(last.out, 0, "theory"), "graph");
    assert_contains(file_text("p.gp"), "blocked by own");
    assert_runs("curve" GRAPH RULE "--scores users.csv --beta 1 --block-in a");
    assert_string_equal(csv_text(last.out, 0, "theory"), "ebcm");
    assert_runs("threshold" GRAPH RULE "--block-in a");
    assert_null(strstr(last.err, "--theory graph"));
    assert_refused("curve" LAYERS RULE "--scores users.csv", "give the graph itself");
}

static void jobs_in_one_picture_keep_the_names_of_their_own_scores(void **unused)
{
    (void)unused;
    write_files();
    scratch_file("other.csv", "user,my_rank\nu1,3\n");
    scratch_file(
        "rules.ini",
        "edges-a = a.txt\nedges-b = b.txt\nrho = 0.2\ndelta = 1,2\nplot = p.gp\npanel = one\n"
        "[first]\ncommand = threshold\nscores = users.csv\n"
        "[second]\ncommand = threshold\nscores = other.csv\n");
    assert_runs("run rules.ini");
    assert_contains(file_text("p.gp"), "blocked by own");
    assert_contains(file_text("p.gp"), "blocked by my\\");
    assert_contains(last.err, "98.3% of the users are not listed");
}

static void bad_scores_are_refused_with_their_line(void **unused)
{
    (void)unused;
    static const char *const CASES[][2] = {
        {"user,x\nu1,1\nu2,-1\n", "line 3: the score x is -1"},
        {"user,x\nu1,1\nu2,inf\n", "line 3: the score x is inf"},
        {"user,x\nu1,nan\nu2,1\n", "line 2: column x has no value"},
        {"user,x\nu1,1\nu2,2\nu1,1\n", "line 4: this user is on line 2 too"},
        {"k_a,k_b,x\n90,2,1\n1,2,1\n90,2,1\n", "line 4: this class is on line 2 too"},
        {"k_a,k_b,x\n1.5,2,1\n", "line 2: a degree is 1.5"},
        {"user,x,Sum\nu1,1,1\n", "line 1: \"Sum\" is the name of a built-in score"},
        {"user,x\nv1,1\nv2,1\n", "line 2: the network has no user \"v1\", nor any other"},
        {"k_a,x\n1,1\n", "cannot tell whose scores these are"},
        {",account,x\n0,u5,1\n1,u3,2\n", "column 1, which counts the rows, or in column account"},
        {"user,town\nu1,Ulm\n", "there is no column of scores"},
    };
    write_files();
    for (size_t i = 0; i < COUNT(CASES); i++) {
        scratch_file("bad.csv", CASES[i][0]);
        assert_refused("threshold" GRAPH RULE "--scores bad.csv", CASES[i][1]);
    }
    assert_refused("threshold" GRAPH RULE "--scores users.csv --block-by x", "product|sum|a|b|own");
    assert_refused("threshold" GRAPH RULE "--scores users.csv -o users.csv",
                   "would replace the input");
}

static void what_is_not_listed_scores_zero_with_a_warning(void **unused)
{
    (void)unused;
    write_files();
    scratch_file("some.csv", "k_a,k_b,x\n3,2,1\n500,500,9\n");
    assert_runs(
        "describe --classes -a regular:3 -b poisson:2 --rho 0.1 --delta inf --scores some.csv");
    assert_near(number(2, "p_blocked"), 0.1 / (2 * exp(-2)), 1e-10);
    assert_near(number(3, "p_blocked"), 0, 0);
    assert_contains(last.err, "72.9% of the users have degrees that are not listed");
    assert_runs("curve -a regular:3 -b poisson:2 --rho 0.1 --delta 1 --scores some.csv -q");
    assert_contains(last.err, "72.9%");
    assert_runs("threshold" LAYERS RULE "--scores classes.csv -q");
    assert_string_equal(last.err, "");
    scratch_file("index.csv", ",x,town,timeset\nu1,2,Ulm,\nstranger,5,Bonn,\n");
    assert_runs("risk" GRAPH "--beta 0 --rho 0.01 --delta 1 --scores index.csv");
    assert_contains(last.out, ",u1,2,2,0.6,");
    assert_contains(last.err, "line 3: the network has no user \"stranger\"; skipped 1");
}

static void scores_are_in_utf8_or_in_the_given_encoding(void **unused)
{
    (void)unused;
    scratch_file("cyrillic.txt", "\xe0 x\nx y\ny \xe0\n");
    const char *const texts[] = {"user,own\nx,0\ny,0\n\xe0,1\n", "user,own\nx,0\ny,0\nа,1\n"};
    for (size_t i = 0; i < COUNT(texts); i++) {
        const surroundings piped = {.input = scratch_file("piped.csv", texts[i])};
        assert_exit(run_in("risk --edges-a cyrillic.txt --encoding cp1251 --scores - --beta 0 "
                           "--rho 0.25 --delta 1",
                           piped),
                    0, "");
        assert_contains(last.out, ",а,2,0,0.75,");
    }
}

static void compare_and_fit_know_the_rule_of_a_file(void **unused)
{
    (void)unused;
    write_files();
#define RUNS LAYERS RULE "--users 3000 "
    assert_runs("simulate" RUNS
                "--scores classes.csv --beta 1.2,1.8 --runs 60 --per-run -o mixed.csv");
    assert_refused("compare mixed.csv" RUNS "--scores classes.csv", "choose the one that was used");
    assert_refused("compare mixed.csv" RUNS "--scores classes.csv --block-by own",
                   "row 121 was simulated with another block-by");
    assert_runs("simulate" RUNS "--scores classes.csv --block-by '=odd name' --beta 1.2,1.8 --runs "
                "60 --per-run -o odd.csv");
    assert_runs("compare odd.csv" RUNS "--scores classes.csv --block-by '=odd name'");
    assert_exit(
        run("compare odd.csv" RUNS "--scores classes.csv --block-by own --columns block_by=none"),
        1, "--block-by =odd name");
    assert_refused("compare mixed.csv" RUNS, "line 122: block_by changes here");
    assert_exit(run("compare odd.csv" RUNS), 1, "which is no known score");

    assert_runs("simulate" RUNS "--block-in b --beta 1.2 --seed-fraction 0.05 --times 0:12:1 "
                "--runs 20 --per-run -o ban.csv");
    assert_refused("compare ban.csv" RUNS, "another block-in");
    assert_runs("compare ban.csv" RUNS "--block-in b");
    assert_runs("fit ban.csv" RUNS "--block-in b --vary beta --runs 40");
    assert_near(number(0, "estimate"), 1.2, 0.08);
}

static void a_ban_of_named_users_leaves_nobody_blocked(void **unused)
{
    (void)unused;
    write_files();
#define BAN GRAPH "--blocked listed.txt --block-in a "
    assert_runs("evolve" BAN "--beta 2 --sources listed.txt --times 0,50");
    assert_near(number(0, "reached"), 3.0 / USERS, 1e-12);
    assert_near(number(1, "blocked"), 0, 0);
    assert_near(number(1, "ignorant") + number(1, "reached"), 1, 1e-11);
    assert_runs("simulate" BAN "--beta 2 --seed-fraction 1 --times 0 --runs 2");
    assert_near(number(0, "blocked"), 0, 0);
    assert_near(number(0, "reached"), 1, 0);
    assert_runs("risk" BAN "--beta 0 --seed-fraction 0.25");
    assert_contains(last.out, ",u20,2,2,1,0.25,");
    assert_runs("curve" BAN "--simulate --runs 5 -o curve.csv");
    assert_runs("threshold" BAN "--simulate --runs 5 -o threshold.csv");
    assert_runs("simulate" GRAPH "--blocked listed.txt --runs 2");
}

static void what_cannot_be_banned_is_refused_with_what_can(void **unused)
{
    (void)unused;
    write_files();
    assert_refused("curve" GRAPH RULE "--block-in both,a --theory graph",
                   "use the exact theory, or give --block-in both");
    assert_refused("curve" BAN "--block-at 0,3", "leave out --block-at, or use 'disr simulate'");
    assert_refused("simulate" BAN "--block-at 3", "give --beta or --lambda");
    assert_runs("simulate" BAN "--block-at 0,3 --beta 1 --runs 2");
    assert_refused("block" GRAPH "--block-in a --count 2 --beta 1", "can ban its list from one");
    assert_runs("plan" POISSON "--beta 0.5 --block-in both,a -q");
    assert_true(number(0, "rho") < 1 && isnan(number(1, "rho")) && number(1, "r_inf") > 0.5);
    assert_contains(last.err, "no ban from that layer meets the target");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_of_the_product_gives_the_built_in_result_in_every_command),
        cmocka_unit_test(each_row_has_its_own_default_score),
        cmocka_unit_test(scores_by_user_select_the_graph_theory_where_it_can_serve),
        cmocka_unit_test(jobs_in_one_picture_keep_the_names_of_their_own_scores),
        cmocka_unit_test(bad_scores_are_refused_with_their_line),
        cmocka_unit_test(what_is_not_listed_scores_zero_with_a_warning),
        cmocka_unit_test(scores_are_in_utf8_or_in_the_given_encoding),
        cmocka_unit_test(compare_and_fit_know_the_rule_of_a_file),
        cmocka_unit_test(a_ban_of_named_users_leaves_nobody_blocked),
        cmocka_unit_test(what_cannot_be_banned_is_refused_with_what_can),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
