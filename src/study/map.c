#include "study/map.h"

#include "base/memory.h"
#include "study/axes.h"
#include "study/layers.h"
#include "study/slices.h"
#include "theory/theory.h"

/* Of ln β_c: what is promised, and what tells the sides of the threshold apart with a margin. */
static const double THRESHOLD_TOLERANCE = 1e-8;
static const double ROUGH_TOLERANCE = 1e-4, ROUGH_MARGIN = 10;

enum {
    LEAST_POINTS = 4096 /* that are solved before their rows are delivered */
};

/* `means` has the tolerance of the sizes. */
static disr_status fill(disr_map *self, disr_means means, disr_error *error)
{
    const bool has_sizes = self->results.quantity == DISR_MAP_SIZES;
    const disr_progress whole = means.progress;
    const double tolerance = has_sizes ? means.tolerance : THRESHOLD_TOLERANCE;
    const double share = has_sizes ? 0.1 : 0.9;
    means.tolerance = has_sizes ? ROUGH_TOLERANCE : THRESHOLD_TOLERANCE;
    means.progress = disr_progress_part(&whole, 0, share);
    DISR_TRY(disr_map_fill(&self->thresholds, &means, error));
    if (has_sizes) {
        disr_map_take_sides(&self->results, &self->thresholds, ROUGH_MARGIN * ROUGH_TOLERANCE);
    }
    means.tolerance = tolerance;
    means.progress = disr_progress_part(&whole, share, 1);
    return disr_map_fill(&self->results, &means, error);
}

static disr_status solve_part(disr_map *self, disr_map_quantity results, disr_study *study,
                              size_t first, size_t count, disr_error *error)
{
    DISR_TRY(disr_map_init(&self->thresholds, study, DISR_MAP_THRESHOLD, first, count, error));
    DISR_TRY(disr_map_init(&self->results, study, results, first, count, error));
    DISR_TRY(disr_select_network(study, first, &study->present, error));
    const disr_model model = disr_select_case(study, first, &(disr_result_row){0});
    return fill(self,
                (disr_means){model.tolerance, model.tolerance, study->model.threads, study->present,
                             disr_progress_of_cases(study, first, count)},
                error);
}

/* The cases that are solved together: whole groups and whole axes. 0 if there is no axis. */
static size_t size_of_parts(const disr_study *study)
{
    disr_map_axis axes[DISR_MAX_AXES];
    if (!study->model.interpolate || disr_choose_axes(study, axes) == 0) {
        return 0;
    }
    const size_t cases =
        (size_t)disr_count_cases(study, axes[0].option < OPTION_RHO ? axes[0].option : OPTION_RHO);
    const size_t points = cases * disr_larger(1, disr_rates(study)->count);
    return cases * disr_larger(1, LEAST_POINTS / points);
}

disr_status disr_map_run(const disr_sweep *pointwise, disr_case_function emit,
                         disr_map_quantity results, disr_study *study, disr_sink sink,
                         disr_error *error)
{
    const disr_sweep solved = {SPREAD_SOLVED, .solve = emit};
    const size_t of_theory = (size_t)disr_count_cases(study, OPTION_THEORY + 1);
    const size_t size = size_of_parts(study);
    for (size_t first = 0, count = 0; first < study->summary.cases; first += count) {
        const disr_theory theory = (disr_theory)disr_case_value(study, first, OPTION_THEORY);
        const bool is_smooth = size > 0 && disr_theory_type_of(theory)->kinks == NULL;
        count = disr_smaller(is_smooth ? size : of_theory, of_theory - first % of_theory);
        disr_map map = {0};
        disr_status status =
            is_smooth ? solve_part(&map, results, study, first, count, error) : DISR_OK;
        const bool is_solved = is_smooth && status == DISR_OK;
        if (status != DISR_ERROR_CANCELLED && status != DISR_ERROR_MEMORY) {
            status = disr_sweep_cases(is_solved ? &solved : pointwise, study, &map, first, count,
                                      sink, error);
        }
        disr_map_release(&map.thresholds);
        disr_map_release(&map.results);
        DISR_TRY(status);
    }
    return DISR_OK;
}
