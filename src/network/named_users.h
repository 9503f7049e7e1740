/* The users whom a model names: the blocked, and the sources. */
#ifndef DISR_NETWORK_NAMED_USERS_H
#define DISR_NETWORK_NAMED_USERS_H

#include <disr/graph.h>
#include <disr/model.h>

/* Each array marks its users, and is NULL if the model has no such list. */
typedef struct {
    size_t users;
    uint8_t *blocked;
    uint8_t *sources;
    size_t blocked_count;
    size_t source_count;
} disr_named_users;

/* Release them even if this fails. DISR_ERROR_INPUT: a user does not exist, the list of sources is
 * empty, or a source is blocked beforehand. */
disr_status disr_named_users_init(disr_named_users *self, const disr_graph *graph,
                                  const disr_model *model, disr_error *error);

void disr_named_users_release(disr_named_users *self);

#endif
