#include "network/compress.h"

#include "base/error.h"
#include "base/memory.h"
#include "network/nodes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A degree's probes are z^k, then k z^(k-1), at z = 1 and at a geometric spread of ln z. */
enum {
    SPREAD = 12,
    PROBES = 2 * SPREAD
};

/* Up to this many classes keep their weights between the passes over them. */
static const size_t MAX_STORED_CLASSES = 1 << 18;

/* One more node hardly ever gains more digits than this. */
static const double DIGITS_PER_NODE = 2;

static const double DEEPEST_LOG_Z = -2.5;
static const double SHALLOWEST_HUB_EXPONENT = -0.5;

/* Sums over the classes agree with sums over the nodes to no more than this. */
static const double ROUNDING = 1e-13;

/* Nodes that together change no sum by more than this share of the accuracy are left out. The cap
 * keeps the threshold right on the coarsest grid. */
static const double PRUNED_SHARE = 0.01;
static const double MAX_PRUNED = 1e-9;

typedef struct {
    const disr_layer *layer;
    double z[SPREAD], log_z[SPREAD];
    double *weight; /* Σ P b over the other layer, for each degree */
    double *mass;   /* the same without signs, which a coarse distribution may have */
    double *root;   /* k^(1/3) */
    double *probes; /* PROBES for each degree */
    double *shares; /* `width` for each degree: what goes to each node */
    size_t width;
    disr_recurrence *recurrence;
    disr_nodes nodes;
    double node_probes[DISR_MAX_NODES][PROBES];
} axis;

typedef struct {
    const disr_blocking *blocking;
    double accuracy;
    axis axis[2];
    disr_class_row *rows; /* with P b, in `scratch`; NULL if that holds one row at a time */
    double *scratch;
    double exact[PROBES][PROBES]; /* Σ P b (probe of k_A) (probe of k_B) */
    double *folded;
} compression;

static void probe(const axis *self, double degree, double *probes)
{
    for (size_t j = 0; j < SPREAD; j++) {
        probes[j] = exp(degree * self->log_z[j]);
        probes[SPREAD + j] = degree * probes[j]; /* z ∂/∂z: the factor z is put right later */
    }
}

/* result[i][j] = Σ P b left[k_A][i] right[k_B][j], in one pass over the classes. */
static void fold(const compression *self, const double *left, size_t height, const double *right,
                 size_t width, double *result)
{
    double sums[DISR_MAX_NODES + DISR_MAX_LANES];
    memset(result, 0, height * width * sizeof *result);
    for (size_t a = 0; a < self->axis[0].layer->count; a++) {
        if (self->axis[0].mass[a] <= 0) {
            continue;
        }
        const disr_class_row row = self->rows != NULL
                                       ? self->rows[a]
                                       : disr_blocking_row(self->blocking, a, self->scratch);
        DISR_KERNEL(self->blocking->kernels, disr_combine_rows)
        (row.count, row.probability, row.column, right, width, sums);
        for (size_t i = 0; i < height; i++) {
            const double share = left[a * height + i];
            for (size_t j = 0; j < width; j++) {
                result[i * width + j] += share * sums[j];
            }
        }
    }
}

static disr_status open_axis(axis *self, const disr_layer *layer, disr_error *error)
{
    self->layer = layer;
    self->weight = disr_allocate(layer->count, (3 + PROBES) * sizeof *self->weight);
    DISR_CHECK_MEMORY(self->weight, error);
    self->mass = self->weight + layer->count;
    self->root = self->mass + layer->count;
    self->probes = self->root + layer->count;
    const double shallowest = SHALLOWEST_HUB_EXPONENT / fmax(1, layer->degree[layer->count - 1]);
    self->z[0] = 1;
    for (int j = 1; j < SPREAD; j++) {
        self->log_z[j] = shallowest * pow(DEEPEST_LOG_Z / shallowest, (j - 1.0) / (SPREAD - 2));
        self->z[j] = exp(self->log_z[j]);
    }
    for (size_t i = 0; i < layer->count; i++) {
        self->root[i] = cbrt(layer->degree[i]);
        probe(self, layer->degree[i], self->probes + i * PROBES);
    }
    return DISR_OK;
}

