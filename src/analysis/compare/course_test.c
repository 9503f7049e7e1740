/* The points of a run are correlated: one that starts fast stays ahead. So the differences are
 * weighed together, as a Mahalanobis distance, with the covariance of disr's own runs. Those runs
 * also show what that distance is for a right simulator, which is not quite chi-squared. */
#include "analysis/compare/course_test.h"

#include "analysis/compare/blocked_sets.h"
#include "analysis/compare/significance.h"
#include "analysis/finite_runs.h"
#include "base/dot.h"
#include "base/error.h"
#include "base/least_squares.h"
#include "base/memory.h"
#include "simulate/statistics.h"
#include "theory/model.h"

#include <disr/solver.h>

enum {
    NOISE_RUNS = 200,
    ROUGH_RUNS = 20,
    BLOCKED_SETS = 40
};

/* Each value gets this share of its variance as its own, so that no combination of them is held
 * tighter than so few runs can tell. */
static const double OWN_SHARE = 0.03;

/* In users: what a run may differ by where ours all agree, and what rounding the seeds may do. */
static const double STRAY_USERS = 1.5;
static const double ROUNDED_USERS = 0.7;

/* The distances of a right simulator are taken to be this much larger than those of our runs. */
static const double MARGIN = 1.15;

/* Likewise the covariance of blocked sets: ours are few, and hubs give them long tails. */
static const double MARGIN_OF_SETS = 1.5;

/* Without the covariance, a course passes within this many generous standard errors. */
static const double ROUGH_ERRORS = 3;

typedef struct {
    const disr_evidence *evidence;
    const disr_reading *reading;
    disr_mean_course *course;
    double times[DISR_COURSE_TIMES]; /* the model's */
    size_t order;                    /* the number of tested values */
} trial;

static double quantity_of(disr_quantity quantity, double blocked, double first, double reached,
                          double spreader)
{
    const double values[] = {[DISR_QUANTITY_REACHED] = reached,
                             [DISR_QUANTITY_GAINED] = reached - first,
                             [DISR_QUANTITY_IGNORANT] = 1 - blocked - reached,
                             [DISR_QUANTITY_STIFLER] = reached - spreader,
                             [DISR_QUANTITY_SPREADER] = spreader};
    return values[quantity];
}

static disr_status evolve(const trial *self, disr_solver *solver,
                          double values[2][DISR_COURSE_TIMES], disr_error *error)
{
    const disr_mean_course *course = self->course;
    disr_course *states = NULL;
    const disr_status status =
        disr_solver_evolve(solver, self->reading->beta, course->times, self->times, &states, error);
    for (size_t i = 0; i < course->times && status == DISR_OK; i++) {
        const disr_state *state = disr_course_get(states, i);
        for (size_t k = 0; k < course->quantities; k++) {
            values[k][i] =
                quantity_of(course->quantity[k], state->blocked,
                            disr_course_get(states, 0)->reached, state->reached, state->spreader);
        }
    }
    disr_course_free(states);
    return status;
}

static disr_status ask_theory(const trial *self, const disr_model *model, disr_error *error)
{
    disr_solver *solver = NULL;
    DISR_TRY(disr_reference_solver(self->evidence->distribution, model, &solver, error));
    const disr_status status = evolve(self, solver, self->course->predicted, error);
    disr_solver_free(solver);
    return status;
}

static double simulated(const trial *self, const disr_simulation *simulation, size_t run, size_t k,
                        size_t i)
{
    const double *reached = disr_simulation_reached(simulation, run);
    return quantity_of(self->course->quantity[k], disr_simulation_state(simulation, i)->blocked,
                       reached[0], reached[i], disr_simulation_spreaders(simulation, run)[i]);
}

