/* The phase boundary on a map: the line on which β = β_c, traced by marching squares. */
#include "base/memory.h"
#include "picture/caption.h"
#include "picture/panel.h"

#include <stdlib.h>

/* Edge 2n joins node n to its right neighbour, and edge 2n + 1 to the one above it. */
typedef struct {
    disr_list x, y;
    double *level;   /* by node: negative where the rumor spreads; NaN if that is unknown */
    bool *is_traced; /* by edge */
    disr_series *line;
    size_t capacity;
} contour;

/* Unlike β_c − β, this stays finite where there is no threshold, and it is still linear in β. */
static double margin(const disr_sample *one)
{
    const double beta = disr_sample_key(one, DISR_COLUMN_BETA), beta_c = disr_sample_threshold(one);
    return beta_c == 0 ? -1 : 1 - beta / beta_c;
}

/* A saved table has no β_c, but from one seed its R(∞) is 0 below the threshold. */
static double sign_of_size(const disr_sample *one)
{
    return one->result != DISR_COLUMN_R_INF || isnan(one->value) ? (double)NAN
           : one->value > 0                                      ? -1
                                                                 : 1;
}

static size_t position(const disr_list *grid, double value)
{
    size_t low = 0, high = grid->count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (grid->values[middle] <= value) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return low;
}

/* How far along the edge the level is 0; NaN if it is nowhere. */
static double crossing(const contour *self, size_t edge)
{
    const size_t node = edge / 2, width = self->x.count;
    if (edge % 2 == 0 ? node % width + 1 == width : node / width + 1 == self->y.count) {
        return NAN;
    }
    const double from = self->level[node], to = self->level[node + (edge % 2 == 0 ? 1 : width)];
    return (from < 0) != (to < 0) ? from / (from - to) : (double)NAN;
}

static bool is_open(const contour *self, size_t edge)
{
    return !self->is_traced[edge] && !isnan(crossing(self, edge));
}

/* The open edges of the squares on both sides of this one. *next is one of them. */
static size_t count_onward(const contour *self, size_t edge, size_t *next)
{
    const size_t width = self->x.count, back = edge % 2 == 0 ? width : 1;
    size_t count = 0;
    for (size_t side = 0; side < 2 && side * back <= edge / 2; side++) {
        const size_t corner = edge / 2 - side * back;
        const size_t edges[] = {2 * corner, 2 * corner + 1, 2 * (corner + width), 2 * corner + 3};
        const bool is_square = corner % width + 1 < width && corner / width + 1 < self->y.count;
        for (size_t i = 0; i < 4 && is_square; i++) {
            if (edges[i] != edge && is_open(self, edges[i])) {
                *next = edges[i];
                count++;
            }
        }
    }
    return count;
}

static disr_vertex vertex_on(const contour *self, size_t edge)
{
    const double *x = &self->x.values[edge / 2 % self->x.count],
                 *y = &self->y.values[edge / 2 / self->x.count];
    const double share = crossing(self, edge);
    return edge % 2 == 0 ? (disr_vertex){x[0] + share * (x[1] - x[0]), y[0], NAN}
                         : (disr_vertex){x[0], y[0] + share * (y[1] - y[0]), NAN};
}

/* A piece is drawn in one stroke, so that its dashes show, and ends in a gap. */
static disr_status follow(contour *self, size_t edge, disr_error *error)
{
    disr_series *line = self->line;
    do {
        DISR_TRY(DISR_RESERVE(line->vertices, self->capacity, line->count + 2, error));
        line->vertices[line->count++] = vertex_on(self, edge);
        self->is_traced[edge] = true;
    } while (count_onward(self, edge, &edge) > 0);
    line->vertices[line->count++] = (disr_vertex){NAN, NAN, NAN};
    return DISR_OK;
}

static disr_status trace(contour *self, const disr_selection *theory, const disr_plot_roles *roles,
                         disr_error *error)
{
    const size_t nodes = self->x.count * self->y.count;
    self->level = disr_allocate(nodes, sizeof *self->level);
    self->is_traced = disr_allocate(2 * nodes, sizeof *self->is_traced);
    DISR_CHECK_MEMORY(self->level && self->is_traced, error);
    for (size_t node = 0; node < nodes; node++) {
        self->level[node] = NAN;
    }
    bool has_threshold = true;
    for (size_t i = 0; i < theory->count; i++) {
        has_threshold = has_threshold && !isnan(margin(&theory->samples[i]));
    }
    for (size_t i = 0; i < theory->count; i++) {
        const disr_sample *one = &theory->samples[i];
        const double x = disr_sample_key(one, roles->x), y = disr_sample_key(one, roles->map_y);
        if (isfinite(x) && isfinite(y)) {
            self->level[position(&self->y, y) * self->x.count + position(&self->x, x)] =
                has_threshold ? margin(one) : sign_of_size(one);
        }
    }
    disr_caption_add(&self->line->name, has_threshold ? "β = β_c" : "edge of R(∞) = 0");
    /* Pieces start at their ends, and what is then left are loops. */
    for (int takes_loops = 0; takes_loops < 2; takes_loops++) {
        for (size_t edge = 0, next; edge < 2 * nodes; edge++) {
            if (is_open(self, edge) && (takes_loops || count_onward(self, edge, &next) <= 1)) {
                DISR_TRY(follow(self, edge, error));
            }
        }
    }
    return DISR_OK;
}

disr_status disr_trace_boundary(const disr_selection *theory, const disr_plot_roles *roles,
                                disr_series *boundary, disr_error *error)
{
    contour self = {.line = boundary};
    disr_status status = disr_selection_grid(theory, roles->x, &self.x, error);
    if (status == DISR_OK) {
        status = disr_selection_grid(theory, roles->map_y, &self.y, error);
    }
    if (status == DISR_OK && self.x.count * self.y.count > DISR_MAX_PLOTTED_ROWS) {
        status = DISR_BAD_INPUT(error, "the rows lie on no grid, and make no map; draw lines");
    }
    if (status == DISR_OK && self.x.count > 1 && self.y.count > 1) {
        status = trace(&self, theory, roles, error);
    }
    disr_list_free(&self.x);
    disr_list_free(&self.y);
    free(self.level);
    free(self.is_traced);
    return status;
}
