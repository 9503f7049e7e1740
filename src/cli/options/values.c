#include "options/values.h"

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