/* Finds the weights of each layer, and the sums that the nodes must reproduce. */
static disr_status survey(compression *self, disr_error *error)
{
    axis *a = &self->axis[0];
    axis *b = &self->axis[1];
    DISR_TRY(open_axis(a, self->blocking->summed->layer[0], error));
    DISR_TRY(open_axis(b, self->blocking->summed->layer[1], error));
    const size_t classes = self->blocking->summed->summary.classes;
    const int stores = classes <= MAX_STORED_CLASSES;
    self->rows = stores ? disr_allocate(a->layer->count, sizeof *self->rows) : NULL;
    self->scratch = disr_allocate((stores ? classes : 0) + b->layer->count, sizeof *self->scratch);
    DISR_CHECK_MEMORY(self->scratch && (self->rows || !stores), error);
    for (size_t k = 0, stored = 0; k < a->layer->count; k++) {
        const disr_class_row row = disr_blocking_row(self->blocking, k, self->scratch + stored);
        if (stores) {
            self->rows[k] = row;
            stored += row.count;
        }
        double sum = 0, mass = 0;
        for (size_t i = 0; i < row.count; i++) {
            sum += row.probability[i];
            mass += fabs(row.probability[i]);
            b->weight[row.column[i]] += row.probability[i];
            b->mass[row.column[i]] += fabs(row.probability[i]);
        }
        a->weight[k] = sum;
        a->mass[k] = mass;
    }
    fold(self, a->probes, PROBES, b->probes, PROBES, self->exact[0]);
    DISR_TRY(disr_recurrence_new(a->layer, a->root, a->mass, &a->recurrence, error));
    return disr_recurrence_new(b->layer, b->root, b->mass, &b->recurrence, error);
}

static disr_status place_nodes(axis *self, size_t wanted, disr_error *error)
{
    DISR_TRY(disr_nodes_place(self->recurrence, wanted, &self->nodes, error));
    free(self->shares);
    self->width = disr_padded(self->nodes.count);
    self->shares = disr_allocate(self->layer->count, self->width * sizeof *self->shares + 1);
    DISR_CHECK_MEMORY(self->shares, error);
    for (size_t i = 0; i < self->layer->count; i++) {
        if (self->mass[i] > 0) {
            disr_nodes_interpolate(&self->nodes, self->layer->degree[i], self->root[i],
                                   self->shares + i * self->width);
        }
    }
    for (size_t i = 0; i < self->nodes.count; i++) {
        probe(self, self->nodes.degree[i], self->node_probes[i]);
    }
    return DISR_OK;
}

/* How far `sum` is from the exact one at probes i and j, in units of what is allowed. */
static double misfit(const compression *self, size_t i, size_t j, double sum)
{
    const double z = (i >= SPREAD ? self->axis[0].z[i - SPREAD] : 1) *
                     (j >= SPREAD ? self->axis[1].z[j - SPREAD] : 1);
    const double at_one = self->exact[i - i % SPREAD][j - j % SPREAD];
    const double exact = self->exact[i][j] / z, distance = fabs(sum / z - exact);
    const int is_at_one = i % SPREAD == 0 && j % SPREAD == 0;
    const double allowed =
        self->accuracy * (is_at_one ? at_one : fabs(at_one - exact)) + ROUNDING * at_one;
    return distance <= allowed ? 0 : fmax(1, distance / fabs(allowed));
}

/* The check with the other layer at z = 1, which needs no pass over the classes. */
static double axis_misfit(const compression *self, int x)
{
    const axis *layer = &self->axis[x];
    double weight[DISR_MAX_NODES] = {0}, largest = 0;
    for (size_t k = 0; k < layer->layer->count; k++) {
        for (size_t i = 0; i < layer->nodes.count; i++) {
            weight[i] += layer->weight[k] * layer->shares[k * layer->width + i];
        }
    }
    for (size_t p = 0; p < PROBES; p++) {
        double sum = 0;
        for (size_t i = 0; i < layer->nodes.count; i++) {
            sum += weight[i] * layer->node_probes[i][p];
        }
        largest = fmax(largest, misfit(self, x == 0 ? p : 0, x == 0 ? 0 : p, sum));
    }
    return largest;
}

static int grid_suffices(const compression *self, const disr_polynomial *terms)
{
    double sums[PROBES][PROBES] = {{0}};
    for (size_t a = 0; a < terms->degrees[0]; a++) {
        const size_t start = terms->row_start[a];
        double row[PROBES];
        DISR_KERNEL(self->blocking->kernels, disr_combine_rows)
        (terms->row_start[a + 1] - start, terms->weight + start, terms->column + start,
         self->axis[1].node_probes[0], PROBES, row);
        for (size_t i = 0; i < PROBES; i++) {
            for (size_t j = 0; j < PROBES; j++) {
                sums[i][j] += self->axis[0].node_probes[a][i] * row[j];
            }
        }
    }
    for (size_t i = 0; i < PROBES; i++) {
        /* No generating function has both derivatives. */
        for (size_t j = 0; j < (i < SPREAD ? PROBES : SPREAD); j++) {
            if (misfit(self, i, j, sums[i][j]) > 0) {
                return 0;
            }
        }
    }
    return 1;
}

