#ifndef DISR_READ_UNPACK_H
#define DISR_READ_UNPACK_H

#include "read/text.h"

/* The bytes of a file, unpacked. The caller frees text->data, even after a failure. */
disr_status disr_text_unpack(disr_text *text, const char *path, disr_error *error);

#endif
