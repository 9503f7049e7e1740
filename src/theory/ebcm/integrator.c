#include "theory/ebcm/integrator.h"

#include "base/error.h"
#include "base/memory.h"
#include "theory/ebcm/sundials.h"
#include "theory/ebcm/vector_kernels.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_ADAMS_STEPS = 400, /* beyond this, stability limits the steps, and BDF is cheaper */
    MAX_STEPS = 200000,
    UNKNOWNS_PER_REPORT = 100000 /* summed over the steps */
};

static const double MIN_SHARE = 1e-4;

/* Adams's method as CVODE sets it, and for equations that are far from stiff. There its higher
 * orders fail too often to pay, and the corrector needs fewer rounds. */
static const struct {
    int order;
    double iteration_share;
} ADAMS_SETTING[] = {{12, 0.1}, {5, 0.15}};

typedef enum {
    ADAMS,
    BDF
} method;

struct disr_integrator {
    disr_ebcm_equations *equations;
    disr_sundials parts;
    void *cvode[2]; /* for each method; made when first needed */
    SUNLinearSolver newton;

    method method;
    bool is_easy;
    double time;
    long steps;
    double relative_tolerance;
    double peak[3]; /* of each section's mean */

    double *slope[2];   /* one allocation, with the next three */
    double *importance; /* of each unknown, in the norm of the error */
    double *probe;
    double *rate;
    double slope_time;
};

static int right_hand_side(sunrealtype time, N_Vector state, N_Vector rate, void *data)
{
    (void)time;
    disr_integrator *self = data;
    disr_ebcm_rates(self->equations, NV_DATA_S(state), NV_DATA_S(rate));
    return 0;
}

static double section_total(const disr_grid *grid, int section)
{
    return section == DISR_USER_SECTION ? grid->unblocked : grid->u[section];
}

/* CVODE's plain mean square would let many rare classes hide the error of the few that carry the
 * rumor. These factors make it a sum over 1 - ζ_A, 1 - ζ_B and each section's weighted mean square.
 */
static void rank_unknowns(disr_integrator *self)
{
    const disr_ebcm_equations *equations = self->equations;
    const double length = (double)equations->length;
    self->importance[0] = self->importance[1] = sqrt(length);
    for (int index = 0; index < equations->sections; index++) {
        const disr_section *section = &equations->section[index];
        const double total = section_total(equations->grid, index);
        for (size_t i = 0; i < section->count && total > 0; i++) {
            /* A hub may have a tiny share of the links, and yet start the whole outbreak. */
            const double share = fmax(fabs(section->weight[i]) / total, MIN_SHARE);
            self->importance[equations->start[index] + i] = sqrt(length * share);
        }
    }
}

/* Errors count against each section's own peak so far: the rumor grows through many orders of
 * magnitude, and a weakly coupled layer may grow long after the other. */
static int weigh_errors(N_Vector state, N_Vector weights, void *data)
{
    disr_integrator *self = data;
    const disr_ebcm_equations *equations = self->equations;
    const disr_grid *grid = equations->grid;
    const double tolerance = self->relative_tolerance;
    const double *y = NV_DATA_S(state);
    double *weight = NV_DATA_S(weights);
    for (int i = 0; i < equations->sections; i++) {
        const double total = section_total(grid, i);
        self->peak[i] = fmax(self->peak[i], total > 0 ? fabs(equations->spreading[i]) / total : 0);
    }
    const double least = DISR_NO_COUPLING * (self->peak[0] + self->peak[1]) + DBL_MIN / DBL_EPSILON;
    memset(weight, 0, DISR_MAX_LANES * sizeof *weight);
    for (int i = 0; i < equations->sections; i++) {
        const size_t start = equations->start[i];
        const size_t count = equations->section[i].count;
        DISR_KERNEL(grid->kernels, disr_error_weights)
        (count, y + start, self->importance + start, tolerance, tolerance * (self->peak[i] + least),
         weight + start);
        if (i != DISR_USER_SECTION) {
            const double one_step = equations->transmissibility * grid->u[i] * self->peak[i];
            weight[i] = self->importance[i] / (tolerance * (fabs(y[i]) + one_step + least));
        }
    }
    return 0;
}

