#include "simulate/verdict.h"

#include "base/error.h"
#include "simulate/process.h"
#include "simulate/statistics.h"
#include "theory/model.h"

#include <gsl/gsl_cdf.h>

/* A difference counts if it exceeds NOTABLE, and the true one surely exceeds HARMLESS. A smaller
 * one ends the runs once the true one is surely below GRAVE. */
static const double HARMLESS = 0.003;
static const double NOTABLE = 0.01;
static const double GRAVE = 0.025;

/* For a small size, these shares of it take their place. */
static const double HARMLESS_SHARE = 0.015;
static const double NOTABLE_SHARE = 0.05;
static const double GRAVE_SHARE = 0.08;

/* What "surely" leaves to chance. A verdict before the end is one of many looks at the runs. */
static const double EARLY_FALSE_ALARM = 5e-5;
static const double LAST_FALSE_ALARM = 2e-3;
static const double MISS = 2e-3;
static const double RUNS_PER_LOOK = 1.2; /* times those at the look before */

/* A figure that differs is shown, and so is worth more runs than the verdict needs. */
static const double RUNS_TO_QUOTE = 30;
static const double ERROR_TO_QUOTE = 0.01;

/* An outcome that moves the mean by GRAVE has at least that chance, so so many seeds in all
 * show it but for a chance of MISS. */
static const double SEEDS_TO_SEE = 250;

/* From fewer seeds, some runs may die out though none has yet. */
static const double MANY_SEEDS = 30;

/* Outbreaks stand clear of dead runs where they are this many times the largest of those. */
static const double CLEARANCE = 3;

static const double SETUP_WORK_PER_LINK = 30;
static const double SETUP_WORK_PER_USER = 10;

enum {
    LEAST_RUNS = 3,
    SEED = 1
};

typedef enum {
    AGREES,
    UNCLEAR,
    DIFFERS
} finding;

typedef struct {
    const disr_forecast *forecast;
    double seeds;
    double cut; /* the size of the largest dead run; infinite if outbreaks cannot be told by size */
    double omitted; /* from the mean: the dead runs of a single seed */
    disr_tally all;
    disr_tally outbreaks;
} evidence;

double disr_trial_setup_work(const disr_graph *graph)
{
    const disr_graph_summary *summary = disr_graph_describe(graph);
    return SETUP_WORK_PER_LINK * (double)(summary->links[0] + summary->links[1]) +
           SETUP_WORK_PER_USER * (double)summary->users;
}

/* `omitted` is the size of what the forecast leaves out on purpose, which is no error of it. */
static finding weigh(const disr_tally *sizes, double predicted, double omitted, double error,
                     double false_alarm)
{
    if (sizes->count < LEAST_RUNS) {
        return UNCLEAR;
    }
    const double difference = fabs(sizes->mean - predicted), freedom = sizes->count - 1;
    if (difference <= fmin(NOTABLE, NOTABLE_SHARE * sizes->mean + omitted)) {
        const double most = difference + gsl_cdf_tdist_Qinv(MISS, freedom) * error;
        return most < fmin(GRAVE, GRAVE_SHARE * sizes->mean + 2 * omitted) ? AGREES : UNCLEAR;
    }
    /* Early on, a difference could be all due to large runs that are too rare to have come yet. */
    if (false_alarm < LAST_FALSE_ALARM && sizes->count * difference < SEEDS_TO_SEE * GRAVE) {
        return UNCLEAR;
    }
    const double least = difference - gsl_cdf_tdist_Qinv(false_alarm, freedom) * error;
    return least > fmin(HARMLESS, HARMLESS_SHARE * sizes->mean + omitted) ? DIFFERS : UNCLEAR;
}

/* Runs that all took off understate their error. If the forecast holds, those that die out give
 * sizes a variance of (r_inf - r_mean) r_mean; without r_inf, two are taken to be yet to come. */
static finding weigh_mean(const evidence *self, double false_alarm)
{
    const disr_forecast *forecast = self->forecast;
    const double runs = self->all.count;
    const double least =
        !isnan(forecast->r_inf)
            ? sqrt(fmax(0, forecast->r_inf - forecast->r_mean) * forecast->r_mean / runs)
        : self->seeds < MANY_SEEDS ? 2 * self->all.mean / runs
                                   : 0;
    const finding found = weigh(&self->all, forecast->r_mean, self->omitted,
                                fmax(least, disr_tally_standard_error(&self->all)), false_alarm);
    return found == AGREES && runs * self->seeds < SEEDS_TO_SEE ? UNCLEAR : found;
}

