#include "base/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    MAX_OPEN_FILES = 4, /* a job has its rows and one other file open */
    PATH_SIZE = 4096
};

/* Fixed storage, because the handler may run on any thread at any time. */
static struct {
    atomic_bool watched;
    char path[PATH_SIZE];
} files[MAX_OPEN_FILES];
static _Atomic pid_t watched_child;
static atomic_bool deferring;
static atomic_bool pending;

void interrupt_clean_up(void)
{
    for (size_t i = 0; i < MAX_OPEN_FILES; i++) {
        if (files[i].watched) {
            unlink(files[i].path);
        }
    }
    const pid_t child = watched_child;
    if (child > 0) {
        kill(child, SIGTERM);
    }
}

static void end_by_signal(int number)
{
    interrupt_clean_up();
    signal(number, SIG_DFL);
    raise(number);
}

/* Work that does not ask in time is ended by the alarm, or by a second Ctrl-C. */
static void handle_signal(int number)
{
    if (number == SIGINT && deferring && !pending) {
        pending = true;
        alarm(1);
    } else {
        end_by_signal(pending && number == SIGALRM ? SIGINT : number);
    }
}

bool interrupt_is_pending(void)
{
    return pending;
}

void interrupt_defer(bool defer)
{
    deferring = defer;
    if (!defer && pending) {
        fflush(stdout);
        end_by_signal(SIGINT);
    }
}

void interrupt_install(void)
{
    static const int endings[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXCPU, SIGALRM};
    struct sigaction action = {.sa_handler = handle_signal, .sa_flags = SA_RESTART};
    sigfillset(&action.sa_mask);
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        struct sigaction inherited;
        /* What nohup and its like have switched off stays off. */
        if (sigaction(endings[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN) {
            sigaction(endings[i], &action, NULL);
        }
    }
    /* A limit on file size then shows as a failed write, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    /* Inherited as ignored, this would hide the exit status of gnuplot. */
    signal(SIGCHLD, SIG_DFL);
}

bool interrupt_watch_file(const char *path)
{
    const size_t size = strlen(path) + 1;
    for (size_t i = 0; i < MAX_OPEN_FILES && size <= PATH_SIZE; i++) {
        if (!files[i].watched) {
            memcpy(files[i].path, path, size);
            files[i].watched = true;
            return true;
        }
    }
    return false;
}

void interrupt_forget_file(const char *path)
{
    for (size_t i = 0; i < MAX_OPEN_FILES; i++) {
        if (strcmp(files[i].path, path) == 0) {
            files[i].watched = false;
        }
    }
}

void interrupt_watch_child(pid_t child)
{
    watched_child = child;
}
