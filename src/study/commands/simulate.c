/* The command simulate: Monte Carlo means, single runs, time courses, single users, or the peak of
 * the variability. */
#include "base/memory.h"
#include "base/sort.h"
#include "simulate/peak.h"
#include "study/commands/course_rows.h"
#include "study/commands/user_rows.h"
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
    disr_simulation_options options;
    disr_graph *drawn; /* if there is one network, all points share it */
    size_t drawn_from; /* the study's `networks_made` at that time */
} arena;

static disr_status choose_graph(disr_case *group)
{
    arena *self = group->context;
    const disr_study *study = group->study;
    disr_simulation_options *options = &self->options;
    const bool draws_one = study->network.graph == NULL && options->networks == 1;
    if (draws_one && (self->drawn == NULL || self->drawn_from != study->present.networks_made)) {
        disr_graph_free(self->drawn);
        self->drawn_from = study->present.networks_made;
        DISR_TRY(disr_graph_draw(study->present.joint, options->users, options->network_seed,
                                 &self->drawn, group->error));
    }
    options->graph = draws_one ? self->drawn : study->network.graph;
    options->distribution = study->present.joint;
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

static disr_status emit_runs(disr_case *one, disr_result_row *row,
                             const disr_simulation *simulation)
{
    const double *sizes = disr_simulation_sizes(simulation);
    for (size_t i = 0; i < disr_simulation_describe(simulation)->runs; i++) {
        row->cell[DISR_COLUMN_RUN] = (double)(i + 1);
        row->cell[DISR_COLUMN_R] = sizes[i];
        DISR_TRY(disr_case_emit(one, row));
    }
    return DISR_OK;
}

static disr_status emit_mean_course(disr_case *one, disr_result_row *row,
                                    const disr_simulation *simulation)
{
    const disr_simulated_state *mean;
    for (size_t i = 0; (mean = disr_simulation_state(simulation, i)) != NULL; i++) {
        row->cell[DISR_COLUMN_REACHED_SE] = mean->reached_se;
        row->cell[DISR_COLUMN_REACHED_LOW] = mean->reached_low;
        row->cell[DISR_COLUMN_REACHED_HIGH] = mean->reached_high;
        const disr_state state = {mean->t,        mean->blocked, mean->ignorant,
                                  mean->spreader, mean->stifler, mean->reached};
        DISR_TRY(disr_emit_state(one, row, &state));
    }
    return DISR_OK;
}

static disr_status emit_run_courses(disr_case *one, disr_result_row *row,
                                    const disr_simulation *simulation)
{
    for (size_t run = 0; run < disr_simulation_describe(simulation)->runs; run++) {
        const double *reached = disr_simulation_reached(simulation, run);
        const double *spreaders = disr_simulation_spreaders(simulation, run);
        row->cell[DISR_COLUMN_RUN] = (double)(run + 1);
        row->cell[DISR_COLUMN_REACHED] = 0;
        const disr_simulated_state *mean;
        for (size_t i = 0; (mean = disr_simulation_state(simulation, i)) != NULL; i++) {
            const disr_state state = {mean->t,
                                      mean->blocked,
                                      fmax(0, 1 - mean->blocked - reached[i]),
                                      spreaders[i],
                                      reached[i] - spreaders[i],
                                      reached[i]};
            DISR_TRY(disr_emit_state(one, row, &state));
        }
    }
    return DISR_OK;
}

/* Fills in the summary row of one point. The caller frees *simulation. */
static disr_status simulate_point(disr_case *one, double beta, disr_result_row *row,
                                  disr_simulation **simulation)
{
    const arena *self = one->context;
    disr_simulation_options options = self->options;
    options.seed = seed_of_point(one, beta);
    const disr_status status =
        disr_simulate_with(&one->model, beta, &options, simulation, one->error);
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
    disr_result_row row;
    disr_simulation *simulation;
    disr_status status = simulate_point(one, *beta, &row, &simulation);
    const bool per_run = disr_study_has(one->study, OPTION_PER_RUN);
    if (status == DISR_OK && disr_study_has(one->study, OPTION_TIMES)) {
        status = (per_run ? emit_run_courses : emit_mean_course)(one, &row, simulation);
    } else if (status == DISR_OK && per_run) {
        status = emit_runs(one, &row, simulation);
    } else if (status == DISR_OK) {
        status = disr_case_emit(one, &row);
    }
    disr_simulation_free(simulation);
    return status;
}

static disr_status solve_users(disr_case *one, size_t count, const double *beta)
{
    (void)count;
    const disr_graph *graph = one->study->network.graph;
    const size_t users = disr_graph_describe(graph)->users;
    double *reached = disr_allocate(2 * users, sizeof *reached);
    DISR_CHECK_MEMORY(reached, one->error);
    disr_status status =
        disr_simulate_users(graph, &one->model, *beta, (size_t)one->study->given[OPTION_RUNS].whole,
                            seed_of_point(one, *beta), reached, reached + users, one->error);
    if (status == DISR_OK) {
        static const disr_column columns[] = {DISR_COLUMN_P_REACHED, DISR_COLUMN_P_REACHED_SE,
                                              DISR_COLUMN_NONE};
        status = disr_emit_users(one, *beta, columns, reached);
    }
    free(reached);
    return status;
}

static disr_status run_per_user(disr_study *study, disr_sink sink, disr_error *error)
{
    static const disr_sweep method = {SPREAD_SINGLE, false, NULL, solve_users};
    return disr_sweep_run(&method, study, NULL, sink, error);
}

static disr_status list_candidates(disr_case *one, disr_list *candidates)
{
    for (size_t i = 0; i < disr_rates(one->study)->count; i++) {
        DISR_TRY(
            disr_list_append(candidates, disr_beta_at(one->study, i, &one->model), one->error));
    }
    double beta_c = INFINITY;
    if (candidates->count == 0) {
        DISR_TRY(disr_find_transition(one->network->joint, &one->model, &beta_c, one->error));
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

/* `row` gets the parameters, and the numbers of users and runs. */
static disr_status find_peak(disr_case *one, disr_result_row *row, disr_peak *peak)
{
    disr_list candidates = {0};
    disr_status status = list_candidates(one, &candidates);
    const size_t count =
        candidates.count > 0 ? disr_sort_distinct(candidates.count, candidates.values) : 0;
    disr_peak_point *points = disr_allocate(count + 1, sizeof *points);
    status = status == DISR_OK && points == NULL ? DISR_NO_MEMORY(one->error) : status;
    *row = one->parameters;
    for (size_t i = 0; i < count && status == DISR_OK; i++) {
        disr_simulation *simulation;
        status = simulate_point(one, candidates.values[i], row, &simulation);
        if (status == DISR_OK) {
            points[i] = disr_peak_point_of(candidates.values[i], simulation);
        }
        disr_simulation_free(simulation);
    }
    *peak = disr_find_peak(status == DISR_OK ? count : 0, points);
    if (status == DISR_OK && !peak->is_inside) {
        char place[DISR_MESSAGE_SIZE];
        DISR_CAUTION(one->study, "%s: %s", disr_result_place(one->study, &one->parameters, place),
                     count == 0
                         ? "the theory has no threshold here, so nothing was simulated; give "
                           "⟦--beta⟧ to search all the same"
                         : "the variability has no peak inside the range of beta; give a wider "
                           "⟦--beta⟧, or more ⟦--runs⟧");
    }
    free(points);
    disr_list_free(&candidates);
    return status;
}

/* The user's own --beta is meant for the blocked network, and need not hold the unblocked peak. */
static disr_status find_unblocked_peak(disr_case *group)
{
    disr_status status = choose_graph(group);
    if (status == DISR_OK && disr_rates(group->study)->count == 0) {
        disr_result_row unused;
        disr_peak peak;
        status = find_peak(group, &unused, &peak);
        group->parameters.cell[DISR_COLUMN_BETA_C0] = peak.beta;
        group->parameters.cell[DISR_COLUMN_BETA_C0_SE] = peak.se;
    }
    return status;
}

static disr_status solve_peak(disr_case *one, size_t count, const double *beta)
{
    (void)count, (void)beta;
    if (one->parameters.cell[DISR_COLUMN_RHO] == 0) {
        one->model.delta = 0; /* the same runs as for beta_c0, so that the gain is 1 */
    }
    disr_result_row simulated, row = one->parameters;
    disr_peak peak;
    DISR_TRY(find_peak(one, &simulated, &peak));
    double *cell = row.cell;
    const double beta_c0 = cell[DISR_COLUMN_BETA_C0], gain = peak.beta / beta_c0;
    const bool has_same_runs = gain == 1 && peak.se == cell[DISR_COLUMN_BETA_C0_SE];
    cell[DISR_COLUMN_USERS] = simulated.cell[DISR_COLUMN_USERS];
    cell[DISR_COLUMN_RUNS] = simulated.cell[DISR_COLUMN_RUNS];
    cell[DISR_COLUMN_VARIABILITY] = peak.variability;
    cell[DISR_COLUMN_BETA_C] = peak.beta;
    cell[DISR_COLUMN_BETA_C_SE] = peak.se;
    cell[DISR_COLUMN_LAMBDA_C] = peak.beta * disr_beta_unit(&one->model);
    cell[DISR_COLUMN_GAIN] = gain;
    cell[DISR_COLUMN_GAIN_SE] =
        has_same_runs ? 0 : hypot(peak.se, gain * cell[DISR_COLUMN_BETA_C0_SE]) / beta_c0;
    return disr_case_emit(one, &row);
}

static void note_limits(const disr_study *study, const disr_simulation_options *options)
{
    const disr_graph *graph = study->network.graph;
    const bool has_errors = !disr_study_has(study, OPTION_PER_RUN);
    if (graph == NULL && options->networks == 1 && has_errors) {
        DISR_TELL(study, "all runs are on one drawn network, so the errors leave out how networks "
                         "differ; ⟦--networks 20⟧ would count that");
    }
    const double users =
        (double)(graph != NULL ? disr_graph_describe(graph)->users : options->users);
    const double seeds =
        disr_seed_count(disr_list_least(&study->given[OPTION_SEED_FRACTION].list), users);
    const double most_seeds =
        disr_seed_count(disr_list_greatest(&study->given[OPTION_SEED_FRACTION].list), users);
    if (disr_study_has(study, OPTION_VARIABILITY_PEAK) &&
        fmax(most_seeds, (double)study->network.source_count) > 1) {
        DISR_CAUTION(study, "from several seeds the peak of the variability need not lie at the "
                            "threshold; leave out ⟦--seed-fraction⟧ and ⟦--sources⟧");
    }
    if (options->time_count > 0 && has_errors &&
        fmax(seeds, (double)study->network.source_count) < DISR_FEW_SEEDS) {
        DISR_TELL(study, "from so few seeds, runs die out or take off at different times, so their "
                         "mean is flatter than any run or theory; give a larger ⟦--seed-fraction⟧");
    }
}

static disr_status run(disr_study *study, disr_sink sink, disr_error *error)
{
    static const disr_sweep points = {SPREAD_SINGLE, false, choose_graph, solve_point};
    static const disr_sweep peaks = {SPREAD_NOTHING, false, find_unblocked_peak, solve_peak};
    const bool seeks_peak = disr_study_has(study, OPTION_VARIABILITY_PEAK);
    const disr_given *given = study->given;
    arena self = {.options = DISR_SIMULATION_OPTIONS_INIT};
    self.options.users =
        given[OPTION_USERS].whole > 0 ? (size_t)given[OPTION_USERS].whole : DEFAULT_USERS;
    self.options.networks = (size_t)given[OPTION_NETWORKS].whole;
    self.options.network_seed = given[OPTION_SEED].whole;
    self.options.runs = (size_t)given[OPTION_RUNS].whole;
    self.options.time_count = given[OPTION_TIMES].list.count;
    self.options.times = given[OPTION_TIMES].list.values;
    const disr_status status =
        disr_sweep_run(seeks_peak ? &peaks : &points, study, &self, sink, error);
    disr_graph_free(self.drawn);
    if (status == DISR_OK) {
        note_limits(study, &self.options);
    }
    return status;
}

static disr_status check_peak(const disr_study *study, disr_error *error)
{
    const char *place = disr_study_place(study, OPTION_VARIABILITY_PEAK);
    const size_t rates = disr_rates(study)->count;
    if (study->given[OPTION_RUNS].whole < 2 || (rates > 0 && rates < 3)) {
        return DISR_BAD_INPUT(
            error,
            "%s needs at least 2 runs and 3 values of beta; give more, or leave ⟦--beta⟧ "
            "out",
            place);
    }
    return DISR_OK;
}

const disr_command_type disr_simulate_command = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_USERS, DISR_COLUMN_RUNS,
                DISR_COLUMN_R_MEAN, DISR_COLUMN_R_MEAN_SE, DISR_COLUMN_VARIABILITY,
                DISR_COLUMN_P_OUTBREAK, DISR_COLUMN_R_INF, DISR_COLUMN_R_INF_SE},
    .plotted = {DISR_COLUMN_R_MEAN},
    .default_steps = 16,
    .run = run,
};

const disr_command_type disr_per_run_command = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_USERS, DISR_COLUMN_RUN,
                DISR_COLUMN_R},
    .plotted = {DISR_COLUMN_R},
    .default_steps = 16,
    .run = run,
};

