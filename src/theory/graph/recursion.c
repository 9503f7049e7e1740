#include "theory/graph/recursion.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/subnormals.h"
#include "theory/ages.h"

#include <float.h>
#include <omp.h>
#include <stdlib.h>

/* Shares of the tolerance, calibrated by the random sweep in the tests: for the cohorts that there
 * is no room for, for those that are dropped, and for rounding. A course must also get the timing
 * right. */
static const double ROOM_SHARE = 0.3;
static const double COHORT_SHARE = 0.1;
static const double ROUNDING_SHARE = 0.3;
static const double COURSE_SHARE = 0.1;

static const double MIN_RCOND = 1e-3;
static const double FEWEST_FLOAT_SEEDS = 1e-20;

/* A step costs as much as this many messages, however small the graph is. */
static const double WORK_PER_STEP = 1000;

static const size_t CACHED_MESSAGE_BYTES = 4 << 20;

/* How the tolerance is to be kept. */
typedef struct {
    double max_ages;
    double max_float_degree; /* larger products would lose too much in single precision */
    int for_course;
} budget;

static budget plan_accuracy(disr_graph_recursion *self)
{
    const disr_schedule *schedule = &self->schedule;
    const int for_course = schedule->for_course;
    const disr_setting *setting = &self->setting;
    const double *lambda = self->lambda_range;
    const double oldest = schedule->last_time + 1; /* no spreader or chain outlasts the course */
    /* Chains magnify every error, by the inverse of the chance that a link is lost. */
    const double lost = (setting->gamma + setting->forget) * (1 - lambda[1]);
    const double rcond = fmax(fmax(MIN_RCOND, 1 / oldest), fmin(1, 2 * lost / (lambda[1] + lost)));
    const double allowed = rcond * (for_course ? COURSE_SHARE : 1) * setting->tolerance;
    const double stopping =
        -disr_log_complement(setting->gamma) - disr_log_complement(setting->forget);
    const double decay = stopping - (for_course ? 0 : disr_log_complement(lambda[0]));
    const double seed_rate = schedule->seed_rate;
    self->step.cutoff = COHORT_SHARE * allowed * -expm1(-decay);
    self->flux_life = 1 / fmin(-expm1(-decay), schedule->n > 0 ? 1 : seed_rate);
    self->expected_steps =
        disr_steps_until(schedule, fmin(schedule->last_time, 10 / -expm1(-decay) + 3 / seed_rate));
    const double roundings =
        ROUNDING_SHARE * allowed / (FLT_EPSILON / 4) - fmin(oldest, 1 / seed_rate);
    return (budget){.max_ages = fmin(oldest, floor(-log(ROOM_SHARE * allowed) / decay)),
                    .max_float_degree = setting->seed_fraction >= FEWEST_FLOAT_SEEDS
                                            ? roundings * fmax(setting->gamma, 1 / oldest)
                                            : -1,
                    .for_course = for_course};
}

/* The part of a slice from this rank on. In double precision it takes two batches, unless it is a
 * hub's. */
static disr_batch batch_from(disr_kernel_set set, const budget *limits, const disr_slice *slice,
                             uint32_t offset)
{
    const disr_recursion_kernels *in_float = DISR_KERNEL(set, disr_recursion_float);
    const uint32_t width = in_float->lanes;
    const disr_recursion_kernels *kernels = slice->degree <= limits->max_float_degree
                                                ? in_float
                                                : DISR_KERNEL(set, disr_recursion_double);
    const uint32_t lanes = kernels->lanes;
    /* Whoever informed a leaf is the only one whom it could inform. */
    const int has_cohorts = slice->degree > (limits->for_course ? 0U : 1U);
    const int is_lumped = slice->degree == 2 && slice->twin_groups == 0 && !limits->for_course &&
                          limits->max_ages > 0;
    return (disr_batch){.kernels = kernels,
                        .first_rank = slice->first_rank + offset,
                        .ranks = (uint32_t)disr_smaller(lanes, slice->ranks - offset),
                        .first_entry = slice->first_entry + offset,
                        .stride = slice->is_hub ? lanes : width,
                        .rows = slice->is_hub ? slice->rows * (width / lanes) : slice->rows,
                        .twin_rows = slice->is_hub ? (slice->twin_groups + lanes - 1) / lanes
                                                   : slice->twin_groups,
                        .max_ages = is_lumped     ? 1
                                    : has_cohorts ? (uint32_t)limits->max_ages
                                                  : 0,
                        .is_lumped = is_lumped,
                        .is_hub = slice->is_hub};
}

