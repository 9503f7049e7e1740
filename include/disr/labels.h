/* Labels that the caller has, so that disr_user_list_read can find users by them. */
#ifndef DISR_LABELS_H
#define DISR_LABELS_H

#include <disr/graph.h>

/* User i has the label texts[i], in UTF-8. The strings are copied, and the caller frees *labels.
 * DISR_ERROR_INPUT: two are the same. */
DISR_API disr_status disr_labels_from_texts(size_t count, const char *const *texts,
                                            disr_labels **labels, disr_error *error);

#endif