const disr_command_type disr_mean_course_command = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_USERS, DISR_COLUMN_RUNS,
                DISR_COURSE_COLUMNS, DISR_COLUMN_REACHED_SE, DISR_COLUMN_REACHED_LOW,
                DISR_COLUMN_REACHED_HIGH},
    .plotted = {DISR_COLUMN_IGNORANT, DISR_COLUMN_SPREADER, DISR_COLUMN_STIFLER},
    .check = disr_check_course,
    .run = run,
};

const disr_command_type disr_run_courses_command = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_USERS, DISR_COLUMN_RUN,
                DISR_COURSE_COLUMNS},
    .plotted = {DISR_COLUMN_REACHED},
    .check = disr_check_course,
    .run = run,
};

const disr_command_type disr_per_user_command = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_USER, DISR_COLUMN_K_A,
                DISR_COLUMN_K_B, DISR_COLUMN_P_REACHED, DISR_COLUMN_P_REACHED_SE},
    .plotted = {DISR_COLUMN_P_REACHED},
    .check = disr_require_rates,
    .run = run_per_user,
};

const disr_command_type disr_peak_command = {
    .columns = {DISR_COLUMN_USERS, DISR_COLUMN_RUNS, DISR_COLUMN_BETA_C, DISR_COLUMN_LAMBDA_C,
                DISR_COLUMN_BETA_C0, DISR_COLUMN_GAIN, DISR_COLUMN_VARIABILITY,
                DISR_COLUMN_BETA_C_SE, DISR_COLUMN_BETA_C0_SE, DISR_COLUMN_GAIN_SE},
    .plotted = {DISR_COLUMN_BETA_C},
    .check = check_peak,
    .run = run,
};
