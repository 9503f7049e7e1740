/* The degree classes with their blocking, for equations that are written as in the paper. */
#ifndef DISR_NETWORK_CLASS_LIST_H
#define DISR_NETWORK_CLASS_LIST_H

#include "network/blocking.h"

typedef struct {
    double k[2];
    double P;
    double b;
    double link_share[2]; /* k_x P/⟨k_x⟩, or 0 in an empty layer */
} disr_listed_class;

typedef struct {
    size_t count;
    disr_listed_class *classes;
    double mean[2]; /* ⟨k_x⟩ */
} disr_class_list;

/* Every class, one by one; after a ban, those of disr_ban_classes. The caller frees list->classes,
 * unless this fails. */
disr_status disr_list_classes(const disr_blocking *blocking, disr_class_list *list,
                              disr_error *error);

/* Appends a class to a list that has room. */
void disr_class_list_add(disr_class_list *list, double k_a, double k_b, double P, double b);

#endif
