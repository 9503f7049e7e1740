/* A set of labels, numbered from 0 in the order in which they came. */
#ifndef DISR_NETWORK_LABELS_H
#define DISR_NETWORK_LABELS_H

#include <disr/graph.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct disr_label_slot disr_label_slot;

/* Start from all zeros. A label's text lasts until the next one is added. */
struct disr_labels {
    size_t count;
    disr_label_slot *slots;
    size_t slot_count; /* a power of two */
    size_t *starts;
    size_t starts_capacity;
    char *characters;
    size_t characters_used;
    size_t characters_capacity;
};

/* The label's number, which is a new one if the label is. */
disr_status disr_labels_add(disr_labels *labels, const char *label, uint32_t *number,
                            disr_error *error);

/* The same in two parts. Other work in between hides the wait for memory. The text is borrowed. */
typedef struct {
    const char *text;
    uint64_t key;
} disr_expected_label;

disr_expected_label disr_labels_expect(const disr_labels *labels, const char *label);

disr_status disr_labels_add_expected(disr_labels *labels, disr_expected_label label,
                                     uint32_t *number, disr_error *error);

/* How many of the labels "1", "2", … up to `last` the set holds. */
size_t disr_labels_count_up_to(const disr_labels *labels, size_t last);

/* Leaves an empty set. */
void disr_labels_release(disr_labels *labels);

#endif
