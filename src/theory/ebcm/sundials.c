#include "theory/ebcm/sundials.h"

#include "base/error.h"

#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

/* SUNDIALS prints its errors unless told otherwise; its return codes are reported instead. */
#if SUNDIALS_VERSION_MAJOR >= 7
static int open_context(SUNContext *context)
{
    return SUNContext_Create(SUN_COMM_NULL, context) || SUNContext_ClearErrHandlers(*context);
}

static int disable_printing(void *cvode)
{
    return CVodeSetMaxHnilWarns(cvode, -1);
}
#else
static int open_context(SUNContext *context)
{
    return SUNContext_Create(NULL, context);
}

static int disable_printing(void *cvode)
{
    return CVodeSetErrFile(cvode, NULL);
}
#endif

bool disr_sundials_init(disr_sundials *self, size_t unknowns)
{
    *self = (disr_sundials){0};
    if (open_context(&self->context) == 0) {
        self->state = N_VNew_Serial((sunindextype)unknowns, self->context);
    }
    return self->state != NULL;
}

void disr_sundials_release(disr_sundials *self)
{
    if (self->fixed_point != NULL) {
        (void)SUNNonlinSolFree(self->fixed_point); /* freeing cannot fail */
    }
    if (self->state != NULL) {
        N_VDestroy(self->state);
    }
    if (self->context != NULL) {
        (void)SUNContext_Free(&self->context);
    }
}

void *disr_cvode_new(disr_sundials *self, int method, CVRhsFn find_rates, void *context)
{
    if (method == CV_ADAMS && self->fixed_point == NULL) {
        self->fixed_point = SUNNonlinSol_FixedPoint(self->state, 0, self->context);
    }
    void *cvode = CVodeCreate(method, self->context);
    if (cvode == NULL || disable_printing(cvode) || CVodeInit(cvode, find_rates, 0, self->state) ||
        CVodeSetUserData(cvode, context) ||
        (method == CV_ADAMS && CVodeSetNonlinearSolver(cvode, self->fixed_point))) {
        CVodeFree(&cvode);
    }
    return cvode;
}

disr_status disr_cvode_step(void *cvode, N_Vector state, sunrealtype *time, disr_error *error)
{
    const int flag = CVode(cvode, 2 * *time + 1, state, time, CV_ONE_STEP);
    return flag >= 0
               ? DISR_OK
               : DISR_FAIL(error, DISR_ERROR_SOLVER,
                           "CVODE failed with flag %d; another tolerance may get past this", flag);
}
