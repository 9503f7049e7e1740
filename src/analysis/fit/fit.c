/* A fit from start to end, and what it can and cannot say. */
#include <disr/fit.h>

#include "analysis/finite_runs.h"
#include "analysis/fit/estimate.h"
#include "analysis/fit/forecast.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/options.h"
#include "simulate/statistics.h"
#include "theory/model.h"

#include <stdlib.h>

/* benchmarks/fit.py measures how often the intervals hold, with and without these warnings. */
static const double PAST_PEAK = 0.5; /* the last rate of new users over the highest */
static const double FEW_REACHED = 300;

static const char *const NAMES[] = {"beta", "lambda", "gamma", "forget", "layer-ratio"};

struct disr_fit {
    disr_fit_summary summary;
    disr_estimate estimates[DISR_FIT_PARAMETERS];
    disr_fit_forecast forecast;
};

static disr_status check_options(disr_fit_options *options, const disr_model *model,
                                 disr_error *error)
{
    if (!disr_theory_describe(model->theory)->has_steps) {
        return DISR_BAD_INPUT(error, "the ebcm theory does not follow the process closely enough "
                                     "for a fit; use exact or graph");
    }
    if (options->vary == 0 || options->vary >> DISR_FIT_PARAMETERS != 0) {
        return DISR_BAD_INPUT(error, "%u is not a set of disr_fit_parameter bits", options->vary);
    }
    if (options->runs < DISR_LEAST_DRAWS || options->runs > DISR_MAX_RUNS) {
        return DISR_BAD_INPUT(error, "there are %zu runs; an interval needs from %d to %d",
                              options->runs, DISR_LEAST_DRAWS, DISR_MAX_RUNS);
    }
    if (options->users != 0 && !(options->users >= 1 && options->users <= DISR_MAX_USERS)) {
        return DISR_BAD_INPUT(error, "there are %g users; there must be from 1 to %d",
                              options->users, DISR_MAX_USERS);
    }
    DISR_TRY(disr_check_times(model->time, options->time_count, options->times, error));
    if (disr_fit_varies(options, DISR_FIT_BETA) || disr_fit_varies(options, DISR_FIT_LAMBDA)) {
        options->beta = options->lambda = NAN;
    } else if (!(fmax(options->beta, options->lambda) > 0) || options->beta + options->lambda > 0) {
        return DISR_BAD_INPUT(error, "the spreading rate does not vary, so it must be given; give "
                                     "⟦--beta⟧ or ⟦--lambda⟧ above 0, or add beta to ⟦--vary⟧");
    }
    return DISR_OK;
}

/* The logarithm of a parameter. */
static double logarithm(const disr_fitting *fitting, disr_fit_parameter wanted, const double *x)
{
    if (wanted == DISR_FIT_BETA) {
        return x[0] - logarithm(fitting, disr_fit_unit(fitting), x);
    }
    for (size_t j = 0; j < fitting->shared; j++) {
        if (fitting->parameter[j] == wanted) {
            return x[j];
        }
    }
    return log(disr_beta_unit(&fitting->model)); /* only β asks for one that is held */
}

/* What has no estimate is still needed to repeat the line. */
static void warn_of_bound(const disr_fitting *fitting, size_t bounded, const disr_model *told)
{
    char line[DISR_MESSAGE_SIZE] = "";
    for (size_t j = 0, length = 0; j < fitting->shared; j++) {
        length += disr_format(line + length, sizeof line - length, " ⟦--%s %.6g⟧",
                              NAMES[fitting->parameter[j]], exp(fitting->estimate[j]));
    }
    DISR_WARN_TO(told,
                 "the best fit has %s on the %s bound of its range, which is no estimate; the data "
                 "cannot tell it, so give it a value and leave it out of ⟦--vary⟧. The line is "
                 "that of%s",
                 NAMES[fitting->parameter[bounded]],
                 fitting->best[bounded] <= fitting->low[bounded] ? "lower" : "upper", line);
}

/* Sets the bits of the parameters that have no estimate. β is λ/γ, so it has none if either has. */
static unsigned find_bounded(const disr_fitting *fitting, const disr_model *told)
{
    unsigned bounded = 0;
    for (size_t j = 0; j < fitting->shared; j++) {
        const disr_fit_parameter parameter = fitting->parameter[j];
        if (fitting->best[j] <= fitting->low[j] || fitting->best[j] >= fitting->high[j]) {
            const bool is_in_beta =
                parameter == DISR_FIT_LAMBDA || parameter == disr_fit_unit(fitting);
            bounded |= 1U << parameter | (is_in_beta ? 1U << DISR_FIT_BETA : 0);
            warn_of_bound(fitting, j, told);
        }
    }
    return bounded;
}

