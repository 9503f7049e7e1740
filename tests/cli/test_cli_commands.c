/* Each command's rows, held to closed forms and to the other commands. */
#include "cli/program.h"

#include <math.h>
#include <string.h>

#define RING " --edges-a ring.txt --edges-b chords.txt "

static void assert_header(const char *header)
{
    assert_string_equal(formatted("%.*s", (int)strcspn(last.out, "\n"), last.out), header);
}

static void write_ring(void)
{
    scratch_file("ring.txt", "a b\nb c\nc d\nd a\n");
    scratch_file("chords.txt", "a c\na b\n");
}

static void curve_is_bond_percolation_at_gamma_one(void **unused)
{
    (void)unused;
    assert_runs("curve -a poisson:2 -b poisson:3 --gamma 1 --beta 0.1,0.4 --theory ebcm,exact");
    assert_header("theory,rs,gamma,rho,delta,beta,lambda,r_inf,p_outbreak,r_mean,variability");
    assert_string_equal(last.err, "");
    for (size_t row = 0; row < 4; row += 2) {
        const double size = number(row + 1, "r_inf");
        assert_near(number(row, "r_inf"), 0, 0);
        assert_true(size > 0.5);
        assert_near(size, 1 - exp(-5 * 0.4 * size), 1e-6);
    }
    assert_string_equal(csv_text(last.out, 1, "p_outbreak"), "");
    assert_near(number(3, "r_mean"), number(3, "p_outbreak") * number(3, "r_inf"), 1e-10);
}

static void rows_follow_the_lists_with_beta_fastest(void **unused)
{
    (void)unused;
    assert_runs("curve" POISSON "--rs 1,0 --gamma 0.5,0.25 --rho 0.3,0 --lambda 0.1,0.2");
    assert_int_equal(csv_rows(last.out), 16);
    for (size_t row = 0; row < 16; row++) {
        assert_near(number(row, "rs"), row & 8 ? 0 : 1, 0);
        assert_near(number(row, "gamma"), row & 4 ? 0.25 : 0.5, 0);
        assert_near(number(row, "rho"), row & 2 ? 0 : 0.3, 0);
        assert_near(number(row, "lambda"), row & 1 ? 0.2 : 0.1, 0);
        assert_near(number(row, "beta") * number(row, "gamma"), number(row, "lambda"), 1e-14);
    }
}

static void curve_finds_the_transition_by_itself(void **unused)
{
    (void)unused;
    assert_runs("curve" POISSON "--rho 0.5");
    const size_t rows = csv_rows(last.out);
    assert_between(rows, 40, 101);
    assert_near(number(rows / 10, "r_inf"), 0, 0);
    assert_true(number(rows - 1, "r_inf") > 0.35);
    assert_exit(run("curve -a regular:1 -b regular:0"), 0, "no transition");
}

static void threshold_has_its_closed_form(void **unused)
{
    (void)unused;
    assert_runs("threshold" POISSON "--rho 0,0.5,1");
    assert_header("theory,rs,gamma,rho,delta,beta_c,lambda_c,beta_c0,gain");
    assert_near(number(0, "gain"), 1, 0);
    assert_near(number(1, "beta_c0"), 1 / (20 - 0.5), 1e-9);
    assert_near(number(1, "beta_c"), 1 / (10 - 0.5), 1e-9);
    assert_near(number(1, "lambda_c"), 0.5 / (10 - 0.5), 1e-9);
    assert_near(number(1, "gain"), 19.5 / 9.5, 1e-8);
    assert_string_equal(csv_text(last.out, 2, "beta_c"), "inf");
}

