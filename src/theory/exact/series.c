#include "theory/exact/series.h"

#include "base/eigen.h"
#include "base/error.h"

#include <math.h>
#include <string.h>

void disr_basis_at(disr_basis *basis, const double position[DISR_NODES])
{
    double(*term)[DISR_NODES] = basis->term;
    for (int i = 0; i < DISR_NODES; i++) {
        term[0][i] = 1;
        term[1][i] = 2 * position[i] - 1;
    }
    for (int k = 2; k < DISR_TERMS; k++) {
        const double older = (k - 1.0) / k;
        for (int i = 0; i < DISR_NODES; i++) {
            term[k][i] = (1 + older) * term[1][i] * term[k - 1][i] - older * term[k - 2][i];
        }
    }
}

/* Those inside the interval are the zeros of the Jacobi polynomial with exponents 1 and 0. */
static disr_status find_radau_nodes(double nodes[DISR_NODES], disr_error *error)
{
    double couplings[DISR_NODES];
    for (int k = 0; k < DISR_NODES - 1; k++) {
        nodes[k] = 0.5 - 0.5 / ((2 * k + 1) * (2 * k + 3));
        couplings[k] = 0.5 * sqrt((k + 1) * (k + 2)) / (2 * k + 3);
    }
    nodes[DISR_NODES - 1] = 1;
    return disr_gauss_rule(DISR_NODES - 1, nodes, couplings, NULL, error);
}

disr_status disr_rules_init(disr_rules *rules, disr_error *error)
{
    DISR_TRY(disr_legendre_rule(DISR_NODES, rules->gauss, rules->weight, error));
    DISR_TRY(find_radau_nodes(rules->radau, error));
    disr_basis_at(&rules->at_gauss, rules->gauss);
    disr_basis_at(&rules->at_radau, rules->radau);
    for (int i = 0; i < DISR_NODES; i++) {
        double rises[DISR_NODES][DISR_NODES];
        for (int k = 0; k < DISR_NODES; k++) {
            rules->from_gauss[i][k] = (2 * k + 1) * rules->weight[i] * rules->at_gauss.term[k][i];
            rules->from_radau[i][k] = k == i;
            for (int node = 0; node < DISR_NODES; node++) {
                rises[node][k] = rules->at_radau.term[k + 1][node] + (k % 2 == 0 ? 1 : -1);
            }
        }
        if (!disr_solve_linear(DISR_NODES, rises[0], rules->from_radau[i])) {
            return DISR_FAIL(error, DISR_ERROR_SOLVER, "the Radau nodes coincide");
        }
    }
    return DISR_OK;
}

/* sum = Σ factor[k] rows[k] */
static inline void combine(int count, const double *factor, const double (*rows)[DISR_NODES],
                           double *sum)
{
    double total[DISR_NODES] = {0};
    for (int k = 0; k < count; k++) {
#pragma omp simd
        for (int i = 0; i < DISR_NODES; i++) {
            total[i] += factor[k] * rows[k][i];
        }
    }
    memcpy(sum, total, sizeof total);
}

void disr_series_values(const double series[DISR_TERMS], const disr_basis *basis,
                        double values[DISR_NODES])
{
    combine(DISR_TERMS, series, basis->term, values);
}

double disr_series_value(const double series[DISR_TERMS], double position)
{
    double sum = 0, term = 1, before = 0;
    for (int k = 0; k < DISR_TERMS; k++) {
        const double next =
            ((2 * k + 1) * (2 * position - 1) * term - k * before) * (1.0 / (k + 1));
        sum += series[k] * term;
        before = term;
        term = next;
    }
    return sum;
}

void disr_series_pin(double series[DISR_TERMS], double first)
{
    series[0] = first;
    for (int k = 1; k < DISR_TERMS; k++) {
        series[0] += k % 2 == 1 ? series[k] : -series[k];
    }
}

void disr_series_fit(const disr_rules *rules, double first, const double values[DISR_NODES],
                     double series[DISR_TERMS])
{
    double rises[DISR_NODES];
    for (int i = 0; i < DISR_NODES; i++) {
        rises[i] = values[i] - first;
    }
    combine(DISR_NODES, rises, rules->from_radau, series + 1);
    series[DISR_TERMS - 1] = 0;
    disr_series_pin(series, first);
}

void disr_series_integrate(const double series[DISR_TERMS], double width, double first,
                           double integral[DISR_TERMS])
{
    for (int k = 1; k < DISR_TERMS; k++) {
        const double higher = k + 1 < DISR_TERMS ? series[k + 1] : 0;
        integral[k] =
            width / 2 * (series[k - 1] * (1.0 / (2 * k - 1)) - higher * (1.0 / (2 * k + 3)));
    }
    disr_series_pin(integral, first);
}

