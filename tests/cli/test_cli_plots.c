/* Plots: what the scripts hold, and what gnuplot makes of them. */
#include "cli/program.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

static void require_gnuplot(void)
{
    if (run_in("--version", (surroundings){.program = "gnuplot"}) != 0) {
        skip();
    }
}

static const char *script_of(const char *arguments)
{
    assert_runs(formatted("%s --plot plot.gp", arguments));
    return file_text("plot.gp");
}

static void a_curve_has_its_data_its_symbols_and_its_thresholds(void **state)
{
    (void)state;
    const char *script = script_of("curve" POISSON "--rho 0,0.5 --beta 0.3,0.2,0");
    assert_contains(
        script, formatted("0 0\n0.2 %.9g\n0.3 %.9g\nEND", number(4, "r_inf"), number(3, "r_inf")));
    assert_contains(script, "set xlabel \"β\"");
    assert_contains(script, "set ylabel \"R(∞)\"");
    assert_contains(script, "title \"ρ = 0.5\"");
    assert_contains(script, "\"ebcm theory, γ = 0.5, δ = 0\"");
    assert_contains(script, formatted("set arrow from %.9g,", 1 / 9.5));
}

static void the_paper_s_threshold_is_marked_beside_the_exact_one(void **state)
{
    (void)state;
    const char *script = script_of(
        "curve" POISSON "--theory ebcm,exact --beta 0.01:0.2:0.01 --plot-y r_inf,variability");
    assert_int_equal(count_of(script, formatted("set arrow from %.9g,", 1 / 19.5)), 2);
    assert_int_equal(count_of(script, "set arrow from 0.05737"), 2);
    assert_contains(script, "title \"ebcm β_c\"");
    assert_contains(script, "title \"exact β_c\"");
    require_gnuplot();
    assert_exit(run_in("plot.gp", (surroundings){.program = "gnuplot"}), 0, "");
    assert_null(strstr(last.err, "Skipping"));
}

static void a_simulated_threshold_has_a_bar_on_a_logarithmic_axis(void **state)
{
    (void)state;
    assert_runs("simulate" POISSON "--rho 0.2,0.5 --users 300 --runs 100 --variability-peak");
    const double gain = number(1, "gain"), se = number(1, "gain_se");
    const char *script =
        script_of("threshold" POISSON
                  "--rho 0.2,0.5 --users 300 --runs 100 --simulate --plot-y gain --y-scale log");
    assert_contains(script, formatted("0.5 %.9g %.9g\n", gain, se));
    assert_null(strstr(last.err, "leaves out"));
    script = script_of("threshold" POISSON "--rho 0.2,0.5 --y-scale log --y-range 1.05:1.6");
    assert_contains(script, "set ytics (1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6");
}

static void the_longest_list_goes_on_the_x_axis(void **state)
{
    (void)state;
    assert_contains(script_of("threshold" POISSON "--rho 0.2,0.5 --delta -1,0,1"), "xlabel \"δ\"");
    assert_contains(script_of("curve" POISSON "--rho 0:0.4:0.1 --beta 0.3"), "xlabel \"ρ\"");
    assert_contains(script_of("curve" POISSON "--lambda 0.1,0.2"), "xlabel \"λ\"");
    const char *script = script_of(
        "threshold" POISSON "--rho 0.2,0.5 --delta -1,0,1 --plot-x rho --plot-y gain --y-max 7");
    assert_contains(script, "xlabel \"ρ\"");
    assert_contains(script, "title \"δ = −1\"");
    assert_contains(script, ":7]");
}

static void theories_are_lines_and_simulations_are_points(void **state)
{
    (void)state;
    const char *script = script_of(
        "curve" POISSON "--theory ebcm,exact --beta 0.2,0.3 --simulate --users 300 --runs 9");
    assert_int_equal(count_of(script, "_1 with lines"), 1);
    assert_int_equal(count_of(script, "_2 with lines"), 1);
    assert_int_equal(count_of(script, "_3 with points"), 1);
    assert_int_equal(count_of(script, "with vectors"), 1);
    assert_contains(script, "title \"ebcm theory\"");
    assert_contains(script, "title \"simulation\"");
}

static void compare_draws_the_theory_between_the_points_but_does_not_list_it(void **state)
{
    (void)state;
    scratch_file("means.csv", "beta,mean,se\n0.02,0,0.001\n0.62,1,0.001\n");
    assert_runs("curve" POISSON "--beta 0.32 --theory exact");
    const double between = number(0, "r_mean");
    const char *script = script_of("compare means.csv" POISSON "--theory exact");
    assert_int_equal(csv_rows(last.out), 2);
    assert_contains(script, formatted("\n0.32 %.4f", floor(between * 1e4) / 1e4));
    assert_contains(script, "<< END\n0.02 0 0.001\n0.62 1 0.001\nEND");
    assert_contains(script, "set arrow from 0.057");
}

