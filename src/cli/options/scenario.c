#include "options/scenario.h"

#include "base/memory.h"
#include "base/text.h"
#include "options/ini_file.h"
#include "options/names.h"

#include <stdlib.h>
#include <strings.h>

/* The options that at least one job has a use for, among those given for all. */
typedef struct {
    bool from_command_line[MAX_OPTIONS];
    bool shared[MAX_OPTIONS];
} usage;

static void place_inputs_beside(const char *file, settings *keys)
{
    for (option_id option = 0; option < option_count; option++) {
        const char *text = keys->text[option];
        const char *path = option_input_path(option, text);
        if (path != NULL && !text_equal(path, "-")) {
            char *moved = path_beside(file, path);
            char *whole = text_format("%.*s%s", (int)(path - text), text, moved);
            settings_put(keys, option, whole, keys->place[option]);
            free(whole);
            free(moved);
        }
    }
}

static void place_outputs_in(const char *folder, settings *job)
{
    for (option_id option = 0; option < option_count && folder != NULL; option++) {
        const char *path = job->text[option];
        if (path != NULL && (option_has(option, TRAIT_WRITES) || job->is_fed[option]) &&
            path[0] != '/' && !text_equal(path, option == OPTION_PLOT ? PLOT_IN_TERMINAL : "-")) {
            char *moved = text_format("%s/%s", folder, path);
            settings_put(job, option, moved, job->place[option]);
            free(moved);
        }
    }
}

static void name_output_after_section(settings *job)
{
    const char *format = job->text[OPTION_FORMAT] ? job->text[OPTION_FORMAT] : "csv";
    const char *extension = strcasecmp(format, "json") == 0    ? "json"
                            : strcasecmp(format, "table") == 0 ? "txt"
                                                               : "csv";
    char *name = text_format("%s.%s", job->section, extension);
    char *place = text_format("the output of [%s]", job->section);
    settings_put(job, OPTION_OUTPUT, name, place);
    free(place);
    free(name);
}

static outcome choose_command(const char *path, settings *job)
{
    const char *name = job->text[OPTION_COMMAND];
    outcome result = OUTCOME_DONE;
    if (name != NULL) {
        result = find_command(name, job->place[OPTION_COMMAND], &job->command);
    }
    for (command_id command = 0; command < COMMAND_NONE && name == NULL; command++) {
        if (strcasecmp(job->section, COMMANDS[command].name) == 0) {
            job->command = command;
        }
    }
    if (result == OUTCOME_DONE && job->command >= COMMAND_RUN) {
        return REFUSE("%s: [%s] has no command that a job can run; add 'command = curve' or the "
                      "like",
                      path, job->section);
    }
    return result;
}

/* A scenario may hold the keys of a simulation that only --simulate starts. */
static bool awaits_simulation(const settings *job, option_id option)
{
    return (option_has(option, TRAIT_SIMULATION) || option == OPTION_USERS) &&
           command_takes(job->command, OPTION_SIMULATE);
}

/* An option that was given for all jobs is left out where it has no effect. A job's own stays, to
 * be refused. Leaving one out can take the effect from another, as with plot and title. */
static void drop_idle_options(settings *job, const settings *own)
{
    for (bool dropped = true; dropped;) {
        dropped = false;
        for (option_id option = 0; option < option_count; option++) {
            const bool is_own = text_equal(job->place[option], own->place[option]);
            if (job->text[option] != NULL && settings_conflict(job, option) != NULL &&
                (!is_own || awaits_simulation(job, option))) {
                settings_drop(job, option);
                dropped = true;
            }
        }
    }
}

