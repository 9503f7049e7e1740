/* A ban from one layer: the chosen users lose their links there, and go on in the other. */
#ifndef DISR_NETWORK_BAN_H
#define DISR_NETWORK_BAN_H

#include "network/blocking.h"

/* The same weights as a blocking of nobody, which the caller releases whatever the outcome. For a
 * ban from A, the class k keeps P b and hands P (1 - b) to (0, k_B). ⟨k_A⟩ keeps its value, so the
 * lost links lead nowhere, as those to a blocked user do. */
disr_status disr_ban_classes(const disr_blocking *blocking, disr_blocking *after,
                             disr_error *error);

/* The graph without the marked users' links in layer x. It has no labels. The caller frees it
 * whatever the outcome. */
disr_status disr_ban_users(const disr_graph *graph, int x, const uint8_t *banned,
                           disr_graph **after, disr_error *error);

#endif
