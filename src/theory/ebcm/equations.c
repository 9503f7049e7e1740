#include "theory/ebcm/equations.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ARRAYS_PER_SECTION = 5
};

/* These keep logarithms finite where every link has passed the rumor on, and at γ = 1. */
static const double MIN_ZETA = 1e-15;
static const double MIN_LOG_G = -100;

/* Lists the classes that belong to section `index`, and returns how many there are. */
static size_t list_classes(const disr_polynomial *terms, int index, const disr_section *section)
{
    const int x = disr_own_layer(index);
    const int users = index == DISR_USER_SECTION;
    size_t count = 0;
    for (size_t a = 0; a < terms->degrees[0]; a++) {
        for (size_t i = terms->row_start[a]; i < terms->row_start[a + 1]; i++) {
            const double k[2] = {terms->degree[0][a], terms->degree[1][terms->column[i]]};
            if (users || k[x] > 0) {
                section->own[count] = users ? k[x] : k[x] - 1;
                section->other[count] = k[1 - x];
                section->weight[count++] =
                    terms->weight[i] * (users ? 1 : k[x] * terms->inverse_mean[x]);
            }
        }
    }
    return count;
}

disr_status disr_ebcm_equations_init(disr_ebcm_equations *self, const disr_grid *grid,
                                     int with_users, disr_error *error)
{
    *self =
        (disr_ebcm_equations){.grid = grid, .length = disr_padded(2), .sections = 2 + with_users};
    const size_t room = disr_padded(grid->count);
    double *storage =
        disr_allocate(room * ARRAYS_PER_SECTION * (size_t)self->sections, sizeof *storage);
    DISR_CHECK_MEMORY(storage, error);
    for (int i = 0; i < self->sections; i++, storage += ARRAYS_PER_SECTION * room) {
        disr_section *section = &self->section[i];
        *section = (disr_section){.own = storage,
                                  .other = storage + room,
                                  .weight = storage + 2 * room,
                                  .ignorant = storage + 3 * room,
                                  .decay_rate = storage + 4 * room};
        section->count = disr_padded(list_classes(&grid->terms, i, section));
        self->start[i] = self->length;
        self->length += section->count;
    }
    return DISR_OK;
}

void disr_ebcm_equations_release(disr_ebcm_equations *self)
{
    free(self->section[0].own);
    self->section[0].own = NULL;
}

void disr_ebcm_configure(disr_ebcm_equations *self, const disr_setting *setting)
{
    self->setting = *setting;
    self->transmissibility = setting->lambda / disr_mu(setting);
    self->stifling = (1 - setting->lambda) / disr_mu(setting);
    self->log_g = setting->gamma < 1 ? log1p(-setting->gamma) : MIN_LOG_G;
}

void disr_ebcm_start_from_seeds(const disr_ebcm_equations *self, double *state)
{
    for (size_t i = 0; i < self->length; i++) {
        state[i] = i < self->start[0] ? 0 : self->setting.seed_fraction;
    }
}

/* With κ = λ Λ/μ, all grows at the rate κ - 1. So η^S/b is 1 - 1/κ times the fall of ζ, summed over
 * a class's links. */
void disr_ebcm_start_from_onset(const disr_ebcm_equations *self, const disr_onset *onset,
                                double *state)
{
    memset(state, 0, self->length * sizeof *state);
    double spreading[2];
    for (int x = 0; x < 2; x++) {
        state[x] = onset->passed[x];
        spreading[x] = state[x] > 0 ? state[x] * (1 - 1 / onset->growth[x]) : 0;
    }
    for (int x = 0; x < 2; x++) {
        const disr_section *section = &self->section[x];
        for (size_t i = 0; i < section->count; i++) {
            state[self->start[x] + i] =
                section->own[i] * spreading[x] + section->other[i] * spreading[1 - x];
        }
    }
}

