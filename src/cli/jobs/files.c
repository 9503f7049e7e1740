#include "jobs/files.h"

#include "base/memory.h"
#include "base/text.h"
#include "output/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *path;
    const char *place;
    bool is_plot;
    char *copy; /* the path, if it is owned */
} named_file;

typedef struct {
    size_t count;
    named_file *files;
} file_list;

static void add(file_list *list, named_file file)
{
    list->files = make_room(list->files, list->count, sizeof *list->files);
    list->files[list->count++] = file;
}

static void add_input(void *inputs, const char *path)
{
    char *copy = text_copy(path);
    add(inputs, (named_file){.path = copy, .copy = copy});
}

static void list_files(const job *one, file_list *inputs, file_list *outputs)
{
    const settings *given = one->asked.given;
    for (option_id option = 0; option < option_count; option++) {
        const char *text = given->text[option];
        const char *input = given->is_fed[option] ? NULL : option_input_path(option, text);
        const bool is_plot = option == OPTION_PLOT;
        if (input != NULL && !text_equal(input, "-")) {
            disr_read_sources(input, option == OPTION_NETWORK, add_input, inputs);
        } else if (text != NULL && option_has(option, TRAIT_WRITES) && output_replaces(text) &&
                   !(is_plot && text_equal(text, PLOT_IN_TERMINAL))) {
            add(outputs, (named_file){text, given->place[option], is_plot, NULL});
        }
    }
    if (one->simulation != NULL && one->simulation->path != NULL) {
        add(outputs,
            (named_file){one->simulation->path, given->place[OPTION_SIMULATE], false, NULL});
    }
}

static outcome check_output(const file_list *inputs, const file_list *outputs, size_t index)
{
    const named_file *output = &outputs->files[index];
    for (size_t i = 0; i < inputs->count; i++) {
        if (output_same_file(output->path, inputs->files[i].path)) {
            return REFUSE("%s would replace the input %s; write to another file", output->place,
                          inputs->files[i].path);
        }
    }
    for (size_t i = 0; i < index; i++) {
        const named_file *other = &outputs->files[i];
        if (output->is_plot && other->is_plot && text_equal(output->path, other->path)) {
            return OUTCOME_DONE; /* another panel of a picture that has been checked */
        }
        if (output_same_file(output->path, other->path)) {
            const bool is_shared = text_equal(other->place, output->place);
            return REFUSE("%s would be written twice, for %s %s %s; give each result its own file",
                          output->path, other->place, is_shared ? "in" : "and for",
                          is_shared ? "several jobs" : output->place);
        }
    }
    return output_try(output->path);
}

static outcome check_inputs(const settings *given)
{
    /* Networks are loaded before any job runs, but compare reads its file only in its turn. */
    const char *observations = given->text[OPTION_FILE];
    if (observations != NULL && !given->is_fed[OPTION_FILE] && !text_equal(observations, "-") &&
        strchr(observations, ':') == NULL && access(observations, R_OK) != 0) {
        return REFUSE("cannot read %s: %s; check the path", observations, strerror(errno));
    }
    const char *reader = NULL;
    for (option_id option = 0; option < option_count; option++) {
        if (text_equal(option_input_path(option, given->text[option]), "-")) {
            if (reader != NULL) {
                return REFUSE("%s and %s both read standard input; put one of them in a file",
                              reader, given->place[option]);
            }
            reader = given->place[option];
        }
    }
    return OUTCOME_DONE;
}

outcome files_check(const job *jobs, size_t count, const char *scenario)
{
    file_list inputs = {0}, outputs = {0};
    if (scenario != NULL) {
        add_input(&inputs, scenario);
    }
    outcome result = OUTCOME_DONE;
    for (size_t i = 0; i < count && result == OUTCOME_DONE; i++) {
        list_files(&jobs[i], &inputs, &outputs);
        result = check_inputs(jobs[i].asked.given);
    }
    for (size_t i = 0; i < outputs.count && result == OUTCOME_DONE; i++) {
        result = check_output(&inputs, &outputs, i);
    }
    for (size_t i = 0; i < inputs.count; i++) {
        free(inputs.files[i].copy);
    }
    free(inputs.files);
    free(outputs.files);
    return result;
}