/* A node's largest share of q, of either u_x, or of any entry of the branching matrix. */
static double importance(const compression *self, double weight, double k_a, double k_b)
{
    const double users = self->exact[0][0];
    const double links_a = self->exact[SPREAD][0];
    const double links_b = self->exact[0][SPREAD];
    const double share =
        fmax(1 / users, fmax(k_a > 0 ? k_a / links_a : 0, k_b > 0 ? k_b / links_b : 0));
    return fabs(weight) * share * fmax(1, k_a + k_b - 1);
}

static disr_status fold_grid(compression *self, disr_grid **grid, disr_error *error)
{
    const axis *a = &self->axis[0];
    const axis *b = &self->axis[1];
    const size_t counts[2] = {a->nodes.count, b->nodes.count};
    const double *const degree[2] = {a->nodes.degree, b->nodes.degree};
    free(self->folded);
    self->folded = disr_allocate(a->width * b->width, sizeof *self->folded);
    DISR_CHECK_MEMORY(self->folded, error);
    fold(self, a->shares, a->width, b->shares, b->width, self->folded);
    DISR_TRY(disr_grid_new(self->blocking, counts, degree, counts[0] * counts[1], grid, error));
    const double negligible =
        fmin(PRUNED_SHARE * self->accuracy, MAX_PRUNED) / (double)(counts[0] + counts[1]);
    for (size_t i = 0; i < counts[0]; i++) {
        for (size_t j = 0; j < counts[1]; j++) {
            const double weight = self->folded[i * b->width + j];
            if (!(importance(self, weight, degree[0][i], degree[1][j]) <= negligible)) {
                disr_grid_add(*grid, i, j, weight);
            }
        }
    }
    disr_grid_finish(*grid);
    return DISR_OK;
}

/* Sets *grew to 0 if the layer has no more nodes to give. */
static disr_status refine(axis *self, double misfit, int *grew, disr_error *error)
{
    const size_t lacking = (size_t)ceil(fmin(log10(misfit), -log10(ROUNDING)) / DIGITS_PER_NODE);
    const size_t before = self->nodes.count - self->nodes.kept;
    DISR_TRY(place_nodes(self, before + disr_larger(lacking, 1 + before / 12), error));
    *grew = self->nodes.count - self->nodes.kept > before;
    return DISR_OK;
}

/* Leaves *grid NULL if no grid that is smaller than the classes is good enough. */
static disr_status search(compression *self, disr_grid **grid, disr_error *error)
{
    DISR_TRY(survey(self, error));
    int grew[2] = {1, 1};
    for (int x = 0; x < 2; x++) {
        for (double off = 1; grew[x] && off > 0; off = axis_misfit(self, x)) {
            DISR_TRY(refine(&self->axis[x], off, &grew[x], error));
        }
    }
    while (self->axis[0].nodes.count * self->axis[1].nodes.count <
           self->blocking->summed->summary.classes) {
        DISR_TRY(fold_grid(self, grid, error));
        if (grid_suffices(self, &(*grid)->terms)) {
            break;
        }
        disr_grid_free(*grid);
        *grid = NULL;
        DISR_TRY(refine(&self->axis[0], 1, &grew[0], error));
        DISR_TRY(refine(&self->axis[1], 1, &grew[1], error));
        if (!grew[0] && !grew[1]) {
            break;
        }
    }
    return DISR_OK;
}

disr_status disr_grid_compress(const disr_blocking *blocking, double accuracy, disr_grid **grid,
                               disr_error *error)
{
    *grid = NULL;
    compression *self = disr_allocate(1, sizeof *self);
    DISR_CHECK_MEMORY(self, error);
    self->blocking = blocking;
    self->accuracy = accuracy;
    const disr_status status = search(self, grid, error);
    for (int x = 0; x < 2; x++) {
        free(self->axis[x].weight);
        free(self->axis[x].shares);
        disr_recurrence_free(self->axis[x].recurrence);
    }
    free(self->rows);
    free(self->scratch);
    free(self->folded);
    free(self);
    if (status != DISR_OK || *grid != NULL) {
        return status;
    }
    if (blocking->summed->summary.classes > DISR_MAX_LISTED_CLASSES) {
        return DISR_FAIL(error, DISR_ERROR_ACCURACY,
                         "the classes cannot be compressed to this tolerance, and are too many to "
                         "solve one by one; raise the tolerance, or lower kmax");
    }
    return disr_grid_from_classes(blocking, grid, error);
}
