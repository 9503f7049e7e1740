/* What a fit works on, and the theory's course at any point of its unknowns. */
#ifndef DISR_ANALYSIS_FIT_FITTING_H
#define DISR_ANALYSIS_FIT_FITTING_H

#include "analysis/fit/cascades.h"
#include "base/progress.h"

#include <disr/fit.h>

enum {
    DISR_FIT_PARAMETERS = DISR_FIT_LAYER_RATIO + 1,
    DISR_MAX_UNKNOWNS = DISR_FIT_PARAMETERS + DISR_MAX_CASCADES
};

/* The unknowns are logarithms: of the parameters that vary, with λ for β, and then of each
 * cascade's seed fraction. That is free although the seeds are known, so that it takes up the luck
 * of the first steps. Named sources leave no such freedom. */
typedef struct {
    const disr_distribution *distribution;
    disr_model model; /* it has no note function, and no clusters where they cost too much */
    disr_fit_options options;
    disr_cascades data;
    size_t shared; /* the unknowns that are parameters */
    size_t unknowns;
    disr_fit_parameter parameter[DISR_FIT_PARAMETERS];
    double low[DISR_MAX_UNKNOWNS];
    double high[DISR_MAX_UNKNOWNS];
    double best[DISR_MAX_UNKNOWNS];
    double estimate[DISR_MAX_UNKNOWNS]; /* which is reported and drawn */
    bool is_too_long;   /* for the theory, which refused the course at the rumor's own pace */
    double *residuals;  /* theory less data, at the best fit; one allocation, with the next two */
    double *correction; /* what the clusters add to them */
    double *jacobian;
} disr_fitting;

static inline bool disr_fit_varies(const disr_fit_options *options, disr_fit_parameter parameter)
{
    return options->vary >> parameter & 1;
}

/* The parameter by which λ is divided in β. */
static inline disr_fit_parameter disr_fit_unit(const disr_fitting *self)
{
    return self->model.gamma > 0 || disr_fit_varies(&self->options, DISR_FIT_GAMMA)
               ? DISR_FIT_GAMMA
               : DISR_FIT_FORGET;
}

static inline bool disr_has_clusters(const disr_model *model)
{
    return model->clusters && disr_theory_describe(model->theory)->has_clusters;
}

/* Sets the parameters in *model, and returns β. */
double disr_fitting_apply(const disr_fitting *self, const double *x, disr_model *model);

/* The seed fraction that makes a cascade's first count. */
double disr_fitting_seeds(const disr_fitting *self, size_t cascade);

/* The factor by which the rumor's rates are expected to differ from the usual ones. */
double disr_fitting_pace(const disr_fitting *self);

/* Lists the unknowns and their ranges, once there are data. */
void disr_fitting_lay_out(disr_fitting *self);

/* Enough for some 300 steps at any γ, or for a whole rumor whose spreaders last some 30 steps. */
#define DISR_TRIAL_WORK 1e5
#define DISR_QUICK_WORK 2e4 /* and for some 140 steps */

typedef struct {
    size_t cascade;
    const double *x;
    size_t count;
    const double *times; /* NULL for the cascade's own, which may go beyond its data */
    double work;         /* the most ages times steps in the graph theory; 0 for its usual bound */
    disr_progress progress;
} disr_prediction;

/* The users whom this model newly reaches at each time. */
disr_status disr_fitting_predict(const disr_fitting *self, disr_model model,
                                 const disr_prediction *order, double *gained, disr_error *error);

/* Whether a prediction failed because the theory will not or cannot solve that point. */
static inline bool disr_is_refusal(disr_status status)
{
    return status != DISR_OK && status != DISR_ERROR_MEMORY && status != DISR_ERROR_CANCELLED;
}

#endif
