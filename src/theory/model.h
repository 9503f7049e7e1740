#ifndef DISR_THEORY_MODEL_H
#define DISR_THEORY_MODEL_H

#include <disr/model.h>

/* Copies the caller's model (NULL: the defaults), and checks what defines the process itself. */
disr_status disr_model_copy_process(const disr_model *given, disr_model *model, disr_error *error);

/* The same, and checks how it is to be solved. */
disr_status disr_model_copy(const disr_model *given, disr_model *model, disr_error *error);

/* λ = βγ, for a β that passed disr_beta_check. */
double disr_lambda(double beta, double gamma);

/* How many threads to give to `tasks` tasks. */
int disr_model_threads(const disr_model *model, size_t tasks);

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
} disr_setting;

disr_setting disr_setting_at(const disr_model *model, double beta);

/* μ = λ + γ (1 - λ): the chance per step that a link from a spreader is used or lost. */
static inline double disr_turnover(const disr_setting *setting)
{
    return setting->lambda + setting->gamma * (1 - setting->lambda);
}

#endif