static void the_plain_method_gives_curves_from_a_seed_fraction(void **unused)
{
    (void)unused;
    scratch_file("tree.txt", "a b\nb c\nb d\nd e\n");
    static const char *const jobs[] = {
        "curve -a poisson:2 -b regular:2 --theory ebcm,exact --rho 0.2 --delta 1",
        "curve -a poisson:2 -b regular:2 --forget 0.1,0.2 --layer-ratio 0.5 --stifling same-step",
        "curve --edges-a tree.txt --direction forward --rho 0,0.2 --tolerance 1e-6"};
    for (size_t i = 0; i < COUNT(jobs); i++) {
        assert_runs(formatted("%s --seed-fraction 0.05 --beta 0.9", jobs[i]));
        const double tuned[2] = {number(0, "r_inf"), number(1, "r_inf")};
        assert_runs(formatted("%s --seed-fraction 0.05 --beta 0.9 --method plain", jobs[i]));
        assert_near(number(0, "r_inf"), tuned[0], 1e-6);
        assert_near(number(1, "r_inf"), tuned[1], 1e-6);
        assert_string_equal(csv_text(last.out, 1, "p_outbreak"), "");
    }
    assert_contains(last.err, "no clusters");
    assert_exit(run("curve -a regular:3 --beta 2 --seed-fraction 1e-9 --method plain"), 0,
                "rounding");
    assert_refused("curve" POISSON "--method plain --seed-fraction 0.1,0", "one seed");
    assert_refused("curve" POISSON "--method plain --seed-fraction 0.1 --time steps,continuous",
                   "no continuous time");
    assert_refused("curve" POISSON "--method dense", "needs no Jacobian");
    assert_refused("threshold" POISSON "--method plain", "only curves");
    assert_refused("evolve" POISSON "--beta 1 --method plain", "does not apply");
}

static void a_shared_method_is_left_out_where_it_does_not_fit(void **unused)
{
    (void)unused;
    static const char *const methods[] = {"dense", "plain"};
    for (size_t i = 0; i < COUNT(methods); i++) {
        scratch_file("both.ini",
                     formatted("layer-a = regular:3\nmethod = %s\n[one]\ncommand = threshold\n"
                               "[two]\ncommand = curve\nbeta = 1\nseed-fraction = 0.1\n",
                               methods[i]));
        assert_runs("run both.ini");
    }
}

static void spectrum_agrees_with_its_saved_matrix(void **unused)
{
    (void)unused;
    const double lambda = 0.4, gamma = 0.5, branching = 4;
    assert_runs("spectrum -a regular:3 -b regular:2 --lambda 0.4 --method dense --jacobian j.mtx");
    assert_near(number(0, "nu"), lambda * (branching - 1) - gamma * (1 - lambda), 1e-9);
    const char *matrix = file_text("j.mtx");
    assert_contains(matrix, "%%MatrixMarket matrix array real general\n");
    assert_contains(matrix, "\n4 4\n0.4");
    assert_refused("spectrum" POISSON "--beta 1,2 --jacobian j.mtx", "a single point");
    assert_runs("threshold -a regular:3 -b regular:2 --jacobian j.mtx");
    assert_contains(file_text("j.mtx"), formatted("beta = %.5f", 1 / (branching - 1 + gamma)));
}

static void evolve_ends_at_the_final_size(void **unused)
{
    (void)unused;
    static const char *const theories[] = {"ebcm", "exact"};
    for (size_t i = 0; i < COUNT(theories); i++) {
        assert_runs(formatted(
            "curve" POISSON "--beta 0.3 --rho 0.2 --seed-fraction 1e-4 --theory %s", theories[i]));
        const double size = number(0, "r_inf");
        assert_runs(formatted("evolve" POISSON "--beta 0.3 --rho 0.2 --theory %s", theories[i]));
        const size_t end = csv_rows(last.out) - 1;
        assert_near(number(0, "spreader"), 0.8e-4, 1e-12);
        assert_near(number(end, "reached"), size, 1e-5);
        assert_near(number(end, "blocked") + number(end, "ignorant") + number(end, "reached"), 1,
                    1e-9);
    }
}

