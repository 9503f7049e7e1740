/* A configuration-model network from P(k_A, k_B). */
#include "simulate/draw.h"

#include "base/error.h"

#include "network/classes.h"
#include "network/graph.h"
#include "simulate/stream.h"
#include "simulate/wiring.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>

/* One draw in four has two even sums. Few users often draw degrees that no simple graph has. */
enum {
    MAX_ATTEMPTS = 400,
    FEW_USERS = 1000,
    MAX_WIRINGS = 3
};

typedef struct {
    const disr_distribution *distribution;
    size_t users;
    int keeps_degrees;
    gsl_rng random;
    unsigned *counts; /* of users, for each degree of A and then of B */
    double *scratch;
    uint32_t *degree[2];
    disr_link *links[2];
    size_t link_count[2];
} drawing;

static void share_out(drawing *self, size_t count, unsigned users, const double *probability,
                      unsigned *counts)
{
    for (size_t i = 0; i < count && self->keeps_degrees; i++) {
        counts[i] = (unsigned)round(probability[i] * (double)self->users);
        counts[i] = counts[i] < users ? counts[i] : users;
        users -= counts[i];
    }
    if (!self->keeps_degrees) {
        gsl_ran_multinomial(&self->random, count, users, probability, counts);
    }
}

/* Returns whether the ends of both layers can be paired. */
static int draw_degrees(drawing *self)
{
    const disr_layer *layer_a = self->distribution->layer[0];
    unsigned *in_row = self->counts + layer_a->count;
    size_t ends[2] = {0, 0};
    size_t user = 0;
    share_out(self, layer_a->count, (unsigned)self->users, layer_a->probability, self->counts);
    for (size_t a = 0; a < layer_a->count; a++) {
        if (self->counts[a] == 0) {
            continue;
        }
        const disr_class_row row = disr_distribution_row(self->distribution, a, self->scratch);
        share_out(self, row.count, self->counts[a], row.probability, in_row);
        for (size_t i = 0; i < row.count; i++) {
            for (unsigned n = 0; n < in_row[i]; n++, user++) {
                self->degree[0][user] = (uint32_t)row.degree_a;
                self->degree[1][user] = (uint32_t)row.degree_b[i];
            }
            ends[0] += in_row[i] * (size_t)row.degree_a;
            ends[1] += in_row[i] * (size_t)row.degree_b[i];
        }
    }
    self->link_count[0] = ends[0] / 2;
    self->link_count[1] = ends[1] / 2;
    return user == self->users && ends[0] % 2 == 0 && ends[1] % 2 == 0;
}

static disr_status wire_layer(drawing *self, int x, int *possible, disr_error *error)
{
    if (self->link_count[x] > DISR_MAX_LINKS) {
        return DISR_BAD_INPUT(error, "layer %c would have over %d links; use fewer users", 'A' + x,
                              DISR_MAX_LINKS);
    }
    free(self->links[x]);
    self->links[x] = disr_allocate(self->link_count[x], sizeof *self->links[x]);
    return self->links[x] != NULL ? disr_wire(self->users, self->degree[x], &self->random,
                                              self->links[x], possible, error)
                                  : DISR_NO_MEMORY(error);
}

static disr_status draw_links(drawing *self, disr_error *error)
{
    int wirings = 0, x = 0;
    for (int attempt = 0;
         attempt < MAX_ATTEMPTS && (wirings < MAX_WIRINGS || self->users < FEW_USERS); attempt++) {
        int possible = draw_degrees(self);
        self->keeps_degrees = 0; /* if no graph has them, like ones must do */
        wirings += possible;
        for (int layer = 0; layer < 2 && possible; layer++) {
            x = layer;
            DISR_TRY(wire_layer(self, x, &possible, error));
        }
        if (possible) {
            return DISR_OK;
        }
    }
    return wirings == 0 ? DISR_BAD_INPUT(error,
                                         "no graph of %zu users has these degrees, because they "
                                         "add up to an odd number; use one user more",
                                         self->users)
                        : DISR_BAD_INPUT(error,
                                         "no simple graph of %zu users has the degrees drawn for "
                                         "layer %c; use more users, or a lower largest degree",
                                         self->users, 'A' + x);
}

disr_status disr_draw_network(const disr_simulation_options *options, size_t index,
                              disr_graph **graph, disr_error *error)
{
    const disr_distribution *distribution = options->distribution;
    const size_t users = options->users;
    const uint64_t seed = options->network_seed + index * UINT64_C(0x9E3779B97F4A7C15);
    *graph = NULL;
    if (users == 0 || users > DISR_MAX_USERS) {
        return DISR_BAD_INPUT(error, "there are %zu users; there must be from 1 to %d", users,
                              DISR_MAX_USERS);
    }
    const size_t columns = distribution->layer[1]->count;
    drawing self = {
        .distribution = distribution,
        .users = users,
        .keeps_degrees = options->keeps_degrees,
        .random = disr_stream_new(),
        .counts = disr_allocate(distribution->layer[0]->count + columns, sizeof(unsigned)),
        .scratch = disr_allocate(columns, sizeof(double)),
        .degree = {disr_allocate(2 * users, sizeof(uint32_t))},
    };
    disr_status status = self.random.state && self.counts && self.scratch && self.degree[0]
                             ? DISR_OK
                             : DISR_NO_MEMORY(error);
    if (status == DISR_OK) {
        self.degree[1] = self.degree[0] + users;
        disr_stream_select(&self.random, seed, 0);
        status = draw_links(&self, error);
    }
    free(self.random.state);
    free(self.counts);
    free(self.scratch);
    free(self.degree[0]);
    if (status == DISR_OK) {
        return disr_graph_adopt(users, self.links, self.link_count, graph, error);
    }
    free(self.links[0]);
    free(self.links[1]);
    return status;
}

disr_status disr_graph_draw(const disr_distribution *distribution, size_t users, uint64_t seed,
                            disr_graph **graph, disr_error *error)
{
    disr_simulation_options options = DISR_SIMULATION_OPTIONS_INIT;
    options.distribution = distribution;
    options.users = users;
    options.network_seed = seed;
    return disr_draw_network(&options, 0, graph, error);
}
