#include "analysis/compare/causes.h"

#include "base/error.h"
#include "theory/model.h"

#include <string.h>

disr_reading disr_read_sample(const disr_sample *sample, const disr_model *stated,
                              disr_average average, disr_assumption assumption)
{
    disr_reading reading = {*stated, sample->beta, 1, sample->users, average, 0, 1};
    disr_model *model = &reading.model;
    model->gamma = sample->gamma;
    model->forget = sample->forget;
    const double unit = disr_beta_unit(model);
    model->rho = stated->blocked != NULL ? 0 : sample->rho;
    model->delta = sample->delta;
    if (sample->course != NULL) {
        const double unblocked =
            1 - disr_removed_share(model) - disr_removed_users(model) / sample->users;
        model->seed_fraction = disr_from_one_seed(stated)
                                   ? fmin(1, fmax(0, sample->course->seeds / unblocked))
                                   : stated->seed_fraction;
        model->independent_seeds |= sample->course->seeds_vary;
    }
    const double spared = 1 - model->rho - (double)stated->blocked_count / sample->users;
    switch (assumption.cause) {
    case DISR_CAUSE_LAMBDA_AS_BETA:
        reading.beta /= unit;
        break;
    case DISR_CAUSE_BETA_AS_LAMBDA:
        reading.beta *= unit;
        break;
    case DISR_CAUSE_SHARE_OF_UNBLOCKED:
        reading.scale = spared;
        break;
    case DISR_CAUSE_BLOCKED_SEED:
        reading.started = spared;
        break;
    case DISR_CAUSE_MISPRINT:
        model->gamma = fmax(DISR_MIN_GAMMA, sample->beta * unit);
        reading.beta *= unit / model->gamma;
        break;
    case DISR_CAUSE_COUNTS:
        reading.users = isnan(assumption.value) ? sample->users : assumption.value;
        reading.scale = 1 / reading.users;
        break;
    case DISR_CAUSE_PERCENTAGES:
        reading.scale = 0.01;
        break;
    case DISR_CAUSE_OTHER_AVERAGE:
        reading.average = average == DISR_AVERAGE_ALL ? DISR_AVERAGE_OUTBREAKS : DISR_AVERAGE_ALL;
        break;
    case DISR_CAUSE_OTHER_STIFLING:
        model->stifling = stated->stifling == DISR_STIFLING_SAME_STEP ? DISR_STIFLING_NEXT_STEP
                                                                      : DISR_STIFLING_SAME_STEP;
        break;
    case DISR_CAUSE_SIGN_OF_DELTA:
        model->delta = -sample->delta;
        break;
    case DISR_CAUSE_OTHER_GAMMA:
        model->gamma = assumption.value;
        reading.beta *= sample->given_as_lambda ? unit / disr_beta_unit(model) : 1;
        break;
    case DISR_CAUSE_OTHER_TIME:
        model->time = stated->time == DISR_TIME_STEPS ? DISR_TIME_CONTINUOUS : DISR_TIME_STEPS;
        model->stifling = DISR_STIFLING_NEXT_STEP;
        break;
    case DISR_CAUSE_RECOVERY:
        model->forget += sample->gamma * (stated->time == DISR_TIME_STEPS ? 1 - sample->forget : 1);
        model->gamma = 0;
        reading.beta *= unit / model->forget;
        break;
    case DISR_CAUSE_NO_RECOVERY:
        model->gamma = sample->forget;
        model->forget = 0;
        break;
    case DISR_CAUSE_OTHER_SCORE:
        model->block_by = (disr_block_by)assumption.value;
        model->scores = model->block_by >= DISR_BLOCK_BY_GIVEN ? stated->scores : NULL;
        break;
    case DISR_CAUSE_OTHER_DELTA:
        model->delta = assumption.value;
        break;
    case DISR_CAUSE_OTHER_RHO:
        model->rho = assumption.value;
        break;
    case DISR_CAUSE_OTHER_SEEDS:
        model->seed_fraction = assumption.value;
        break;
    case DISR_CAUSE_SHIFT:
        reading.shift = assumption.value;
        break;
    default:
        break;
    }
    return reading;
}

disr_compared_point disr_begin_point(const disr_sample *sample, const disr_reading *reading)
{
    const disr_model *model = &reading->model;
    disr_compared_point point = {.correlation = sample->network.value[DISR_CORRELATION],
                                 .shared_users = sample->network.value[DISR_SHARED_USERS],
                                 .gamma = model->gamma,
                                 .forget = model->forget,
                                 .rho = model->rho,
                                 .delta = model->delta,
                                 .beta = reading->beta,
                                 .lambda = reading->beta * disr_beta_unit(model),
                                 .observed = reading->scale * sample->mean,
                                 .standard_error = reading->scale * sample->standard_error,
                                 .verdict = DISR_VERDICT_DIFFERS,
                                 .quantity = DISR_QUANTITY_REACHED};
    memcpy(point.layer, sample->network.value, sizeof point.layer);
    point.predicted = point.difference = point.z = point.t = NAN;
    point.size_observed = point.size_predicted = point.size_z = NAN;
    point.p_observed = point.p_predicted = point.p_z = NAN;
    return point;
}

