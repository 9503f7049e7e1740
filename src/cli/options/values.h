/* Reads the value of one of the program's own options. Where there is none, the output is left
 * as it was. */
#ifndef CLI_VALUES_H
#define CLI_VALUES_H

#include "options/settings.h"

#include <stddef.h>
#include <stdint.h>

outcome read_whole(const settings *given, option_id option, uint64_t least, uint64_t most,
                   uint64_t *value);
outcome read_choice(const settings *given, option_id option, unsigned *position);

#endif
