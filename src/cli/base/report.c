#include "base/report.h"
#include "base/interrupt.h"

#include <disr/message.h>
#include <omp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    TEXT_SIZE = 2 * DISR_MESSAGE_SIZE,
    MAX_REMARKS = 100, /* of each kind, so that a large sweep cannot flood the terminal */
    JOB_PREFIX_SIZE = 64,
    BAR_WIDTH = 30,
    LINE_WIDTH = 100
};

static const double BAR_DELAY = 1;
static const double BAR_INTERVAL = 0.1;

typedef struct {
    size_t count;
    char texts[MAX_REMARKS][TEXT_SIZE];
} remarks;

static bool is_quiet;
static char job_prefix[JOB_PREFIX_SIZE];
static struct {
    bool enabled;
    bool visible;
    double started;
    double due;
} bar;

static void erase_bar(void)
{
    if (bar.visible) {
        fputs("\r\033[K", stderr);
        bar.visible = false;
    }
}

/* Messages quote users' files, whose control characters must not reach the terminal. */
__attribute__((format(printf, 2, 0))) static void compose(char *text, const char *format,
                                                          va_list list)
{
    char *end = stpcpy(text, job_prefix);
    vsnprintf(end, TEXT_SIZE - (size_t)(end - text), format, list);
    for (char *c = text; *c != '\0'; c++) {
        if ((unsigned char)*c < ' ' && *c != '\n') {
            *c = '?';
        }
    }
}

/* The length of the first line within `room`, or 0 if it needs no break or has none. It ends before
 * a blank, but not that after an option; a list without blanks may end in a comma. */
static size_t find_break(const char *text, size_t room)
{
    size_t at_blank = 0, at_comma = 0, length = 0;
    for (const char *word = text; length <= room && text[length] != '\0' && text[length] != '\n';
         length++) {
        at_comma = text[length] == ',' && length < room ? length + 1 : at_comma;
        if (text[length] == ' ') {
            at_blank = strncmp(word + (*word == '('), "--", 2) != 0 ? length : at_blank;
            word = text + length + 1;
        }
    }
    return length <= room ? 0
           : at_blank > 0 ? at_blank
           : at_comma > 0 ? at_comma
                          : strcspn(text, " ");
}

/* On a terminal, a long message is broken between words. */
static void print_line(const char *kind, const char *text)
{
    static const char INDENT[] = "  ";
    erase_bar();
    char line[TEXT_SIZE + LINE_WIDTH];
    snprintf(line, sizeof line, "disr: %s: %s", kind, text);
    const char *rest = line;
    for (size_t length = 0; isatty(STDERR_FILENO) &&
                            (length = find_break(rest, LINE_WIDTH - strlen(INDENT))) > 0 &&
                            rest[length] != '\0';) {
        fprintf(stderr, "%.*s\n%s", (int)length, rest, INDENT);
        rest += length + (rest[length] == ' ');
    }
    fprintf(stderr, "%s\n", rest);
}

static void print_once(remarks *seen, const char *kind, const char *text)
{
#pragma omp critical(terminal)
    {
        bool wanted = seen->count < MAX_REMARKS;
        for (size_t i = 0; wanted && i < seen->count; i++) {
            wanted = strcmp(seen->texts[i], text) != 0;
        }
        if (wanted) {
            memcpy(seen->texts[seen->count++], text, strlen(text) + 1);
            print_line(kind, text);
            if (seen->count == MAX_REMARKS) {
                print_line(kind, "any further ones are left out");
            }
        }
    }
}

void report_error(const char *format, ...)
{
    char text[TEXT_SIZE];
    va_list list;
    va_start(list, format);
    compose(text, format, list);
    va_end(list);
#pragma omp critical(terminal)
    print_line("error", text);
}

outcome report_status(disr_status status, const char *place, const disr_error *error)
{
    if (status == DISR_OK) {
        return OUTCOME_DONE;
    }
    if (status == DISR_ERROR_CANCELLED) {
        return OUTCOME_FAILED; /* the user knows */
    }
    report_error("%s%s%s", place ? place : "", place ? ": " : "", error->message);
    return status == DISR_ERROR_INPUT ? OUTCOME_BAD_INPUT : OUTCOME_FAILED;
}

void report_warning(const char *format, ...)
{
    static remarks seen;
    char text[TEXT_SIZE];
    va_list list;
    va_start(list, format);
    compose(text, format, list);
    va_end(list);
    print_once(&seen, "warning", text);
}

void report_note(const char *format, ...)
{
    static remarks seen;
    if (is_quiet) {
        return;
    }
    char text[TEXT_SIZE];
    va_list list;
    va_start(list, format);
    compose(text, format, list);
    va_end(list);
    print_once(&seen, "note", text);
}

void report_library_note(void *context, const char *text)
{
    (void)context;
    size_t start = 0;
    const bool is_warning = disr_message_kind_of(text, &start) == DISR_MESSAGE_WARNING;
    (is_warning ? report_warning : report_note)("%s", text + start);
}

void report_set_job(const char *name)
{
    job_prefix[0] = '\0';
    if (name != NULL) {
        snprintf(job_prefix, sizeof job_prefix, "[%s] ", name);
    }
}

void report_set_quiet(bool quiet)
{
    is_quiet = quiet;
}

void progress_begin(void)
{
    interrupt_defer(true);
    bar.enabled = !is_quiet && isatty(STDERR_FILENO);
    bar.started = omp_get_wtime();
    bar.due = bar.started + BAR_DELAY;
}

static void draw_bar(double now, double share)
{
    char cells[BAR_WIDTH + 1] = "";
    for (int i = 0; i < BAR_WIDTH; i++) {
        cells[i] = i < share * BAR_WIDTH ? '#' : '.';
    }
    fprintf(stderr, "\r[%s] %3.0f%%, about %.0f s left\033[K", cells, 100 * share,
            (now - bar.started) * (1 - share) / share);
    bar.visible = true;
    bar.due = now + BAR_INTERVAL;
}

int progress_report(void *context, double done)
{
    (void)context;
    if (bar.enabled && done > 0 && omp_get_wtime() >= bar.due) {
#pragma omp critical(terminal)
        draw_bar(omp_get_wtime(), done);
    }
    return interrupt_is_pending();
}

void progress_erase(void)
{
#pragma omp critical(terminal)
    erase_bar();
}

void progress_end(void)
{
    progress_erase();
    interrupt_defer(false);
}
