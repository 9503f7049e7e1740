#include "options/values.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <float.h>
#include <gsl/gsl_statistics_double.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Up to here a double holds every whole number, with room for a sum of two. */
static const double LARGEST_WHOLE = 1e15;

void list_append(number_list *list, double value)
{
    list->values = make_room(list->values, list->count, sizeof *list->values);
    list->values[list->count++] = value;
}

double list_least(const number_list *list)
{
    return list->count > 0 ? gsl_stats_min(list->values, 1, list->count) : (double)NAN;
}

double list_greatest(const number_list *list)
{
    return list->count > 0 ? gsl_stats_max(list->values, 1, list->count) : (double)NAN;
}

void list_free(number_list *list)
{
    free(list->values);
    *list = (number_list){0};
}

static bool is_nearly_whole(double value)
{
    return fabs(value - round(value)) <= 4 * DBL_EPSILON * fabs(value);
}

/* The slack keeps STOP in a range whose step has no exact binary form. */
static double count_steps(double start, double stop, double step)
{
    const double slack = 1e-9 + 4 * DBL_EPSILON * fmax(fabs(start), fabs(stop)) / fabs(step);
    return floor((stop - start) / step + fmin(slack, 0.5));
}

/* The power of ten that makes start and step whole, or 0 if there is none. */
static double decimal_scale(double start, double stop, double step)
{
    const double largest = fmax(1, fmax(fabs(start), fabs(stop)));
    double scale = 1;
    while (largest * scale <= LARGEST_WHOLE) {
        if (is_nearly_whole(start * scale) && is_nearly_whole(step * scale)) {
            return scale;
        }
        scale *= 10;
    }
    return 0;
}

void list_append_range(number_list *list, double start, double stop, double step)
{
    /* Counting in whole decimals makes -0.3 + 3 × 0.1 exactly 0, where δ changes its meaning. */
    const double scale = decimal_scale(start, stop, step);
    const size_t steps = (size_t)count_steps(start, stop, step);
    for (size_t i = 0; i <= steps; i++) {
        const double value = scale > 0
                                 ? (round(start * scale) + (double)i * round(step * scale)) / scale
                                 : start + (double)i * step;
        list_append(list, step > 0 ? fmin(value, stop) : fmax(value, stop));
    }
}

double round_step(double least)
{
    static const double multiples[] = {1, 2, 2.5, 5, 10};
    const double power = pow(10, floor(log10(least)));
    size_t i = 0;
    while (multiples[i] < 10 && multiples[i] * power < least * (1 - 1e-9)) {
        i++;
    }
    return multiples[i] * power;
}

static outcome parse_number(const char *text, const char *place, double *value)
{
    /* Numbers that are pasted from a paper have a typographic minus. */
    static const char minus[] = "−";
    const bool negated = text_starts_with(text, minus);
    const char *digits = negated ? text + strlen(minus) : text;
    char *end;
    errno = 0;
    *value = strtod(digits, &end);
    if (end == digits || *end != '\0' || isnan(*value) || (negated && signbit(*value))) {
        return REFUSE("%s: '%s' is not a number; write one like 0.25 or 1e-4", place, text);
    }
    if (errno == ERANGE) {
        return REFUSE("%s: %s is too %s to be represented; keep between 1e-300 and 1e300", place,
                      text, isinf(*value) ? "large" : "small");
    }
    *value = negated ? -*value : *value;
    return OUTCOME_DONE;
}

outcome read_number(const settings *given, option_id option, double *value)
{
    const char *text = settings_text(given, option);
    return text ? parse_number(text, settings_place(given, option), value) : OUTCOME_DONE;
}

static bool parse_whole(const char *text, uint64_t *value)
{
    char *end;
    errno = 0;
    if (text[strspn(text, "0123456789")] == '\0') {
        *value = strtoull(text, &end, 10);
        return errno == 0;
    }
    /* 1e5 is fine, but 10.000 may mean ten or ten thousand. */
    const double number = strtod(text, &end);
    if (*end != '\0' || strpbrk(text, "eE") == NULL || !(number >= 0 && number <= LARGEST_WHOLE) ||
        number != floor(number)) {
        return false;
    }
    *value = (uint64_t)number;
    return true;
}