static outcome merge(const settings *command_line, const settings *own, const settings *shared,
                     settings *job, usage *used)
{
    *job = (settings){.command = COMMAND_NONE, .section = text_copy(own->section)};
    settings_inherit(job, command_line);
    settings_drop(job, OPTION_FILE); /* that is the scenario itself */
    settings_inherit(job, own);
    settings_inherit(job, shared);
    const outcome result = choose_command(command_line->text[OPTION_FILE], job);
    if (result != OUTCOME_DONE) {
        return result;
    }
    drop_idle_options(job, own);
    for (option_id option = 0; option < option_count; option++) {
        used->from_command_line[option] |= job->text[option] != NULL;
        used->shared[option] |=
            command_takes(job->command, option) || awaits_simulation(job, option);
    }
    if (!settings_has(job, OPTION_OUTPUT)) {
        name_output_after_section(job);
    }
    return OUTCOME_DONE;
}

static outcome refuse_unused(const settings *command_line, const settings *shared,
                             const usage *used)
{
    for (option_id option = 0; option < option_count; option++) {
        const bool is_for_run =
            option == OPTION_FILE || option == OPTION_ENCODING || option_has(option, TRAIT_NO_KEY);
        const char *place = used->shared[option] ? NULL : shared->place[option];
        if (place == NULL && !is_for_run && !used->from_command_line[option]) {
            place = command_line->place[option];
        }
        if (place != NULL) {
            return REFUSE("%s has no effect on any job of %s; leave it out", place,
                          command_line->text[OPTION_FILE]);
        }
    }
    return OUTCOME_DONE;
}

/* A list or a file of observations that is named like an earlier job's output is that output. */
static void feed(const char *path, const settings *earlier, settings *job)
{
    static const option_id readers[] = {OPTION_BLOCKED, OPTION_SOURCES, OPTION_KEEP, OPTION_FILE};
    const char *output = earlier->text[OPTION_OUTPUT];
    char *as_input = path_beside(path, output);
    for (size_t i = 0; i < COUNT_OF(readers) && !text_equal(output, "-"); i++) {
        if (text_equal(job->text[readers[i]], as_input)) {
            settings_put(job, readers[i], output, job->place[readers[i]]);
            job->is_fed[readers[i]] = true;
        }
    }
    free(as_input);
}

static outcome merge_all(const settings *command_line, ini_file *file, scenario *self)
{
    const char *path = command_line->text[OPTION_FILE];
    if (file->count == 0) {
        return REFUSE("%s has no job; start one with a line such as [curve]", path);
    }
    self->sections = allocate(file->count, sizeof *self->sections);
    place_inputs_beside(path, &file->shared);
    usage used = {0};
    outcome result = OUTCOME_DONE;
    for (; self->count < file->count && result == OUTCOME_DONE; self->count++) {
        settings *own = &file->sections[self->count];
        place_inputs_beside(path, own);
        result = merge(command_line, own, &file->shared, &self->sections[self->count], &used);
    }
    for (size_t i = 0; i < self->count && result == OUTCOME_DONE; i++) {
        for (size_t later = i + 1; later < self->count; later++) {
            feed(path, &self->sections[i], &self->sections[later]);
        }
        place_outputs_in(command_line->text[OPTION_OUTPUT_DIR], &self->sections[i]);
    }
    return result == OUTCOME_DONE ? refuse_unused(command_line, &file->shared, &used) : result;
}

outcome scenario_read(const settings *command_line, scenario *self)
{
    *self = (scenario){0};
    const char *path = command_line->text[OPTION_FILE];
    if (path == NULL) {
        return REFUSE("run needs a scenario file, as in 'disr run %s'",
                      COMMANDS[COMMAND_RUN].example);
    }
    ini_file file;
    outcome result = ini_file_read(path, command_line->text[OPTION_ENCODING], &file);
    if (result == OUTCOME_DONE) {
        result = merge_all(command_line, &file, self);
    }
    ini_file_free(&file);
    return result;
}

void scenario_free(scenario *self)
{
    for (size_t i = 0; i < self->count; i++) {
        settings_free(&self->sections[i]);
    }
    free(self->sections);
    *self = (scenario){0};
}
