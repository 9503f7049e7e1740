#include "theory/graph/passing.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>

/* τ_i→j = (1 - θ_i→j)/(b_i s_ij), with s_ij = 1 - (1 - ε_i) Π_{k≠j} θ_k→i. */
static void divide_out(const disr_graph_problem *problem, size_t user, disr_passing *self)
{
    const disr_adjacency *adjacency = problem->adjacency;
    const size_t first = adjacency->start[user], end = adjacency->start[user + 1];
    double before = problem->seeded[user], after = 0;
    for (size_t slot = first; slot < end; slot++) {
        self->passing[slot] = before;
        before = disr_either(before, self->arriving[slot]);
    }
    self->beyond[user] = self->reached[user] - problem->unblocked[user] * before;
    for (size_t slot = end; slot-- > first;) {
        const double informed = problem->unblocked[user] * disr_either(self->passing[slot], after);
        const double passed = self->arriving[adjacency->reverse[slot]];
        self->passing[slot] = passed < DISR_ALMOST_CERTAIN * informed ? passed / informed
                              : passed > 0                            ? DISR_ALMOST_CERTAIN
                                                                      : 0;
        after = disr_either(after, self->arriving[slot]);
    }
}

/* A spreader tries each link at least once, unless it is blocked meanwhile. This bound also stands
 * in for a τ of 0/0. */
static void count_first_attempts(const disr_graph_problem *problem, const disr_pair_rates *rates,
                                 double *passing)
{
    const disr_adjacency *adjacency = problem->adjacency;
    const uint8_t *late = problem->late;
    for (size_t user = 0; user < adjacency->users; user++) {
        for (size_t slot = adjacency->start[user]; slot < adjacency->start[user + 1]; slot++) {
            const int is_cut = late != NULL && (late[user] || late[adjacency->neighbour[slot]]);
            const double lambda = is_cut ? 0 : rates[adjacency->kind[slot]].lambda;
            const double least = lambda < DISR_ALMOST_CERTAIN ? lambda : DISR_ALMOST_CERTAIN;
            passing[slot] = passing[slot] > least ? passing[slot] : least;
        }
    }
}

typedef struct {
    const disr_graph_problem *problem;
    const disr_pair_rates *rates;
    disr_passing *passing;
    const disr_onlooker *onlooker;
} measurement;

static void divide_all(const measurement *self)
{
    const disr_adjacency *adjacency = self->problem->adjacency;
    double *arriving = self->passing->arriving;
    for (size_t slot = 0; slot < adjacency->slots; slot++) {
        arriving[slot] =
            arriving[slot] < DISR_ALMOST_CERTAIN ? arriving[slot] : DISR_ALMOST_CERTAIN;
    }
    for (size_t user = 0; user < adjacency->users; user++) {
        divide_out(self->problem, user, self->passing);
    }
    count_first_attempts(self->problem, self->rates, self->passing->passing);
}

static disr_status show(void *context, double t, int *is_enough, disr_error *error)
{
    const measurement *self = context;
    divide_all(self);
    return self->onlooker->look(self->onlooker->context, t, is_enough, error);
}

static disr_status measure(const disr_graph_problem *problem, const disr_setting *setting,
                           const disr_pair_rates *rates, const disr_onlooker *onlooker,
                           disr_passing *self, disr_error *error)
{
    const disr_adjacency *adjacency = problem->adjacency;
    self->reached = disr_allocate_large(adjacency->slots + 2 * adjacency->users, sizeof(double));
    if (self->reached == NULL) {
        return DISR_NO_MEMORY(error);
    }
    self->arriving = self->reached + adjacency->users;
    self->beyond = self->arriving + adjacency->slots;
    measurement all = {problem, rates, self, onlooker};
    const disr_graph_end end = {.values = self->reached,
                                .onlooker = {onlooker != NULL ? show : NULL, &all}};
    DISR_TRY(disr_graph_run_to_end(problem, setting, &end, error));
    divide_all(&all);
    return DISR_OK;
}

disr_status disr_find_passing(const disr_graph_problem *problem, const disr_setting *setting,
                              int needs_recursion, const disr_onlooker *onlooker,
                              disr_passing *self, disr_error *error)
{
    *self =
        (disr_passing){.passing = disr_allocate_large(problem->adjacency->slots, sizeof(double))};
    disr_pair_rates *rates = disr_allocate(problem->adjacency->kind_count, sizeof *rates);
    disr_status status = self->passing && rates ? DISR_OK : DISR_NO_MEMORY(error);
    if (status == DISR_OK) {
        double range[2];
        disr_find_pair_rates(problem, setting, rates, range);
        /* Stifling changes nothing if only the first attempt counts, or if none can succeed. */
        const int is_known = (setting->forget == 1 || range[0] == 1 || range[1] == 0) &&
                             problem->late == NULL && !needs_recursion;
        if (is_known) {
            count_first_attempts(problem, rates, self->passing);
        } else {
            status = measure(problem, setting, rates, onlooker, self, error);
        }
    }
    free(rates);
    return status;
}

void disr_passing_release(disr_passing *self)
{
    free(self->passing);
    free(self->reached);
}
