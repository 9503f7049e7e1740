/* An output file that appears whole or not at all. Devices and pipes are written in place. */
#ifndef CLI_FILE_H
#define CLI_FILE_H

#include "base/report.h"

#include <stdio.h>

typedef struct {
    FILE *stream;
    const char *name; /* for messages */
    char *target;
    char *temporary; /* NULL when writing in place */
} output_file;

/* "-" is standard output. `path` must outlive the file. */
outcome output_open(const char *path, output_file *self);

/* Reports a write that has just failed. */
outcome output_check(const output_file *self);

/* Keeps the file unless `so_far` is a failure, and returns the outcome of the whole. */
outcome output_close(output_file *self, outcome so_far);

/* Refuses a path that could not be written, before any time is spent on its content. */
outcome output_try(const char *path);

/* Whether writing `path` replaces a file, as opposed to feeding a stream or a device. */
bool output_replaces(const char *path);

/* Whether both paths lead to one file, which need not exist. */
bool output_same_file(const char *first, const char *second);

/* Makes a folder and its parents. */
outcome output_make_folder(const char *path);

#endif
