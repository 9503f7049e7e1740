#include "theory/ebcm/jacobian.h"

#include "base/eigen.h"
#include "base/error.h"
#include "base/memory.h"
#include "network/class_list.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* LAPACK's time grows as the cube of the number of classes: a fraction of a second at the first
 * limit, minutes at the second. */
enum {
    MAX_UNCOMPRESSED = 128,
    MAX_CLASSES = 1024
};

/* J is defective at the threshold, where a zero eigenvalue comes out as about sqrt(1e-16) μ. */
static const double NOISE = 1e-7;

/* A Gauss node is listed as a class with b = 1 and P b in place of P, which keeps the
 * eigenvalues. */
static disr_status list_nodes(disr_solver *solver, disr_class_list *list, disr_error *error)
{
    const disr_grid *grid = NULL;
    DISR_TRY(disr_solver_grid(solver, DISR_GRID_FOR_JACOBIAN, &grid, error));
    if (grid->count > MAX_CLASSES) {
        return DISR_FAIL(error, DISR_ERROR_SOLVER,
                         "the classes cannot be compressed; use ⟦--method reduced⟧");
    }
    const double *mean = solver->blocking.distribution->summary.mean;
    *list =
        (disr_class_list){0, disr_allocate(MAX_CLASSES, sizeof *list->classes), {mean[0], mean[1]}};
    DISR_CHECK_MEMORY(list->classes, error);
    const disr_polynomial *terms = &grid->terms;
    for (size_t a = 0; a < terms->degrees[0]; a++) {
        for (size_t i = terms->row_start[a]; i < terms->row_start[a + 1]; i++) {
            disr_class_list_add(list, terms->degree[0][a], terms->degree[1][terms->column[i]],
                                terms->weight[i], 1);
        }
    }
    list->count += list->count == 0; /* with everyone blocked, one empty node */
    if (!solver->told_of_compressed_jacobian) {
        solver->told_of_compressed_jacobian = 1;
        DISR_NOTE_TO(&solver->model,
                     "%zu classes are too many for a dense Jacobian; it is assembled on compressed "
                     "classes, which keep its leading eigenvalue",
                     solver->blocking.distribution->summary.classes);
    }
    return DISR_OK;
}

/* (21): J = [λ W; -γ l W], W = [Θ_A - I, Ω_AB, I, 0; Ω_BA, Θ_B - I, 0, I] */
static void fill(const disr_class_list *list, double lambda, double gamma, double *matrix)
{
    const size_t count = list->count, half = 2 * count;
    const double stifling = gamma * (1 - lambda);
    for (size_t column = 0; column < 2 * half; column++) {
        const size_t y = column / count % 2;
        const double link_share = list->classes[column % count].link_share[y];
        for (size_t row = 0; row < half; row++) {
            /* (22): Θ_x[k,k'] = b(k) (k_x - 1) k'_x P(k')/⟨k_x⟩
             * (23): Ω_xy[k,k'] = b(k) k_y k'_y P(k')/⟨k_y⟩ */
            const disr_listed_class *to = &list->classes[row % count];
            const double onward = to->k[y] - (row / count == y ? 1 : 0);
            const double w = column < half ? to->b * onward * link_share - (row == column ? 1 : 0)
                                           : (row + half == column ? 1 : 0);
            matrix[column * 2 * half + row] = lambda * w;
            matrix[column * 2 * half + half + row] = -stifling * w;
        }
    }
}

disr_status disr_jacobian_assemble(disr_solver *solver, double lambda, size_t *order,
                                   disr_error *error)
{
    const size_t classes = solver->blocking.distribution->summary.classes;
    if (!solver->model.compress && classes > MAX_CLASSES) {
        return DISR_BAD_INPUT(
            error,
            "%zu classes are over the %d that a dense Jacobian can hold; compress "
            "them, or use ⟦--method reduced⟧",
            classes, MAX_CLASSES);
    }
    disr_class_list list;
    DISR_TRY(solver->model.compress && classes > MAX_UNCOMPRESSED
                 ? list_nodes(solver, &list, error)
                 : disr_list_classes(&solver->blocking, &list, error));
    *order = 4 * list.count;
    if (solver->jacobian == NULL) {
        solver->jacobian = disr_allocate(*order * *order, sizeof *solver->jacobian);
    }
    if (solver->jacobian != NULL) {
        fill(&list, lambda, solver->model.gamma, solver->jacobian);
    }
    free(list.classes);
    return solver->jacobian != NULL ? DISR_OK : DISR_NO_MEMORY(error);
}

disr_status disr_jacobian_eigenvalue(disr_solver *solver, double lambda, double *nu,
                                     disr_error *error)
{
    size_t order = 0;
    DISR_TRY(disr_jacobian_assemble(solver, lambda, &order, error));
    DISR_TRY(disr_leading_eigenvalue(order, solver->jacobian, nu, error));
    *nu = *nu > NOISE * (lambda + solver->model.gamma * (1 - lambda)) ? *nu : 0;
    return DISR_OK;
}

/* ν = λ Λ - μ is linear in λ above the threshold, so two values there locate it without meeting the
 * noise at it. `low` moves towards `high` until its ν is an eighth of that at `high`. */
static disr_status extend_line(disr_solver *solver, double low, double high, double *root,
                               disr_error *error)
{
    double nu_high = 0;
    double nu_low = 0;
    DISR_TRY(disr_jacobian_eigenvalue(solver, high, &nu_high, error));
    if (nu_high == 0) {
        *root = INFINITY;
        return DISR_OK;
    }
    DISR_TRY(disr_jacobian_eigenvalue(solver, low, &nu_low, error));
    for (int halvings = 0; nu_low < nu_high / 8; halvings++) {
        if (halvings == DBL_MANT_DIG) {
            return DISR_FAIL(
                error, DISR_ERROR_SOLVER,
                "the Jacobian's eigenvalue is lost in rounding; use ⟦--method reduced⟧");
        }
        low = (low + high) / 2;
        DISR_TRY(disr_jacobian_eigenvalue(solver, low, &nu_low, error));
    }
    *root = low - nu_low * (high - low) / (nu_high - nu_low);
    return DISR_OK;
}

disr_status disr_jacobian_threshold(disr_solver *solver, double *lambda_c, disr_error *error)
{
    DISR_TRY(extend_line(solver, 0.5, 1, lambda_c, error));
    /* From far away, a tiny threshold keeps few digits. */
    if (*lambda_c < 1e-3) {
        const double near = fmax(*lambda_c, 1e-13);
        DISR_TRY(extend_line(solver, 2 * near, 4 * near, lambda_c, error));
    }
    return DISR_OK;
}
