#include "reading.h"

static const char SIMULATED[] = "rs,gamma,rho,delta,beta,lambda,users,runs,r_mean,r_mean_se,"
                                "variability,p_outbreak,r_inf,r_inf_se\n"
                                "0.1,0.5,0.2,inf,0.4,0.2,1000,200,0.3,0.02,0.9,0.5,0.6,0.001\n"
                                "0.1,0.5,0.2,inf,0.02,0.01,1000,200,0.001,0.0001,1.2,0,,\n";

static size_t count;
static disr_observation first;

static disr_status read_output(const char *text, disr_average average, const char *columns)
{
    disr_read_options options = noting();
    options.columns = columns;
    disr_observations *observations = NULL;
    const disr_status status = disr_observations_read(scratch_file("output", text), &options,
                                                      average, &observations, &last_error);
    if (status == DISR_OK) {
        count = disr_observations_count(observations);
        first = *disr_observations_get(observations, 0);
    }
    disr_observations_free(observations);
    return status;
}

static void single_runs_have_no_standard_error(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "beta,run,R\n0.4,0,0.25\n0.4,1,0\n",
        "Final size;Β\n0,25;0,4\n0;0,4\n",
        "# my simulator\n# beta,R_inf\n4.0e-01 2.5e-01\n4.0e-01 0.0e+00\n",
        "rho,beta,lambda,users,run,r\n0,0.4,0.2,100,1,0.25\n0,0.4,0.2,100,2,0\n",
    };
    for (size_t i = 0; i < COUNT(texts); i++) {
        assert_ok(read_output(texts[i], DISR_AVERAGE_ALL, NULL));
        assert_int_equal(count, 2);
        assert_near(first.beta, 0.4, 0);
        assert_near(first.value, 0.25, 0);
        assert_true(isnan(first.standard_error) && isnan(first.runs));
    }
}

static void means_come_with_a_standard_error(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "# lambda  mean  std  runs\n  0.2 2.5e-01 1.0e-01 100\n",
        "λ,R,SD,n\n0.2,0.25,0.1,100\n",
        "Lambda,r_mean,sd,se,runs\n0.2,0.25,7,0.01,100\n",
        "lambda,count,mean,std,min,25%,50%,75%,max\n0.2,100.0,0.25,0.1,0,0.2,0.3,0.4,0.5\n",
        "N,lambda,mean_R,std_R,n\n5000,0.2,0.25,0.1,100\n",
    };
    for (size_t i = 0; i < COUNT(texts); i++) {
        assert_ok(read_output(texts[i], DISR_AVERAGE_ALL, NULL));
        assert_true(isnan(first.beta));
        assert_near(first.lambda, 0.2, 0);
        assert_near(first.value, 0.25, 0);
        assert_near(first.standard_error, 0.01, 1e-15);
        assert_near(first.runs, 100, 0);
    }
    assert_near(first.users, 5000, 0);
    assert_contains(notes, "lambda=lambda,r=mean_R,sd=std_R,runs=n,users=N");
}

static void the_average_over_all_runs_takes_r_mean(void **state)
{
    (void)state;
    assert_ok(read_output(SIMULATED, DISR_AVERAGE_ALL, NULL));
    assert_int_equal(count, 2);
    assert_near(first.value, 0.3, 0);
    assert_near(first.standard_error, 0.02, 0);
    assert_near(first.runs, 200, 0);
    assert_near(first.correlation, 0.1, 0);
    assert_near(first.gamma, 0.5, 0);
    assert_near(first.rho, 0.2, 0);
    assert_near(first.delta, INFINITY, 0);
    assert_near(first.users, 1000, 0);
}

static void the_average_over_outbreaks_takes_r_inf(void **state)
{
    (void)state;
    assert_ok(read_output(SIMULATED, DISR_AVERAGE_OUTBREAKS, NULL));
    assert_int_equal(count, 1);
    assert_near(first.value, 0.6, 0);
    assert_near(first.standard_error, 0.001, 0);
    assert_near(first.runs, 100, 0);
    assert_contains(notes, "skipped 1 row with no outbreak");
}

