#include "study/sweep.h"

#include "base/memory.h"
#include "base/tasks.h"
#include "study/layers.h"
#include "study/scores.h"
#include "study/theories.h"
#include "theory/theory.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

enum {
    FEW = 8, /* values of β per thread; with no more than that, threads take whole cases */
    MAX_CHUNK = 1 << 20, /* values of β in one call */
    MAX_HELD = 1 << 14,  /* rows per thread that may wait in memory */
    BATCH = 64           /* pieces per thread between two deliveries */
};

/* Chunks of β grow until they take this many seconds: threads then rarely wait for each other, and
 * rows still come as they are solved. An interpolation needs them all at once. */
static const double CHUNK_TIME = 0.1;

/* Some β of one case, or a whole group, solved by one thread and waiting for its turn. */
typedef struct {
    disr_results rows;
    bool is_solved;
} piece;

/* Piece number n covers `span` points, starting n × span points after the case `start`. */
typedef struct {
    const disr_sweep *method;
    const disr_case *start;
    disr_task solve_piece;
    size_t span;
    size_t first;
    piece *pieces;
} batch;

static bool has_rates(const disr_sweep *method)
{
    return method->spread == SPREAD_POINTS || method->spread == SPREAD_ARRAYS ||
           method->spread == SPREAD_SINGLE;
}

static size_t points_per_case(const disr_sweep *method, const disr_study *study)
{
    return has_rates(method) ? disr_rates(study)->count : 1;
}

disr_result_row disr_case_row(const disr_case *one, double beta)
{
    disr_result_row row = one->parameters;
    row.cell[DISR_COLUMN_BETA] = beta;
    row.cell[DISR_COLUMN_LAMBDA] =
        fmin(beta, disr_model_largest_beta(&one->model)) * disr_beta_unit(&one->model);
    return row;
}

void disr_case_name_user(const disr_case *one, size_t user, disr_result_row *row)
{
    row->cell[DISR_COLUMN_USER] = (double)user;
    row->cell[DISR_COLUMN_K_A] = disr_graph_degrees(one->study->network.graph, 0)[user];
    row->cell[DISR_COLUMN_K_B] = disr_graph_degrees(one->study->network.graph, 1)[user];
}

void disr_case_name_class(const disr_case *one, size_t index, disr_result_row *row)
{
    uint32_t k_a = 0, k_b = 0;
    (void)disr_distribution_class(one->network->joint, index, &k_a, &k_b, &row->cell[DISR_COLUMN_P],
                                  NULL); /* it exists */
    row->cell[DISR_COLUMN_K_A] = k_a;
    row->cell[DISR_COLUMN_K_B] = k_b;
}

disr_status disr_case_emit(const disr_case *one, const disr_result_row *row)
{
    return one->sink.put(one->sink.context, row, one->error);
}

/* Makes a copy of a group into its case number `offset`. What the group found out stays. */
static void select_case(disr_case *one, size_t offset, size_t threads)
{
    const double beta_c0 = one->parameters.cell[DISR_COLUMN_BETA_C0];
    const double beta_c0_se = one->parameters.cell[DISR_COLUMN_BETA_C0_SE];
    one->index += offset;
    one->model = disr_select_case(one->study, one->index, &one->parameters);
    one->parameters.cell[DISR_COLUMN_BETA_C0] = beta_c0;
    one->parameters.cell[DISR_COLUMN_BETA_C0_SE] = beta_c0_se;
    disr_attach_scores(one->network, &one->model);
    one->model.threads = threads;
    one->model.progress = disr_progress_relay;
    one->model.progress_context = &one->progress;
}

static disr_status open_solver(const disr_sweep *method, disr_case *one)
{
    return method->needs_solver
               ? disr_solver_new(one->network->joint, &one->model, &one->solver, one->error)
               : DISR_OK;
}

static disr_status conclude(disr_case *one, disr_status status)
{
    disr_solver_free(one->solver);
    one->solver = NULL;
    if (status == DISR_ERROR_ACCURACY && disr_theory_type_of(one->model.theory)->is_costly) {
        disr_advise_other_ways(one->study, one->model.theory, one->error);
    }
    char place[DISR_MESSAGE_SIZE];
    if (status != DISR_OK && disr_result_place(one->study, &one->parameters, place)[0] != '\0') {
        disr_error_prefix(one->error, "%s", place);
    }
    return status;
}

