#include "commands/sweep.h"

#include "base/memory.h"

#include <math.h>
#include <omp.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    FIRST_CHUNK = 8, /* values of β per thread; with no more than that, threads take whole cases */
    MAX_CHUNK = 4096, /* values of β in one call */
    MAX_HELD = 256,   /* rows of one case that may wait in memory */
    BATCH = 64        /* pieces per thread between two writes */
};

/* Chunks grow until they take this many seconds: threads then rarely wait for each other, and the
 * progress bar still moves. */
static const double CHUNK_TIME = 0.1;

/* Some β of one case, solved by one thread and waiting for its turn to be written. */
typedef struct {
    row_list rows;
    disr_status status;
    sweep_case one;
} piece;

static size_t smaller(size_t first, size_t second)
{
    return first < second ? first : second;
}

static size_t points_per_case(const sweep *method, const request *asked)
{
    const bool has_rates = method->spread != SPREAD_CASES && method->spread != SPREAD_NOTHING;
    return has_rates ? asked->rates.count : 1;
}

row sweep_row(const sweep_case *one, double beta)
{
    row values = one->parameters;
    values.cell[COLUMN_BETA] = beta;
    values.cell[COLUMN_LAMBDA] =
        fmin(beta, disr_model_largest_beta(&one->model)) * one->model.gamma;
    return values;
}

void sweep_name_user(const sweep_case *one, size_t user, row *values)
{
    values->text = disr_labels_text(one->net->labels, user);
    values->cell[COLUMN_K_A] = disr_graph_degrees(one->net->graph, 0)[user];
    values->cell[COLUMN_K_B] = disr_graph_degrees(one->net->graph, 1)[user];
}

void sweep_emit(sweep_case *one, const row *values)
{
    one->stopped = one->stopped || !one->sink.put(one->sink.context, values);
}

disr_model sweep_select(const request *asked, const network *net, size_t index, row *parameters)
{
    double values[PARAMETER_COUNT];
    const disr_model model = request_case(asked, index, values);
    for (parameter_id i = 0; i < PARAMETER_COUNT; i++) {
        parameters->cell[COLUMN_THEORY + i] = request_shows(asked, i) ? values[i] : NAN;
    }
    if (model.blocked != NULL && request_shows(asked, PARAMETER_DELTA)) {
        parameters->cell[COLUMN_RHO] =
            (double)model.blocked_count / (double)disr_graph_describe(net->graph)->users;
        parameters->cell[COLUMN_DELTA] = NAN;
    }
    return model;
}

/* Makes a copy of a group into its case number `offset`. */
static void select_case(sweep_case *one, size_t offset)
{
    const size_t threads = one->model.threads;
    one->index += offset;
    one->model = sweep_select(one->asked, one->net, one->index, &one->parameters);
    one->model.threads = threads;
    one->model.progress = progress_report;
    one->model.progress_context = &one->progress;
}

static disr_status open_solver(const sweep *method, sweep_case *one)
{
    return method->needs_solver
               ? disr_solver_new(one->net->joint, &one->model, &one->solver, &one->error)
               : DISR_OK;
}

static void close_solver(sweep_case *one)
{
    disr_solver_free(one->solver);
    one->solver = NULL;
}

static disr_status solve_chunk(const sweep *method, sweep_case *one, size_t first, size_t count)
{
    if (method->spread == SPREAD_CASES || method->spread == SPREAD_NOTHING) {
        return method->solve(one, 0, NULL);
    }
    double beta[MAX_CHUNK];
    for (size_t i = 0; i < count; i++) {
        beta[i] = request_beta(one->asked, first + i, one->model.gamma);
    }
    return method->solve(one, count, beta);
}

static disr_status solve_points(const sweep *method, sweep_case *one, size_t first, size_t end)
{
    const bool takes_arrays = method->spread == SPREAD_ARRAYS;
    size_t chunk = takes_arrays ? smaller(FIRST_CHUNK * one->model.threads, MAX_CHUNK) : 1;
    disr_status status = open_solver(method, one);
    while (first < end && status == DISR_OK && !one->stopped) {
        const size_t count = smaller(chunk, end - first);
        const double started = omp_get_wtime();
        one->progress = (progress_share){(double)count, 0};
        status = solve_chunk(method, one, first, count);
        if (takes_arrays && omp_get_wtime() - started < CHUNK_TIME) {
            chunk = smaller(4 * chunk, MAX_CHUNK);
        }
        first += count;
        if (progress_report(&one->progress, 1)) {
            status = DISR_ERROR_CANCELLED;
        }
    }
    close_solver(one);
    return status;
}

static outcome conclude(const sweep_case *one, disr_status status)
{
    if (status == DISR_OK) {
        return one->stopped ? OUTCOME_FAILED : OUTCOME_DONE;
    }
    char *place = row_describe(&one->parameters);
    const outcome result = report_status(status, place, &one->error);
    free(place);
    return result;
}