static void evolve_starts_from_one_user_of_a_graph(void **unused)
{
    (void)unused;
    write_ring();
    assert_runs("evolve" RING "--beta 1 --times 0,2.5");
    assert_header(
        "theory,gamma,rho,delta,beta,lambda,t,blocked,ignorant,spreader,stifler,reached,new");
    assert_near(number(0, "spreader"), 0.25, 1e-12);
    assert_near(number(1, "t"), 2.5, 0);
}

static void describe_counts_a_graph_and_notes_its_weaknesses(void **unused)
{
    (void)unused;
    write_ring();
    assert_exit(run("describe" RING "--users 5"), 0, "this one has 5 users");
    assert_contains(last.out, "\n5,4,2,1,1,4,1.6,0.8,2,2,");
    assert_contains(last.err, "50% of the smaller layer's links are shared");
    assert_contains(last.err, "40% of the users have K");
    assert_runs("describe" RING "--quiet");
    assert_string_equal(last.err, "");
}

static void classes_can_be_read_back(void **unused)
{
    (void)unused;
    static const char network[] = "-a poisson:3 -b powerlaw:alpha=3,kmin=2,kmax=20 --rs 0.5";
    assert_runs(formatted("threshold %s --rho 0.3 --delta 2", network));
    const double beta_c = number(0, "beta_c");
    assert_runs(formatted("describe --classes %s --rho 0.3 --delta 2 -o classes.csv", network));
    const char *classes = file_text("classes.csv");
    double blocked = 0;
    for (size_t row = csv_rows(classes); row-- > 0;) {
        blocked += csv_number(classes, row, "p") * csv_number(classes, row, "p_blocked");
    }
    assert_near(blocked, 0.3, 1e-9);
    assert_exit(
        run_in("threshold --degrees - --rho 0.3 --delta 2", (surroundings){.input = "classes.csv"}),
        0, "");
    assert_near(number(0, "beta_c"), beta_c, 1e-8);
}

static void a_plan_meets_its_target_as_printed(void **unused)
{
    (void)unused;
    assert_runs("plan" POISSON "--beta 0.3 --delta -5,5,0 --target 0.1 -o plan.csv");
    const char *plan = file_text("plan.csv");
    for (size_t row = 0; row < 3; row++) {
        const double rho = csv_number(plan, row, "rho");
        assert_near(csv_number(plan, row, "best"), row == 1, 0);
        assert_runs(formatted("curve" POISSON "--beta 0.3 --delta %g --rho %.12g,%.12g",
                              csv_number(plan, row, "delta"), rho, rho - 1e-4));
        assert_true(number(0, "r_inf") <= 0.1 + 1e-6);
        assert_true(number(1, "r_inf") > 0.1);
    }
    assert_exit(run("plan" POISSON "--beta 0.01"), 0, "without any blocking");
    assert_near(number(0, "rho"), 0, 0);
    assert_exit(run("plan" POISSON "--beta 0.3 --seed-fraction 0.01"), 0, "out of reach");
    assert_near(number(0, "rho"), 1, 0);
}

static void single_runs_add_up_to_the_summary(void **unused)
{
    (void)unused;
    assert_runs("simulate" POISSON "--users 500 --runs 20 --beta 0.1,0.2");
    assert_header("rs,gamma,rho,delta,beta,lambda,users,runs,r_mean,r_mean_se,variability,"
                  "p_outbreak,r_inf,r_inf_se");
    const double mean = number(1, "r_mean");
    assert_runs("simulate" POISSON "--users 500 --runs 20 --beta 0.2 --per-run");
    assert_int_equal(csv_rows(last.out), 20);
    double sum = 0;
    for (size_t row = 0; row < 20; row++) {
        sum += number(row, "r");
    }
    assert_near(sum / 20, mean, 1e-10);
    assert_runs("simulate" POISSON "--users 500 --runs 20 --beta 0.2 --seed 2");
    assert_true(number(0, "r_mean") != mean);
}