/* The Jacobian's columns for 1 - ζ, by finite differences. */
static void update_slopes(disr_integrator *self, const double *state, const double *rate)
{
    disr_ebcm_equations *equations = self->equations;
    const double change = 1e-6 / equations->grid->hub_degree;
    memcpy(self->probe, state, equations->length * sizeof *state);
    for (int y = 0; y < 2; y++) {
        const double signed_change = state[y] < 0.5 ? change : -change;
        self->probe[y] += signed_change;
        disr_ebcm_rates(equations, self->probe, self->slope[y]);
        self->probe[y] = state[y];
        for (size_t i = 0; i < equations->length; i++) {
            self->slope[y][i] = (self->slope[y][i] - rate[i]) * (1 / signed_change);
        }
    }
    disr_ebcm_rates(equations, state, self->rate);
}

#if SUNDIALS_VERSION_MAJOR >= 7
enum {
    SOLVE_FAILED = SUN_ERR_EXT_FAIL
};
#else
enum {
    SOLVE_FAILED = SUNLS_PACKAGE_FAIL_UNREC
};
#endif

static int solve_newton(SUNLinearSolver solver, SUNMatrix unused, N_Vector change,
                        N_Vector residual, sunrealtype tolerance)
{
    (void)unused, (void)tolerance;
    disr_integrator *self = solver->content;
    sunrealtype time = 0, step = 0, leading = 0;
    N_Vector predicted = NULL, state = NULL, rate = NULL, history = NULL;
    void *data = NULL;
    if (CVodeGetNonlinearSystemData(self->cvode[BDF], &time, &predicted, &state, &rate, &step,
                                    &leading, &history, &data) != CV_SUCCESS) {
        return SOLVE_FAILED;
    }
    if (time != self->slope_time) {
        update_slopes(self, NV_DATA_S(state), NV_DATA_S(rate));
        self->slope_time = time;
    }
    const double *const slope[2] = {self->slope[0], self->slope[1]};
    disr_ebcm_newton(self->equations, step, slope, NV_DATA_S(residual), NV_DATA_S(change));
    return isfinite(NV_Ith_S(change, 0) + NV_Ith_S(change, 1))
               ? 0
               : SUNLS_CONV_FAIL; /* which asks for a shorter step */
}

static SUNLinearSolver_Type newton_type(SUNLinearSolver solver)
{
    (void)solver;
    return SUNLINEARSOLVER_MATRIX_EMBEDDED;
}

disr_status disr_integrator_new(disr_ebcm_equations *equations, disr_integrator **integrator,
                                disr_error *error)
{
    disr_integrator *self = disr_allocate(1, sizeof *self);
    const size_t length = equations->length;
    *integrator = NULL;
    DISR_CHECK_MEMORY(self, error);
    self->equations = equations;
    self->slope[0] = disr_allocate(length, 5 * sizeof(double));
    if (!disr_sundials_init(&self->parts, length) || self->slope[0] == NULL) {
        disr_integrator_free(self);
        return DISR_NO_MEMORY(error);
    }
    self->slope[1] = self->slope[0] + length;
    self->probe = self->slope[0] + 2 * length;
    self->rate = self->slope[0] + 3 * length;
    self->importance = self->slope[0] + 4 * length;
    rank_unknowns(self);
    DISR_KERNEL(equations->grid->kernels, disr_accelerate)(self->parts.state);
    *integrator = self;
    return DISR_OK;
}

void disr_integrator_free(disr_integrator *self)
{
    if (self == NULL) {
        return;
    }
    CVodeFree(&self->cvode[ADAMS]);
    CVodeFree(&self->cvode[BDF]);
    SUNLinSolFreeEmpty(self->newton);
    disr_sundials_release(&self->parts);
    free(self->slope[0]);
    free(self);
}

