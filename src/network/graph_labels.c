/* A label for every user of a graph, from the few bytes that it stores. */
#include "base/error.h"
#include "base/memory.h"
#include "network/graph.h"
#include "network/labels.h"

#include <stdlib.h>
#include <string.h>

enum {
    SUFFIX_SIZE = 24
};

/* Adds "stem#count", with as many marks as keep it apart from every label, `taken` ones too. */
static disr_status add_invented(disr_labels *labels, const disr_labels *taken, const char *stem,
                                size_t length, size_t count, disr_error *error)
{
    const size_t before = labels->count;
    disr_status status = DISR_OK;
    for (size_t marks = 1; labels->count == before && status == DISR_OK; marks++) {
        char *label = disr_allocate(length + marks + SUFFIX_SIZE, 1);
        DISR_CHECK_MEMORY(label, error);
        memcpy(label, stem, length);
        memset(label + length, '#', marks);
        disr_format(label + length + marks, SUFFIX_SIZE, "%zu", count);
        uint32_t user = 0;
        if (!disr_labels_find(taken, label, &user)) {
            status = disr_labels_add(labels, label, &user, error);
        }
        free(label);
    }
    return status;
}

/* With `taken`, namesakes get a label that can be printed. */
static disr_status add_stored(disr_labels *labels, const disr_stored_labels *stored,
                              const disr_labels *taken, int *has_namesakes, disr_error *error)
{
    const char *label = stored->characters;
    for (size_t i = 0; i < stored->count; i++, label += strlen(label) + 1) {
        const char *mark = strchr(label, DISR_NAMESAKE_MARK);
        uint32_t user = 0;
        *has_namesakes |= mark != NULL;
        DISR_TRY(mark != NULL && taken != NULL
                     ? add_invented(labels, taken, label, (size_t)(mark - label),
                                    strtoul(mark + 1, NULL, 10), error)
                     : disr_labels_add(labels, label, &user, error));
    }
    return DISR_OK;
}

static disr_status add_numbers(disr_labels *labels, size_t first, size_t end, disr_error *error)
{
    for (size_t number = first; number < end; number++) {
        char digits[SUFFIX_SIZE];
        uint32_t user = 0;
        disr_format(digits, sizeof digits, "%zu", number);
        DISR_TRY(disr_labels_add(labels, digits, &user, error));
    }
    return DISR_OK;
}

static disr_status add_all(disr_labels *labels, const disr_graph *graph, disr_error *error)
{
    const disr_stored_labels *stored = &graph->labels;
    if (stored->count + stored->numbered == 0) {
        return add_numbers(labels, 0, graph->summary.users, error);
    }
    int has_namesakes = 0;
    DISR_TRY(add_stored(labels, stored, NULL, &has_namesakes, error));
    if (has_namesakes) {
        disr_labels taken = *labels;
        *labels = (disr_labels){0};
        const disr_status status = add_stored(labels, stored, &taken, &has_namesakes, error);
        disr_labels_release(&taken);
        DISR_TRY(status);
    }
    DISR_TRY(add_numbers(labels, 1, stored->numbered + 1, error));
    for (size_t count = 1; labels->count < graph->summary.users; count++) {
        DISR_TRY(add_invented(labels, labels, "unnamed", strlen("unnamed"), count, error));
    }
    return DISR_OK;
}

disr_status disr_graph_labels(const disr_graph *graph, disr_labels **labels, disr_error *error)
{
    *labels = disr_allocate(1, sizeof **labels);
    const disr_status status =
        *labels != NULL ? add_all(*labels, graph, error) : DISR_NO_MEMORY(error);
    if (status != DISR_OK) {
        disr_labels_free(*labels);
        *labels = NULL;
    }
    return status;
}
