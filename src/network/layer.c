#include "network/layer.h"

#include "base/error.h"
#include "base/memory.h"

#include <gsl/gsl_randist.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double POISSON_TAIL = 1e-14;
static const double MAX_POISSON_MEAN = 1e6;
static const double MAX_ALPHA = 30; /* keeps the product of two layers' tails above underflow */

disr_status disr_layer_new(size_t count, disr_layer **layer, disr_error *error)
{
    *layer = disr_allocate(1, sizeof **layer);
    double *values = disr_allocate(3 * count, sizeof *values);
    if (*layer == NULL || values == NULL) {
        free(*layer);
        free(values);
        *layer = NULL;
        return DISR_NO_MEMORY(error);
    }
    **layer = (disr_layer){count, values, values + count, values + 2 * count};
    return DISR_OK;
}

/* weights[i] belongs to degree first + i. This frees `weights`; NULL is a failed allocation. */
static disr_status adopt_weights(double *weights, size_t first, size_t span, disr_layer **layer,
                                 disr_error *error)
{
    DISR_CHECK_MEMORY(weights, error);
    size_t count = 0;
    double total = 0;
    for (size_t i = span; i-- > 0;) {
        count += weights[i] > 0;
        total += weights[i];
    }
    const disr_status status = disr_layer_new(count, layer, error);
    for (size_t i = 0, kept = 0; status == DISR_OK && i < span; i++) {
        if (weights[i] > 0) {
            (*layer)->degree[kept] = (double)(first + i);
            (*layer)->log_degree[kept] = log((double)(first + i));
            (*layer)->probability[kept++] = weights[i] / total;
        }
    }
    free(weights);
    return status;
}

disr_status disr_layer_regular(uint32_t degree, disr_layer **layer, disr_error *error)
{
    return disr_layer_from_table(1, &degree, NULL, layer, error);
}

/* Zeroes weights from one end for as long as their sum stays below POISSON_TAIL. */
static void cut_tail(double *weight, ptrdiff_t step)
{
    for (double mass = 0; mass + *weight < POISSON_TAIL; weight += step) {
        mass += *weight;
        *weight = 0;
    }
}

disr_status disr_layer_poisson(double mean, disr_layer **layer, disr_error *error)
{
    *layer = NULL;
    if (!(mean >= 0 && mean <= MAX_POISSON_MEAN)) {
        return DISR_BAD_INPUT(error, "the Poisson mean is %g; it must be from 0 to %g", mean,
                              MAX_POISSON_MEAN);
    }
    if (mean == 0) {
        return disr_layer_regular(0, layer, error);
    }
    const double reach = 12 * sqrt(mean) + 30; /* the mass beyond is below 1e-30 */
    const size_t first = (size_t)fmax(0, mean - reach);
    const size_t span = (size_t)(mean + reach) - first + 1;
    double *weights = disr_allocate(span, sizeof *weights);
    if (weights != NULL) {
        for (size_t i = 0; i < span; i++) {
            weights[i] = gsl_ran_poisson_pdf((unsigned)(first + i), mean);
        }
        cut_tail(weights, 1);
        cut_tail(weights + span - 1, -1);
    }
    return adopt_weights(weights, first, span, layer, error);
}

static disr_status check_powerlaw(double alpha, uint32_t kmax, disr_error *error)
{
    if (!(alpha >= 0 && alpha <= MAX_ALPHA)) {
        return DISR_BAD_INPUT(error, "alpha is %g; it must be from 0 to %g, as in p(k) ~ k^-alpha",
                              alpha, MAX_ALPHA);
    }
    if (kmax < 1 || kmax > DISR_MAX_DEGREE) {
        return DISR_BAD_INPUT(error, "kmax is %u; it must be from 1 to %d", kmax, DISR_MAX_DEGREE);
    }
    return DISR_OK;
}