double *disr_integrator_state(disr_integrator *self)
{
    return NV_DATA_S(self->parts.state);
}

static int attach_newton(disr_integrator *self, void *cvode)
{
    if (self->newton == NULL && (self->newton = SUNLinSolNewEmpty(self->parts.context)) == NULL) {
        return 1;
    }
    self->newton->content = self;
    self->newton->ops->gettype = newton_type;
    self->newton->ops->solve = solve_newton;
    return CVodeSetLinearSolver(cvode, self->newton, NULL);
}

static disr_status begin(disr_integrator *self, method chosen, disr_error *error)
{
    void **cvode = &self->cvode[chosen];
    self->method = chosen;
    self->slope_time = NAN;
    disr_integrator_refresh(self);
    if (*cvode == NULL) {
        *cvode = disr_cvode_new(&self->parts, chosen == ADAMS ? CV_ADAMS : CV_BDF, right_hand_side,
                                self);
        if (*cvode == NULL || CVodeWFtolerances(*cvode, weigh_errors) ||
            (chosen == BDF && attach_newton(self, *cvode))) {
            CVodeFree(cvode);
            return DISR_NO_MEMORY(error); /* the only way in which these calls fail */
        }
    }
    int flag = CVodeReInit(*cvode, self->time, self->parts.state);
    if (flag == CV_SUCCESS && chosen == ADAMS) {
        flag = CVodeSetMaxOrd(*cvode, ADAMS_SETTING[self->is_easy].order) |
               CVodeSetNonlinConvCoef(*cvode, ADAMS_SETTING[self->is_easy].iteration_share);
    }
    return flag == CV_SUCCESS
               ? DISR_OK
               : DISR_FAIL(error, DISR_ERROR_SOLVER, "CVODE cannot start (%d)", flag);
}

disr_status disr_integrator_start(disr_integrator *self, double relative_tolerance,
                                  disr_stiffness stiffness, disr_error *error)
{
    self->time = 0;
    self->steps = 0;
    self->relative_tolerance = relative_tolerance;
    memset(self->peak, 0, sizeof self->peak);
    self->is_easy = stiffness == DISR_EASY;
    return begin(self, stiffness == DISR_STIFF ? BDF : ADAMS, error);
}

disr_status disr_integrator_step(disr_integrator *self, double *time, disr_error *error)
{
    if (++self->steps > MAX_STEPS) {
        return DISR_FAIL(error, DISR_ERROR_ACCURACY,
                         "the rumor has not died out after %d steps of CVODE; raise the tolerance",
                         MAX_STEPS);
    }
    if ((size_t)self->steps % (1 + UNKNOWNS_PER_REPORT / self->equations->length) == 0) {
        DISR_TRY(disr_progress_guess(&self->equations->setting.progress, (double)self->steps,
                                     MAX_ADAMS_STEPS, error));
    }
    if (self->method == ADAMS && self->steps > MAX_ADAMS_STEPS) {
        DISR_TRY(disr_integrator_interpolate(self, self->time, error));
        DISR_TRY(begin(self, BDF, error));
    }
    DISR_TRY(disr_cvode_step(self->cvode[self->method], self->parts.state, &self->time, error));
    *time = self->time;
    return DISR_OK;
}

disr_status disr_integrator_interpolate(disr_integrator *self, double time, disr_error *error)
{
    const int flag = CVodeGetDky(self->cvode[self->method], time, 0, self->parts.state);
    return flag == CV_SUCCESS
               ? DISR_OK
               : DISR_FAIL(error, DISR_ERROR_SOLVER, "CVODE cannot interpolate (%d)", flag);
}

void disr_integrator_refresh(disr_integrator *self)
{
    disr_ebcm_rates(self->equations, NV_DATA_S(self->parts.state), self->rate);
}
