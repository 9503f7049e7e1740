#ifndef DISR_READ_FILE_DECODE_H
#define DISR_READ_FILE_DECODE_H

#include "read/text.h"

/* Turns unpacked bytes into UTF-8 with LF line ends, no byte-order mark and no NUL inside. */
disr_status disr_text_decode(disr_text *text, const disr_read_options *options, disr_error *error);

#endif
