/* A configuration-model network from P(k_A, k_B). */
#include <disr/simulate.h>

#include "base/error.h"
#include "base/igraph_guard.h"
#include "network/classes.h"
#include "network/graph.h"
#include "simulate/stream.h"

#include <gsl/gsl_randist.h>
#include <stdlib.h>

enum {
    MAX_PARITY_ATTEMPTS = 200 /* one in four has two even sums, unless the degrees forbid it */
};

typedef struct {
    const disr_distribution *distribution;
    size_t users;
    gsl_rng random;
    unsigned *counts; /* of users, for each degree of A and then of B */
    double *scratch;
    igraph_integer_t *degree[2];
    disr_link *links[2];
    size_t link_count[2];
    int layer; /* the one being wired */
    igraph_bool_t possible;
} drawing;

/* Returns whether the ends of both layers can be paired. */
static int draw_degrees(drawing *self)
{
    const disr_layer *layer_a = self->distribution->layer[0];
    unsigned *in_row = self->counts + layer_a->count;
    size_t ends[2] = {0, 0};
    size_t user = 0;
    gsl_ran_multinomial(&self->random, layer_a->count, (unsigned)self->users, layer_a->probability,
                        self->counts);
    for (size_t a = 0; a < layer_a->count; a++) {
        if (self->counts[a] == 0) {
            continue;
        }
        const disr_row row = disr_distribution_row(self->distribution, a, self->scratch);
        gsl_ran_multinomial(&self->random, row.count, self->counts[a], row.probability, in_row);
        for (size_t i = 0; i < row.count; i++) {
            for (unsigned n = 0; n < in_row[i]; n++, user++) {
                self->degree[0][user] = (igraph_integer_t)row.degree_a;
                self->degree[1][user] = (igraph_integer_t)row.degree_b[i];
            }
            ends[0] += in_row[i] * (size_t)row.degree_a;
            ends[1] += in_row[i] * (size_t)row.degree_b[i];
        }
    }
    self->link_count[0] = ends[0] / 2;
    self->link_count[1] = ends[1] / 2;
    return user == self->users && ends[0] % 2 == 0 && ends[1] % 2 == 0;
}

/* Pairing the ends at random, and again for those that clash, is quick; but where hubs must link to
 * most users it may never finish. Switching the links of a first graph always does. */
static igraph_degseq_t wiring_method(const igraph_vector_int_t *degrees)
{
    const double largest = (double)igraph_vector_int_max(degrees);
    const int sparse = largest * largest <= 4 * (double)igraph_vector_int_sum(degrees) &&
                       10 * largest <= (double)igraph_vector_int_size(degrees);
    return sparse ? IGRAPH_DEGSEQ_FAST_HEUR_SIMPLE : IGRAPH_DEGSEQ_EDGE_SWITCHING_SIMPLE;
}

static igraph_error_t wire_layer(void *context)
{
    drawing *self = context;
    igraph_vector_int_t degrees = {0};
    igraph_vector_int_view(&degrees, self->degree[self->layer], (igraph_integer_t)self->users);
    igraph_error_t code = igraph_is_graphical(&degrees, NULL, IGRAPH_SIMPLE_SW, &self->possible);
    igraph_rng_t own;
    if (code != IGRAPH_SUCCESS || !self->possible ||
        (code = igraph_rng_init(&own, &igraph_rngtype_pcg32)) != IGRAPH_SUCCESS) {
        return code;
    }
    /* igraph draws from a process-wide generator, which a host may be using too. */
    igraph_t graph;
    igraph_rng_t *shared = igraph_rng_default();
    const igraph_rng_t host = *shared;
    code = igraph_rng_seed(&own, gsl_rng_get(&self->random));
    if (code == IGRAPH_SUCCESS) {
        *shared = own;
        code = igraph_degree_sequence_game(&graph, &degrees, NULL, wiring_method(&degrees));
        *shared = host;
    }
    igraph_rng_destroy(&own);
    if (code == IGRAPH_SUCCESS) {
        for (igraph_integer_t i = 0; i < igraph_ecount(&graph); i++) {
            self->links[self->layer][i] =
                disr_link_between((uint32_t)IGRAPH_FROM(&graph, i), (uint32_t)IGRAPH_TO(&graph, i));
        }
        igraph_destroy(&graph);
    }
    return code;
}

static disr_status draw_links(drawing *self, disr_error *error)
{
    for (int attempt = 1; !draw_degrees(self); attempt++) {
        if (attempt == MAX_PARITY_ATTEMPTS) {
            return DISR_BAD_INPUT(error,
                                  "no graph of %zu users has these degrees, because they add up to "
                                  "an odd number; use one user more",
                                  self->users);
        }
    }
    for (int x = 0; x < 2; x++) {
        if (self->link_count[x] > DISR_MAX_LINKS) {
            return DISR_BAD_INPUT(error, "layer %c would have over %d links; use fewer users",
                                  'A' + x, DISR_MAX_LINKS);
        }
        self->layer = x;
        self->links[x] = disr_allocate(self->link_count[x], sizeof *self->links[x]);
        if (self->links[x] == NULL) {
            return DISR_NO_MEMORY(error);
        }
        DISR_TRY(disr_with_igraph(wire_layer, self, NULL, error));
        if (!self->possible) {
            return DISR_BAD_INPUT(
                error,
                "no simple graph of %zu users has the degrees drawn for layer %c; "
                "use more users, or a lower largest degree",
                self->users, 'A' + x);
        }
    }
    return DISR_OK;
}

disr_status disr_graph_draw(const disr_distribution *distribution, size_t users, uint64_t seed,
                            disr_graph **graph, disr_error *error)
{
    *graph = NULL;
    if (users == 0 || users > DISR_MAX_USERS) {
        return DISR_BAD_INPUT(error, "there are %zu users; there must be from 1 to %d", users,
                              DISR_MAX_USERS);
    }
    const size_t columns = distribution->layer[1]->count;
    drawing self = {
        .distribution = distribution,
        .users = users,
        .random = disr_stream_new(),
        .counts = disr_allocate(distribution->layer[0]->count + columns, sizeof(unsigned)),
        .scratch = disr_allocate(columns, sizeof(double)),
        .degree = {disr_allocate(2 * users, sizeof(igraph_integer_t))},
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