static void two_fine_sweeps_make_a_heat_map(void **state)
{
    (void)state;
    const char *script =
        script_of("threshold" POISSON "--rho 0:0.55:0.05 --delta -6:6:1 --theory ebcm,exact");
    assert_int_equal(count_of(script, "with boxxyerror"), 2);
    assert_contains(script, formatted("\n-6 0 %.9g -6.5 -5.5 -0.025 0.025\n", number(0, "beta_c")));
    assert_null(
        strstr(script_of("threshold" POISSON "--rho 0:0.5:0.1 --delta -6:6:1"), "boxxyerror"));
}

static void a_crowded_legend_is_spread_over_panels(void **state)
{
    (void)state;
    const char *script =
        script_of("curve" POISSON "--rho 0.1:0.4:0.1 --delta -1,0,1 --beta 0:1:0.2");
    assert_int_equal(count_of(script, "\nplot "), 3);
    assert_contains(script, "\"(c) δ = 1\"");
    assert_exit(run("threshold" POISSON
                    "--rho 0:0.9:0.01 --delta 1,2 --plot-x delta --plot plot.gp -o kept.csv"),
                2, "curves in its legend");
    assert_int_equal(csv_rows(file_text("kept.csv")), 182);
}

static void jobs_that_share_a_plot_become_panels(void **state)
{
    (void)state;
    scratch_file("panels.ini",
                 "layer-b = poisson:10\nbeta = 0.2,0.3\nplot = all.gp\ncommand = curve\n"
                 "[sparse]\nlayer-a = poisson:2\npanel = both\n"
                 "[alone]\nlayer-a = poisson:4\n"
                 "[dense]\nlayer-a = poisson:8\npanel = both\n");
    assert_exit(run("run panels.ini"), 0, "drew all.gp");
    const char *script = file_text("all.gp");
    assert_int_equal(count_of(script, "\nplot "), 2);
    assert_contains(script, "$panel1_2 <<");
    assert_contains(script, "title \"sparse\"");
    assert_contains(script, "title \"dense\"");
}

static void bad_plot_options_are_refused_before_any_work(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"--plot a.jpg", ".svg, .png"},
        {"--plot a.gp --plot-y nu", "give one of r_inf, p_outbreak"},
        {"--plot a.gp --plot-y p_outbreak", "use the exact theory"},
        {"--plot a.gp --plot-x theory", "give one of rs, gamma"},
        {"--plot a.gp --plot-x rho --plot-by rho", "on the x axis"},
        {"--plot a.gp --y-max 0", "starts at 0"},
        {"--plot a.gp --beta 0:2:1e-6", "a plot holds up to"},
        {"--plot a.gp --rho 0:1:0.01 --plot-by rho", "panels"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_refused(formatted("curve" POISSON "%s", cases[i][0]), cases[i][1]);
    }
}

static void every_command_draws(void **state)
{
    (void)state;
    static const char *const jobs[] = {
        "curve" POISSON "--beta 0.2",
        "curve" POISSON "--beta 0:0.6:0.05 --rho 0:0.6:0.05",
        "threshold" POISSON "--rho 1 --delta -inf,0,1",
        "spectrum" POISSON,
        "evolve" POISSON "--beta 0.2",
        "plan" POISSON "--beta 0.2 --delta -1,1",
        "simulate" POISSON "--beta 0.2,0.4 --users 300 --runs 9 --per-run -o runs.csv",
        "compare runs.csv" POISSON "--allow 1",
        "describe --classes -a regular:3 -b powerlaw:alpha=3,kmin=1,kmax=200",
    };
    require_gnuplot();
    for (size_t i = 0; i < COUNT(jobs); i++) {
        assert_runs(formatted("%s --plot picture.svg", jobs[i]));
        assert_contains(file_text("picture.svg"), "</svg>");
        assert_exit(run(formatted("%s --plot term", jobs[i])), 0, " against ");
    }
    assert_runs("threshold" POISSON "--rho 0,0.5 --plot picture.PNG");
    assert_memory_equal(file_text("picture.PNG"), "\x89PNG", 4);
    assert_runs("threshold" POISSON "--rho 0,0.5 --plot picture.pdf");
    assert_memory_equal(file_text("picture.pdf"), "%PDF", 4);
}

static void users_text_stays_text(void **state)
{
    (void)state;
    static const char labels[] =
        "--title '`echo A` \"; print 1; \" @x_1' --label 'two\nlines\\' --x-label $d{1}";
    require_gnuplot();
    assert_runs(formatted("threshold" POISSON "--rho 0,0.5 %s --plot '`a\"\n.svg'", labels));
    const char *picture = file_text("`a\"\n.svg");
    assert_contains(picture, "`echo A` \"; print 1; \" @x_1");
    assert_contains(picture, "two lines\\");
    assert_contains(picture, "$d{1}");
    assert_runs(formatted("threshold" POISSON "--rho 0,0.5 %s --plot '|`echo a`.gp'", labels));
    assert_exit(run_in("", (surroundings){.program = "gnuplot", .input = "|`echo a`.gp"}), 0, "");
    assert_memory_equal(file_text("|`echo a`.pdf"), "%PDF", 4);
}