/* Integration couples each term only to its two neighbours, so the system for y' is tridiagonal. */
void disr_relax(const disr_rules *rules, double rate, double width, double values[DISR_NODES],
                double *edge)
{
    const double stiffness = rate * width / 2;
    double slope[DISR_NODES + 1] = {0};
    double upper[DISR_NODES];
    combine(DISR_NODES, values, rules->from_gauss, slope);
    slope[0] = (slope[0] - rate * *edge) / (1 + stiffness);
    upper[0] = stiffness / (3 + 3 * stiffness);
    for (int k = 1; k < DISR_NODES; k++) {
        const double lower = stiffness * (1.0 / (2 * k - 1));
        const double pivot = 1 / (1 + lower * upper[k - 1]);
        slope[k] = (slope[k] - lower * slope[k - 1]) * pivot;
        upper[k] = stiffness * (1.0 / (2 * k + 3)) * pivot;
    }
    double y[DISR_NODES];
    for (int k = DISR_NODES - 1; k >= 0; k--) {
        slope[k] += upper[k] * slope[k + 1];
    }
    for (int k = 0; k < DISR_NODES; k++) {
        const double lower = k > 0 ? slope[k - 1] * (1.0 / (2 * k - 1)) : slope[0];
        y[k] = width / 2 * (lower - slope[k + 1] * (1.0 / (2 * k + 3)));
    }
    y[0] += *edge;
    *edge += width * slope[0];
    combine(DISR_NODES, y, rules->at_gauss.term, values);
}

void disr_series_add_correction(const double series[DISR_TERMS], double width, double rate,
                                double sum[DISR_TERMS])
{
    static const double COEFFICIENTS[] = {-1. / 2, 1. / 12, 0, -1. / 720, 0, 1. / 30240};
    double power[DISR_TERMS];
    memcpy(power, series, sizeof power);
    for (size_t order = 0; order < sizeof COEFFICIENTS / sizeof *COEFFICIENTS; order++) {
        double higher[2] = {0, 0}; /* the sums of the even and of the odd terms above k */
        for (int k = DISR_TERMS - 1; k >= 0; k--) {
            sum[k] += COEFFICIENTS[order] * power[k];
            higher[k % 2] += power[k];
            power[k] = rate * power[k] + (4 * k + 2) / width * higher[1 - k % 2];
        }
    }
}

static void find_ends(const double series[DISR_TERMS], double ends[2])
{
    ends[0] = ends[1] = 0;
    for (int k = 0; k < DISR_TERMS; k++) {
        ends[0] += k % 2 == 0 ? series[k] : -series[k];
        ends[1] += series[k];
    }
}

/* The m-th derivative of P_k is (k + m)!/(m! (k - m)!) over width^m at the end, and the same at the
 * start but for the sign (-1)^(k + m). */
void disr_summation_weights(const disr_rules *rules, double width, int starts, int ends,
                            double weight[DISR_NODES])
{
    double sums[DISR_NODES];
    const double scale = 1 / (width * width);
    for (int k = 0; k < DISR_NODES; k++) {
        const double n = k * (k + 1);
        const double slopes = n / width *
                              (1. / 12 - (n - 2) * (n - 6) / 6 * scale *
                                             (1. / 720 - (n - 12) * (n - 20) / 20 * scale / 30240));
        sums[k] = ends * (slopes + 0.5) + starts * (k % 2 == 0 ? 1 : -1) * (slopes - 0.5);
    }
    sums[0] += width;
    for (int i = 0; i < DISR_NODES; i++) {
        weight[i] = 0;
        for (int k = 0; k < DISR_NODES; k++) {
            weight[i] += sums[k] * rules->from_gauss[i][k];
        }
    }
}

/* y(x + 1) = z + (R + 1) source, where z' = source - rate z. */
void disr_relax_in_steps(const disr_rules *rules, double rate, double width,
                         double values[DISR_NODES], double *edge)
{
    double source[DISR_TERMS] = {0}, correction[DISR_TERMS] = {0};
    double of_source[2], of_correction[2], at_nodes[DISR_NODES];
    combine(DISR_NODES, values, rules->from_gauss, source);
    disr_series_add_correction(source, width, rate, correction);
    find_ends(source, of_source);
    find_ends(correction, of_correction);
    *edge -= of_source[0] + of_correction[0];
    disr_relax(rules, rate, width, values, edge);
    *edge += of_source[1] + of_correction[1];
    disr_series_values(correction, &rules->at_gauss, at_nodes);
    const double growth = exp(rate);
    for (int i = 0; i < DISR_NODES; i++) {
        values[i] = growth * (values[i] + at_nodes[i]);
    }
}