static void the_variability_peaks_near_the_threshold(void **unused)
{
    (void)unused;
    assert_runs("threshold" POISSON "--rho 0.5 --theory exact");
    const double beta_c = number(0, "beta_c"), gain = number(0, "gain");
    assert_runs("simulate" POISSON "--rho 0.5 --users 2000 --runs 300 --variability-peak");
    assert_near(number(0, "beta_c"), beta_c, 0.1 * beta_c);
    assert_near(number(0, "gain"), gain, 3 * number(0, "gain_se"));
    assert_between(number(0, "beta_c_se") / beta_c, 0.01, 0.05);
    assert_near(number(0, "gain_se") / number(0, "gain"),
                hypot(number(0, "beta_c_se") / number(0, "beta_c"),
                      number(0, "beta_c0_se") / number(0, "beta_c0")),
                1e-9);
    assert_runs("simulate" POISSON "--users 300 --runs 100 --variability-peak");
    assert_true(number(0, "gain") == 1 && number(0, "gain_se") == 0);
    assert_null(strstr(last.err, "warning"));
    assert_exit(
        run("simulate" POISSON "--users 300 --runs 20 --variability-peak --seed-fraction 0.2"), 0,
        "need not lie at the threshold");
    assert_exit(run("simulate" POISSON "--users 300 --runs 20 --variability-peak --rho 0.97"), 0,
                "nothing was simulated");
    assert_exit(
        run("simulate" POISSON "--users 500 --runs 50 --variability-peak --beta 0,0.01,0.02"), 0,
        "no peak inside");
}

static void compare_accepts_the_simulator_and_names_a_wrong_convention(void **unused)
{
    (void)unused;
    static const char model[] = POISSON "--gamma 1 --rho 0.5 --seed-fraction 0.01 --users 5000";
    assert_runs(formatted("simulate %s --beta 0.15,0.2,0.3 --runs 30 -o runs.csv", model));
    assert_exit(run(formatted("compare runs.csv %s", model)), 0, "against the exact theory");
    assert_header(
        "theory,rs,gamma,rho,delta,beta,lambda,observed,se,predicted,difference,z,"
        "verdict,size_observed,size_predicted,size_z,p_observed,p_predicted,p_z,causes,t,quantity,"
        "suspect");
    assert_int_equal(csv_rows(last.out), 6);
    assert_string_equal(csv_text(last.out, 5, "verdict"), "agrees");
    assert_runs(
        formatted("simulate %s --beta 0.15,0.2,0.3 --runs 30 --stifling same-step -o runs.csv",
                  POISSON "--gamma 0.5 --seed-fraction 0.01 --users 5000 --rho 0.5"));
    assert_exit(run("compare runs.csv" POISSON "--seed-fraction 0.01 -o verdicts.csv --quiet"), 1,
                "--stifling same-step");
    assert_contains(file_text("verdicts.csv"), "differs");
    assert_contains(csv_text(file_text("verdicts.csv"), 0, "causes"), "stifling");
    assert_exit(run("compare runs.csv" POISSON
                    "--seed-fraction 0.01 --rho 0.1 --stifling same-step --theory exact"),
                0, "has rho = 0.5, which replaces the 0.1");
}

static void the_library_s_warnings_survive_quiet(void **unused)
{
    (void)unused;
    assert_exit(run(formatted("curve --degrees '%s' --beta 1 --quiet",
                              scratch_file("apart.txt", "3 0 1\n0 5 1\n"))),
                0, "disr: warning: no unblocked user");
}

static void the_higgs_network_gives_a_rising_curve(void **unused)
{
    (void)unused;
    assert_runs(formatted("curve --edges-a '%s' --edges-b '%s' --rho 0,0.1 --delta 1 --beta 1,2",
                          data_path("higgs/higgs-mention_network.edgelist"),
                          data_path("higgs/higgs-reply_network.edgelist")));
    assert_true(number(1, "r_inf") > number(0, "r_inf"));
    assert_true(number(3, "r_inf") < number(1, "r_inf"));
}

