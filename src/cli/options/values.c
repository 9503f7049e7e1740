#include "options/values.h"

#include "base/memory.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>

void list_append(disr_list *list, double value)
{
    list->values = make_room(list->values, list->count, sizeof *list->values);
    list->values[list->count++] = value;
}

void list_free(disr_list *list)
{
    free(list->values);
    *list = (disr_list){0};
}

outcome read_whole(const settings *given, option_id option, uint64_t least, uint64_t most,
                   uint64_t *value)
{
    const char *text = given->text[option];
    disr_error error;
    return report_status(text ? disr_parse_whole(text, least, most, value, &error) : DISR_OK,
                         given->place[option], &error);
}

outcome read_choice(const settings *given, option_id option, unsigned *position)
{
    const char *text = given->text[option];
    disr_error error;
    return report_status(text ? disr_parse_choice(text, OPTIONS[option].value, position, &error)
                              : DISR_OK,
                         given->place[option], &error);
}

outcome read_list(const settings *given, option_id option, disr_list *list)
{
    const char *text = given->text[option];
    disr_error error;
    return report_status(text ? disr_parse_list(text, list, &error) : DISR_OK, given->place[option],
                         &error);
}

outcome read_interval(const settings *given, option_id option, double ends[2])
{
    ends[0] = ends[1] = NAN;
    if (given->text[option] == NULL) {
        return OUTCOME_DONE;
    }
    char *text = text_copy(given->text[option]), *rest = text;
    outcome result = OUTCOME_DONE;
    int count = 0;
    for (; count < 2 && rest != NULL && result == OUTCOME_DONE; count++) {
        const char *end = text_next_field(&rest, ':');
        disr_error error;
        result =
            report_status(*end != '\0' ? disr_parse_number(end, &ends[count], &error) : DISR_OK,
                          given->place[option], &error);
    }
    if (result == OUTCOME_DONE &&
        (count < 2 || rest != NULL || ends[0] >= ends[1] || isinf(ends[0]) || isinf(ends[1]))) {
        result = REFUSE("%s: write LOW:HIGH with finite, rising numbers; either may be left out",
                        given->place[option]);
    }
    free(text);
    return result;
}
