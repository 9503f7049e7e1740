/* disr simulate: Monte Carlo means, single runs, or the peak of the variability. */
#include "commands/task.h"
#include "commands/transition.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_USERS = 10000 /* as in the paper */
};

/* Without --beta, the peak is sought among the powers of PEAK_RATIO in a window around the exact
 * theory's β_c. The grid does not depend on the theory, so it cannot flatter it. */
static const double PEAK_RATIO = 1.04;
static const double PEAK_WINDOW[] = {0.7, 1.7};

typedef struct {
    const disr_graph *graph;
    disr_graph *drawn;
    double rs; /* of the drawn graph */
} arena;

static disr_status choose_graph(sweep_case *group)
{
    arena *self = group->context;
    const request *asked = group->asked;
    disr_status status = DISR_OK;
    if (group->net->graph == NULL && (self->drawn == NULL || self->rs != group->net->rs)) {
        disr_graph_free(self->drawn);
        self->rs = group->net->rs;
        status = disr_graph_draw(group->net->joint, asked->users > 0 ? asked->users : DEFAULT_USERS,
                                 asked->seed, &self->drawn, &group->error);
    }
    self->graph = group->net->graph ? group->net->graph : self->drawn;
    return status;
}

/* Each point has its own random numbers, whichever other points are asked for. */
static uint64_t seed_of_point(const sweep_case *one, double beta)
{
    const double parameters[] = {one->model.gamma, one->model.rho + 0.0, one->model.delta + 0.0,
                                 beta + 0.0};
    uint64_t seed = one->asked->seed;
    for (size_t i = 0; i < sizeof parameters / sizeof *parameters; i++) {
        uint64_t bits;
        memcpy(&bits, &parameters[i], sizeof bits);
        seed = (seed ^ (seed >> 31)) * UINT64_C(0x9E3779B97F4A7C15) + bits;
    }
    return seed;
}

static void emit_runs(sweep_case *one, row *values, const disr_simulation *simulation)
{
    const double *sizes = disr_simulation_sizes(simulation);
    for (size_t i = 0; i < one->asked->runs && !one->stopped; i++) {
        values->cell[COLUMN_RUN] = (double)(i + 1);
        values->cell[COLUMN_R] = sizes[i];
        sweep_emit(one, values);
    }
}

/* Fills in the summary row of one point. The caller frees *simulation. */
static disr_status simulate_point(sweep_case *one, double beta, row *values,
                                  disr_simulation **simulation)
{
    const arena *self = one->context;
    const disr_status status = disr_simulate(self->graph, &one->model, beta, one->asked->runs,
                                             seed_of_point(one, beta), simulation, &one->error);
    *values = sweep_row(one, beta);
    if (status == DISR_OK) {
        const disr_simulation_summary *summary = disr_simulation_describe(*simulation);
        values->cell[COLUMN_USERS] = (double)summary->users;
        values->cell[COLUMN_RUNS] = (double)summary->runs;
        values->cell[COLUMN_R_MEAN] = summary->r_mean;
        values->cell[COLUMN_R_MEAN_SE] = summary->r_mean_se;
        values->cell[COLUMN_VARIABILITY] = summary->variability;
        values->cell[COLUMN_P_OUTBREAK] = summary->p_outbreak;
        values->cell[COLUMN_R_INF] = summary->r_inf;
        values->cell[COLUMN_R_INF_SE] = summary->r_inf_se;
    }
    return status;
}

static disr_status solve_point(sweep_case *one, size_t count, const double *beta)
{
    (void)count;
    row values;
    disr_simulation *simulation;
    const disr_status status = simulate_point(one, *beta, &values, &simulation);
    if (status == DISR_OK && settings_has(one->asked->given, OPTION_PER_RUN)) {
        emit_runs(one, &values, simulation);
    } else if (status == DISR_OK) {
        sweep_emit(one, &values);
    }
    disr_simulation_free(simulation);
    return status;
}

static disr_status list_candidates(sweep_case *one, number_list *candidates)
{
    const double gamma = one->model.gamma;
    if (one->asked->rates.count > 0) {
        for (size_t i = 0; i < one->asked->rates.count; i++) {
            list_append(candidates, request_beta(one->asked, i, gamma));
        }
        return DISR_OK;
    }
    double beta_c = INFINITY;
    const disr_status status = transition_find(one->net->joint, &one->model, &beta_c, &one->error);
    if (status == DISR_OK && isfinite(beta_c)) {
        int power = (int)floor(log(PEAK_WINDOW[0] * beta_c) / log(PEAK_RATIO));
        for (; pow(PEAK_RATIO, power) <=
               fmin(PEAK_WINDOW[1] * beta_c, disr_model_largest_beta(&one->model));
             power++) {
            list_append(candidates, pow(PEAK_RATIO, power));
        }
    }
    return status;
}