static void without_a_working_gnuplot_the_numbers_are_still_written(void **state)
{
    (void)state;
    static const char job[] = "threshold" POISSON "--plot older.svg";
    const surroundings own_path = {.variable = "PATH", .value = "tools"};
    assert_int_equal(mkdir(scratch_path("tools"), 0700), 0);
    scratch_file("older.svg", "older");
    assert_exit(run_in(job, own_path), 3, "install gnuplot");
    assert_int_equal(csv_rows(last.out), 1);
    assert_int_equal(
        chmod(scratch_file("tools/gnuplot", "#!/bin/sh\necho half\necho no cairo >&2\nexit 1\n"),
              0700),
        0);
    assert_exit(run_in(job, own_path), 3, "no cairo");
    assert_string_equal(file_text("older.svg"), "older");
    assert_int_equal(count_temporary_files(), 0);
}

static void scales_and_ranges_reach_the_script(void **unused)
{
    (void)unused;
    const char *script =
        script_of("threshold" POISSON "--gamma 0.1 --rho 0.6:0.99:0.01 --delta -5:5:0.5");
    assert_contains(script, "set logscale cb");
    script = script_of("threshold" POISSON
                       "--gamma 0.1 --rho 0.6:0.99:0.01 --delta -5:5:0.5 --color-scale linear");
    assert_null(strstr(script, "set logscale cb"));
    script = script_of("curve" POISSON "--x-scale log --x-range 0.01:2 --y-range 0.2:");
    assert_contains(script, "set xrange [0.01:2]\nset logscale x");
    assert_contains(script, "set yrange [0.2:");
    assert_refused("curve" POISSON "--plot a.gp --y-scale log --y-range 0:1", "above 0");
    assert_refused("curve" POISSON "--plot a.gp --x-range 2:1", "LOW:HIGH");
}

static void awkward_titles_are_drawn_whole(void **unused)
{
    (void)unused;
    assert_runs("curve" POISSON "--plot a.svg --title 'say \"1\" \\'");
    assert_int_equal(count_of(file_text("a.svg"), "\\"), 1);
    assert_null(strchr(file_text("a.svg"), '\4'));
    assert_exit(run("curve" POISSON "--plot a.png --title '\xF4\x8F\xBF\xBD'"), 0, "no font here");
    const char *script =
        script_of("curve" POISSON "--title 'A title that goes on and on, well past the width of "
                  "any panel, and then on again to its end'");
    assert_int_equal(count_of(script, " at graph 0,1"), 2);
}

static void a_map_can_be_asked_for_and_stays_one_beside_a_simulation(void **state)
{
    (void)state;
    const char *script = script_of("curve" POISSON "--beta 0:0.3:0.1 --rho 0,0.5 --plot-kind map");
    assert_contains(script, formatted("$panel1_2 << END\n%.9g 0\n", 1 / 19.5));
    assert_contains(script, formatted("\n%.9g 0.5\n\nEND", 1 / 9.5));
    assert_null(
        strstr(script_of("curve" POISSON "--beta 0:0.6:0.05 --rho 0:0.6:0.05 --plot-kind lines"),
               "boxxyerror"));
    script = script_of("curve" POISSON "--beta 0.2 --delta -3:3:0.5 --rho 0:0.9:0.05 --simulate "
                       "--simulated-points 3 --users 200 --runs 5");
    assert_int_equal(count_of(script, "with boxxyerror"), 2);
    assert_int_equal(count_of(script, "_2 notitle with lines"), 2);
    assert_contains(script, "(b) simulation");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_curve_has_its_data_its_symbols_and_its_thresholds),
        cmocka_unit_test(the_paper_s_threshold_is_marked_beside_the_exact_one),
        cmocka_unit_test(a_simulated_threshold_has_a_bar_on_a_logarithmic_axis),
        cmocka_unit_test(the_longest_list_goes_on_the_x_axis),
        cmocka_unit_test(theories_are_lines_and_simulations_are_points),
        cmocka_unit_test(compare_draws_the_theory_between_the_points_but_does_not_list_it),
        cmocka_unit_test(two_fine_sweeps_make_a_heat_map),
        cmocka_unit_test(a_crowded_legend_is_spread_over_panels),
        cmocka_unit_test(jobs_that_share_a_plot_become_panels),
        cmocka_unit_test(bad_plot_options_are_refused_before_any_work),
        cmocka_unit_test(every_command_draws),
        cmocka_unit_test(users_text_stays_text),
        cmocka_unit_test(without_a_working_gnuplot_the_numbers_are_still_written),
        cmocka_unit_test(scales_and_ranges_reach_the_script),
        cmocka_unit_test(awkward_titles_are_drawn_whole),
        cmocka_unit_test(a_map_can_be_asked_for_and_stays_one_beside_a_simulation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
