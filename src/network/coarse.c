#include "network/coarse.h"

#include "base/error.h"
#include "base/memory.h"
#include "network/segments.h"

#include <math.h>
#include <stdlib.h>

/* z^k is as steep in ln k as b is at δ = 1; this leaves room for the weights k² besides. */
static const double LEAST_STEEPNESS = 3;

enum {
    MANY_CLASSES = 100000,
    LEAST_GAIN = 4,
    MAX_CLASSES = 4000000
};

/* Adds the listed classes to a full table of the nodes. */
static void fold_listed(const disr_distribution *fine, const disr_segments segments[2],
                        double *table)
{
    for (size_t a = 0; a < fine->layer[0]->count; a++) {
        double in_a[DISR_SEGMENT_POINTS], in_b[DISR_SEGMENT_POINTS];
        for (size_t entry = fine->row_start[a]; entry < fine->row_start[a + 1]; entry++) {
            const size_t b = fine->column[entry];
            disr_segments_shares(&segments[0], a, in_a);
            disr_segments_shares(&segments[1], b, in_b);
            for (size_t i = 0; i < segments[0].nodes[a].count; i++) {
                double *row = table + (segments[0].nodes[a].first + i) * segments[1].coarse->count;
                for (size_t j = 0; j < segments[1].nodes[b].count; j++) {
                    row[segments[1].nodes[b].first + j] +=
                        fine->probability[entry] * in_a[i] * in_b[j];
                }
            }
        }
    }
}

static disr_status fill(disr_distribution *self, const disr_distribution *fine,
                        disr_segments segments[2], disr_error *error)
{
    const size_t width = segments[1].coarse->count;
    const size_t classes = segments[0].coarse->count * width;
    const size_t listed = fine->independent_share < 1 ? classes : 0;
    double *table = disr_allocate(listed, sizeof *table);
    disr_class *entries = disr_allocate(listed, sizeof *entries);
    disr_status status = table != NULL && entries != NULL ? DISR_OK : DISR_NO_MEMORY(error);
    if (status == DISR_OK) {
        fold_listed(fine, segments, table);
        size_t count = 0;
        for (size_t i = 0; i < listed; i++) {
            if (table[i] != 0) {
                entries[count++] =
                    (disr_class){(uint32_t)(i / width), (uint32_t)(i % width), table[i]};
            }
        }
        for (int x = 0; x < 2; x++) {
            self->layer[x] = segments[x].coarse;
            segments[x].coarse = NULL;
        }
        self->independent_share = fine->independent_share;
        self->summary = fine->summary;
        self->summary.classes = fine->independent_share > 0 ? classes : count;
        status = disr_distribution_list(self, entries, count, error);
    }
    free(table);
    free(entries);
    return status;
}

disr_status disr_distribution_coarsen(const disr_distribution *fine, double delta,
                                      disr_distribution **coarse, disr_error *error)
{
    *coarse = NULL;
    if (fine->summary.classes < MANY_CLASSES || isinf(delta)) {
        return DISR_OK;
    }
    const double width = DISR_SEGMENT_WIDTH / fmax(LEAST_STEEPNESS, fabs(delta));
    disr_segments segments[2] = {{0}, {0}};
    disr_status status = disr_segments_init(&segments[0], fine->layer[0], width, error);
    status =
        status == DISR_OK ? disr_segments_init(&segments[1], fine->layer[1], width, error) : status;
    const size_t classes =
        status == DISR_OK ? segments[0].coarse->count * segments[1].coarse->count : SIZE_MAX;
    if (classes <= MAX_CLASSES && LEAST_GAIN * classes <= fine->summary.classes) {
        *coarse = disr_allocate(1, sizeof **coarse);
        status = *coarse != NULL ? fill(*coarse, fine, segments, error) : DISR_NO_MEMORY(error);
    }
    disr_segments_release(&segments[0]);
    disr_segments_release(&segments[1]);
    return status;
}