static void warn_of_missed_peak(const sweep_case *one, const number_list *candidates, double beta)
{
    bool has_below = false, has_above = false;
    for (size_t i = 0; i < candidates->count; i++) {
        has_below = has_below || candidates->values[i] < beta;
        has_above = has_above || candidates->values[i] > beta;
    }
    if (!has_below || !has_above) {
        char *place = row_describe(&one->parameters);
        report_warning("%s: the variability has no peak inside the range of beta; give a wider "
                       "--beta, or more --runs",
                       place);
        free(place);
    }
}

/* The row of the β with the largest variability. Its β is NaN if there is none. */
static disr_status find_peak(sweep_case *one, row *peak)
{
    number_list candidates = {0};
    disr_status status = list_candidates(one, &candidates);
    double highest = 0;
    *peak = one->parameters;
    for (size_t i = 0; i < candidates.count && status == DISR_OK; i++) {
        row values;
        disr_simulation *simulation;
        status = simulate_point(one, candidates.values[i], &values, &simulation);
        disr_simulation_free(simulation);
        if (values.cell[COLUMN_VARIABILITY] > highest) {
            highest = values.cell[COLUMN_VARIABILITY];
            *peak = values;
        }
    }
    if (status == DISR_OK) {
        warn_of_missed_peak(one, &candidates, peak->cell[COLUMN_BETA]);
    }
    list_free(&candidates);
    return status;
}

/* The user's own --beta is meant for the blocked network, and need not hold the unblocked peak. */
static disr_status find_unblocked_peak(sweep_case *group)
{
    disr_status status = choose_graph(group);
    if (status == DISR_OK && group->asked->rates.count == 0) {
        row peak;
        status = find_peak(group, &peak);
        group->parameters.cell[COLUMN_BETA_C0] = peak.cell[COLUMN_BETA];
    }
    return status;
}

static disr_status solve_peak(sweep_case *one, size_t count, const double *beta)
{
    (void)count, (void)beta;
    if (one->parameters.cell[COLUMN_RHO] == 0) {
        one->model.delta = 0; /* the same runs as for beta_c0, so that the gain is 1 */
    }
    row peak;
    const disr_status status = find_peak(one, &peak);
    if (status == DISR_OK) {
        peak.cell[COLUMN_BETA_C] = peak.cell[COLUMN_BETA];
        peak.cell[COLUMN_LAMBDA_C] = peak.cell[COLUMN_LAMBDA];
        peak.cell[COLUMN_GAIN] = peak.cell[COLUMN_BETA_C] / peak.cell[COLUMN_BETA_C0];
        peak.cell[COLUMN_BETA] = peak.cell[COLUMN_LAMBDA] = NAN;
        sweep_emit(one, &peak);
    }
    return status;
}

static outcome run(const request *asked, network *net, row_sink sink)
{
    static const sweep points = {SPREAD_SINGLE, false, choose_graph, solve_point};
    static const sweep peaks = {SPREAD_NOTHING, false, find_unblocked_peak, solve_peak};
    const bool seeks_peak = settings_has(asked->given, OPTION_VARIABILITY_PEAK);
    arena self = {0};
    const outcome result = sweep_run(seeks_peak ? &peaks : &points, asked, net, &self, sink);
    disr_graph_free(self.drawn);
    return result;
}

static outcome check_peak(const request *asked)
{
    const char *place = asked->given->place[OPTION_VARIABILITY_PEAK];
    if (settings_has(asked->given, OPTION_PER_RUN)) {
        return REFUSE("%s and %s ask for different rows; give one of them", place,
                      asked->given->place[OPTION_PER_RUN]);
    }
    if (asked->runs < 2 || (asked->rates.count > 0 && asked->rates.count < 3)) {
        return REFUSE("%s needs at least 2 runs and 3 values of beta; give more, or leave --beta "
                      "out",
                      place);
    }
    return OUTCOME_DONE;
}

const task SIMULATE_TASK = {
    .columns = {COLUMN_BETA, COLUMN_LAMBDA, COLUMN_USERS, COLUMN_RUNS, COLUMN_R_MEAN,
                COLUMN_R_MEAN_SE, COLUMN_VARIABILITY, COLUMN_P_OUTBREAK, COLUMN_R_INF,
                COLUMN_R_INF_SE},
    .plotted = {COLUMN_R_MEAN},
    .default_steps = 16,
    .run = run,
};

const task PER_RUN_TASK = {
    .columns = {COLUMN_BETA, COLUMN_LAMBDA, COLUMN_USERS, COLUMN_RUN, COLUMN_R},
    .plotted = {COLUMN_R},
    .default_steps = 16,
    .run = run,
};

const task VARIABILITY_PEAK_TASK = {
    .columns = {COLUMN_USERS, COLUMN_RUNS, COLUMN_BETA_C, COLUMN_LAMBDA_C, COLUMN_BETA_C0,
                COLUMN_GAIN, COLUMN_VARIABILITY},
    .plotted = {COLUMN_BETA_C},
    .check = check_peak,
    .run = run,
};
