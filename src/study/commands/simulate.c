/* The command simulate: Monte Carlo means, single runs, or the peak of the variability. */
#include "study/sweep.h"
#include "study/transition.h"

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

static disr_status choose_graph(disr_case *group)
{
    arena *self = group->context;
    const disr_study *study = group->study;
    const disr_graph *given = study->network.graph;
    if (given == NULL && (self->drawn == NULL || self->rs != study->rs)) {
        disr_graph_free(self->drawn);
        self->rs = study->rs;
        const size_t users = (size_t)study->given[OPTION_USERS].whole;
        DISR_TRY(disr_graph_draw(study->joint, users > 0 ? users : DEFAULT_USERS,
                                 study->given[OPTION_SEED].whole, &self->drawn, group->error));
    }
    self->graph = given != NULL ? given : self->drawn;
    return DISR_OK;
}

/* Each point has its own random numbers, whichever other points are asked for. */
static uint64_t seed_of_point(const disr_case *one, double beta)
{
    const double parameters[] = {one->model.gamma, one->model.rho + 0.0, one->model.delta + 0.0,
                                 beta + 0.0};
    uint64_t seed = one->study->given[OPTION_SEED].whole;
    for (size_t i = 0; i < sizeof parameters / sizeof *parameters; i++) {
        uint64_t bits;
        memcpy(&bits, &parameters[i], sizeof bits);
        seed = (seed ^ (seed >> 31)) * UINT64_C(0x9E3779B97F4A7C15) + bits;
    }
    return seed;
}

static disr_status emit_runs(disr_case *one, disr_result *row, const disr_simulation *simulation)
{
    const double *sizes = disr_simulation_sizes(simulation);
    for (size_t i = 0; i < disr_simulation_describe(simulation)->runs; i++) {
        row->cell[DISR_COLUMN_RUN] = (double)(i + 1);
        row->cell[DISR_COLUMN_R] = sizes[i];
        DISR_TRY(disr_case_emit(one, row));
    }
    return DISR_OK;
}

/* Fills in the summary row of one point. The caller frees *simulation. */
static disr_status simulate_point(disr_case *one, double beta, disr_result *row,
                                  disr_simulation **simulation)
{
    const arena *self = one->context;
    const disr_status status =
        disr_simulate(self->graph, &one->model, beta, (size_t)one->study->given[OPTION_RUNS].whole,
                      seed_of_point(one, beta), simulation, one->error);
    *row = disr_case_row(one, beta);
    if (status == DISR_OK) {
        const disr_simulation_summary *summary = disr_simulation_describe(*simulation);
        row->cell[DISR_COLUMN_USERS] = (double)summary->users;
        row->cell[DISR_COLUMN_RUNS] = (double)summary->runs;
        row->cell[DISR_COLUMN_R_MEAN] = summary->r_mean;
        row->cell[DISR_COLUMN_R_MEAN_SE] = summary->r_mean_se;
        row->cell[DISR_COLUMN_VARIABILITY] = summary->variability;
        row->cell[DISR_COLUMN_P_OUTBREAK] = summary->p_outbreak;
        row->cell[DISR_COLUMN_R_INF] = summary->r_inf;
        row->cell[DISR_COLUMN_R_INF_SE] = summary->r_inf_se;
    }
    return status;
}

static disr_status solve_point(disr_case *one, size_t count, const double *beta)
{
    (void)count;
    disr_result row;
    disr_simulation *simulation;
    disr_status status = simulate_point(one, *beta, &row, &simulation);
    if (status == DISR_OK && disr_study_has(one->study, OPTION_PER_RUN)) {
        status = emit_runs(one, &row, simulation);
    } else if (status == DISR_OK) {
        status = disr_case_emit(one, &row);
    }
    disr_simulation_free(simulation);
    return status;
}

static disr_status list_candidates(disr_case *one, disr_list *candidates)
{
    for (size_t i = 0; i < disr_rates(one->study)->count; i++) {
        DISR_TRY(disr_list_append(candidates, disr_beta_at(one->study, i, one->model.gamma),
                                  one->error));
    }
    double beta_c = INFINITY;
    if (candidates->count == 0) {
        DISR_TRY(disr_find_transition(one->study->joint, &one->model, &beta_c, one->error));
    }
    if (isfinite(beta_c)) {
        const double last = fmin(PEAK_WINDOW[1] * beta_c, disr_model_largest_beta(&one->model));
        int power = (int)floor(log(PEAK_WINDOW[0] * beta_c) / log(PEAK_RATIO));
        for (; pow(PEAK_RATIO, power) <= last; power++) {
            DISR_TRY(disr_list_append(candidates, pow(PEAK_RATIO, power), one->error));
        }
    }
    return DISR_OK;
}

static void warn_of_missed_peak(const disr_case *one, const disr_list *candidates, double beta)
{
    bool has_below = false, has_above = false;
    for (size_t i = 0; i < candidates->count; i++) {
        has_below = has_below || candidates->values[i] < beta;
        has_above = has_above || candidates->values[i] > beta;
    }
    if (!has_below || !has_above) {
        char place[DISR_MESSAGE_SIZE];
        DISR_TELL(one->study,
                  "warning: %s: the variability has no peak inside the range of beta; give a wider "
                  "--beta, or more --runs",
                  disr_result_place(&one->parameters, place));
    }
}

