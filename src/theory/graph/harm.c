#include "theory/graph/harm.h"

#include "base/error.h"
#include "base/memory.h"
#include "theory/graph/run.h"

#include <math.h>
#include <stdlib.h>

/* Keeps a factor that is divided out of a product away from 0. */
static const double LEAST_THETA = 1e-9;

/* The harm only ranks the users. */
static const double WORTH_PRECISION = 3e-3;
static const int MAX_SWEEPS = 40;

/* With each pair's chance τ of passing the rumor on held fixed, what is left is percolation. */
typedef struct {
    const disr_mesh *mesh;
    double unseeded;  /* 1 - ε */
    double *passed;   /* 1 - θ_i→j; one allocation, with the rest */
    double *gain;     /* τ_i→j/θ_j→i */
    double *exposed;  /* b_i (1 - ε) Π_{n≠j} θ_n→i */
    double *worth;    /* W_i→j */
    double *ignorant; /* (1 - ε) Π θ_n→i, by user */
} adjoint;

static double theta_towards(const adjoint *self, size_t slot)
{
    const double theta = 1 - self->passed[self->mesh->reverse[slot]];
    return theta > LEAST_THETA ? theta : LEAST_THETA;
}

static void hold_fixed(adjoint *self, size_t user)
{
    const disr_mesh *mesh = self->mesh;
    double ignorant = self->unseeded;
    for (size_t slot = mesh->start[user]; slot < mesh->start[user + 1]; slot++) {
        self->gain[slot] = theta_towards(self, slot);
        ignorant *= self->gain[slot];
    }
    self->ignorant[user] = ignorant;
    for (size_t slot = mesh->start[user]; slot < mesh->start[user + 1]; slot++) {
        const double theta = self->gain[slot];
        self->exposed[slot] = mesh->unblocked[user] * ignorant / theta;
        const double informed = mesh->unblocked[user] - self->exposed[slot];
        self->gain[slot] =
            (self->passed[slot] < informed ? self->passed[slot] / informed : 1) / theta;
    }
}

/* W_k→i = b_i (1 - ε) [Π_{n≠k} θ_n→i + Σ_{j≠k} τ_i→j W_i→j Π_{n≠j,k} θ_n→i]. Returns their sum. */
static double sweep(adjoint *self)
{
    const disr_mesh *mesh = self->mesh;
    double total = 0;
    for (size_t user = mesh->linked; user-- > 0;) {
        double onward = 1;
        for (size_t slot = mesh->start[user]; slot < mesh->start[user + 1]; slot++) {
            onward += self->gain[slot] * self->worth[slot];
        }
        for (size_t slot = mesh->start[user]; slot < mesh->start[user + 1]; slot++) {
            const double worth =
                self->exposed[slot] * (onward - self->gain[slot] * self->worth[slot]);
            self->worth[mesh->reverse[slot]] = worth;
            total += worth;
        }
    }
    return total;
}

/* A user's harm is its chance to be reached, and Σ_j τ_i→j s_ij W_i→j. */
static void find_harm(adjoint *self, double *harm)
{
    const disr_mesh *mesh = self->mesh;
    for (size_t user = 0; user < mesh->users; user++) {
        hold_fixed(self, user);
    }
    double total = 0, before = -1;
    for (int i = 0; i < MAX_SWEEPS && total - before > WORTH_PRECISION * total; i++) {
        before = total;
        total = sweep(self);
    }
    for (size_t user = 0; user < mesh->users; user++) {
        double onward = 0;
        for (size_t slot = mesh->start[user]; slot < mesh->start[user + 1]; slot++) {
            onward += self->passed[slot] * self->worth[slot];
        }
        harm[mesh->original[user]] = 1 - self->ignorant[user] + onward / mesh->unblocked[user];
    }
}

static disr_status solve(const disr_graph_problem *problem, const disr_setting *setting,
                         double *r_inf, double *harm, disr_error *error)
{
    const disr_mesh *mesh = problem->mesh;
    disr_graph_end end = {0};
    if (harm != NULL) {
        end.passed = disr_allocate_large(4 * mesh->slots + mesh->users, sizeof *end.passed);
        if (end.passed == NULL) {
            return DISR_NO_MEMORY(error);
        }
    }
    const disr_status status = disr_graph_run_to_end(problem, setting, &end, error);
    *r_inf = end.r_inf;
    if (status == DISR_OK && harm != NULL) {
        find_harm(&(adjoint){mesh, 1 - setting->seed_fraction, end.passed, end.passed + mesh->slots,
                             end.passed + 2 * mesh->slots, end.passed + 3 * mesh->slots,
                             end.passed + 4 * mesh->slots},
                  harm);
    }
    free(end.passed);
    return status;
}

disr_status disr_graph_harm(const disr_graph *graph, const disr_model *model, double beta,
                            const double *unblocked, double *r_inf, double *harm, disr_error *error)
{
    disr_mesh mesh;
    disr_status status = disr_mesh_init(&mesh, graph, unblocked, error);
    if (status == DISR_OK) {
        const disr_graph_problem problem = disr_graph_problem_of(&mesh, graph, model);
        const disr_setting setting = disr_setting_at(model, beta);
        status = solve(&problem, &setting, r_inf, harm, error);
    }
    disr_mesh_release(&mesh);
    return status;
}
