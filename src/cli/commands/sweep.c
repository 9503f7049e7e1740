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
    values.cell[COLUMN_LAMBDA] = fmin(1, beta * one->model.gamma);
    return values;
}

void sweep_emit(sweep_case *one, const row *values)
{
    one->stopped = one->stopped || !one->sink.put(one->sink.context, values);
}

static void select_case(sweep_case *one, size_t index)
{
    const request *asked = one->asked;
    one->model.rho = asked->rho.values[index / asked->delta.count];
    one->model.delta = asked->delta.values[index % asked->delta.count];
    if (command_takes(asked->given->command, OPTION_RHO)) {
        one->parameters.cell[COLUMN_RHO] = one->model.rho;
    }
    one->parameters.cell[COLUMN_DELTA] = one->model.delta;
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
        status = solve_chunk(method, one, first, count);
        if (takes_arrays && omp_get_wtime() - started < CHUNK_TIME) {
            chunk = smaller(4 * chunk, MAX_CHUNK);
        }
        first += count;
        progress_advance(count);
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

static outcome solve_group(const sweep *method, sweep_case *group)
{
    if (method->begin_group != NULL) {
        disr_status status = open_solver(method, group);
        status = status == DISR_OK ? method->begin_group(group) : status;
        close_solver(group);
        if (status != DISR_OK) {
            return conclude(group, status);
        }
    }
    const size_t threads = group->model.threads;
    const size_t cases = group->asked->rho.count * group->asked->delta.count;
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
    const command_id command = asked->given->command;
    const size_t groups = asked->theories.count * asked->rs.count * asked->gamma.count;
    progress_begin((size_t)request_cases(asked) * points_per_case(method, asked));
    outcome result = OUTCOME_DONE;
    for (size_t i = 0; i < groups && result == OUTCOME_DONE; i++) {
        sweep_case group = {.asked = asked,
                            .net = net,
                            .context = context,
                            .model = asked->model,
                            .parameters = row_empty(),
                            .sink = sink};
        const double theory = asked->theories.values[i / asked->gamma.count / asked->rs.count];
        const double rs = asked->rs.values[i / asked->gamma.count % asked->rs.count];
        group.model.theory = (disr_theory)theory;
        group.model.gamma = asked->gamma.values[i % asked->gamma.count];
        double *cell = group.parameters.cell;
        cell[COLUMN_THEORY] = command_takes(command, OPTION_THEORY) ? theory : NAN;
        cell[COLUMN_RS] = net->layers[0] != NULL ? rs : NAN;
        cell[COLUMN_GAMMA] = command_takes(command, OPTION_GAMMA) ? group.model.gamma : NAN;
        result = network_correlate(net, rs);
        if (result == OUTCOME_DONE) {
            result = solve_group(method, &group);
        }
    }
    progress_erase();
    return result;
}