const char *disr_cause_keyword(disr_cause cause)
{
    static const char *const KEYWORDS[] = {
        [DISR_CAUSE_NONE] = "",
        [DISR_CAUSE_UNKNOWN] = "",
        [DISR_CAUSE_LAMBDA_AS_BETA] = "rate",
        [DISR_CAUSE_BETA_AS_LAMBDA] = "rate",
        [DISR_CAUSE_SHARE_OF_UNBLOCKED] = "scale",
        [DISR_CAUSE_COUNTS] = "scale",
        [DISR_CAUSE_PERCENTAGES] = "scale",
        [DISR_CAUSE_OTHER_AVERAGE] = "average",
        [DISR_CAUSE_OTHER_STIFLING] = "stifling",
        [DISR_CAUSE_SIGN_OF_DELTA] = "delta",
        [DISR_CAUSE_OTHER_GAMMA] = "gamma",
        [DISR_CAUSE_OTHER_TIME] = "continuous",
        [DISR_CAUSE_RECOVERY] = "recovery",
        [DISR_CAUSE_OTHER_SCORE] = "block-by",
        [DISR_CAUSE_OTHER_DELTA] = "delta",
        [DISR_CAUSE_OTHER_RHO] = "rho",
        [DISR_CAUSE_OTHER_SEEDS] = "seed-fraction",
        [DISR_CAUSE_SHIFT] = "shift",
        [DISR_CAUSE_MISPRINT] = "misprint",
        [DISR_CAUSE_BLOCKED_SEED] = "blocked-seed",
        [DISR_CAUSE_NO_RECOVERY] = "recovery",
        [DISR_CAUSE_REACHED_FALLS] = "",
    };
    return KEYWORDS[cause];
}

static const char *fixed_text(disr_assumption assumption, const disr_model *stated,
                              disr_average average)
{
    static const char *const SCORES[] = {"users are blocked by k_A k_B (⟦--block-by product⟧)",
                                         "users are blocked by k_A + k_B (⟦--block-by sum⟧)",
                                         "users are blocked by k_A (⟦--block-by a⟧)",
                                         "users are blocked by k_B (⟦--block-by b⟧)"};
    switch (assumption.cause) {
    case DISR_CAUSE_LAMBDA_AS_BETA:
        return "the file's beta is really lambda (name the column lambda, or divide it by gamma, "
               "or in SIR by forget)";
    case DISR_CAUSE_BETA_AS_LAMBDA:
        return "the file's rate is multiplied by gamma once more (name a column lambda beta, or "
               "multiply the column by gamma, or in SIR by forget)";
    case DISR_CAUSE_SHARE_OF_UNBLOCKED:
        return "R is a share of the unblocked users (divide by all users, blocked ones included)";
    case DISR_CAUSE_PERCENTAGES:
        return "R is in percentages (divide it by 100)";
    case DISR_CAUSE_OTHER_AVERAGE:
        return average == DISR_AVERAGE_ALL
                   ? "the runs that died out are left out (⟦--average outbreaks⟧)"
                   : "the means include the runs that died out (⟦--average all⟧)";
    case DISR_CAUSE_OTHER_STIFLING:
        return stated->stifling == DISR_STIFLING_NEXT_STEP
                   ? "users stifle in the step in which they are informed (⟦--stifling same-step⟧)"
                   : "users stifle only from the step after they are informed "
                     "(⟦--stifling next-step⟧)";
    case DISR_CAUSE_SIGN_OF_DELTA:
        return "delta has the opposite sign (here delta > 0 blocks well-connected users first)";
    case DISR_CAUSE_OTHER_TIME:
        return stated->time == DISR_TIME_STEPS
                   ? "time is continuous, as in Gillespie's algorithm (⟦--time continuous⟧)"
                   : "time moves in steps (⟦--time steps⟧)";
    case DISR_CAUSE_RECOVERY:
        return "spreaders stop by themselves whoever their neighbours are, as in SIR (⟦--gamma 0⟧, "
               "and that chance as ⟦--forget⟧)";
    case DISR_CAUSE_NO_RECOVERY:
        return "spreaders are stifled by their neighbours, and do not recover as in SIR (give that "
               "chance as ⟦--gamma⟧, and no ⟦--forget⟧)";
    case DISR_CAUSE_MISPRINT:
        return "spreaders are stifled with chance 1 - (1 - lambda)^n, as the paper misprints it "
               "(use 1 - (1 - gamma)^n)";
    case DISR_CAUSE_BLOCKED_SEED:
        return "the seed is drawn among all users, and a blocked one ends the run (draw it among "
               "the unblocked)";
    case DISR_CAUSE_OTHER_SCORE:
        return assumption.value < DISR_BLOCK_BY_GIVEN ? SCORES[(int)assumption.value] : NULL;
    default:
        return NULL;
    }
}

void disr_cause_describe(disr_assumption assumption, const disr_model *stated, disr_average average,
                         char *text, size_t size)
{
    const char *fixed = fixed_text(assumption, stated, average);
    const char *name = disr_cause_keyword(assumption.cause);
    const double value = assumption.value;
    if (fixed != NULL) {
        disr_format(text, size, "%s", fixed);
    } else if (assumption.cause == DISR_CAUSE_COUNTS) {
        disr_format(text, size,
                    "R holds counts out of about %.0f users (divide it by the number of users)",
                    value);
    } else if (assumption.cause == DISR_CAUSE_OTHER_SCORE) {
        const char *score =
            disr_scores_describe(stated->scores)->names[(size_t)value - DISR_BLOCK_BY_GIVEN];
        disr_format(text, size, "users are blocked by another score (⟦--block-by %s⟧)", score);
    } else if (assumption.cause == DISR_CAUSE_SHIFT) {
        disr_format(text, size,
                    "the file calls the start t = %g (%s its times, so that only the seeds are "
                    "reached at t = 0)",
                    value, value > 0 ? "lower" : "raise");
    } else if (assumption.cause == DISR_CAUSE_OTHER_DELTA && (value == 0 || isinf(value))) {
        disr_format(text, size, "users are blocked %s (⟦--delta %g⟧)",
                    value == 0 ? "at random" : "strictly in order of K", value);
    } else {
        disr_format(text, size, "%s is about %.2g (⟦--%s %.3g⟧)", name, value, name, value);
    }
}