static outcome solve_in_turn(const sweep *method, const sweep_case *group, size_t cases)
{
    outcome result = OUTCOME_DONE;
    for (size_t i = 0; i < cases && result == OUTCOME_DONE; i++) {
        sweep_case one = *group;
        select_case(&one, i);
        result = conclude(&one, solve_points(method, &one, 0, points_per_case(method, one.asked)));
    }
    return result;
}

static bool hold_row(void *context, const row *values)
{
    row_list_append(context, values);
    return true;
}

/* Piece number n covers `span` points, starting at point n × span of the group. */
static void solve_batch(const sweep *method, const sweep_case *group, size_t span, size_t first,
                        size_t count, piece *pieces)
{
    const size_t points = points_per_case(method, group->asked);
    atomic_size_t failed = count;
#pragma omp parallel for schedule(dynamic) num_threads((int)smaller(group->model.threads, count))
    for (size_t i = 0; i < count; i++) {
        /* Only the first failure is reported, so nothing after a failure is needed. */
        if (i < failed) {
            piece *part = &pieces[i];
            const size_t start = (first + i) * span;
            part->one = *group;
            part->one.model.threads = 1;
            part->one.sink = (row_sink){hold_row, &part->rows};
            select_case(&part->one, start / points);
            part->status = solve_points(method, &part->one, start % points, start % points + span);
            if (part->status != DISR_OK) {
                failed = i;
            }
        }
    }
}

static outcome solve_at_once(const sweep *method, const sweep_case *group, size_t span,
                             size_t total)
{
    const size_t batch = smaller(BATCH * group->model.threads, total);
    piece *pieces = allocate(batch, sizeof *pieces);
    outcome result = OUTCOME_DONE;
    for (size_t first = 0; first < total && result == OUTCOME_DONE; first += batch) {
        const size_t count = smaller(batch, total - first);
        solve_batch(method, group, span, first, count, pieces);
        for (size_t i = 0; i < count; i++) {
            if (result != OUTCOME_DONE) {
                row_list_drain(&pieces[i].rows, (row_sink){0});
            } else if (row_list_drain(&pieces[i].rows, group->sink)) {
                result = conclude(&pieces[i].one, pieces[i].status);
            } else {
                result = OUTCOME_FAILED;
            }
        }
    }
    free(pieces);
    return result;
}

static outcome begin_group(const sweep *method, sweep_case *group)
{
    group->model.rho = group->model.delta = 0;
    group->model.blocked = NULL;
    for (column_id column = COLUMN_RHO; column < COLUMN_BETA; column++) {
        group->parameters.cell[column] = NAN;
    }
    disr_status status = open_solver(method, group);
    status = status == DISR_OK ? method->begin_group(group) : status;
    close_solver(group);
    return conclude(group, status);
}

static outcome solve_group(const sweep *method, sweep_case *group, size_t cases)
{
    const outcome begun = method->begin_group != NULL ? begin_group(method, group) : OUTCOME_DONE;
    if (begun != OUTCOME_DONE) {
        return begun;
    }
    /* On a graph the library shares out one case among the threads, which saves their memory. */
    const size_t threads =
        disr_theory_describe(group->model.theory)->has_links ? 1 : group->model.threads;
    const size_t points = points_per_case(method, group->asked);
    if (threads > 1 && cases * points > 1 &&
        (method->spread == SPREAD_CASES || method->spread == SPREAD_POINTS)) {
        return solve_at_once(method, group, 1, cases * points);
    }
    /* Many cases keep the threads busy by themselves, and share out the setting up as well. */
    if (threads > 1 && method->spread == SPREAD_ARRAYS && cases >= threads &&
        (points <= FIRST_CHUNK * threads ||
         (cases >= FIRST_CHUNK * threads && points <= MAX_HELD))) {
        return solve_at_once(method, group, points, cases);
    }
    return solve_in_turn(method, group, cases);
}

outcome sweep_run(const sweep *method, const request *asked, network *net, void *context,
                  row_sink sink)
{
    const size_t total = (size_t)request_cases(asked, PARAMETER_THEORY);
    const size_t cases = (size_t)request_cases(asked, PARAMETER_RHO);
    progress_begin(total * points_per_case(method, asked));
    outcome result = OUTCOME_DONE;
    for (size_t first = 0; first < total && result == OUTCOME_DONE; first += cases) {
        sweep_case group = {.asked = asked,
                            .net = net,
                            .context = context,
                            .model = asked->model,
                            .parameters = row_empty(),
                            .sink = sink};
        select_case(&group, first);
        result = network_correlate(net, group.parameters.cell[COLUMN_RS]);
        if (result == OUTCOME_DONE) {
            result = solve_group(method, &group, cases);
        }
    }
    progress_end();
    return result;
}