static void the_wider_model_picks_its_theory_and_shows_its_columns(void **unused)
{
    (void)unused;
    assert_runs("curve" POISSON
                "--time continuous --gamma 3 --forget 0,2 --layer-ratio 2 --lambda 4");
    assert_contains(last.out,
                    "theory,rs,time,gamma,forget,layer_ratio,rho,delta,beta,lambda,r_inf");
    assert_string_equal(csv_text(last.out, 1, "theory"), "exact");
    assert_near(number(1, "lambda"), 4, 1e-14);
    assert_true(number(1, "r_inf") < number(0, "r_inf"));
    assert_runs("evolve" POISSON "--time continuous --beta 1 --times 0.25");
    assert_runs("plan" POISSON "--time continuous --beta 0.2");
    assert_refused("curve" POISSON "--theory ebcm --forget 0.1", "use the exact theory");
    assert_refused("curve" POISSON "--forget 2", "--forget: forget is 2");
    assert_refused("curve" POISSON "--layer-ratio 4 --lambda 0.3", "from 0 to 0.25");
    assert_refused("curve" POISSON "--time continuous --stifling same-step", "choose one");
}

/* Here an error makes the flux negative at θ = 0, where its powers would overflow. */
static void the_exact_theory_ends_where_every_link_is_used(void **unused)
{
    (void)unused;
    assert_runs(
        formatted("curve --degrees '%s' --theory exact --gamma 0.7 --lambda 1 --tolerance 1e-4",
                  source_path("tests/cli/files/all-are-reached.txt")));
    assert_near(number(0, "r_inf"), 1, 1e-4);
}

static void compare_needs_a_point_that_it_can_judge(void **unused)
{
    (void)unused;
    scratch_file("close.csv", "beta,R\n0.057,0.001\n0.057,0.02\n");
    assert_refused("compare close.csv" POISSON, "too near the threshold");
    assert_refused("compare close.csv" POISSON "--runs 10", "without --against simulation");
}

static void no_output_replaces_a_file_that_is_read_beside_another(void **unused)
{
    (void)unused;
    scratch_file("x_multiplex.edges", "1 1 2 1\n1 2 3 1\n2 1 3 1\n");
    scratch_file("x_layers.txt", "1 a\n2 b\n");
    assert_refused("describe --network x_multiplex.edges -o x_layers.txt", "would replace");
    assert_refused("describe --edges-a x_layers.txt:member -o x_layers.txt", "would replace");
}

static void remarks_fit_the_options(void **unused)
{
    (void)unused;
    assert_exit(run("curve" POISSON "--beta 1 --delta 5 --threads 500"), 0, "no effect at rho = 0");
    assert_exit(run("plan -a regular:3 --beta 2 --seed-fraction 0.1"), 0, "--seed-fraction");
    assert_exit(run("plan -a powerlaw:alpha=2,kmin=1,kmax=100000 --beta 2 --delta -inf"), 0, "");
    assert_null(strstr(last.err, "--seed-fraction"));
}

