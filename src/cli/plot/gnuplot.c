#include "plot/gnuplot.h"

#include "base/interrupt.h"
#include "base/memory.h"
#include "base/text.h"
#include "output/file.h"
#include "plot/fonts.h"
#include "plot/script.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum {
    COMPLAINT_SIZE = 400
};

/* gnuplot reads from a file and complains to one, so that only its picture needs a pipe and neither
 * side can wait for the other. The picture passes through here, where a full disk is noticed. */
typedef struct {
    FILE *script;
    FILE *complaints;
    int picture[2];
} channels;

/* Returns 0 or an errno value. */
static int start(const channels *streams, pid_t *child)
{
    char name[] = "gnuplot", ignore_user_settings[] = "--default-settings";
    char *const words[] = {name, ignore_user_settings, NULL};
    const int sources[] = {[STDIN_FILENO] = fileno(streams->script),
                           [STDOUT_FILENO] = streams->picture[1],
                           [STDERR_FILENO] = fileno(streams->complaints)};
    posix_spawn_file_actions_t actions;
    int cause = posix_spawn_file_actions_init(&actions);
    if (cause != 0) {
        return cause;
    }
    cause = posix_spawn_file_actions_addclose(&actions, streams->picture[0]);
    for (int target = 0; target < (int)COUNT_OF(sources) && cause == 0; target++) {
        cause = posix_spawn_file_actions_adddup2(&actions, sources[target], target);
    }
    if (cause == 0) {
        cause = posix_spawnp(child, name, &actions, NULL, words, environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

static size_t copy_picture(int source, FILE *target)
{
    char buffer[BUFSIZ];
    size_t total = 0;
    ssize_t count;
    while ((count = read(source, buffer, sizeof buffer)) > 0) {
        fwrite(buffer, 1, (size_t)count, target);
        total += (size_t)count;
    }
    return total;
}

static outcome report_complaint(const char *path, FILE *complaints)
{
    char text[COMPLAINT_SIZE] = "";
    if (fseek(complaints, 1 - COMPLAINT_SIZE, SEEK_END) != 0) {
        rewind(complaints);
    }
    text[fread(text, 1, sizeof text - 1, complaints)] = '\0';
    return FAIL("gnuplot could not draw %s; the numbers are written. It needs version 5.4 or later "
                "with cairo, and --plot FILE.gp saves the script. It said:\n%s",
                path, text_trim(text));
}

static outcome converse(const char *path, channels *streams, FILE *target)
{
    if (fseek(streams->script, 0, SEEK_SET) != 0 || ferror(streams->script) ||
        pipe(streams->picture) != 0) {
        return FAIL("cannot pass %s to gnuplot: %s; free some space for temporary files", path,
                    strerror(errno));
    }
    pid_t child = 0;
    const int cause = start(streams, &child);
    interrupt_watch_child(cause == 0 ? child : 0);
    close(streams->picture[1]);
    const size_t size = copy_picture(streams->picture[0], target);
    close(streams->picture[0]);
    if (cause != 0) {
        return FAIL("cannot start gnuplot to draw %s: %s. The numbers are written; install gnuplot "
                    "(on Debian or Ubuntu: apt install gnuplot-nox), or use --plot FILE.gp",
                    path, strerror(cause));
    }
    int status = 0;
    const bool succeeded = waitpid(child, &status, 0) == child && status == 0 && size > 0;
    interrupt_watch_child(0);
    return succeeded ? OUTCOME_DONE : report_complaint(path, streams->complaints);
}

static outcome render(const char *path, const disr_figure *picture, const device *kind,
                      FILE *target)
{
    channels streams = {.script = tmpfile(), .complaints = tmpfile()};
    outcome result;
    if (streams.script == NULL || streams.complaints == NULL) {
        result = FAIL("cannot make a temporary file to draw %s: %s; use --plot FILE.gp", path,
                      strerror(errno));
    } else {
        if (kind->kind == DEVICE_TEXT) {
            text_plot_write(streams.script, picture);
        } else {
            script_write(streams.script, picture, kind, path);
        }
        result = converse(path, &streams, target);
    }
    if (streams.script != NULL) {
        fclose(streams.script);
    }
    if (streams.complaints != NULL) {
        fclose(streams.complaints);
    }
    return result;
}

static outcome save(const char *path, const disr_figure *picture, const device *kind)
{
    output_file file;
    outcome result = output_open(path, &file);
    if (result != OUTCOME_DONE) {
        return result;
    }
    if (kind->kind == DEVICE_SCRIPT) {
        script_write(file.stream, picture, kind, path);
    } else {
        result = render(path, picture, kind, file.stream);
    }
    return output_close(&file, result);
}

outcome gnuplot_draw(const char *path, const disr_plot *const *parts, size_t count)
{
    const device *kind = device_for(path);
    disr_figure *picture;
    disr_error error;
    const disr_status status =
        disr_figure_arrange(count, parts, report_library_note, NULL, &picture, &error);
    if (status != DISR_OK) {
        return report_status(status, path, &error);
    }
    if (kind->kind == DEVICE_IMAGE && strstr(kind->terminal, "cairo") != NULL) {
        fonts_replace_missing(picture);
    }
    const outcome result =
        kind->kind == DEVICE_TEXT ? render(path, picture, kind, stderr) : save(path, picture, kind);
    disr_figure_free(picture);
    return result;
}
