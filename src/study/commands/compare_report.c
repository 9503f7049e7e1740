#include "study/commands/compare_report.h"

#include "base/memory.h"
#include "study/commands/compared_rows.h"

#include <math.h>
#include <string.h>

enum {
    WIDTH = 100,
    WIDEST_LABEL = 21 /* a longer one has a line of its own */
};

/* A reader would not expect a point to agree beyond this z. */
static const double LARGE_Z = 3;

typedef struct {
    disr_study *study;
    const disr_comparison *comparison;
    size_t points;
    bool varies[OPTION_COUNT];
    bool is_split; /* every point has runs that were split into outbreaks and the rest */
    bool has_excused_z;
    int indent; /* for the labels */
    size_t length, capacity;
} report;

static disr_status add_line(report *self, const char *line, disr_error *error)
{
    const size_t room = strlen(line) + 2;
    DISR_TRY(DISR_RESERVE(self->study->report, self->capacity, self->length + room, error));
    self->length += disr_format(self->study->report + self->length, room, "%s\n", line);
    return DISR_OK;
}

/* "gamma 0.5, rho 0", with the parameters that tell the settings apart. */
static void label_point(const report *self, size_t index, char label[DISR_MARKED_SIZE])
{
    const disr_observation own = disr_case_of_point(disr_comparison_get(self->comparison, index));
    label[0] = '\0';
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        if (self->varies[option]) {
            disr_extend(label, "%s%s %.4g", label[0] != '\0' ? ", " : "",
                        disr_options[option].column.name, disr_observed(&own, option));
        }
    }
}

static void survey(report *self)
{
    const disr_observation first = disr_case_of_point(disr_comparison_get(self->comparison, 0));
    self->is_split = true;
    for (size_t i = 0; i < self->points; i++) {
        const disr_compared_point *point = disr_comparison_get(self->comparison, i);
        const disr_observation own = disr_case_of_point(point);
        self->is_split &= !isnan(point->size_predicted) || isnan(point->predicted);
        for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
            self->varies[option] |=
                islessgreater(disr_observed(&own, option), disr_observed(&first, option)) != 0;
        }
    }
    for (size_t i = 0; i < self->points; i++) {
        char label[DISR_MARKED_SIZE];
        label_point(self, i, label);
        self->indent = (int)disr_larger((size_t)self->indent, strlen(label));
    }
    self->indent = self->indent <= WIDEST_LABEL ? self->indent : 0;
}

static void add_number(char *line, int width, int decimals, double value)
{
    if (isnan(value)) {
        disr_extend(line, " %*s", width, "");
    } else if (fabs(value) < pow(10, width - decimals - 2) - 1) {
        disr_extend(line, " %*.*f", width, decimals, value);
    } else {
        disr_extend(line, " %*.*e", width, width > 8 ? 2 : 0, value);
    }
}

static void add_test(char *line, double observed, double predicted, double z)
{
    add_number(line, 9, 4, observed);
    add_number(line, 9, 4, predicted);
    add_number(line, 6, 1, z);
}

static disr_status add_heading(report *self, bool of_courses, disr_error *error)
{
    static const char TEST[] = "  observed predicted      z";
    char line[DISR_MARKED_SIZE] = "";
    disr_extend(line, "%*s  %s", self->indent + 8, "",
                of_courses       ? "where each course is furthest off"
                : self->is_split ? "size of the outbreaks      chance of an outbreak"
                                 : "mean final size");
    DISR_TRY(add_line(self, line, error));
    disr_format(line, sizeof line, "%*s%s%s  verdict", self->indent + 8, "beta", TEST,
                of_courses       ? "        t  quantity"
                : self->is_split ? TEST
                                 : "");
    return add_line(self, line, error);
}

static const char *word_of(disr_column column, size_t value)
{
    return disr_column_describe(column)->words[value];
}