/* Returns the size of the links. */
static size_t form_batches(disr_graph_recursion *self, const budget *limits)
{
    const disr_ellpack *ellpack = self->ellpack;
    size_t size = 0;
    for (size_t i = 0; i < ellpack->slice_count; i++) {
        const disr_slice *slice = &ellpack->slices[i];
        for (uint32_t offset = 0;
             offset < slice->ranks && (slice->rows > 0 || limits->for_course);) {
            disr_batch batch = batch_from(self->problem->kernels, limits, slice, offset);
            const size_t unit = batch.kernels->register_size;
            batch.link_offset = size;
            batch.cohort_offset = self->step.bytes_per_age;
            size += unit * disr_link_registers(&batch);
            self->step.bytes_per_age += batch.max_ages > 0 ? 2 * unit * batch.rows : 0;
            self->scratch_size =
                disr_larger(self->scratch_size, unit * disr_scratch_registers(&batch));
            self->batches[self->batch_count++] = batch;
            offset += batch.ranks;
        }
    }
    return size;
}

static disr_status lay_out(disr_graph_recursion *self, const budget *limits, disr_error *error)
{
    const disr_ellpack *ellpack = self->ellpack;
    disr_step *step = &self->step;
    self->batches = disr_allocate(2 * ellpack->slice_count, sizeof *self->batches);
    DISR_CHECK_MEMORY(self->batches, error);
    step->entries = ellpack->entries;
    step->has_float_messages = limits->max_float_degree >= 1;
    const size_t link_size = form_batches(self, limits);
    const size_t message_size =
        2 * ellpack->entry_count * (step->has_float_messages ? sizeof(float) : sizeof(double));
    step->is_large = message_size > CACHED_MESSAGE_BYTES;
    const size_t scratch_size = (size_t)self->problem->threads * self->scratch_size;
    const size_t cohort_size = (size_t)limits->max_ages * step->bytes_per_age;
    self->storage = disr_allocate_large(link_size + 2 * message_size + scratch_size + cohort_size +
                                            2 * (size_t)DISR_ALIGNMENT + DISR_BYTES_AHEAD,
                                        1);
    step->reached = disr_allocate(2 * ellpack->ranks, sizeof(double));
    DISR_CHECK_MEMORY(self->storage && step->reached, error);
    step->links = disr_aligned(self->storage);
    step->now = self->messages[0] = step->links + link_size;
    step->before = self->messages[1] = self->messages[0] + message_size;
    self->scratch = self->messages[1] + message_size;
    step->cohorts = self->scratch + scratch_size;
    step->spreading = limits->for_course ? step->reached + ellpack->ranks : NULL;
    step->flux = !limits->for_course && self->problem->needs_whole_run
                     ? step->reached + ellpack->ranks
                     : NULL;
    return DISR_OK;
}

/* No sum runs across batches, so the threads cannot change a result. */
static void sweep(disr_graph_recursion *self)
{
    const disr_step *step = &self->step;
    size_t work = 0;
#pragma omp parallel num_threads(self->problem->threads) reduction(+ : work)
    {
        const unsigned host = disr_subnormals_off();
        void *scratch = self->scratch + (size_t)omp_get_thread_num() * self->scratch_size;
        if (step->same_step) {
#pragma omp for schedule(dynamic, 16)
            for (size_t i = 0; i < self->batch_count; i++) {
                self->batches[i].kernels->begin_step(step, &self->batches[i], scratch);
            }
        }
#pragma omp for schedule(dynamic, 16) nowait
        for (size_t i = 0; i < self->batch_count; i++) {
            disr_batch *batch = &self->batches[i];
            if (!step->same_step) {
                batch->kernels->begin_step(step, batch, scratch);
            }
            batch->kernels->end_step(step, batch, scratch);
            work += (size_t)batch->rows * batch->kernels->lanes * (batch->ages + 2);
        }
        disr_subnormals_restore(host);
    }
    self->work += (double)work + WORK_PER_STEP;
    self->step.before = self->step.now;
    self->step.now = self->messages[self->step.now == self->messages[0]];
}