void disr_ebcm_rates(disr_ebcm_equations *self, const double *state, double *rate)
{
    const disr_kernel_set kernels = self->grid->kernels;
    const double unseeded = 1 - self->setting.seed_fraction;
    double log_zeta[2];
    for (int x = 0; x < 2; x++) {
        self->zeta[x] = fmax(MIN_ZETA, 1 - fmax(0, state[x]));
        log_zeta[x] = self->zeta[x] > MIN_ZETA ? log1p(-fmax(0, state[x])) : log(MIN_ZETA);
    }
    for (int i = 0; i < self->sections; i++) {
        const int x = disr_own_layer(i);
        double sums[2];
        DISR_KERNEL(kernels, disr_section_sums)
        (&self->section[i], log_zeta[x], log_zeta[1 - x], state + self->start[i], sums);
        self->ignorant[i] = sums[0];
        self->spreading[i] = sums[1];
    }
    double f_SR[2];
    double force[2];
    memset(rate, 0, DISR_MAX_LANES * sizeof *rate);
    for (int x = 0; x < 2; x++) {
        /* (11) and (13): -dζ_x/dt = λ Σ e_x η^S_x/b. (A.1) and (A.2): f^SR_x = u_x - (1 - ε) ζ_x
         * G_x(ζ). */
        rate[x] = self->transmissibility * self->spreading[x];
        f_SR[x] = fmax(0, self->grid->u[x] - unseeded * self->zeta[x] * self->ignorant[x]);
        force[x] = unseeded * rate[x] / self->zeta[x];
    }
    /* dη^S/dt = -dη^I/dt - (λ + (1 - λ)(1 - g^n)) η^S. The users' section lacks λ, since a user
     * goes on spreading after passing the rumor on. */
    for (int i = 0; i < self->sections; i++) {
        const int x = disr_own_layer(i);
        const int users = i == DISR_USER_SECTION;
        const disr_section_terms terms = {
            .f_SR = {f_SR[x], f_SR[1 - x]},
            .force = {force[x], force[1 - x]},
            .log_g = self->log_g,
            .informing = users ? 0 : self->transmissibility,
            .stifling = users ? 1 / disr_mu(&self->setting) : self->stifling,
        };
        DISR_KERNEL(kernels, disr_section_rates)
        (&self->section[i], &terms, state + self->start[i], rate + self->start[i]);
    }
}

/* The inflow to η^S/b from a unit flux in layer y, for each link to that layer and each unit of
 * `ignorant`. */
static double inflow_per_neighbour(const disr_ebcm_equations *self, int y)
{
    return (1 - self->setting.seed_fraction) / self->zeta[y];
}

int disr_ebcm_flux_response(const disr_ebcm_equations *self, double shift, double step,
                            const double *source, const double *const extra_inflow[2],
                            double flux[2])
{
    /* flux = direct + feedback × flux */
    double direct[2];
    disr_next_generation feedback;
    for (int x = 0; x < 2; x++) {
        const disr_section *section = &self->section[x];
        const double *from = source + self->start[x];
        const double *extra_own = extra_inflow != NULL ? extra_inflow[x] + self->start[x] : from;
        const double *extra_other =
            extra_inflow != NULL ? extra_inflow[1 - x] + self->start[x] : from;
        double sum = 0, own = 0, other = 0, more_own = 0, more_other = 0;
#pragma omp simd reduction(+ : sum, own, other, more_own, more_other)
        for (size_t i = 0; i < section->count; i++) {
            const double share = section->weight[i] / (shift + step * section->decay_rate[i]);
            sum += share * from[i];
            own += share * section->ignorant[i] * section->own[i];
            other += share * section->ignorant[i] * section->other[i];
            more_own += share * extra_own[i];
            more_other += share * extra_other[i];
        }
        const double extra = extra_inflow != NULL ? step : 0;
        const double scale = self->transmissibility * step;
        direct[x] = self->transmissibility * sum;
        feedback.entry[x][x] = scale * (own * inflow_per_neighbour(self, x) + extra * more_own);
        feedback.entry[x][1 - x] =
            scale * (other * inflow_per_neighbour(self, 1 - x) + extra * more_other);
    }
    for (int x = 0; x < 2; x++) {
        if (direct[x] == 0 && feedback.entry[x][1 - x] == 0) {
            feedback.entry[x][x] = 0; /* the rumor is not in this layer, and cannot get there */
        }
    }
    double(*m)[2] = feedback.entry;
    const double determinant = (1 - m[0][0]) * (1 - m[1][1]) - m[0][1] * m[1][0];
    flux[0] = ((1 - m[1][1]) * direct[0] + m[0][1] * direct[1]) / determinant;
    flux[1] = ((1 - m[0][0]) * direct[1] + m[1][0] * direct[0]) / determinant;
    return determinant > 0 && m[0][0] < 1;
}

void disr_ebcm_newton(const disr_ebcm_equations *self, double step, const double *const slope[2],
                      const double *residual, double *change)
{
    for (size_t i = self->start[0]; i < self->length; i++) {
        change[i] = residual[i] + step * (slope[0][i] * residual[0] + slope[1][i] * residual[1]);
    }
    double flux[2];
    disr_ebcm_flux_response(self, 1, step, change, slope, flux);
    memset(change, 0, DISR_MAX_LANES * sizeof *change);
    change[0] = residual[0] + step * flux[0];
    change[1] = residual[1] + step * flux[1];
    for (int index = 0; index < self->sections; index++) {
        const disr_section *section = &self->section[index];
        const size_t start = self->start[index];
        const int x = disr_own_layer(index);
        const double force_own = flux[x] * inflow_per_neighbour(self, x);
        const double force_other = flux[1 - x] * inflow_per_neighbour(self, 1 - x);
#pragma omp simd
        for (size_t i = 0; i < section->count; i++) {
            const double inflow =
                section->ignorant[i] *
                    (section->own[i] * force_own + section->other[i] * force_other) +
                step * (slope[0][start + i] * flux[0] + slope[1][start + i] * flux[1]);
            change[start + i] =
                (change[start + i] + step * inflow) / (1 + step * section->decay_rate[i]);
        }
    }
}
