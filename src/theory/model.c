#include "theory/model.h"

#include "base/error.h"
#include "base/option_table.h"
#include "base/options.h"
#include "network/classes.h"
#include "network/graph.h"
#include "theory/demands.h"

#include <math.h>
#include <omp.h>

/* The largest β, printed to 10 digits and typed back in, must pass. */
static const double LAMBDA_SLACK = 1e-9;

static const size_t MAX_LINKS_SIDE_BY_SIDE = 500000;

static disr_status check_range(const char *name, double value, double low, double high,
                               disr_error *error)
{
    if (value >= low && value <= high) {
        return DISR_OK;
    }
    return DISR_BAD_INPUT(error, "%s is %.10g; it must be from %g to %g", name, value, low, high);
}

static double largest_rate(const disr_model *model)
{
    return model->time == DISR_TIME_CONTINUOUS ? DISR_MAX_RATE : 1;
}

static disr_status check_member(const disr_model *model, disr_option_id option, disr_error *error)
{
    const disr_option_entry *entry = &disr_options[option];
    const double value = disr_member(model, option);
    if (value == 0 && entry->takes_zero) {
        return DISR_OK;
    }
    if (option == OPTION_BLOCK_BY && model->scores != NULL) {
        return check_range("with scores, block_by", value, DISR_BLOCK_BY_GIVEN,
                           entry->most + (double)disr_scores_describe(model->scores)->columns,
                           error);
    }
    const disr_status status =
        check_range(entry->member.noun, value, entry->least,
                    entry->is_chance ? largest_rate(model) : entry->most, error);
    if (status != DISR_OK && entry->is_chance && value > 1 && isfinite(value) &&
        model->time == DISR_TIME_STEPS) {
        disr_error_append(error, ", unless it is a rate in ⟦--time continuous⟧");
    } else if (status != DISR_OK && entry->takes_zero) {
        disr_error_append(error, ", or 0");
    }
    return status;
}

/* What defines the process is what a simulation takes. */
static disr_status check_members(const disr_model *model, bool of_process, disr_error *error)
{
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        if (disr_options[option].member.type != MEMBER_NONE && disr_options[option].most > 0 &&
            disr_option_is_taken(option, DISR_COMMAND_SIMULATE) == of_process) {
            DISR_TRY(check_member(model, option, error));
        }
    }
    return DISR_OK;
}

disr_status disr_model_copy_process(const disr_model *given, disr_model *model, disr_error *error)
{
    *model = (disr_model)DISR_MODEL_INIT;
    DISR_TRY(disr_options_copy(model, given, "disr_model", error));
    DISR_TRY(check_members(model, true, error));
    if (model->gamma == 0 && model->forget < DISR_MIN_GAMMA) {
        return DISR_BAD_INPUT(error,
                              "at gamma = 0 nobody is stifled, so spreaders must stop by "
                              "themselves, as in SIR; give ⟦--forget⟧ of at least %g",
                              DISR_MIN_GAMMA);
    }
    if (model->time == DISR_TIME_CONTINUOUS && model->stifling == DISR_STIFLING_SAME_STEP) {
        return DISR_BAD_INPUT(
            error,
            "continuous time has no steps, and so no same-step stifling; choose one of the two");
    }
    if (model->blocked != NULL && model->rho > 0) {
        return DISR_BAD_INPUT(error, "a list of blocked users takes the place of rho; give one");
    }
    if (model->sources != NULL && model->seed_fraction > 0) {
        return DISR_BAD_INPUT(error,
                              "a list of sources takes the place of the seed fraction; give one");
    }
    if (!(model->block_at >= 0 && model->block_at == floor(model->block_at))) {
        return DISR_BAD_INPUT(error, "block_at is %g; it must be a whole step from 0",
                              model->block_at);
    }
    if (model->block_at > 0 && (model->rho > 0 || model->time == DISR_TIME_CONTINUOUS)) {
        return DISR_BAD_INPUT(error, "late blocking takes a list of users and whole steps; give no "
                                     "rho, and no continuous time");
    }
    return check_range("the number of threads", (double)model->threads, 0, DISR_MAX_THREADS, error);
}