disr_status disr_graph_recursion_start(disr_graph_recursion *self,
                                       const disr_graph_problem *problem,
                                       const disr_setting *setting, const disr_schedule *schedule,
                                       disr_error *error)
{
    const disr_adjacency *adjacency = problem->adjacency;
    *self =
        (disr_graph_recursion){.problem = problem,
                               .ellpack = problem->ellpack,
                               .setting = *setting,
                               .schedule = *schedule,
                               .step = {.unblocked = problem->unblocked,
                                        .seeded = problem->seeded,
                                        .late = problem->late,
                                        .h = 1 - setting->forget,
                                        .h_to_t = 1,
                                        .time_factor = {1, 1},
                                        .is_first = 1,
                                        .same_step = setting->stifling == DISR_STIFLING_SAME_STEP}};
    disr_step *step = &self->step;
    step->rates = self->rates = disr_allocate(adjacency->kind_count, sizeof *self->rates);
    DISR_CHECK_MEMORY(self->rates, error);
    disr_find_pair_rates(problem, setting, self->rates, self->lambda_range);
    const budget limits = plan_accuracy(self);
    const double per_step = (double)adjacency->slots * (limits.max_ages + 2) + WORK_PER_STEP;
    DISR_TRY(disr_check_work(problem, per_step * self->expected_steps, error));
    if (self->ellpack == NULL) {
        DISR_TRY(disr_ellpack_new(problem, &self->own_ellpack, error));
        self->ellpack = self->own_ellpack;
    }
    DISR_TRY(lay_out(self, &limits, error));
    for (size_t rank = 0; rank < self->ellpack->ranks; rank++) {
        const size_t user = step->entries.user[rank];
        step->reached[rank] = problem->seeded[user] * problem->unblocked[user];
    }
    sweep(self);
    step->is_first = 0;
    return DISR_OK;
}

/* Multiplying the odds of a chance by K comes as close to K steps as the time change needs. */
static void advance_seeds(disr_graph_recursion *self)
{
    const disr_schedule *schedule = &self->schedule;
    disr_step *step = &self->step;
    const double factor = step->time_factor[1] = step->time_factor[0];
    step->h_to_t *= step->h / (1 + (factor - 1) * self->setting.forget);
    self->time += factor;
    if (schedule->n > 0 && self->time > schedule->onset) {
        step->time_factor[0] =
            1 + (fmin(self->time, schedule->seeds_end) - schedule->onset) / schedule->n;
    }
}

disr_status disr_graph_recursion_step(disr_graph_recursion *self, disr_error *error)
{
    DISR_TRY(disr_check_work(self->problem, self->work, error));
    DISR_TRY(
        disr_progress_guess(&self->setting.progress, self->t, self->expected_steps / 2, error));
    self->t++;
    self->step.blocked_steps += self->step.late != NULL && self->t >= self->problem->block_at;
    advance_seeds(self);
    sweep(self);
    return DISR_OK;
}

void disr_graph_recursion_collect(const disr_graph_recursion *self, double *incoming)
{
    double *by_entry = self->step.now; /* which is free between steps */
    for (size_t i = 0; i < self->batch_count; i++) {
        self->batches[i].kernels->collect(&self->step, &self->batches[i], by_entry);
    }
    for (size_t slot = 0; slot < self->problem->adjacency->slots; slot++) {
        incoming[slot] = by_entry[self->ellpack->entry[slot]];
    }
}

void disr_graph_recursion_release(disr_graph_recursion *self)
{
    free(self->rates);
    free(self->batches);
    disr_ellpack_free(self->own_ellpack);
    free(self->storage);
    free(self->step.reached);
}
