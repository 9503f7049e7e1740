/* The disr program: options become jobs, and jobs become rows and plots. */
#include "base/blas_threads.h"
#include "base/interrupt.h"
#include "help/help.h"
#include "jobs/batch.h"
#include "options/arguments.h"
#include "options/scenario.h"
#include "output/file.h"

#include <disr/disr.h>
#include <gsl/gsl_errno.h>

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/* An output file would otherwise take the number of a closed stream, and receive its text. The
 * stand-ins are opened the wrong way round, so that using them still fails. */
static void reserve_standard_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
        if (fcntl(stream, F_GETFD) < 0) {
            (void)open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
        }
    }
}

static bool wants_help(const settings *given)
{
    return settings_has(given, OPTION_HELP) || settings_has(given, OPTION_HELP_ALL);
}

static outcome show_information(const settings *given)
{
    output_file file;
    const outcome opened = output_open("-", &file);
    if (opened != OUTCOME_DONE) {
        return opened;
    }
    if (wants_help(given)) {
        help_write(file.stream, given->command, settings_has(given, OPTION_HELP_ALL));
    } else {
        fprintf(file.stream, "disr %s\n", disr_version());
    }
    return output_close(&file, OUTCOME_DONE);
}

static outcome run_scenario(const settings *given)
{
    scenario jobs;
    outcome result = scenario_read(given, &jobs);
    if (result == OUTCOME_DONE) {
        result = batch_run(given, jobs.sections, jobs.count);
    }
    scenario_free(&jobs);
    return result;
}

static outcome obey(const settings *given)
{
    if (wants_help(given) || settings_has(given, OPTION_VERSION)) {
        return show_information(given);
    }
    if (given->command == COMMAND_NONE) {
        return REFUSE("no command is given; try 'disr curve %s', or see 'disr --help'",
                      COMMANDS[COMMAND_CURVE].example);
    }
    report_set_quiet(settings_has(given, OPTION_QUIET));
    return given->command == COMMAND_RUN ? run_scenario(given) : batch_run(given, given, 1);
}

static bool has_finished;

/* OpenMP and OpenBLAS call exit(1) when a thread cannot start, and 1 would mean a disagreement. */
static void catch_foreign_exit(void)
{
    if (!has_finished) {
        interrupt_clean_up();
        (void)fputs("disr: error: a library gave up; allow more memory, or use --threads 1\n",
                    stderr);
        _Exit(OUTCOME_FAILED);
    }
}

/* The program never calls setlocale, so numbers always have a decimal point. */
int main(int count, char **words)
{
    gsl_set_error_handler_off(); /* it would abort; the library checks GSL's return values */
    reserve_standard_streams();
    blas_threads_stop();
    interrupt_install();
    (void)atexit(catch_foreign_exit);
    catalog_complete();
    settings given;
    outcome result = arguments_parse(count > 0 ? words + 1 : words, &given);
    if (result == OUTCOME_DONE) {
        result = obey(&given);
    }
    settings_free(&given);
    has_finished = true;
    return (int)result;
}