disr_status disr_model_copy(const disr_model *given, const disr_distribution *network,
                            disr_model *model, disr_error *error)
{
    DISR_TRY(disr_model_copy_process(given, model, error));
    DISR_TRY(check_members(model, false, error));
    disr_demands demands = {.simulation = "a simulation"};
    disr_demand_for_model(&demands, model);
    if (network != NULL) {
        const disr_graph *graph = network->graph;
        disr_demand_for_network(&demands, graph != NULL,
                                graph != NULL &&
                                    (graph->summary.direction[0] || graph->summary.direction[1]),
                                graph != NULL && (graph->arcs[0].items || graph->arcs[1].items));
    }
    disr_option_id blamed;
    DISR_TRY(disr_check_demands(model->theory, &demands, &blamed, error));
    if (disr_kernels_name(model->kernels) == NULL) {
        return DISR_BAD_INPUT(error, "this processor cannot run the chosen kernels; use auto");
    }
    return DISR_OK;
}

disr_status disr_model_check(const disr_model *model, disr_error *error)
{
    disr_model copy;
    return disr_model_copy(model, NULL, &copy, error);
}

double disr_model_largest_beta(const disr_model *given)
{
    disr_model model = DISR_MODEL_INIT;
    if (disr_options_copy(&model, given, "disr_model", NULL) != DISR_OK) {
        return NAN;
    }
    return largest_rate(&model) / fmax(1, model.layer_ratio) / disr_beta_unit(&model);
}

disr_status disr_model_check_beta(const disr_model *given, double beta, disr_error *error)
{
    disr_model model;
    DISR_TRY(disr_model_copy_process(given, &model, error));
    const double largest = disr_model_largest_beta(&model);
    if (beta >= 0 && beta <= largest * (1 + LAMBDA_SLACK)) {
        return DISR_OK;
    }
    if (!(beta >= 0) || model.time == DISR_TIME_CONTINUOUS) {
        return DISR_BAD_INPUT(error, "beta is %g; it must be from 0 to %.10g", beta, largest);
    }
    const char *unit = model.gamma > 0 ? "gamma" : "forget";
    return DISR_BAD_INPUT(error,
                          "beta = %.10g makes the probability lambda = beta * %s%s = %.10g, "
                          "above 1; at %s = %.10g the largest beta is %.10g",
                          beta, unit, model.layer_ratio > 1 ? " * layer ratio" : "", beta / largest,
                          unit, disr_beta_unit(&model), largest);
}

disr_status disr_beta_check(double beta, double gamma, disr_error *error)
{
    disr_model model = DISR_MODEL_INIT;
    model.gamma = gamma;
    return disr_model_check_beta(&model, beta, error);
}

int disr_model_threads(const disr_model *model, size_t tasks)
{
    const size_t asked = model->threads > 0 ? model->threads : (size_t)omp_get_max_threads();
    const size_t processors = asked > 1 ? (size_t)omp_get_num_procs() : 1;
    const size_t allowed = asked < processors ? asked : processors;
    return tasks <= 1 ? 1 : (int)(tasks < allowed ? tasks : allowed);
}

int disr_fits_side_by_side(const disr_graph *graph)
{
    const disr_graph_summary *summary = disr_graph_describe(graph);
    return summary->links[0] + summary->links[1] <= MAX_LINKS_SIDE_BY_SIDE;
}

disr_progress disr_model_progress(const disr_model *model)
{
    return (disr_progress){model->progress, model->progress_context, 0, 1};
}

void disr_model_report_to(disr_model *model, disr_progress *part)
{
    model->progress = disr_progress_relay;
    model->progress_context = part;
}

disr_setting disr_setting_at(const disr_model *model, double beta)
{
    disr_setting setting = {.gamma = model->gamma,
                            .seed_fraction = model->seed_fraction,
                            .unblocked = 1 - disr_removed_share(model),
                            .tolerance = model->tolerance,
                            .stifling = model->stifling,
                            .continuous = model->time == DISR_TIME_CONTINUOUS,
                            .layer_ratio = model->layer_ratio,
                            .forget = model->forget,
                            .progress = disr_model_progress(model)};
    setting.lambda = fmin(beta * disr_beta_unit(model), disr_largest_lambda(&setting));
    return setting;
}

void disr_blame_point(disr_error *error, const disr_model *model, double beta)
{
    disr_error_prefix(error, "at beta = %.10g, gamma = %g", beta, model->gamma);
}

disr_status disr_check_times(disr_time time, size_t count, const double *times, disr_error *error)
{
    for (size_t i = 0; i < count; i++) {
        const double t = times[i];
        if (!isfinite(t) || t < (i > 0 ? times[i - 1] : 0) ||
            (time == DISR_TIME_STEPS && t != floor(t))) {
            return DISR_BAD_INPUT(error, "time %g is out of place; %s must rise from 0 or later", t,
                                  time == DISR_TIME_STEPS ? "whole steps" : "times");
        }
    }
    return DISR_OK;
}
