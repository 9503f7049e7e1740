#include "network/named_users.h"

#include "base/error.h"
#include "network/score.h"

#include <stdlib.h>

static disr_status refuse_blocked_source(const disr_graph *graph, size_t user, disr_error *error)
{
    disr_labels *labels = NULL;
    DISR_TRY(disr_graph_labels(graph, &labels, error));
    disr_error_set(error, DISR_ERROR_INPUT,
                   "the source \"%.100s\" is blocked beforehand, and so could start nothing; take "
                   "it off one of the lists, or block from a later step",
                   disr_labels_text(labels, user));
    disr_labels_free(labels);
    return DISR_ERROR_INPUT;
}

disr_status disr_named_users_init(disr_named_users *self, const disr_graph *graph,
                                  const disr_model *model, disr_error *error)
{
    *self = (disr_named_users){.users = disr_graph_describe(graph)->users};
    if (model->blocked != NULL) {
        DISR_TRY(disr_mark_users(self->users, model->blocked, model->blocked_count, "blocked",
                                 &self->blocked, &self->blocked_count, error));
    }
    if (model->sources == NULL) {
        return DISR_OK;
    }
    if (model->source_count == 0) {
        return DISR_BAD_INPUT(error, "the list of sources is empty; name at least one user");
    }
    DISR_TRY(disr_mark_users(self->users, model->sources, model->source_count, "source",
                             &self->sources, &self->source_count, error));
    for (size_t i = 0; i < model->source_count && disr_removed_users(model) > 0; i++) {
        if (self->blocked != NULL && self->blocked[model->sources[i]]) {
            return refuse_blocked_source(graph, model->sources[i], error);
        }
    }
    return DISR_OK;
}

void disr_named_users_release(disr_named_users *self)
{
    free(self->blocked);
    free(self->sources);
}