disr_status disr_layer_powerlaw(double alpha, double kmin, uint32_t kmax, disr_layer **layer,
                                disr_error *error)
{
    *layer = NULL;
    DISR_TRY(check_powerlaw(alpha, kmax, error));
    if (!(kmin >= 1 && kmin <= kmax)) {
        return DISR_BAD_INPUT(error, "kmin is %g; it must be from 1 to kmax, which is %u", kmin,
                              kmax);
    }
    const size_t first = (size_t)kmin;
    const size_t span = kmax - first + 1;
    double *weights = disr_allocate(span, sizeof *weights);
    for (size_t i = 0; weights != NULL && i < span; i++) {
        const double k = (double)(first + i);
        weights[i] = pow(k, -alpha) * fmin(k + 1 - kmin, 1);
    }
    return adopt_weights(weights, first, span, layer, error);
}

disr_status disr_layer_powerlaw_with_mean(double alpha, double mean, uint32_t kmax,
                                          disr_layer **layer, disr_error *error)
{
    *layer = NULL;
    DISR_TRY(check_powerlaw(alpha, kmax, error));
    /* Add degrees from the top until the mean falls to the target. The share of the last one then
     * follows from (moment + share k weight) / (mass + share weight) = mean. */
    double mass = 0;
    double moment = 0;
    for (uint32_t k = kmax; k >= 1; k--) {
        const double weight = pow(k, -alpha);
        if (mean <= kmax && moment + k * weight <= mean * (mass + weight) * (1 + 1e-14)) {
            const double share = k == kmax ? 1 : (moment - mean * mass) / ((mean - k) * weight);
            return disr_layer_powerlaw(alpha, k + 1 - fmin(share, 1), kmax, layer, error);
        }
        mass += weight;
        moment += k * weight;
    }
    return DISR_BAD_INPUT(error,
                          "a mean of %g cannot be reached with alpha=%g and kmax=%u; choose a mean "
                          "from %.6g to %u, or change alpha or kmax",
                          mean, alpha, kmax, ceil(moment / mass * 1e4) / 1e4, kmax);
}

disr_status disr_table_check(size_t count, const uint32_t *degrees, const double *weights,
                             double *total, disr_error *error)
{
    *total = 0;
    for (size_t i = 0; i < count; i++) {
        const double weight = weights != NULL ? weights[i] : 1;
        if (degrees[i] > DISR_MAX_DEGREE) {
            return DISR_BAD_INPUT(error, "a degree is %u; it must be at most %d", degrees[i],
                                  DISR_MAX_DEGREE);
        }
        if (!(weight >= 0 && isfinite(weight))) {
            return DISR_BAD_INPUT(error, "weight %zu is %g; give counts or probabilities", i + 1,
                                  weight);
        }
        *total += weight;
    }
    if (!(*total > 0 && isfinite(*total))) {
        return DISR_BAD_INPUT(error, "the weights add up to %g; give counts or probabilities",
                              *total);
    }
    return DISR_OK;
}

disr_status disr_layer_from_table(size_t count, const uint32_t *degrees, const double *weights,
                                  disr_layer **layer, disr_error *error)
{
    *layer = NULL;
    double total = 0;
    DISR_TRY(disr_table_check(count, degrees, weights, &total, error));
    uint32_t low = DISR_MAX_DEGREE;
    uint32_t high = 0;
    for (size_t i = 0; i < count; i++) {
        low = degrees[i] < low ? degrees[i] : low;
        high = degrees[i] > high ? degrees[i] : high;
    }
    const size_t span = high - low + 1;
    double *sums = disr_allocate(span, sizeof *sums);
    for (size_t i = 0; sums != NULL && i < count; i++) {
        sums[degrees[i] - low] += weights != NULL ? weights[i] : 1;
    }
    return adopt_weights(sums, low, span, layer, error);
}

disr_status disr_layer_copy(const disr_layer *source, disr_layer **layer, disr_error *error)
{
    DISR_TRY(disr_layer_new(source->count, layer, error));
    memcpy((*layer)->degree, source->degree, 3 * source->count * sizeof(double));
    return DISR_OK;
}

size_t disr_layer_rank(const disr_layer *layer, double degree)
{
    size_t low = 0;
    for (size_t high = layer->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (layer->degree[middle] < degree) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

void disr_layer_free(disr_layer *layer)
{
    if (layer != NULL) {
        free(layer->degree);
        free(layer);
    }
}