outcome read_whole(const settings *given, option_id option, uint64_t least, uint64_t most,
                   uint64_t *value)
{
    const char *text = settings_text(given, option);
    if (text == NULL || (parse_whole(text, value) && *value >= least && *value <= most)) {
        return OUTCOME_DONE;
    }
    return REFUSE("%s: '%s' will not do; give a whole number from %" PRIu64 " to %" PRIu64,
                  settings_place(given, option), text, least, most);
}

static outcome parse_choice(const char *text, const char *place, option_id option,
                            unsigned *position)
{
    const char *choice = OPTIONS[option].value;
    for (*position = 0; *choice != '\0'; ++*position) {
        const size_t length = strcspn(choice, "|");
        if (strlen(text) == length && strncasecmp(text, choice, length) == 0) {
            return OUTCOME_DONE;
        }
        choice += length + (choice[length] == '|');
    }
    return REFUSE("%s: '%s' is not a choice; give one of %s", place, text, OPTIONS[option].value);
}

outcome read_choice(const settings *given, option_id option, unsigned *position)
{
    const char *text = settings_text(given, option);
    return text ? parse_choice(text, settings_place(given, option), option, position)
                : OUTCOME_DONE;
}

static outcome append_range(char *text, const char *place, number_list *list)
{
    double parts[3];
    size_t count = 0;
    while (text != NULL && count < COUNT_OF(parts)) {
        if (parse_number(text_next_field(&text, ':'), place, &parts[count++]) != OUTCOME_DONE) {
            return OUTCOME_BAD_INPUT;
        }
    }
    if (text != NULL || count < COUNT_OF(parts)) {
        return REFUSE("%s: a range has three parts; write START:STOP:STEP, as in 0:1:0.1", place);
    }
    const double start = parts[0], stop = parts[1], step = parts[2];
    if (isinf(start) || isinf(stop) || isinf(step) || step == 0 ||
        (stop != start && (stop > start) != (step > 0))) {
        return REFUSE("%s: steps of %g from %g never reach %g; write START:STOP:STEP with finite "
                      "numbers, and a STEP that leads towards STOP",
                      place, step, start, stop);
    }
    if (!((double)list->count + count_steps(start, stop, step) < MAX_POINTS)) {
        return REFUSE("%s: the range has more than the limit of %d values; take larger steps",
                      place, MAX_POINTS);
    }
    if (stop != start && count_steps(start, stop, step) == 0) {
        report_warning("%s: the step %g leads past %g at once; the order is START:STOP:STEP", place,
                       step, stop);
    }
    list_append_range(list, start, stop, step);
    return OUTCOME_DONE;
}

static outcome append_item(char *item, const char *place, option_id option, number_list *list)
{
    double value = 0;
    outcome result;
    if (option_has_choices(option)) {
        unsigned position;
        result = parse_choice(item, place, option, &position);
        value = position;
    } else if (strchr(item, ':') != NULL) {
        return append_range(item, place, list);
    } else {
        result = parse_number(item, place, &value);
    }
    list_append(list, value);
    return result;
}

outcome read_list(const settings *given, option_id option, number_list *list)
{
    const char *text = settings_text(given, option);
    char *items = text ? text_copy(text) : NULL;
    outcome result = OUTCOME_DONE;
    for (char *rest = items; rest != NULL && result == OUTCOME_DONE;) {
        result =
            append_item(text_next_field(&rest, ','), settings_place(given, option), option, list);
    }
    free(items);
    return result;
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
        result = *end != '\0' ? parse_number(end, given->place[option], &ends[count]) : result;
    }
    if (result == OUTCOME_DONE &&
        (count < 2 || rest != NULL || ends[0] >= ends[1] || isinf(ends[0]) || isinf(ends[1]))) {
        result = REFUSE("%s: write LOW:HIGH with finite, rising numbers; either may be left out",
                        given->place[option]);
    }
    free(text);
    return result;
}
