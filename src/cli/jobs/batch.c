#include "jobs/batch.h"

#include "base/memory.h"
#include "base/text.h"
#include "jobs/files.h"
#include "jobs/job.h"
#include "output/file.h"
#include "plot/gnuplot.h"

#include <stdlib.h>

typedef struct {
    size_t count;
    const settings *given;
    job *jobs;
    network *networks; /* at the first job that names each */
} batch;

static network *network_of(const batch *self, size_t index)
{
    size_t first = 0;
    while (!network_same_source(&self->given[first], &self->given[index])) {
        first++;
    }
    return &self->networks[first];
}

static outcome prepare(batch *self, size_t index)
{
    return job_prepare(&self->given[index], &self->jobs[index]);
}

static outcome load(batch *self, size_t index)
{
    return job_load(&self->jobs[index], network_of(self, index));
}

static outcome run(batch *self, size_t index)
{
    const settings *given = &self->given[index];
    const outcome result = job_run(&self->jobs[index], network_of(self, index));
    if (result <= OUTCOME_DISAGREES && given->section != NULL &&
        output_replaces(given->text[OPTION_OUTPUT])) {
        const simulated_points *simulation = self->jobs[index].simulation;
        report_note("wrote %s%s%s", given->text[OPTION_OUTPUT], simulation ? " and " : "",
                    simulation ? simulation->path : "");
    }
    return result;
}

/* A disagreement does not stop the jobs that follow. */
static outcome for_each_job(batch *self, bool quiet, outcome (*step)(batch *self, size_t index))
{
    outcome result = OUTCOME_DONE;
    for (size_t i = 0; i < self->count && result <= OUTCOME_DISAGREES; i++) {
        report_set_job(self->given[i].section);
        report_set_quiet(settings_has(&self->given[i], OPTION_QUIET));
        result = outcome_worse(result, step(self, i));
    }
    report_set_job(NULL);
    report_set_quiet(quiet);
    return result;
}

static bool share_plot(const batch *self, size_t first, size_t second)
{
    return text_equal(self->given[first].text[OPTION_PLOT], self->given[second].text[OPTION_PLOT]);
}

/* Draws the picture that job `first` is the first to name, if any. */
static outcome draw(const batch *self, size_t first)
{
    const settings *given = &self->given[first];
    for (size_t i = 0; i < first; i++) {
        if (share_plot(self, i, first)) {
            return OUTCOME_DONE;
        }
    }
    const disr_plot **parts = allocate(self->count, sizeof(const disr_plot *));
    size_t count = 0;
    for (size_t i = first; i < self->count; i++) {
        if (share_plot(self, i, first)) {
            parts[count++] = self->jobs[i].plotted;
        }
    }
    const char *path = given->text[OPTION_PLOT];
    const outcome result = gnuplot_draw(path, parts, count);
    if (result == OUTCOME_DONE && given->section != NULL && !text_equal(path, PLOT_IN_TERMINAL)) {
        report_note("drew %s", path);
    }
    free(parts);
    return result;
}

static outcome check_then_run(batch *self, const settings *command_line)
{
    const bool is_scenario = command_line->command == COMMAND_RUN;
    const bool quiet = settings_has(command_line, OPTION_QUIET);
    outcome result = for_each_job(self, quiet, prepare);
    if (result == OUTCOME_DONE && settings_has(command_line, OPTION_OUTPUT_DIR)) {
        result = output_make_folder(command_line->text[OPTION_OUTPUT_DIR]);
    }
    if (result == OUTCOME_DONE) {
        result = files_check(self->jobs, self->count,
                             is_scenario ? command_line->text[OPTION_FILE] : NULL);
    }
    if (result == OUTCOME_DONE) {
        result = for_each_job(self, quiet, load);
    }
    if (result == OUTCOME_DONE) {
        result = for_each_job(self, quiet, run);
    }
    const bool has_results = result <= OUTCOME_DISAGREES;
    for (size_t i = 0; i < self->count && has_results; i++) {
        if (self->jobs[i].plotted != NULL) {
            result = outcome_worse(result, draw(self, i));
        }
    }
    return result;
}

outcome batch_run(const settings *command_line, const settings *jobs, size_t count)
{
    batch self = {.count = count,
                  .given = jobs,
                  .jobs = allocate(count, sizeof *self.jobs),
                  .networks = allocate(count, sizeof *self.networks)};
    const outcome result = check_then_run(&self, command_line);
    for (size_t i = 0; i < count; i++) {
        job_free(&self.jobs[i]);
        network_free(&self.networks[i]);
    }
    free(self.jobs);
    free(self.networks);
    return result;
}