static disr_status add_point(report *self, const char *label, const disr_compared_point *point,
                             disr_error *error)
{
    char line[DISR_MARKED_SIZE] = "";
    DISR_TRY(self->indent == 0 && label[0] != '\0' ? add_line(self, label, error) : DISR_OK);
    disr_extend(line, "%-*.*s %7.4g", self->indent, self->indent, label, point->beta);
    const bool is_split = self->is_split && isnan(point->t);
    const double z = is_split ? fmax(fabs(point->size_z), fabs(point->p_z)) : fabs(point->z);
    self->has_excused_z |= z > LARGE_Z && point->verdict == DISR_VERDICT_AGREES;
    if (is_split) {
        add_test(line, point->size_observed, point->size_predicted, point->size_z);
        add_test(line, point->p_observed, point->p_predicted, point->p_z);
    } else {
        add_test(line, point->observed, point->predicted, point->z);
    }
    if (!isnan(point->t)) {
        disr_extend(line, " %8.4g  %-8s", point->t, word_of(DISR_COLUMN_QUANTITY, point->quantity));
    }
    disr_extend(line, "  %s", word_of(DISR_COLUMN_VERDICT, point->verdict));
    return add_line(self, line, error);
}

/* The point at *index, or the furthest off of the course that starts there. Moves *index past it.
 */
static const disr_compared_point *pick_point(const report *self, size_t *index)
{
    const disr_compared_point *first = disr_comparison_get(self->comparison, *index);
    const disr_compared_point *worst = first, *before = first, *next = NULL;
    while ((next = disr_comparison_get(self->comparison, ++*index)) != NULL &&
           (next->quantity != first->quantity || next->t > before->t)) {
        worst = fabs(next->difference) > fabs(worst->difference) ? next : worst;
        before = next;
    }
    return worst;
}

static void write_verdict(const disr_comparison_summary *summary, const char *reference, char *line)
{
    const bool of_courses = summary->courses > 0;
    const size_t judged = of_courses ? summary->courses : summary->points - summary->near_threshold;
    const size_t differing = of_courses ? summary->differing_courses : summary->differing;
    line[0] = '\0';
    if (summary->disagrees && differing == 0) {
        disr_extend(line, "failed: fewer outbreaks in all than by %s", reference);
    } else {
        disr_extend(line, "%s %s %s %zu of %zu %s",
                    summary->disagrees ? "failed: differs from" : "passed: agrees with", reference,
                    of_courses ? "in" : "at", summary->disagrees ? differing : judged, judged,
                    of_courses                    ? "time courses"
                    : summary->near_threshold > 0 ? "judged points"
                                                  : "points");
    }
    if (summary->needs_one_draw) {
        disr_extend(line, ", with one blocked set");
    } else if (summary->causes[0] != '\0' &&
               strlen(line) + strlen("; causes: ") + strlen(summary->causes) <= WIDTH) {
        disr_extend(line, "; causes: %s", summary->causes);
    } else if (summary->suspect != DISR_SUSPECT_NONE) {
        disr_extend(line, "; suspect: %s", word_of(DISR_COLUMN_SUSPECT, summary->suspect - 1));
    }
}

disr_status disr_write_report(disr_study *study, const char *reference,
                              const disr_comparison *comparison, disr_error *error)
{
    const disr_comparison_summary *summary = disr_comparison_describe(comparison);
    report self = {.study = study, .comparison = comparison, .points = summary->points};
    study->summary.report = NULL;
    survey(&self);
    DISR_TRY(add_heading(&self, summary->courses > 0, error));
    char label[DISR_MARKED_SIZE], before[DISR_MARKED_SIZE] = "";
    for (size_t index = 0; index < self.points;) {
        label_point(&self, index, label);
        DISR_TRY(add_point(&self, strcmp(label, before) != 0 ? label : "",
                           pick_point(&self, &index), error));
        memcpy(before, label, sizeof before);
    }
    if (self.has_excused_z) {
        DISR_TRY(add_line(&self,
                          "A verdict allows for finite size and for the draw of the blocked users, "
                          "and z does not.",
                          error));
    }
    write_verdict(summary, reference, study->verdict);
    study->summary.report = study->report;
    study->summary.verdict = study->verdict;
    return DISR_OK;
}