static disr_estimate estimate_of(const disr_fitting *fitting, const disr_draws *draws,
                                 disr_fit_parameter parameter)
{
    for (size_t draw = 0; draw < draws->count; draw++) {
        draws->scratch[draw] =
            logarithm(fitting, parameter, draws->truths + draw * fitting->unknowns);
    }
    const disr_middle middle = disr_middle_of(draws->count, draws->scratch);
    const double value = logarithm(fitting, parameter, fitting->estimate);
    /* Slopes that are nearly flat would carry an interval far beyond what was searched. */
    double least[DISR_FIT_PARAMETERS], most[DISR_FIT_PARAMETERS];
    for (size_t j = 0; j < DISR_FIT_PARAMETERS; j++) {
        const bool divides = parameter == DISR_FIT_BETA && j > 0;
        least[j] = divides ? fitting->high[j] : fitting->low[j];
        most[j] = divides ? fitting->low[j] : fitting->high[j];
    }
    const double low = fmax(fmin(middle.low, value), logarithm(fitting, parameter, least));
    const double high = fmin(fmax(middle.high, value), logarithm(fitting, parameter, most));
    return draws->count > 0 ? (disr_estimate){parameter, exp(value), exp(low), exp(high)}
                            : (disr_estimate){parameter, exp(value), NAN, NAN};
}

static void list_estimates(disr_fit *self, const disr_fitting *fitting, const disr_draws *draws,
                           const disr_model *told)
{
    const unsigned bounded = find_bounded(fitting, told);
    self->summary.is_on_bound = bounded != 0;
    for (disr_fit_parameter p = 0; p <= DISR_FIT_LAYER_RATIO; p++) {
        if (!disr_fit_varies(&fitting->options, p)) {
            continue;
        }
        const disr_estimate found =
            bounded >> p & 1 ? (disr_estimate){p, NAN, NAN, NAN} : estimate_of(fitting, draws, p);
        self->estimates[self->summary.estimates++] = found;
        if (found.high > DISR_WIDE_INTERVAL * found.low) {
            self->summary.is_wide = 1;
            DISR_WARN_TO(told,
                         "the data cannot tell %s apart from the other unknowns: its interval "
                         "runs from %.2g to %.2g; add courses, or vary fewer parameters",
                         NAMES[p], found.low, found.high);
        }
    }
    self->summary.is_undetermined = self->summary.is_wide || self->summary.is_on_bound;
}

/* By the last quarter of the rows, at most three, so that one low count does not end a course. */
static bool is_past_peak(const disr_cascade *cascade)
{
    const size_t last = cascade->count - 1, span = last >= 12 ? 3 : last >= 8 ? 2 : 1;
    double highest = 0, rate = 0;
    for (size_t i = span; i <= last; i++) {
        double gained = 0;
        for (size_t j = 0; j < span; j++) {
            gained += cascade->gained[i - j];
        }
        rate = gained / (cascade->times[i] - cascade->times[i - span]);
        highest = fmax(highest, rate);
    }
    return rate < PAST_PEAK * highest;
}

static void judge_data(disr_fit_summary *summary, const disr_fitting *fitting,
                       const disr_model *told)
{
    double reached = 0;
    summary->is_unfinished = 1;
    for (size_t k = 0; k < fitting->data.count; k++) {
        const disr_cascade *cascade = &fitting->data.items[k];
        summary->is_unfinished &= !is_past_peak(cascade);
        reached = fmax(reached, cascade->runs * (cascade->total - cascade->gained[0]));
    }
    if (summary->is_unfinished) {
        DISR_WARN_TO(
            told, "the course is still rising, or has barely passed its peak, and %s",
            fitting->shared > 1
                ? "the rise alone cannot tell the parameters apart; the intervals may miss. Wait "
                  "for the decline, or give ⟦--gamma⟧ and use ⟦--vary beta⟧"
                : "so the estimate rests on the parameters that were given");
    }
    summary->is_rough = reached < FEW_REACHED;
    if (summary->is_rough) {
        DISR_WARN_TO(told,
                     "the rumor spread to only %.0f users; with so few, the intervals may hold the "
                     "truth less often than 95%% of the time",
                     reached);
    }
}

static void judge_fit(disr_fit_summary *summary, const disr_draws *draws, const disr_model *told)
{
    summary->misfits = draws->misfits;
    if (draws->count == 0) {
        DISR_WARN_TO(told, "the best fit does not fit: nearly all runs at its parameters die out, "
                           "so there are no intervals; check the network and ⟦--users⟧");
    } else if (summary->misfits) {
        DISR_WARN_TO(
            told,
            "the best fit does not fit: it leaves a sum of squares of %.3g, where "
            "simulated runs leave about %.3g, so the estimates mean little, though the line may "
            "still serve as a forecast; check the network, ⟦--users⟧ and ⟦--time⟧",
            draws->misfit, draws->usual_misfit.median);
    }
}

