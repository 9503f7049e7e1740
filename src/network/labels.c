/* A hash table with linear probing. Most labels are whole numbers: those are their own keys, so
 * that finding one touches a single cache line. */
#include "network/labels.h"

#include <disr/graph.h>

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_SLOT_COUNT = 16,
    MAX_KEY_DIGITS = 18
};

/* Marks a key that is a hash, and so does not identify its label. */
static const uint64_t HASHED = UINT64_C(1) << 63;

struct disr_label_slot {
    uint64_t key;
    uint32_t number;
    bool used;
};

static uint64_t key_of(const char *label)
{
    uint64_t value = 0;
    size_t length = 0;
    for (; length < MAX_KEY_DIGITS && label[length] >= '0' && label[length] <= '9'; length++) {
        value = value * 10 + (uint64_t)(label[length] - '0');
    }
    if (label[length] == '\0' && length > 0 && (label[0] != '0' || length == 1)) {
        return value;
    }
    uint64_t hash = UINT64_C(0xCBF29CE484222325); /* FNV-1a */
    for (; *label != '\0'; label++) {
        hash = (hash ^ (unsigned char)*label) * UINT64_C(0x100000001B3);
    }
    return hash | HASHED;
}

/* The finaliser of SplitMix64 spreads ids that come in regular steps. */
static size_t home_of(uint64_t key, size_t slot_count)
{
    key = (key ^ key >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    key = (key ^ key >> 27) * UINT64_C(0x94D049BB133111EB);
    return (size_t)(key ^ key >> 31) & (slot_count - 1);
}

/* The label's slot, or the free one where it belongs. */
static disr_label_slot *slot_of(const disr_labels *labels, const char *label, uint64_t key)
{
    for (size_t i = home_of(key, labels->slot_count);; i = (i + 1) & (labels->slot_count - 1)) {
        disr_label_slot *slot = &labels->slots[i];
        if (!slot->used ||
            (slot->key == key &&
             (key < HASHED || strcmp(disr_labels_text(labels, slot->number), label) == 0))) {
            return slot;
        }
    }
}

static bool grow_slots(disr_labels *labels)
{
    const size_t count = labels->slot_count > 0 ? 2 * labels->slot_count : FIRST_SLOT_COUNT;
    disr_label_slot *slots = disr_allocate(count, sizeof *slots);
    if (slots == NULL) {
        return false;
    }
    for (size_t old = 0; old < labels->slot_count; old++) {
        if (labels->slots[old].used) {
            size_t i = home_of(labels->slots[old].key, count);
            while (slots[i].used) {
                i = (i + 1) & (count - 1);
            }
            slots[i] = labels->slots[old];
        }
    }
    free(labels->slots);
    labels->slots = slots;
    labels->slot_count = count;
    return true;
}

static bool keep_text(disr_labels *labels, const char *label)
{
    const size_t size = strlen(label) + 1;
    size_t *starts =
        disr_reserve(labels->starts, &labels->starts_capacity, labels->count + 1, sizeof *starts);
    if (starts == NULL) {
        return false;
    }
    labels->starts = starts;
    char *characters = disr_reserve(labels->characters, &labels->characters_capacity,
                                    labels->characters_used + size, 1);
    if (characters == NULL) {
        return false;
    }
    labels->characters = characters;
    starts[labels->count] = labels->characters_used;
    memcpy(characters + labels->characters_used, label, size);
    labels->characters_used += size;
    return true;
}

disr_status disr_labels_add_expected(disr_labels *labels, disr_expected_label label,
                                     uint32_t *number, disr_error *error)
{
    if (3 * labels->count >= 2 * labels->slot_count && !grow_slots(labels)) {
        return DISR_NO_MEMORY(error);
    }
    disr_label_slot *slot = slot_of(labels, label.text, label.key);
    if (!slot->used) {
        if (labels->count == DISR_MAX_USERS) {
            return DISR_BAD_INPUT(error,
                                  "there are over %d users; give their degrees with "
                                  "⟦--degrees⟧",
                                  DISR_MAX_USERS);
        }
        if (!keep_text(labels, label.text)) {
            return DISR_NO_MEMORY(error);
        }
        *slot = (disr_label_slot){label.key, (uint32_t)labels->count++, true};
    }
    *number = slot->number;
    return DISR_OK;
}

disr_status disr_labels_add(disr_labels *labels, const char *label, uint32_t *number,
                            disr_error *error)
{
    return disr_labels_add_expected(labels, (disr_expected_label){label, key_of(label)}, number,
                                    error);
}

disr_expected_label disr_labels_expect(const disr_labels *labels, const char *label)
{
    const uint64_t key = key_of(label);
    if (labels->count > 0) {
        const size_t home = home_of(key, labels->slot_count);
        __builtin_prefetch(&labels->slots[home]);
        /* A probe may run on into the next cache line. */
        __builtin_prefetch(&labels->slots[(home + 2) & (labels->slot_count - 1)]);
    }
    return (disr_expected_label){label, key};
}

int disr_labels_find(const disr_labels *labels, const char *label, uint32_t *user)
{
    if (labels->count == 0) {
        return 0;
    }
    const disr_label_slot *slot = slot_of(labels, label, key_of(label));
    *user = slot->number;
    return slot->used;
}

const char *disr_labels_text(const disr_labels *labels, size_t user)
{
    return user < labels->count ? labels->characters + labels->starts[user] : NULL;
}

size_t disr_labels_count_up_to(const disr_labels *labels, size_t last)
{
    size_t count = 0;
    for (size_t i = 0; i < labels->slot_count; i++) {
        count += labels->slots[i].key >= 1 && labels->slots[i].key <= last;
    }
    return count;
}

void disr_labels_release(disr_labels *labels)
{
    free(labels->slots);
    free(labels->starts);
    free(labels->characters);
    *labels = (disr_labels){0};
}

void disr_labels_free(disr_labels *labels)
{
    if (labels != NULL) {
        disr_labels_release(labels);
        free(labels);
    }
}
