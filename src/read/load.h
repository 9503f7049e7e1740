/* From a path to clean text: the one way in which every reader gets its input. */
#ifndef DISR_READ_LOAD_H
#define DISR_READ_LOAD_H

#include "read/text.h"

/* Unpacks and decodes. After a failure there is nothing to free. */
disr_status disr_text_load(disr_text *text, const char *path, const disr_read_options *options,
                           disr_error *error);

#endif
