#include "base/progress.h"

#include "base/error.h"

#include <math.h>

static double share_of_whole(const disr_progress *self, double done)
{
    return self->start + done * (self->end - self->start);
}

disr_progress disr_progress_part(const disr_progress *whole, double start, double end)
{
    return (disr_progress){whole->function, whole->context, share_of_whole(whole, start),
                           share_of_whole(whole, end)};
}

disr_progress disr_progress_step(const disr_progress *whole, size_t index, size_t count)
{
    return disr_progress_part(whole, (double)index / (double)count,
                              (double)(index + 1) / (double)count);
}

/* Even up to nine tenths, and then ever slower. */
static double open_share(double share)
{
    return share <= 0.9 ? share : 1 - 0.01 / (share - 0.8);
}

disr_progress disr_progress_open_step(const disr_progress *whole, double index, double expected)
{
    return disr_progress_part(whole, open_share(index / expected),
                              open_share((index + 1) / expected));
}

int disr_progress_relay(void *part, double done)
{
    const disr_progress *self = part;
    return self->function != NULL && self->function(self->context, share_of_whole(self, done));
}

disr_status disr_progress_report(const disr_progress *self, double done, disr_error *error)
{
    disr_progress part = *self;
    return disr_progress_relay(&part, done)
               ? DISR_FAIL(error, DISR_ERROR_CANCELLED, "the call was cancelled")
               : DISR_OK;
}

disr_status disr_progress_guess(const disr_progress *self, double spent, double expected,
                                disr_error *error)
{
    return disr_progress_report(self, -expm1(-spent / expected), error);
}
