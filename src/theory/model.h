#ifndef DISR_THEORY_MODEL_H
#define DISR_THEORY_MODEL_H

#include "base/progress.h"
#include "network/score.h"

#include <disr/distribution.h>
#include <disr/graph.h>
#include <disr/model.h>

#include <math.h>

/* Copies the caller's model (NULL: the defaults), and checks what defines the process itself. */
disr_status disr_model_copy_process(const disr_model *given, disr_model *model, disr_error *error);

/* The same, and checks how it is to be solved on this network, which may be NULL. */
disr_status disr_model_copy(const disr_model *given, const disr_distribution *network,
                            disr_model *model, disr_error *error);

/* How many threads to give to `tasks` tasks. */
int disr_model_threads(const disr_model *model, size_t tasks);

/* Whether threads may each take a point on this graph. Else they share one, and its memory. */
int disr_fits_side_by_side(const disr_graph *graph);

/* The whole of a call that takes this model. */
disr_progress disr_model_progress(const disr_model *model);

/* Makes calls that take this model count as `part`, which is borrowed. */
void disr_model_report_to(disr_model *model, disr_progress *part);

/* λ/β: the γ of a rumor, and the f of the SIR epidemic. */
static inline double disr_stopping(double gamma, double forget)
{
    return gamma > 0 ? gamma : forget;
}

static inline double disr_beta_unit(const disr_model *model)
{
    return disr_stopping(model->gamma, model->forget);
}

/* Of a caller's model. A solver's own holds its sources as a seed fraction. */
static inline int disr_from_one_seed(const disr_model *model)
{
    return model->seed_fraction == 0 && model->sources == NULL;
}

/* Whether the model's theory has the chance of an outbreak, from its kind of seeds. */
static inline int disr_gives_chance(const disr_model *model)
{
    const disr_theory_summary *theory = disr_theory_describe(model->theory);
    return theory->has_outbreaks && (theory->has_seeded_outbreaks || disr_from_one_seed(model));
}

/* The nearest R(∞) between the seeds and all unblocked users. */
static inline double disr_possible_size(const disr_model *model, double r_inf)
{
    const double q = 1 - disr_removed_share(model);
    return fmin(q, fmax(model->seed_fraction * q, r_inf));
}

/* (24): Δ of the final size over all runs from one seed, which either die out or reach R(∞). */
static inline double disr_variability(double p_outbreak)
{
    return p_outbreak > 0 ? sqrt((1 - p_outbreak) / p_outbreak) : (double)NAN;
}

/* Fewer seeds than this would take the rumor's first steps out of the range of a double. */
#define DISR_MIN_SEED_FRACTION 1e-100

/* One point to solve. */
typedef struct {
    double gamma;
    double lambda;
    double seed_fraction;
    double unblocked; /* q */
    double tolerance;
    disr_stifling stifling;
    int continuous;
    double layer_ratio;
    double forget;
    disr_progress progress; /* of this point */
    int wants_theta; /* the tolerance holds for ⟨k_x⟩ θ_x too, and not only for R(∞) */
} disr_setting;

/* For a β that passed disr_model_check_beta. */
disr_setting disr_setting_at(const disr_model *model, double beta);

/* Says in the message at which point a solver failed. */
void disr_blame_point(disr_error *error, const disr_model *model, double beta);

/* λ_A or λ_B. */
static inline double disr_layer_lambda(const disr_setting *setting, int layer)
{
    const double lambda = layer == 0 ? setting->lambda : setting->layer_ratio * setting->lambda;
    return setting->continuous || lambda < 1 - 1e-15 ? lambda : 1;
}

/* The λ at which one layer's is as large as it can be. */
static inline double disr_largest_lambda(const disr_setting *setting)
{
    return (setting->continuous ? DISR_MAX_RATE : 1) / fmax(1, setting->layer_ratio);
}

/* That of the slower layer, out of those that inform. */
static inline double disr_least_lambda(const disr_setting *setting)
{
    return setting->lambda * (setting->layer_ratio > 0 ? fmin(1, setting->layer_ratio) : 1);
}

/* μ = 1 - l g h: the chance per step that a link from a spreader is used or lost, in the slower
 * layer. In continuous time, the rate. */
static inline double disr_mu(const disr_setting *setting)
{
    const double lambda = disr_least_lambda(setting);
    if (setting->continuous) {
        return lambda + setting->gamma + setting->forget;
    }
    const double lost = setting->gamma + setting->forget * (1 - setting->gamma);
    return lambda + lost * (1 - lambda);
}

/* The times of a course rise from 0 or later, and in steps are whole. */
disr_status disr_check_times(disr_time time, size_t count, const double *times, disr_error *error);

#endif
