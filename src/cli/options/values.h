/* Reads the value of an option. Where there is neither a value nor a default, the output is left
 * as it was. */
#ifndef CLI_VALUES_H
#define CLI_VALUES_H

#include "options/settings.h"

#include <stddef.h>
#include <stdint.h>

typedef struct {
    size_t count;
    double *values;
} number_list;

void list_append(number_list *list, double value);
void list_free(number_list *list);

double list_least(const number_list *list);
double list_greatest(const number_list *list);

/* Appends start, start + step… up to and including stop, each as if it had been typed. */
void list_append_range(number_list *list, double start, double stop, double step);

/* The least of 1, 2, 2.5, 5 and 10 times a power of ten that is not below `least`. */
double round_step(double least);

outcome read_number(const settings *given, option_id option, double *value);
outcome read_whole(const settings *given, option_id option, uint64_t least, uint64_t most,
                   uint64_t *value);
outcome read_choice(const settings *given, option_id option, unsigned *position);

/* Numbers and ranges, or for an option with choices, their positions. The caller frees it. */
outcome read_list(const settings *given, option_id option, number_list *list);

/* LOW:HIGH, where NaN stands for an end that is left out. */
outcome read_interval(const settings *given, option_id option, double ends[2]);

#endif