/* The mean of the runs, and their standard deviation in `expected_error`. */
static void tally_runs(const trial *self, const disr_simulation *simulation,
                       double mean[2][DISR_COURSE_TIMES])
{
    disr_mean_course *course = self->course;
    const size_t runs = disr_simulation_describe(simulation)->runs;
    for (size_t entry = 0; entry < course->quantities * course->times; entry++) {
        const size_t k = entry / course->times, i = entry % course->times;
        disr_tally tally = {0};
        for (size_t run = 0; run < runs; run++) {
            disr_tally_add(&tally, simulated(self, simulation, run, k, i));
        }
        mean[k][i] = tally.mean;
        course->expected_error[k][i] = sqrt(tally.squares / fmax(1, tally.count - 1));
    }
}

/* A mean without its number of runs tells it by its errors. */
static double count_runs(const disr_mean_course *course)
{
    double of_runs = 0, of_mean = 0;
    for (size_t i = 0; i < course->times; i++) {
        of_runs += pow(course->expected_error[0][i], 2);
        of_mean += pow(course->standard_error[0][i], 2);
    }
    return course->runs == 1 && of_mean > 0 ? fmax(1, of_runs / of_mean / 2) : course->runs;
}

#define TESTED(array, course, j)                                                                   \
    (array)[(j) / (course)->tested_times][(course)->tested[(j) % (course)->tested_times]]

static void deviation_of(const trial *self, const disr_simulation *simulation, size_t run,
                         double mean[2][DISR_COURSE_TIMES], double scale, double *deviation)
{
    const disr_mean_course *course = self->course;
    for (size_t j = 0; j < self->order; j++) {
        deviation[j] = scale * (simulated(self, simulation, run, j / course->tested_times,
                                          course->tested[j % course->tested_times]) -
                                TESTED(mean, course, j));
    }
}

/* A run helped to make the covariance, which flatters it; the distances undo that. Averaging
 * brings their variance down towards that of chi-squared. */
static void calibrate(const trial *self, const disr_simulation *simulation,
                      double mean[2][DISR_COURSE_TIMES], double variance)
{
    disr_course_noise *noise = &self->course->noise;
    const size_t runs = disr_simulation_describe(simulation)->runs;
    disr_tally distances = {0};
    double largest = 0;
    for (size_t run = 0; run < runs; run++) {
        double deviation[DISR_MAX_TESTED];
        deviation_of(self, simulation, run, mean, sqrt(variance), deviation);
        disr_cholesky_whiten(self->order, noise->factor, deviation);
        const double inside = disr_dot(self->order, deviation, deviation);
        const double distance = inside / fmax(0.1, 1 - inside / (double)runs);
        disr_tally_add(&distances, distance);
        largest = fmax(largest, distance);
    }
    noise->mean = 1 + distances.mean; /* 1 for what the least errors stand for */
    const double excess = fmax(0, distances.squares / distances.count - 2 * noise->mean);
    noise->variance = 2 * noise->mean + excess * fmin(1, variance);
    noise->largest = noise->mean + (largest - noise->mean) * fmin(1, variance);
}

static disr_status measure_noise(const trial *self, const disr_simulation *simulation,
                                 double mean[2][DISR_COURSE_TIMES], disr_error *error)
{
    disr_mean_course *course = self->course;
    disr_course_noise *noise = &course->noise;
    const size_t runs = disr_simulation_describe(simulation)->runs, order = self->order;
    const double users = self->reading->users;
    const double variance = disr_variance_of_mean(simulation, count_runs(course));
    const bool has_theory = self->evidence->options.against == DISR_AGAINST_THEORY;
    const double least = pow(STRAY_USERS / users, 2) * variance + pow(ROUNDED_USERS / users, 2) +
                         pow(self->reading->scale * course->resolution / 2, 2) +
                         (has_theory ? pow(self->reading->model.tolerance, 2) : 0);
    *noise = (disr_course_noise){0};
    for (size_t run = 0; run < runs; run++) {
        double deviation[DISR_MAX_TESTED];
        deviation_of(self, simulation, run, mean, sqrt(variance / fmax(1, (double)runs - 1)),
                     deviation);
        for (size_t entry = 0; entry < order * order; entry++) {
            noise->factor[entry] += deviation[entry / order] * deviation[entry % order];
        }
    }
    for (size_t j = 0; j < order; j++) {
        noise->factor[j * order + j] = (1 + OWN_SHARE) * noise->factor[j * order + j] + least;
        /* Finite size moves a mean by less than single runs scatter. */
        const double most = TESTED(course->expected_error, course, j) + STRAY_USERS / users;
        const double offset = TESTED(mean, course, j) - TESTED(course->predicted, course, j);
        noise->offset[j] = fmax(-most, fmin(most, offset));
        noise->theory_is_off |= fabs(offset) > most;
    }
    for (size_t entry = 0; entry < course->quantities * course->times; entry++) {
        course->expected_error[entry / course->times][entry % course->times] *= sqrt(variance);
    }
    if (!disr_cholesky(order, noise->factor)) {
        return DISR_FAIL(error, DISR_ERROR_SOLVER, "the covariance of a course is not positive");
    }
    calibrate(self, simulation, mean, variance);
    return DISR_OK;
}