static disr_status solve_points(const disr_sweep *method, disr_case *one, size_t first,
                                size_t total)
{
    const disr_progress whole = one->progress;
    const size_t most = method->spread == SPREAD_ARRAYS ? disr_smaller(total, MAX_CHUNK) : 1;
    size_t chunk = one->model.interpolate ? most : disr_smaller(FEW * one->model.threads, most);
    double *beta = disr_allocate(most, sizeof *beta);
    disr_status status = beta != NULL ? open_solver(method, one) : DISR_NO_MEMORY(one->error);
    for (size_t done = 0; done < total && status == DISR_OK;) {
        const size_t count = disr_smaller(chunk, total - done);
        const double started = omp_get_wtime();
        for (size_t i = 0; i < count && has_rates(method); i++) {
            beta[i] = disr_beta_at(one->study, first + done + i, &one->model);
        }
        one->progress = disr_progress_part(&whole, (double)done / (double)total,
                                           (double)(done + count) / (double)total);
        status = method->solve(one, count, beta);
        status = status == DISR_OK ? disr_progress_report(&one->progress, 1, one->error) : status;
        chunk = omp_get_wtime() - started < CHUNK_TIME ? disr_smaller(4 * chunk, most) : chunk;
        done += count;
    }
    free(beta);
    return conclude(one, status);
}

static disr_status solve_in_turn(const disr_sweep *method, const disr_case *group, size_t cases)
{
    for (size_t i = 0; i < cases; i++) {
        disr_case one = *group;
        select_case(&one, i, group->model.threads);
        one.progress = disr_progress_step(&group->progress, i, cases);
        DISR_TRY(solve_points(method, &one, 0, points_per_case(method, one.study)));
    }
    return DISR_OK;
}

static disr_case begin_piece(const batch *self, size_t index, const disr_progress *progress,
                             disr_error *error)
{
    disr_case one = *self->start;
    one.sink = (disr_sink){disr_results_append, &self->pieces[index].rows};
    one.progress = *progress;
    one.error = error;
    return one;
}

static disr_status solve_some_points(void *context, void **workspace, size_t index,
                                     const disr_progress *progress, disr_error *error)
{
    (void)workspace;
    const batch *self = context;
    const size_t points = points_per_case(self->method, self->start->study);
    const size_t start = (self->first + index) * self->span;
    disr_case one = begin_piece(self, index, progress, error);
    select_case(&one, start / points, 1);
    DISR_TRY(solve_points(self->method, &one, start % points, self->span));
    self->pieces[index].is_solved = true;
    return DISR_OK;
}

/* The rows before a failure are still delivered. */
static disr_status solve_batch(batch *self, size_t count, size_t total)
{
    const disr_case *start = self->start;
    const disr_progress part =
        disr_progress_part(&start->progress, (double)self->first / (double)total,
                           (double)(self->first + count) / (double)total);
    const disr_status status =
        disr_tasks_run(&(disr_tasks){self->solve_piece, disr_free_kept_network, self}, count,
                       (int)disr_smaller(start->model.threads, count), &part, start->error);
    /* A group that fails may have rows too. */
    for (size_t i = 0, is_last = false; i < count && !is_last; i++) {
        is_last = !self->pieces[i].is_solved;
        self->pieces[i].is_solved = false;
        DISR_TRY(disr_results_drain(&self->pieces[i].rows, start->sink, start->error));
    }
    return status;
}

static disr_status solve_at_once(const disr_sweep *method, const disr_case *start,
                                 disr_task solve_piece, size_t span, size_t total)
{
    const size_t held = method->spread == SPREAD_POINTS ? BATCH : MAX_HELD; /* may be courses */
    const size_t size =
        disr_smaller(disr_smaller(BATCH, held / span) * start->model.threads, total);
    batch self = {method, start, solve_piece, span, 0, disr_allocate(size, sizeof(piece))};
    DISR_CHECK_MEMORY(self.pieces, start->error);
    disr_status status = DISR_OK;
    for (; self.first < total && status == DISR_OK; self.first += size) {
        status = solve_batch(&self, disr_smaller(size, total - self.first), total);
    }
    for (size_t i = 0; i < size; i++) {
        free(self.pieces[i].rows.rows);
    }
    free(self.pieces);
    return status;
}

static disr_status begin_group(const disr_sweep *method, disr_case *group)
{
    const disr_progress whole = group->progress;
    group->progress.end = whole.start;
    disr_unblock(&group->model);
    for (disr_option_id option = OPTION_RHO; option < OPTION_COUNT; option++) {
        group->parameters.cell[disr_options[option].shown.column] = NAN;
    }
    disr_status status = open_solver(method, group);
    status = status == DISR_OK ? method->begin_group(group) : status;
    group->progress = whole;
    return conclude(group, status);
}

