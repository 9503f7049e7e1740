/* Reads the value of one of the program's own options. Where there is none, the output is left
 * as it was. */
#ifndef CLI_VALUES_H
#define CLI_VALUES_H

#include "options/settings.h"

#include <stddef.h>
#include <stdint.h>

/* For lists that the program makes itself. */
void list_append(disr_list *list, double value);
void list_free(disr_list *list);

outcome read_whole(const settings *given, option_id option, uint64_t least, uint64_t most,
                   uint64_t *value);
outcome read_choice(const settings *given, option_id option, unsigned *position);

/* Numbers and ranges. The caller frees them with disr_list_free. */
outcome read_list(const settings *given, option_id option, disr_list *list);

/* LOW:HIGH, where NaN stands for an end that is left out. */
outcome read_interval(const settings *given, option_id option, double ends[2]);

#endif