static double mean_seed_fraction(const disr_fitting *fitting)
{
    double sum = 0, runs = 0;
    for (size_t j = fitting->shared; j < fitting->unknowns; j++) {
        const double own_runs = fitting->data.items[j - fitting->shared].runs;
        sum += own_runs * exp(fitting->estimate[j]);
        runs += own_runs;
    }
    return runs > 0 ? sum / runs : (double)NAN;
}

static void remark_on_line(const disr_fit *self, const disr_fitting *fitting,
                           const disr_model *told)
{
    if (told->clusters && !fitting->model.clusters) {
        DISR_NOTE_TO(told, "this rumor lasts too long to correct for short loops, so the line is "
                           "that of ⟦--no-clusters⟧");
    }
    if (fitting->is_too_long) {
        DISR_WARN_TO(told,
                     "the course has too many steps for the %s theory, so %s; count it in wider "
                     "bins with ⟦--bin⟧",
                     disr_theory_describe(told->theory)->name,
                     fitting->model.theory != told->theory
                         ? "it was fitted on the degrees alone"
                         : "only spreaders who stop soon could be tried");
    }
    if (self->forecast.is_cut_short) {
        DISR_NOTE_TO(told, "the line stops before the rumor has ended; ⟦--times⟧ can go further");
    }
}

static disr_status fill(disr_fit *self, disr_fitting *fitting, const disr_model *told,
                        disr_error *error)
{
    const disr_progress whole = disr_model_progress(told);
    const double end = fitting->options.forecast ? 0.8 : 1;
    const disr_progress parts[] = {disr_progress_part(&whole, 0, 0.6),
                                   disr_progress_part(&whole, 0.6, end),
                                   disr_progress_part(&whole, end, 1)};
    DISR_TRY(disr_fitting_solve(fitting, &parts[0], error));
    disr_draws draws;
    disr_status status = disr_draw_truths(fitting, &parts[1], &draws, error);
    if (status == DISR_OK && fitting->options.forecast) {
        status = disr_forecast_cascades(fitting, &draws, &parts[2], &self->forecast, error);
    }
    if (status == DISR_OK) {
        self->summary.courses = fitting->data.courses;
        self->summary.theory = fitting->model.theory;
        self->summary.points = self->forecast.count;
        self->summary.seed_fraction = mean_seed_fraction(fitting);
        remark_on_line(self, fitting, told);
        judge_data(&self->summary, fitting, told);
        judge_fit(&self->summary, &draws, told);
        list_estimates(self, fitting, &draws, told);
    }
    free(draws.truths);
    return status;
}

disr_status disr_fit_courses(const disr_distribution *distribution, const disr_model *model,
                             const disr_observations *observations, const disr_fit_options *options,
                             disr_fit **fit, disr_error *error)
{
    *fit = NULL;
    disr_model told;
    disr_fitting fitting = {.distribution = distribution, .options = DISR_FIT_OPTIONS_INIT};
    DISR_TRY(disr_options_copy(&fitting.options, options, "disr_fit_options", error));
    DISR_TRY(disr_model_copy(model, NULL, &told, error));
    DISR_TRY(check_options(&fitting.options, &told, error));
    fitting.model = told;
    fitting.model.note = NULL;
    const double users = disr_known_users(distribution, fitting.options.users);
    disr_fit *self = disr_allocate(1, sizeof *self);
    disr_status status =
        self != NULL ? disr_cascades_gather(observations, &told, users, &fitting.data, error)
                     : DISR_NO_MEMORY(error);
    status = status == DISR_OK ? fill(self, &fitting, &told, error) : status;
    disr_cascades_release(&fitting.data);
    free(fitting.residuals);
    if (status != DISR_OK) {
        disr_fit_free(self);
        return status;
    }
    *fit = self;
    return DISR_OK;
}

const disr_fit_summary *disr_fit_describe(const disr_fit *fit)
{
    return &fit->summary;
}

const disr_estimate *disr_fit_estimate(const disr_fit *fit, size_t index)
{
    return index < fit->summary.estimates ? &fit->estimates[index] : NULL;
}

const disr_fitted_point *disr_fit_point(const disr_fit *fit, size_t index)
{
    return index < fit->summary.points ? &fit->forecast.points[index] : NULL;
}

void disr_fit_free(disr_fit *fit)
{
    if (fit != NULL) {
        free(fit->forecast.points);
        free(fit);
    }
}
