#include "study/axes.h"

#include "network/blocking.h"
#include "study/cases.h"
#include "study/layers.h"
#include "study/scores.h"

#include <math.h>

/* Beyond this |δ| the ripples of disr_moves_cut become steps. */
static const double STEEPEST_DELTA = 5;

/* Results change fastest near this δ, where the hubs begin to go, and within about this width. */
static const double DELTA_CENTRE = 0.45, DELTA_WIDTH = 0.35;

/* The first hubs go at a tiny ρ, so its variable is logarithmic down to this; likewise f's. */
static const double BEND = 0.05;

bool disr_moves_cut(disr_option_id option)
{
    return option == OPTION_RHO || disr_option_is_of_network(option);
}

/* A variable in which the results are smooth. It is not finite where the value is a limiting case,
 * or the option a choice. */
static double variable_of(disr_option_id option, double value)
{
    switch (option) {
    case OPTION_ALPHA_A:
    case OPTION_ALPHA_B:
    case OPTION_RS:
    case OPTION_SHARED_USERS:
        return value;
    case OPTION_RHO:
        return value > 0 ? log((value + BEND) / (1 - value + BEND)) : (double)NAN;
    case OPTION_DELTA:
        return asinh((value - DELTA_CENTRE) / DELTA_WIDTH);
    case OPTION_FORGET:
        return log(value + BEND);
    case OPTION_GAMMA:
    case OPTION_LAYER_RATIO:
    case OPTION_SEED_FRACTION:
        return log(value);
    default:
        return disr_option_is_of_network(option) ? log(value) : (double)NAN;
    }
}

/* A correlation pairs the layers' quantiles, which leaves a kink wherever two of them pass each
 * other. Those of equal layers never do. */
static bool is_smooth(const disr_study *study, disr_option_id option, double rs, double rho,
                      double delta)
{
    if (disr_option_is_of_layer(option) &&
        !(rs == 0 || (rs > 0 && study->network.layer_b == NULL))) {
        return false;
    }
    const bool blocks = option == OPTION_RHO || rho > 0;
    return !(blocks && disr_moves_cut(option) && fabs(delta) > STEEPEST_DELTA);
}

static double nearest_to_zero(const disr_list *list)
{
    double nearest = INFINITY;
    for (size_t i = 0; i < list->count; i++) {
        nearest = fabs(list->values[i]) < fabs(nearest) ? list->values[i] : nearest;
    }
    return nearest;
}

static bool has_smooth_lines(const disr_study *study, disr_option_id option)
{
    const disr_list *rs = &study->given[OPTION_RS].list;
    return !isnan(variable_of(option, 0.5)) &&
           is_smooth(study, option, nearest_to_zero(rs) == 0 ? 0 : disr_list_greatest(rs),
                     disr_list_greatest(&study->given[OPTION_RHO].list),
                     nearest_to_zero(&study->given[OPTION_DELTA].list));
}

size_t disr_choose_axes(const disr_study *study, disr_map_axis axes[DISR_MAX_AXES])
{
    size_t count = 0;
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        const disr_map_axis axis = {option, study->given[option].list.count,
                                    (size_t)disr_count_cases(study, option + 1)};
        if (axis.count < DISR_LEAST_INTERPOLATED || !has_smooth_lines(study, option)) {
            continue;
        }
        if (count < DISR_MAX_AXES) {
            axes[count++] = axis;
        } else if (axis.count > axes[0].count || axis.count > axes[1].count) {
            axes[0] = axes[axes[1].count > axes[0].count];
            axes[1] = axis;
        }
    }
    return count;
}

/* Users with K = 0 go first at δ < 0 and last at δ > 0. So the results jump at δ = 0, and have a
 * kink at the ρ which uses up those or the others. */
static disr_abscissa place_in_blocking(disr_option_id option, const disr_model *model, double zeros)
{
    if (option == OPTION_RHO) {
        const bool is_beyond = model->delta < 0   ? model->rho > zeros
                               : model->delta > 0 ? model->rho > 1 - zeros
                                                  : false;
        return (disr_abscissa){variable_of(option, model->rho), 1, is_beyond};
    }
    if (zeros == 0) {
        return (disr_abscissa){variable_of(option, model->delta), 1, 0};
    }
    return (disr_abscissa){model->delta != 0 ? variable_of(option, fabs(model->delta))
                                             : (double)NAN,
                           1, model->delta > 0};
}

void disr_place_on_axis(const disr_study *study, const disr_map_axis *axis, size_t index,
                        const disr_case_network *network, disr_abscissa *places)
{
    const disr_option_id option = axis->option;
    disr_model model = disr_select_case(study, index, &(disr_result_row){0});
    disr_attach_scores(network, &model);
    const bool is_usable =
        is_smooth(study, option, disr_case_value(study, index, OPTION_RS), model.rho, model.delta);
    const double zeros = option >= OPTION_RHO ? disr_zero_scores(network->joint, &model) : 0;
    for (size_t i = 0; i < axis->count; i++) {
        const double value = study->given[option].list.values[i];
        if (option >= OPTION_RHO) {
            disr_set_member(&model, option, value);
            places[i] = place_in_blocking(option, &model, zeros);
        } else if (disr_option_is_of_layer(option)) {
            places[i] = (disr_abscissa){
                variable_of(option, value), 1,
                disr_case_kmin(study, index + i * axis->stride, option >= OPTION_MEAN_DEGREE_B)};
        } else {
            places[i] =
                (disr_abscissa){variable_of(option, value), 1, option == OPTION_RS && value < 0};
        }
        places[i].x = is_usable && isfinite(places[i].x) ? places[i].x : (double)NAN;
    }
}
