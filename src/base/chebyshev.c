#include "base/chebyshev.h"

#include <math.h>

double disr_chebyshev_point(size_t index, size_t degree)
{
    return -cos(M_PI * (double)index / (double)degree);
}

disr_chebyshev disr_chebyshev_fit(size_t degree, const double *values, size_t stride)
{
    disr_chebyshev made = {.degree = degree};
    for (size_t i = 0; i <= degree; i++) {
        const double x = disr_chebyshev_point(i, degree);
        const double share = (i % degree == 0 ? 1 : 2) * values[i * stride] / (double)degree;
        double previous = x, current = 1;
        for (size_t order = 0; order <= degree; order++) {
            made.coefficient[order] += share * current;
            const double next = 2 * x * current - previous;
            previous = current;
            current = next;
        }
    }
    made.coefficient[0] /= 2;
    made.coefficient[degree] /= 2;
    return made;
}

/* Clenshaw's recurrence. */
double disr_chebyshev_at(const disr_chebyshev *self, double x)
{
    double later = 0, sum = 0;
    for (size_t order = self->degree; order > 0; order--) {
        const double next = self->coefficient[order] - later + 2 * x * sum;
        later = sum;
        sum = next;
    }
    return self->coefficient[0] - later + x * sum;
}

double disr_chebyshev_tail(const disr_chebyshev *self, size_t first)
{
    double sum = 0;
    for (size_t order = first; order <= self->degree; order++) {
        sum += fabs(self->coefficient[order]);
    }
    return sum;
}