/* The row of the β with the largest variability. Its β is NaN if there is none. */
static disr_status find_peak(disr_case *one, disr_result *peak)
{
    disr_list candidates = {0};
    disr_status status = list_candidates(one, &candidates);
    double highest = 0;
    *peak = one->parameters;
    for (size_t i = 0; i < candidates.count && status == DISR_OK; i++) {
        disr_result row;
        disr_simulation *simulation;
        status = simulate_point(one, candidates.values[i], &row, &simulation);
        disr_simulation_free(simulation);
        if (row.cell[DISR_COLUMN_VARIABILITY] > highest) {
            highest = row.cell[DISR_COLUMN_VARIABILITY];
            *peak = row;
        }
    }
    if (status == DISR_OK) {
        warn_of_missed_peak(one, &candidates, peak->cell[DISR_COLUMN_BETA]);
    }
    disr_list_free(&candidates);
    return status;
}

/* The user's own --beta is meant for the blocked network, and need not hold the unblocked peak. */
static disr_status find_unblocked_peak(disr_case *group)
{
    disr_status status = choose_graph(group);
    if (status == DISR_OK && disr_rates(group->study)->count == 0) {
        disr_result peak;
        status = find_peak(group, &peak);
        group->parameters.cell[DISR_COLUMN_BETA_C0] = peak.cell[DISR_COLUMN_BETA];
    }
    return status;
}

static disr_status solve_peak(disr_case *one, size_t count, const double *beta)
{
    (void)count, (void)beta;
    if (one->parameters.cell[DISR_COLUMN_RHO] == 0) {
        one->model.delta = 0; /* the same runs as for beta_c0, so that the gain is 1 */
    }
    disr_result peak;
    disr_status status = find_peak(one, &peak);
    if (status == DISR_OK) {
        peak.cell[DISR_COLUMN_BETA_C] = peak.cell[DISR_COLUMN_BETA];
        peak.cell[DISR_COLUMN_LAMBDA_C] = peak.cell[DISR_COLUMN_LAMBDA];
        peak.cell[DISR_COLUMN_GAIN] =
            peak.cell[DISR_COLUMN_BETA_C] / peak.cell[DISR_COLUMN_BETA_C0];
        peak.cell[DISR_COLUMN_BETA] = peak.cell[DISR_COLUMN_LAMBDA] = NAN;
        status = disr_case_emit(one, &peak);
    }
    return status;
}

static disr_status run(disr_study *study, disr_sink sink, disr_error *error)
{
    static const disr_sweep points = {SPREAD_SINGLE, false, choose_graph, solve_point};
    static const disr_sweep peaks = {SPREAD_NOTHING, false, find_unblocked_peak, solve_peak};
    const bool seeks_peak = disr_study_has(study, OPTION_VARIABILITY_PEAK);
    arena self = {0};
    const disr_status status =
        disr_sweep_run(seeks_peak ? &peaks : &points, study, &self, sink, error);
    disr_graph_free(self.drawn);
    return status;
}

static disr_status check_peak(const disr_study *study, disr_error *error)
{
    const char *place = disr_study_place(study, OPTION_VARIABILITY_PEAK);
    if (disr_study_has(study, OPTION_PER_RUN)) {
        return DISR_BAD_INPUT(error, "%s and %s ask for different rows; give one of them", place,
                              disr_study_place(study, OPTION_PER_RUN));
    }
    const size_t rates = disr_rates(study)->count;
    if (study->given[OPTION_RUNS].whole < 2 || (rates > 0 && rates < 3)) {
        return DISR_BAD_INPUT(
            error,
            "%s needs at least 2 runs and 3 values of beta; give more, or leave --beta "
            "out",
            place);
    }
    return DISR_OK;
}

const disr_work disr_simulate_work = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_USERS, DISR_COLUMN_RUNS,
                DISR_COLUMN_R_MEAN, DISR_COLUMN_R_MEAN_SE, DISR_COLUMN_VARIABILITY,
                DISR_COLUMN_P_OUTBREAK, DISR_COLUMN_R_INF, DISR_COLUMN_R_INF_SE},
    .plotted = {DISR_COLUMN_R_MEAN},
    .default_steps = 16,
    .run = run,
};

const disr_work disr_per_run_work = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_USERS, DISR_COLUMN_RUN,
                DISR_COLUMN_R},
    .plotted = {DISR_COLUMN_R},
    .default_steps = 16,
    .run = run,
};

const disr_work disr_peak_work = {
    .columns = {DISR_COLUMN_USERS, DISR_COLUMN_RUNS, DISR_COLUMN_BETA_C, DISR_COLUMN_LAMBDA_C,
                DISR_COLUMN_BETA_C0, DISR_COLUMN_GAIN, DISR_COLUMN_VARIABILITY},
    .plotted = {DISR_COLUMN_BETA_C},
    .check = check_peak,
    .run = run,
};
