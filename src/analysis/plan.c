#include <disr/plan.h>

#include "base/error.h"
#include "base/options.h"
#include "theory/theory.h"

#include <disr/solver.h>
#include <math.h>

/* R(∞) need not fall with ρ, so the whole range is scanned before one interval is halved. A costly
 * point takes a thousand times longer. */
enum {
    SCAN_INTERVALS = 200,
    COSTLY_SCAN_INTERVALS = 20
};

/* The bisection and the error of R(∞) share what is promised for ρ: the theory's default tolerance.
 */
static const double BISECTION_SHARE = 0.2;
static const double TOLERANCE_SHARE = 0.1;

typedef struct {
    const disr_distribution *distribution;
    disr_model model;
    const disr_theory_type *theory;
    double beta;
    double target;
    int intervals;
    double precision;
    disr_progress whole;
    size_t trials;
} question;

/* Whether the target is only that there be no outbreak. */
static int is_about_threshold(const question *self)
{
    return self->target == 0 && disr_from_one_seed(&self->model);
}

static disr_status judge(const question *self, disr_solver *solver, int *meets, double *r_inf,
                         disr_error *error)
{
    double value = 0;
    if (!is_about_threshold(self)) {
        DISR_TRY(disr_solver_curve(solver, 1, &self->beta, r_inf, error));
        *meets = *r_inf <= self->target;
    } else if (self->theory->is_costly) {
        DISR_TRY(disr_solver_reproduction(solver, 1, &self->beta, &value, error));
        *meets = value <= 1 + DISR_MIN_TOLERANCE; /* a ring has 1, but for rounding */
    } else {
        DISR_TRY(disr_solver_threshold(solver, DISR_METHOD_REDUCED, &value, error));
        *meets = self->beta <= value;
    }
    return DISR_OK;
}

/* Leaves *r_inf as it is where the threshold settles the matter. */
static disr_status try_blocking(question *self, double rho, int *meets, double *r_inf,
                                disr_error *error)
{
    const size_t most = (size_t)(self->intervals + 3 - log2(self->intervals * self->precision));
    disr_progress part = disr_progress_step(&self->whole, self->trials++, most);
    DISR_TRY(disr_progress_report(&part, 0, error));
    disr_model model = self->model;
    model.rho = rho;
    disr_model_report_to(&model, &part);
    disr_solver *solver = NULL;
    DISR_TRY(disr_solver_new(self->distribution, &model, &solver, error));
    const disr_status status = judge(self, solver, meets, r_inf, error);
    disr_solver_free(solver);
    return status;
}

/* Whether a change of the clusters could be all that makes R(∞) miss the target. The bisection
 * needs no continuity: it ends at a ρ that meets the target, just above one that misses it. */
static int is_within_jump(const question *self, double r_inf)
{
    return self->theory->jump_with_rho > 0 && self->model.clusters && !is_about_threshold(self) &&
           r_inf <= self->target + self->theory->jump_with_rho;
}

static disr_status scan(question *self, disr_plan *plan, disr_error *error)
{
    plan->rho = plan->relapse_rho = NAN;
    /* R(∞) ≤ 1 - ρ without sources or a ban, so nothing is solved where that meets the target. */
    for (int i = 0; i <= self->intervals && isnan(plan->relapse_rho); i++) {
        const double rho = (double)i / self->intervals;
        int meets = 1;
        if (disr_bans(&self->model) || 1 - rho > (self->model.sources == NULL ? self->target : 0)) {
            DISR_TRY(try_blocking(self, rho, &meets, &plan->r_inf, error));
        }
        if (isnan(plan->rho) && meets) {
            plan->rho = rho;
        } else if (!isnan(plan->rho) && !meets && !is_within_jump(self, plan->r_inf)) {
            plan->relapse_rho = rho;
        }
    }
    return DISR_OK;
}

disr_status disr_plan_blocking(const disr_distribution *distribution, const disr_model *model,
                               double beta, double target, disr_plan *plan, disr_error *error)
{
    question self = {.distribution = distribution, .beta = beta, .target = target};
    disr_plan found = DISR_PLAN_INIT;
    DISR_TRY(disr_options_copy(&found, plan, "disr_plan", error));
    DISR_TRY(disr_model_copy(model, NULL, &self.model, error));
    DISR_TRY(disr_model_check_beta(&self.model, beta, error));
    if (!(target >= 0 && target <= 1)) {
        return DISR_BAD_INPUT(error, "the target is %g; it must be a share from 0 to 1", target);
    }
    if (self.model.blocked != NULL) {
        return DISR_BAD_INPUT(error, "a plan finds rho, and so takes no list of blocked users");
    }
    self.theory = disr_theory_type_of(self.model.theory);
    self.intervals = self.theory->is_costly ? COSTLY_SCAN_INTERVALS : SCAN_INTERVALS;
    self.precision = BISECTION_SHARE * self.theory->summary.default_tolerance;
    self.whole = disr_model_progress(&self.model);
    const disr_note_function note = self.model.note;
    self.model.note = NULL;
    DISR_TRY(scan(&self, &found, error));

    int meets = 0;
    self.model.tolerance = fmax(DISR_MIN_TOLERANCE, TOLERANCE_SHARE * self.model.tolerance);
    for (double misses = fmax(0, found.rho - 1.0 / self.intervals);
         found.rho - misses > self.precision;) {
        const double middle = (misses + found.rho) / 2;
        DISR_TRY(try_blocking(&self, middle, &meets, &found.r_inf, error));
        *(meets ? &found.rho : &misses) = middle;
    }
    self.model.note = note;
    found.r_inf = 0;
    self.target = isnan(found.rho) ? 1 : target; /* then the threshold does not settle R(∞) */
    DISR_TRY(try_blocking(&self, fmin(1, found.rho), &meets, &found.r_inf, error));
    plan->rho = found.rho;
    plan->r_inf = found.r_inf;
    plan->relapse_rho = found.relapse_rho;
    return DISR_OK;
}
