/* The limits of a figure. */
#include "support/support.h"

#include <disr/disr.h>

#include <math.h>

static disr_plot *new_plot(void)
{
    static const char *const names[] = {"theory", "rho", "beta", "r_inf"};
    disr_plot *plot;
    assert_ok(disr_plot_new(COUNT(names), names, &plot, &last_error));
    assert_ok(disr_plot_set(plot, "plot-x", "beta", &last_error));
    return plot;
}

/* 40 values of ρ at each of `rates` values of β, with an outbreak above 0.5. */
static void add_rows(disr_plot *plot, double theory, double runs, int rates, double beta_c)
{
    double row[DISR_COLUMN_COUNT];
    for (size_t i = 0; i < COUNT(row); i++) {
        row[i] = NAN;
    }
    row[DISR_COLUMN_THEORY] = theory;
    row[DISR_COLUMN_RUNS] = runs;
    row[DISR_COLUMN_BETA_C] = beta_c;
    for (int rho = 0; rho < 40; rho++) {
        for (int rate = 0; rate < rates; rate++) {
            row[DISR_COLUMN_RHO] = rho / 50.0;
            row[DISR_COLUMN_BETA] = rate / (rates - 1.0);
            row[DISR_COLUMN_R_INF] = fmax(0, row[DISR_COLUMN_BETA] - 0.5);
            assert_ok(disr_plot_add(plot, 1, COUNT(row), row, 0, &last_error));
        }
    }
}

static void the_fullest_legend_stays_within_its_room(void **state)
{
    (void)state;
    disr_plot *lines = new_plot(), *map = new_plot(), *saved_map = new_plot();
    const double theories[] = {0, 1, 2, 3, NAN};
    for (size_t i = 0; i < COUNT(theories); i++) {
        add_rows(lines, theories[i], NAN, 2, 0.5);
    }
    add_rows(lines, NAN, 100, 2, 0.5);
    add_rows(map, 0, NAN, 12, 0.5);
    add_rows(saved_map, 0, NAN, 12, NAN);
    disr_figure *figure;
    assert_ok(disr_figure_arrange(3, (const disr_plot *[]){lines, map, saved_map}, NULL, NULL,
                                  &figure, &last_error));
    assert_int_equal(figure->named, 40);
    assert_int_equal(figure->entries, DISR_MAX_LEGEND);
    disr_figure_free(figure);
    disr_plot_free(lines);
    disr_plot_free(map);
    disr_plot_free(saved_map);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_fullest_legend_stays_within_its_room)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