static disr_status ask_simulation(const trial *self, const disr_model *model, disr_error *error)
{
    const disr_evidence *evidence = self->evidence;
    const bool is_reference = evidence->options.against == DISR_AGAINST_SIMULATION;
    const bool is_rough = evidence->replication == DISR_TEST_ROUGHLY;
    const size_t runs = is_rough ? ROUGH_RUNS : is_reference ? evidence->options.runs : NOISE_RUNS;
    /* Its random numbers are never those of a file that disr wrote with the same seed. */
    disr_simulation_options options = disr_finite_runs(evidence->distribution, self->reading->users,
                                                       runs, ~evidence->options.seed);
    options.times = self->times;
    options.time_count = self->course->times;
    disr_simulation *simulation = NULL;
    disr_model silent = *model;
    silent.note = NULL;
    DISR_TRY(disr_simulate_with(&silent, self->reading->beta, &options, &simulation, error));
    double own[2][DISR_COURSE_TIMES];
    double(*mean)[DISR_COURSE_TIMES] = is_reference ? self->course->predicted : own;
    tally_runs(self, simulation, mean);
    const disr_status status = evidence->replication == DISR_TEST_AFRESH
                                   ? measure_noise(self, simulation, mean, error)
                                   : DISR_OK;
    disr_simulation_free(simulation);
    return status;
}

/* Runs scatter by their seeds' luck, and by the number of users. */
static double rough_error(const trial *self)
{
    const disr_mean_course *course = self->course;
    const disr_reading *reading = self->reading;
    double range = 0;
    for (size_t i = 0; i < course->times; i++) {
        range = fmax(range, reading->scale * fabs(course->observed[0][i] - course->observed[0][0]));
    }
    const double seeds = fmax((double)reading->model.source_count,
                              disr_seed_count(reading->model.seed_fraction, reading->users));
    return (0.5 * range / sqrt(seeds) + 2 * sqrt(range / reading->users) + 1 / reading->users) *
           sqrt(1 / course->runs + 0.3);
}

static double find_deviate(const trial *self, const disr_course_noise *noise, double *residuals)
{
    const disr_mean_course *course = self->course;
    const bool is_rough = self->evidence->replication == DISR_TEST_ROUGHLY;
    const double allow = fmax(0, self->evidence->options.allow), error = rough_error(self);
    double worst = 0;
    for (size_t j = 0; j < self->order; j++) {
        const double difference = self->reading->scale * TESTED(course->observed, course, j) -
                                  TESTED(course->predicted, course, j) -
                                  (is_rough ? 0 : noise->offset[j]);
        residuals[j] = copysign(fmax(0, fabs(difference) - allow), difference);
        residuals[j] /= is_rough ? error : 1;
        worst = fmax(worst, fabs(residuals[j]));
    }
    if (is_rough) {
        return worst > ROUGH_ERRORS ? (double)INFINITY : 0;
    }
    disr_cholesky_whiten(self->order, noise->factor, residuals);
    const double distance = disr_dot(self->order, residuals, residuals) / MARGIN;
    const double deviate = disr_distance_deviate(distance, noise->mean, noise->variance);
    /* What one of our own runs would give is never too rare to be right. */
    return distance <= noise->largest ? fmin(deviate, 2) : deviate;
}