static void each_seed_fraction_of_a_list_gives_what_it_gives_alone(void **unused)
{
    (void)unused;
    write_ring();
    static const char *const jobs[][2] = {
        {"curve" POISSON "--theory exact --beta 0.2 --rho 0:0.5:0.005", "r_inf"},
        {"evolve" POISSON "--beta 0.2 --times 0,2", "reached"},
        {"plan" POISSON "--beta 0.2 --target 0.5", "rho"},
        {"risk" RING "--beta 0.5", "p_reached"},
        {"block" RING "--beta 0.5 --count 1", "k_a"},
        {"simulate" RING "--beta 0.5 --runs 50", "r_mean"},
    };
    for (size_t i = 0; i < COUNT(jobs); i++) {
        assert_runs(formatted("%s --seed-fraction 0.05,0.4 -o both.csv", jobs[i][0]));
        assert_runs(formatted("%s --seed-fraction 0.4", jobs[i][0]));
        assert_int_equal(count_of(last.out, "seed_fraction"), 0);
        const char *both = file_text("both.csv");
        const size_t rows = csv_rows(last.out);
        assert_int_equal(csv_rows(both), 2 * rows);
        for (size_t row = 0; row < rows; row++) {
            assert_near(csv_number(both, row, "seed_fraction"), 0.05, 0);
            assert_near(csv_number(both, rows + row, "seed_fraction"), 0.4, 0);
            assert_near(csv_number(both, rows + row, jobs[i][1]), number(row, jobs[i][1]), 0);
        }
    }
}

static void a_list_of_seed_fractions_is_checked_plotted_and_never_pooled(void **unused)
{
    (void)unused;
    assert_refused("curve" POISSON "--seed-fraction 0.1,2",
                   "--seed-fraction: the seed fraction is 2");
    assert_refused("evolve" POISSON "--beta 1 --seed-fraction 0.1,0", "give more than 0");
    assert_runs("curve" POISSON
                "--beta 0:1:0.25 --seed-fraction 0.1,0 --theory exact --plot-y r_mean "
                "--plot seeds.gp");
    assert_runs("curve" POISSON "--beta 0:1:0.25 --seed-fraction 0.1,0.2 --plot seeds.gp");
    assert_contains(file_text("seeds.gp"), "ε = 0.2");
    assert_runs("simulate" POISSON
                "--users 500 --beta 0.5 --seed-fraction 0.1,0.2 --runs 3 -o mixed.csv");
    assert_refused("compare mixed.csv" POISSON "--seed-fraction 0.1",
                   "row 2 was simulated with another seed-fraction");
    assert_refused("compare mixed.csv" POISSON "--seed-fraction 0.1,0.2", "the one value");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(curve_is_bond_percolation_at_gamma_one),
        cmocka_unit_test(rows_follow_the_lists_with_beta_fastest),
        cmocka_unit_test(curve_finds_the_transition_by_itself),
        cmocka_unit_test(threshold_has_its_closed_form),
        cmocka_unit_test(the_plain_method_gives_curves_from_a_seed_fraction),
        cmocka_unit_test(a_shared_method_is_left_out_where_it_does_not_fit),
        cmocka_unit_test(spectrum_agrees_with_its_saved_matrix),
        cmocka_unit_test(evolve_ends_at_the_final_size),
        cmocka_unit_test(evolve_starts_from_one_user_of_a_graph),
        cmocka_unit_test(describe_counts_a_graph_and_notes_its_weaknesses),
        cmocka_unit_test(classes_can_be_read_back),
        cmocka_unit_test(a_plan_meets_its_target_as_printed),
        cmocka_unit_test(single_runs_add_up_to_the_summary),
        cmocka_unit_test(the_variability_peaks_near_the_threshold),
        cmocka_unit_test(compare_accepts_the_simulator_and_names_a_wrong_convention),
        cmocka_unit_test(the_library_s_warnings_survive_quiet),
        cmocka_unit_test(the_higgs_network_gives_a_rising_curve),
        cmocka_unit_test(the_wider_model_picks_its_theory_and_shows_its_columns),
        cmocka_unit_test(the_exact_theory_ends_where_every_link_is_used),
        cmocka_unit_test(compare_needs_a_point_that_it_can_judge),
        cmocka_unit_test(no_output_replaces_a_file_that_is_read_beside_another),
        cmocka_unit_test(each_seed_fraction_of_a_list_gives_what_it_gives_alone),
        cmocka_unit_test(a_list_of_seed_fractions_is_checked_plotted_and_never_pooled),
        cmocka_unit_test(remarks_fit_the_options),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
