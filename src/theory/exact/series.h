/* Legendre series on an interval, at positions from 0 to 1: the polynomials of the panel method. */
#ifndef DISR_THEORY_EXACT_SERIES_H
#define DISR_THEORY_EXACT_SERIES_H

#include <disr/status.h>

enum {
    DISR_NODES = 8,             /* of each rule, and the degree of a fitted series */
    DISR_TERMS = DISR_NODES + 2 /* leaves room for an integral */
};

/* The Legendre polynomials at DISR_NODES positions. */
typedef struct {
    double term[DISR_TERMS][DISR_NODES];
} disr_basis;

typedef struct {
    double gauss[DISR_NODES];
    double weight[DISR_NODES];
    double radau[DISR_NODES]; /* the last is 1 */
    disr_basis at_gauss;
    disr_basis at_radau;
    double from_gauss[DISR_NODES][DISR_NODES]; /* each node's share in each term */
    double from_radau[DISR_NODES][DISR_NODES]; /* the same, for the rise from position 0 */
} disr_rules;

disr_status disr_rules_init(disr_rules *rules, disr_error *error);

void disr_basis_at(disr_basis *basis, const double position[DISR_NODES]);

void disr_series_values(const double series[DISR_TERMS], const disr_basis *basis,
                        double values[DISR_NODES]);

double disr_series_value(const double series[DISR_TERMS], double position);

/* Sets term 0 so that the series has this value at position 0. */
void disr_series_pin(double series[DISR_TERMS], double first);

/* The series through `first` at position 0 and `values` at the Radau nodes. */
void disr_series_fit(const disr_rules *rules, double first, const double values[DISR_NODES],
                     double series[DISR_TERMS]);

/* `first` plus the integral, over an interval of this width. */
void disr_series_integrate(const double series[DISR_TERMS], double width, double first,
                           double integral[DISR_TERMS]);

/* Solves y' = source - rate y by collocation at the Gauss nodes, where `values` holds the source
 * and becomes y. *edge is y at the start, and becomes y at the end. */
void disr_relax(const disr_rules *rules, double rate, double width, double values[DISR_NODES],
                double *edge);

/* Euler and Maclaurin: a sum in steps of 1 is the integral, plus the change in R(d/dx) of its
 * terms, with R(x) = 1/(e^x - 1) - 1/x. This adds R(d/dx + rate) of `series` to `sum`. */
void disr_series_add_correction(const double series[DISR_TERMS], double width, double rate,
                                double sum[DISR_TERMS]);

/* Weights of the Gauss nodes for one piece of a sum over 1, 2…, whose width need not be whole. Only
 * the piece that `starts` or `ends` the sum is corrected there. Between pieces the corrections
 * should cancel, and would leave their errors, which are far larger than those of the integral. */
void disr_summation_weights(const disr_rules *rules, double width, int starts, int ends,
                            double weight[DISR_NODES]);

/* As disr_relax, for y(x + 1) = e^-rate y(x) + source(x). The edges are y(1) and y(width + 1). */
void disr_relax_in_steps(const disr_rules *rules, double rate, double width,
                         double values[DISR_NODES], double *edge);

#endif