/* From few seeds the size of an outbreak scatters far less than the mean, and so tells sooner. */
static finding weigh_outbreaks(const evidence *self, double false_alarm)
{
    const disr_forecast *forecast = self->forecast;
    const bool are_due = forecast->p_outbreak * self->all.count >= LEAST_RUNS;
    if (!(fmax(forecast->r_inf, self->outbreaks.mean) > CLEARANCE * self->cut) ||
        (self->outbreaks.count == 0 && !are_due)) {
        return AGREES;
    }
    return weigh(&self->outbreaks, forecast->r_inf, self->cut,
                 disr_tally_standard_error(&self->outbreaks), false_alarm);
}

/* Returns whether more runs could tell more. */
static bool look(const evidence *self, double false_alarm, disr_trial_verdict *verdict)
{
    const finding of_all = weigh_mean(self, false_alarm);
    const finding of_outbreaks = weigh_outbreaks(self, false_alarm);
    verdict->differs = of_all == DIFFERS || of_outbreaks == DIFFERS;
    verdict->of_outbreaks = of_all != DIFFERS && of_outbreaks == DIFFERS;
    const disr_tally *sizes = verdict->of_outbreaks ? &self->outbreaks : &self->all;
    verdict->predicted = verdict->of_outbreaks ? self->forecast->r_inf : self->forecast->r_mean;
    verdict->simulated = sizes->mean;
    verdict->standard_error = disr_tally_standard_error(sizes);
    verdict->runs = (size_t)sizes->count;
    return verdict->differs
               ? sizes->count < RUNS_TO_QUOTE || verdict->standard_error > ERROR_TO_QUOTE
               : of_all == UNCLEAR || of_outbreaks == UNCLEAR;
}

/* From several seeds, r_inf is the mean of the large runs only if the others are predicted small.
 */
static evidence begin(const disr_process *process, const disr_forecast *forecast)
{
    const disr_contacts *contacts = process->contacts;
    const double users = (double)contacts->users, cut = disr_largest_dead_run(users);
    const double seeds = fmax((double)contacts->named.source_count,
                              process->model->seed_fraction * (users - (double)contacts->blocked));
    const double dead = forecast->r_mean - forecast->p_outbreak * forecast->r_inf;
    const bool has_cut = disr_from_one_seed(process->model) ||
                         (forecast->p_outbreak > 0 && forecast->r_inf > CLEARANCE * cut &&
                          CLEARANCE * fabs(dead) < cut * (1 - forecast->p_outbreak));
    return (evidence){.forecast = forecast,
                      .seeds = fmax(1, seeds),
                      .cut = has_cut ? cut : (double)INFINITY,
                      .omitted = disr_from_one_seed(process->model) ? cut : 0};
}

static disr_status run_until_clear(disr_process *process, const disr_forecast *forecast,
                                   double most_work, disr_trial_verdict *verdict, disr_error *error)
{
    const disr_progress progress = disr_model_progress(process->model);
    evidence seen = begin(process, forecast);
    size_t next_look = LEAST_RUNS;
    for (size_t run = 1;; run++) {
        disr_process_start(process, SEED, run);
        DISR_TRY(disr_process_run_steps(process, most_work - verdict->work, &progress, error));
        verdict->work += process->work;
        if (verdict->work > most_work) {
            look(&seen, LAST_FALSE_ALARM, verdict);
            return DISR_OK;
        }
        const double size = (double)process->reached / (double)process->contacts->users;
        disr_tally_add(&seen.all, size);
        if (size > seen.cut) {
            disr_tally_add(&seen.outbreaks, size);
        }
        if (run == next_look) {
            if (!look(&seen, EARLY_FALSE_ALARM, verdict)) {
                return DISR_OK;
            }
            next_look = (size_t)ceil(RUNS_PER_LOOK * (double)run);
            DISR_TRY(disr_progress_report(&progress, 0, error));
        }
    }
}

disr_status disr_try_forecast(const disr_graph *graph, const disr_model *model, double beta,
                              const disr_forecast *forecast, double most_work,
                              disr_trial_verdict *verdict, disr_error *error)
{
    *verdict = (disr_trial_verdict){.work = disr_trial_setup_work(graph)};
    disr_model own = *model;
    own.independent_seeds = 1;
    disr_contacts contacts;
    disr_process process = {0};
    disr_status status =
        disr_contacts_init(&contacts, graph, &own, disr_setting_at(&own, beta).lambda, error);
    if (status == DISR_OK) {
        status = disr_process_init(&process, &contacts, &own, error);
    }
    if (status == DISR_OK) {
        status = run_until_clear(&process, forecast, most_work, verdict, error);
    }
    disr_process_release(&process);
    disr_contacts_release(&contacts);
    return status;
}
