/* The labels of a front end's own users, for the lists that a study takes. */
#include <disr/labels.h>

#include "base/error.h"
#include "base/memory.h"
#include "network/labels.h"

static disr_status add_all(disr_labels *labels, size_t count, const char *const *texts,
                           disr_error *error)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t user = 0;
        DISR_TRY(disr_labels_add(labels, texts[i], &user, error));
        if (user != i) {
            return DISR_BAD_INPUT(error,
                                  "two users are both written \"%.100s\", so a file cannot tell "
                                  "them apart; give them distinct labels",
                                  texts[i]);
        }
    }
    return DISR_OK;
}

disr_status disr_labels_from_texts(size_t count, const char *const *texts, disr_labels **labels,
                                   disr_error *error)
{
    *labels = disr_allocate(1, sizeof **labels);
    const disr_status status =
        *labels != NULL ? add_all(*labels, count, texts, error) : DISR_NO_MEMORY(error);
    if (status != DISR_OK) {
        disr_labels_free(*labels);
        *labels = NULL;
    }
    return status;
}
