/* R(∞) against β on two Poisson layers. It compiles as C or as C++:
 *     cc curve.c $(pkg-config --cflags --libs disr) */
#include <disr/disr.h>

#include <stdio.h>

int main(void)
{
    const double beta[3] = {0.04, 0.1026, 0.3};
    double r_inf[3];
    disr_model model = DISR_MODEL_INIT;
    model.gamma = 0.5;

    disr_layer *layer = NULL;
    disr_distribution *network = NULL;
    disr_solver *solver = NULL;
    disr_error error;
    const int failed = disr_layer_poisson(10, &layer, &error) ||
                       disr_distribution_from_layers(layer, layer, 0, &network, &error) ||
                       disr_solver_new(network, &model, &solver, &error) ||
                       disr_solver_curve(solver, 3, beta, r_inf, &error);
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
    }
    for (int i = 0; i < 3 && !failed; i++) {
        printf("beta = %g: R = %.6f\n", beta[i], r_inf[i]);
    }
    disr_solver_free(solver);
    disr_distribution_free(network);
    disr_layer_free(layer);
    return failed;
}