static void weigh(const trial *self, const disr_course_noise *noise, disr_finding *found)
{
    found->deviate = find_deviate(self, noise, found->residual);
    found->chi_square = found->deviate * found->deviate;
    found->misfit = disr_dot(self->order, found->residual, found->residual);
}

static disr_status predict_for_set(void *context, disr_solver *solver, double share, double *values,
                                   disr_error *error)
{
    const trial *self = context;
    double all[2][DISR_COURSE_TIMES];
    DISR_TRY(evolve(self, solver, all, error));
    for (size_t j = 0; j < self->order; j++) {
        values[j] = share * TESTED(all, self->course, j);
    }
    return DISR_OK;
}

/* One blocked set for all runs adds its whole covariance to that of their mean. */
static disr_status weigh_with_one_set(trial *self, disr_finding *found, disr_error *error)
{
    const size_t order = self->order;
    const disr_predictor predictor = {order, predict_for_set, self};
    double mean[DISR_MAX_TESTED], shifts[BLOCKED_SETS * DISR_MAX_TESTED];
    DISR_TRY(disr_scatter_of_sets(self->evidence, self->reading, &predictor, BLOCKED_SETS, mean,
                                  shifts, error));
    const double *anew = self->course->noise.factor;
    disr_course_noise once = self->course->noise;
    for (size_t entry = 0; entry < order * order; entry++) {
        const size_t row = entry / order, column = entry % order;
        double of_runs = 0, of_sets = 0;
        for (size_t j = 0; j <= disr_smaller(row, column); j++) {
            of_runs += anew[j * order + row] * anew[j * order + column];
        }
        for (size_t set = 0; set < BLOCKED_SETS; set++) {
            of_sets += shifts[set * order + row] * shifts[set * order + column];
        }
        once.factor[entry] =
            of_runs + of_sets * (MARGIN_OF_SETS + (row == column ? pow(DISR_WIRING_SHARE, 2) : 0));
    }
    if (disr_cholesky(order, once.factor)) {
        weigh(self, &once, found);
        for (size_t j = 0; j < order; j++) { /* the wider law is less dense */
            found->misfit += 2 * log(once.factor[j * order + j] / anew[j * order + j]);
        }
    }
    return DISR_OK;
}

disr_status disr_test_course(const disr_evidence *evidence, const disr_reading *reading,
                             disr_mean_course *course, disr_finding *found, bool *takes_draw,
                             disr_error *error)
{
    trial self = {evidence, reading, course, {0}, course->quantities * course->tested_times};
    for (size_t i = 0; i < course->times; i++) {
        self.times[i] = fmax(0, course->t[i] - reading->shift);
    }
    const disr_progress whole = disr_model_progress(&reading->model);
    disr_progress part = disr_progress_part(&whole, 0, 0.2);
    disr_model model = reading->model;
    disr_model_report_to(&model, &part);
    const bool has_theory = evidence->options.against == DISR_AGAINST_THEORY;
    DISR_TRY(has_theory ? ask_theory(&self, &model, error) : DISR_OK);
    part = disr_progress_part(&whole, 0.2, 1);
    if (!has_theory || evidence->replication == DISR_TEST_AFRESH) {
        DISR_TRY(ask_simulation(&self, &model, error));
    }
    weigh(&self, &course->noise, found);
    if (found->deviate > evidence->critical && evidence->allows_draw &&
        evidence->replication == DISR_TEST_AFRESH && disr_draws_blocked(&model, model.rho)) {
        DISR_TRY(weigh_with_one_set(&self, found, error));
        *takes_draw = found->deviate <= evidence->critical;
    }
    return DISR_OK;
}