/* On a graph the solver shares out one case among the threads, which saves their memory. Much of
 * a threshold's work cannot be shared, though, so on a small graph each thread takes its own. */
static size_t threads_for_cases(const disr_sweep *method, const disr_case *group, size_t cases)
{
    if (!disr_theory_type_of(group->model.theory)->threads_one_point) {
        return group->model.threads;
    }
    const disr_graph *graph = group->study->network.graph;
    const bool is_apart = method->spread == SPREAD_CASES && cases >= group->model.threads &&
                          graph != NULL && disr_fits_side_by_side(graph);
    return is_apart ? group->model.threads : 1;
}

static disr_status solve_group(const disr_sweep *method, disr_case *group, size_t cases)
{
    if (method->spread != SPREAD_SOLVED) {
        DISR_TRY(disr_select_network(group->study, group->index, group->network, group->error));
    }
    DISR_TRY(method->begin_group != NULL ? begin_group(method, group) : DISR_OK);
    const size_t threads = threads_for_cases(method, group, cases);
    const size_t points = points_per_case(method, group->study);
    if (threads > 1 && cases * points > 1 &&
        (method->spread == SPREAD_CASES || method->spread == SPREAD_POINTS)) {
        return solve_at_once(method, group, solve_some_points, 1, cases * points);
    }
    /* Many cases keep the threads busy by themselves, and share out the setting up as well. */
    if (threads > 1 && method->spread == SPREAD_ARRAYS && cases >= threads &&
        points <= MAX_HELD / FEW && (points <= FEW * threads || cases >= FEW * threads)) {
        return solve_at_once(method, group, solve_some_points, points, cases);
    }
    return solve_in_turn(method, group, cases);
}

/* The workspace is the thread's latest network. */
static disr_status solve_whole_group(void *context, void **workspace, size_t index,
                                     const disr_progress *progress, disr_error *error)
{
    const batch *self = context;
    const size_t cases = self->span / points_per_case(self->method, self->start->study);
    disr_case group = begin_piece(self, index, progress, error);
    DISR_TRY(disr_keep_network(group.network, workspace, error));
    group.network = *workspace;
    select_case(&group, (self->first + index) * cases, 1);
    DISR_TRY(solve_group(self->method, &group, cases));
    self->pieces[index].is_solved = true;
    return DISR_OK;
}

/* Threads take whole groups, with their networks, if those are many or small. */
static bool shares_out_groups(const disr_sweep *method, const disr_case *start, size_t groups,
                              size_t points)
{
    const size_t threads = start->model.threads;
    const bool is_held = method->spread == SPREAD_CASES || method->spread == SPREAD_ARRAYS
                             ? points <= MAX_HELD / FEW
                             : method->spread == SPREAD_POINTS && points <= FEW;
    return threads > 1 && is_held && groups >= (points < threads ? threads : FEW * threads) &&
           !disr_theory_type_of(start->model.theory)->threads_one_point;
}

disr_progress disr_progress_of_cases(const disr_study *study, size_t first, size_t count)
{
    const double cases = (double)study->summary.cases;
    return disr_progress_part(&study->progress, (double)first / cases,
                              (double)(first + count) / cases);
}

disr_status disr_sweep_cases(const disr_sweep *method, disr_study *study, void *context,
                             size_t first, size_t count, disr_sink sink, disr_error *error)
{
    const size_t cases = (size_t)disr_count_cases(study, OPTION_RHO), groups = count / cases;
    const size_t points = cases * points_per_case(method, study);
    disr_case start = {.study = study,
                       .context = context,
                       .network = &study->present,
                       .progress = disr_progress_of_cases(study, first, count),
                       .parameters = disr_result_empty(),
                       .sink = sink,
                       .error = error};
    select_case(&start, first, study->model.threads);
    if (shares_out_groups(method, &start, groups, points)) {
        DISR_TRY(disr_select_network(study, first, start.network, error));
        return solve_at_once(method, &start, solve_whole_group, points, groups);
    }
    for (size_t i = 0; i < groups; i++) {
        disr_case group = start;
        group.progress = disr_progress_step(&start.progress, i, groups);
        select_case(&group, i * cases, study->model.threads);
        DISR_TRY(solve_group(method, &group, cases));
    }
    return DISR_OK;
}

disr_status disr_sweep_run(const disr_sweep *method, disr_study *study, void *context,
                           disr_sink sink, disr_error *error)
{
    const size_t count = (size_t)disr_count_cases(study, OPTION_THEORY + 1);
    for (size_t first = 0; first < study->summary.cases; first += count) {
        DISR_TRY(disr_sweep_cases(method, study, context, first, count, sink, error));
    }
    return DISR_OK;
}
