#include "theory/exact/kernels.h"

#include "kernels/lanes.h"

void DISR_VARIANT(disr_decay)(size_t count, double rate, const double *from, double *to)
{
    for (size_t i = 0; i < count; i += LANES) {
        store(to + i, exponential(-rate * load(from + i)));
    }
}
