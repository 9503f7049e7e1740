#include "study/commands/compared_rows.h"

#include "analysis/timeline.h"
#include "study/transition.h"

#include <math.h>
#include <string.h>

enum {
    CURVE_STEPS = 60, /* a line straight from point to point would cut across the threshold */
    MAX_CURVES = 40   /* a plot has no room for more */
};

disr_status disr_comparer_run(const disr_comparer *self, const disr_observations *observations,
                              disr_comparison **comparison)
{
    const disr_status status = disr_compare(self->study->present.joint, &self->model, observations,
                                            &self->options, comparison, self->error);
    if (status != DISR_OK) {
        disr_error_prefix(self->error, "%s", self->study->given[OPTION_FILE].text);
    }
    return status;
}

disr_observation disr_case_of_point(const disr_compared_point *point)
{
    disr_observation row = DISR_OBSERVATION_INIT;
    memcpy(row.layer, point->layer, sizeof row.layer);
    row.correlation = point->correlation;
    row.shared_users = point->shared_users;
    row.gamma = point->gamma;
    row.forget = point->forget;
    row.rho = point->rho;
    row.delta = point->delta;
    return row;
}

static bool starts_case(const disr_comparison *comparison, size_t index)
{
    const disr_compared_point *point = disr_comparison_get(comparison, index);
    if (index == 0 || point == NULL) {
        return true;
    }
    const disr_observation now = disr_case_of_point(point),
                           before = disr_case_of_point(disr_comparison_get(comparison, index - 1));
    return disr_order_parameters(&before, &now) != 0;
}

static disr_status mark_threshold(const disr_comparer *self, const disr_compared_point *point,
                                  disr_result_row *row)
{
    disr_model model = self->model;
    model.gamma = point->gamma;
    model.forget = point->forget;
    model.rho = point->rho;
    model.delta = point->delta;
    model.note = NULL; /* the comparison has said what matters */
    const disr_observation parameters = disr_case_of_point(point);
    const disr_network_numbers numbers = disr_observed_numbers(&parameters);
    disr_distribution *varied = NULL;
    DISR_TRY(disr_distribution_vary(self->study->present.joint, &numbers, &varied, self->error));
    const disr_status status =
        disr_find_transition(varied != NULL ? varied : self->study->present.joint, &model,
                             &row->cell[DISR_COLUMN_BETA_C], self->error);
    disr_distribution_free(varied);
    return status;
}

static void fill_row(const disr_comparer *self, const disr_compared_point *point,
                     disr_result_row *row)
{
    const disr_observation parameters = disr_case_of_point(point);
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        const disr_column column = disr_options[option].shown.column;
        const bool is_listed = self->model.blocked != NULL && option >= OPTION_RHO;
        if (disr_options[option].observed.rule == OBSERVED_REPLACES &&
            disr_shows(self->study, option) && !is_listed) {
            const double value = disr_observed(&parameters, option);
            row->cell[column] = isnan(value) ? self->parameters.cell[column] : value;
        }
    }
    row->cell[DISR_COLUMN_BETA] = point->beta;
    row->cell[DISR_COLUMN_LAMBDA] = point->lambda;
    row->cell[DISR_COLUMN_OBSERVED] = point->observed;
    row->cell[DISR_COLUMN_SE] = point->standard_error;
    row->cell[DISR_COLUMN_PREDICTED] = point->predicted;
    row->cell[DISR_COLUMN_DIFFERENCE] = point->difference;
    row->cell[DISR_COLUMN_Z] = point->z;
    row->cell[DISR_COLUMN_VERDICT] = point->verdict;
    row->cell[DISR_COLUMN_SIZE_OBSERVED] = point->size_observed;
    row->cell[DISR_COLUMN_SIZE_PREDICTED] = point->size_predicted;
    row->cell[DISR_COLUMN_SIZE_Z] = point->size_z;
    row->cell[DISR_COLUMN_P_OBSERVED] = point->p_observed;
    row->cell[DISR_COLUMN_P_PREDICTED] = point->p_predicted;
    row->cell[DISR_COLUMN_P_Z] = point->p_z;
    row->cell[DISR_COLUMN_T] = point->t;
    row->cell[DISR_COLUMN_QUANTITY] = isnan(point->t) ? (double)NAN : (double)point->quantity;
}

static bool shows_theory(const disr_comparer *self)
{
    return self->study->setup.for_plot && !disr_study_only_simulates(self->study);
}

static disr_status emit_points(const disr_comparer *self, const disr_comparison *comparison,
                               bool plot_only)
{
    disr_result_row row = self->parameters;
    row.plot_only = plot_only;
    row.cell[DISR_COLUMN_CAUSES] = 0;
    for (size_t i = 0; i < disr_comparison_describe(comparison)->points; i++) {
        fill_row(self, disr_comparison_get(comparison, i), &row);
        if (!plot_only && shows_theory(self) && isnan(row.cell[DISR_COLUMN_T]) &&
            starts_case(comparison, i)) {
            DISR_TRY(mark_threshold(self, disr_comparison_get(comparison, i), &row));
        }
        DISR_TRY(self->sink.put(self->sink.context, &row, self->error));
    }
    return DISR_OK;
}

/* Made-up observations make the library predict the same kind of mean as for the real ones. */
static disr_status add_probes(const disr_compared_point *first, const disr_compared_point *last,
                              disr_observations *probes, disr_error *error)
{
    disr_observation probe = disr_case_of_point(first);
    probe.value = 0;
    const double span =
        fmin(last->beta,
             isnan(last->predicted) ? 1 / disr_stopping(last->gamma, last->forget) : last->beta) -
        first->beta;
    disr_status status = DISR_OK;
    for (int step = 1; step < CURVE_STEPS && span > 0 && status == DISR_OK; step++) {
        probe.beta = first->beta + span * step / CURVE_STEPS;
        status = disr_observations_add(probes, &probe, error);
    }
    return status;
}

static disr_status emit_curves(const disr_comparer *self, const disr_comparison *comparison)
{
    disr_observations *probes;
    disr_status status = disr_observations_new(&probes, self->error);
    const size_t count = disr_comparison_describe(comparison)->points;
    for (size_t first = 0, end = 1, curves = 0; end <= count && status == DISR_OK; end++) {
        if (starts_case(comparison, end) && curves++ < MAX_CURVES) {
            status = add_probes(disr_comparison_get(comparison, first),
                                disr_comparison_get(comparison, end - 1), probes, self->error);
            first = end;
        }
    }
    if (status == DISR_OK && disr_observations_count(probes) > 0) {
        disr_comparer prober = *self;
        prober.options.diagnose = 0;
        disr_comparison *curves;
        status = disr_comparer_run(&prober, probes, &curves);
        status = status == DISR_OK ? emit_points(self, curves, true) : status;
        disr_comparison_free(curves);
    }
    disr_observations_free(probes);
    return status;
}

disr_status disr_comparer_emit(const disr_comparer *self, const disr_comparison *comparison)
{
    DISR_TRY(emit_points(self, comparison, false));
    return shows_theory(self) && disr_comparison_describe(comparison)->courses == 0
               ? emit_curves(self, comparison)
               : DISR_OK;
}
