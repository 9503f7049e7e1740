#include "theory/ebcm/vector_kernels.h"

#include "kernels/lanes.h"

#include <math.h>

LANE_FUNCTION size_t length(N_Vector vector)
{
    return (size_t)NV_LENGTH_S(vector);
}

static void linear_sum(double a, N_Vector x, double b, N_Vector y, N_Vector z)
{
    const double *left = NV_DATA_S(x);
    const double *right = NV_DATA_S(y);
    double *result = NV_DATA_S(z);
    for (size_t i = 0, count = length(z); i < count; i += DISR_MAX_LANES) {
        for (size_t j = 0; j < DISR_MAX_LANES; j += LANES) {
            store(result + i + j, a * load(left + i + j) + b * load(right + i + j));
        }
    }
}

static void scale_vector(double factor, N_Vector x, N_Vector z)
{
    const double *source = NV_DATA_S(x);
    double *result = NV_DATA_S(z);
    for (size_t i = 0, count = length(z); i < count; i += LANES) {
        store(result + i, factor * load(source + i));
    }
}

static void fill_vector(double value, N_Vector z)
{
    double *result = NV_DATA_S(z);
    for (size_t i = 0, count = length(z); i < count; i += LANES) {
        store(result + i, all(value));
    }
}

static double weighted_norm(N_Vector x, N_Vector w)
{
    const double *values = NV_DATA_S(x);
    const double *weights = NV_DATA_S(w);
    lanes sum = {0};
    for (size_t i = 0, count = length(x); i < count; i += DISR_MAX_LANES) {
        lanes part = {0}; /* so that fewer additions wait for the one before */
        for (size_t j = 0; j < DISR_MAX_LANES; j += LANES) {
            const lanes weighted = load(values + i + j) * load(weights + i + j);
            part += weighted * weighted;
        }
        sum += part;
    }
    return sqrt(total(sum) / (double)length(x));
}

static int scale_add_many(int count, double *factors, N_Vector x, N_Vector *y, N_Vector *z)
{
    for (int i = 0; i < count; i++) {
        linear_sum(factors[i], x, 1, y[i], z[i]);
    }
    return 0;
}

static int scale_many(int count, double *factors, N_Vector *x, N_Vector *z)
{
    for (int i = 0; i < count; i++) {
        scale_vector(factors[i], x[i], z[i]);
    }
    return 0;
}

void DISR_VARIANT(disr_accelerate)(N_Vector vector)
{
    vector->ops->nvlinearsum = linear_sum;
    vector->ops->nvscale = scale_vector;
    vector->ops->nvconst = fill_vector;
    vector->ops->nvwrmsnorm = weighted_norm;
    vector->ops->nvscaleaddmulti = scale_add_many;
    vector->ops->nvscalevectorarray = scale_many;
}

void DISR_VARIANT(disr_error_weights)(size_t count, const double *y, const double *importance,
                                      double relative, double absolute, double *weight)
{
    for (size_t i = 0; i < count; i += LANES) {
        store(weight + i, load(importance + i) / (relative * magnitude(load(y + i)) + absolute));
    }
}