static void columns_override_names(void **state)
{
    (void)state;
    assert_ok(read_output("beta,R,mine\n0.2,0.9,4100\n", DISR_AVERAGE_ALL, "lambda=beta,r=3"));
    assert_true(isnan(first.beta));
    assert_near(first.lambda, 0.2, 0);
    assert_near(first.value, 4100, 0);
}

static void doubtful_rows_get_a_warning(void **state)
{
    (void)state;
    assert_ok(read_output("beta,mean\n0.2,0.5\n", DISR_AVERAGE_ALL, NULL));
    assert_contains(notes, "holds means but no spread");
    assert_ok(read_output("beta,R\n#DIV/0!,0.1\n0.2,0.5\n", DISR_AVERAGE_ALL, NULL));
    assert_contains(notes, "line 2: skipped 1 comment");
}

static void what_cannot_be_compared_is_refused(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"0.1 0.2\n", "--columns beta=1,r=2"},
        {"beta,run\n0.1,1\n", "holds the final size"},
        {"beta,mean,sd\n0.1,0.2,0.1\n", "needs the number of runs"},
        {"beta,R\n0.1,0.2\n0.1,NA\n", "output, line 3: column R has no value"},
        {"beta,R\n0.1,0.2\n0.1,\u22120.2\n", "line 3: the final size is -0.2"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_bad_input(read_output(cases[i][0], DISR_AVERAGE_ALL, NULL), cases[i][1]);
    }
}

static void the_variability_is_not_taken_for_delta(void **state)
{
    (void)state;
    assert_ok(read_output("beta,R,Δ\n0.1,0.2,0.9\n0.2,0.5,0.1\n", DISR_AVERAGE_ALL, NULL));
    assert_true(isnan(first.delta));
    assert_ok(read_output("beta,R,Δ,δ\n0.1,0.2,0.9,2\n", DISR_AVERAGE_ALL, NULL));
    assert_near(first.delta, 2, 0);

    static const char spelt[] = "beta,R,Delta\n0.1,0.2,0.9\n0.2,0.5,0.1\n";
    assert_bad_input(read_output(spelt, DISR_AVERAGE_ALL, NULL), "--columns delta=none");
    assert_ok(read_output(spelt, DISR_AVERAGE_ALL, "delta=none"));
    assert_true(isnan(first.delta));
    assert_ok(read_output(spelt, DISR_AVERAGE_ALL, "delta=3"));
    assert_near(first.delta, 0.9, 0);
    assert_ok(read_output("Beta,R,Delta\n0.1,0.2,2\n0.1,0.2,5\n0.2,0.5,2\n0.2,0.5,5\n",
                          DISR_AVERAGE_ALL, NULL));
    assert_near(first.delta, 2, 0);
}

static void the_number_of_users_is_not_taken_for_runs(void **state)
{
    (void)state;
    static const char text[] = "beta,mean,se,N\n0.2,0.5,0.01,5000\n";
    assert_ok(read_output(text, DISR_AVERAGE_ALL, NULL));
    assert_contains(notes, "N = 5000 was read as the number of runs");
    assert_ok(read_output(text, DISR_AVERAGE_ALL, "runs=N"));
    assert_no_warning();

    disr_read_options options = noting();
    options.users = 5000;
    disr_observations *observations = NULL;
    assert_ok(disr_observations_read(scratch_file("output", text), &options, DISR_AVERAGE_ALL,
                                     &observations, &last_error));
    assert_near(disr_observations_get(observations, 0)->users, 5000, 0);
    assert_true(isnan(disr_observations_get(observations, 0)->runs));
    disr_observations_free(observations);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(single_runs_have_no_standard_error),
        cmocka_unit_test(means_come_with_a_standard_error),
        cmocka_unit_test(the_average_over_all_runs_takes_r_mean),
        cmocka_unit_test(the_average_over_outbreaks_takes_r_inf),
        cmocka_unit_test(columns_override_names),
        cmocka_unit_test(doubtful_rows_get_a_warning),
        cmocka_unit_test(what_cannot_be_compared_is_refused),
        cmocka_unit_test(the_variability_is_not_taken_for_delta),
        cmocka_unit_test(the_number_of_users_is_not_taken_for_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
