#include "commands/compared_rows.h"

#include "commands/transition.h"

#include <math.h>

enum {
    CURVE_STEPS = 60, /* a line straight from point to point would cut across the threshold */
    MAX_CURVES = 40   /* a plot has no room for more */
};

outcome comparer_run(const comparer *self, const disr_observations *observations,
                     disr_comparison **comparison)
{
    *comparison = NULL;
    const outcome joined = network_correlate(self->net, self->asked->lists[PARAMETER_RS].values[0]);
    if (joined != OUTCOME_DONE) {
        return joined;
    }
    disr_error error;
    return report_status(disr_compare(self->net->joint, &self->model, observations, &self->options,
                                      comparison, &error),
                         self->asked->given->text[OPTION_FILE], &error);
}

static bool starts_case(const disr_comparison *comparison, size_t index)
{
    const disr_compared_point *point = disr_comparison_get(comparison, index);
    if (index == 0 || point == NULL) {
        return true;
    }
    const disr_compared_point *before = disr_comparison_get(comparison, index - 1);
    return point->gamma != before->gamma || point->rho != before->rho ||
           point->delta != before->delta || islessgreater(point->correlation, before->correlation);
}

static outcome mark_threshold(const comparer *self, row *values)
{
    disr_model model = self->model;
    model.gamma = values->cell[COLUMN_GAMMA];
    if (model.blocked == NULL) {
        model.rho = values->cell[COLUMN_RHO];
        model.delta = values->cell[COLUMN_DELTA];
    }
    const outcome joined = network_correlate(self->net, values->cell[COLUMN_RS]);
    if (joined != OUTCOME_DONE) {
        return joined;
    }
    disr_error error;
    return report_status(
        transition_find(self->net->joint, &model, &values->cell[COLUMN_BETA_C], &error), NULL,
        &error);
}

static void fill_row(const comparer *self, const disr_compared_point *point, row *values)
{
    const double usual_rs = self->net->layers[0] ? self->asked->lists[PARAMETER_RS].values[0] : NAN;
    values->cell[COLUMN_RS] = isnan(point->correlation) ? usual_rs : point->correlation;
    values->cell[COLUMN_GAMMA] = point->gamma;
    if (self->model.blocked == NULL) {
        values->cell[COLUMN_RHO] = point->rho;
        values->cell[COLUMN_DELTA] = point->delta;
    }
    values->cell[COLUMN_BETA] = point->beta;
    values->cell[COLUMN_LAMBDA] = point->lambda;
    values->cell[COLUMN_OBSERVED] = point->observed;
    values->cell[COLUMN_SE] = point->standard_error;
    values->cell[COLUMN_PREDICTED] = point->predicted;
    values->cell[COLUMN_DIFFERENCE] = point->difference;
    values->cell[COLUMN_Z] = point->z;
    values->cell[COLUMN_VERDICT] = point->verdict;
    values->cell[COLUMN_SIZE_OBSERVED] = point->size_observed;
    values->cell[COLUMN_SIZE_PREDICTED] = point->size_predicted;
    values->cell[COLUMN_SIZE_Z] = point->size_z;
    values->cell[COLUMN_P_OBSERVED] = point->p_observed;
    values->cell[COLUMN_P_PREDICTED] = point->p_predicted;
    values->cell[COLUMN_P_Z] = point->p_z;
}

static outcome emit_points(const comparer *self, const disr_comparison *comparison, bool plot_only)
{
    const bool marks = !plot_only && !settings_only_simulate(self->asked->given) &&
                       settings_has(self->asked->given, OPTION_PLOT);
    const size_t count = disr_comparison_describe(comparison)->points;
    row values = self->parameters;
    values.plot_only = plot_only;
    values.text = self->causes;
    outcome result = OUTCOME_DONE;
    for (size_t i = 0; i < count && result == OUTCOME_DONE; i++) {
        fill_row(self, disr_comparison_get(comparison, i), &values);
        if (marks && starts_case(comparison, i)) {
            result = mark_threshold(self, &values);
        }
        if (result == OUTCOME_DONE && !self->sink.put(self->sink.context, &values)) {
            result = OUTCOME_FAILED;
        }
    }
    return result;
}

/* Made-up observations make the library predict the same kind of mean as for the real ones. */
static disr_status add_probes(const disr_compared_point *first, const disr_compared_point *last,
                              disr_observations *probes, disr_error *error)
{
    disr_observation probe = DISR_OBSERVATION_INIT;
    probe.correlation = first->correlation;
    probe.gamma = first->gamma;
    probe.rho = first->rho;
    probe.delta = first->delta;
    probe.value = 0;
    const double span =
        fmin(last->beta, isnan(last->predicted) ? 1 / last->gamma : last->beta) - first->beta;
    disr_status status = DISR_OK;
    for (int step = 1; step < CURVE_STEPS && span > 0 && status == DISR_OK; step++) {
        probe.beta = first->beta + span * step / CURVE_STEPS;
        status = disr_observations_add(probes, &probe, error);
    }
    return status;
}

static outcome emit_curves(const comparer *self, const disr_comparison *comparison)
{
    disr_error error;
    disr_observations *probes;
    disr_status status = disr_observations_new(&probes, &error);
    const size_t count = disr_comparison_describe(comparison)->points;
    for (size_t first = 0, end = 1, curves = 0; end <= count && status == DISR_OK; end++) {
        if (starts_case(comparison, end) && curves++ < MAX_CURVES) {
            status = add_probes(disr_comparison_get(comparison, first),
                                disr_comparison_get(comparison, end - 1), probes, &error);
            first = end;
        }
    }
    outcome result = report_status(status, NULL, &error);
    if (result == OUTCOME_DONE && disr_observations_count(probes) > 0) {
        comparer prober = *self;
        prober.options.diagnose = 0;
        disr_comparison *curves;
        result = comparer_run(&prober, probes, &curves);
        result = result == OUTCOME_DONE ? emit_points(self, curves, true) : result;
        disr_comparison_free(curves);
    }
    disr_observations_free(probes);
    return result;
}

outcome comparer_emit(const comparer *self, const disr_comparison *comparison)
{
    const outcome result = emit_points(self, comparison, false);
    const bool wants_curves = !settings_only_simulate(self->asked->given) &&
                              settings_has(self->asked->given, OPTION_PLOT);
    return result == OUTCOME_DONE && wants_curves ? emit_curves(self, comparison) : result;
}
