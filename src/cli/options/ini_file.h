/* The syntax of a scenario file: sections of keys, each a known option that is given once. */
#ifndef CLI_INI_FILE_H
#define CLI_INI_FILE_H

#include "options/settings.h"

typedef struct {
    settings shared; /* the keys above the first section */
    size_t count;
    settings *sections; /* their commands are not set yet */
} ini_file;

/* `encoding` may be NULL. The caller frees the result whatever the outcome. */
outcome ini_file_read(const char *path, const char *encoding, ini_file *self);
void ini_file_free(ini_file *self);

#endif
