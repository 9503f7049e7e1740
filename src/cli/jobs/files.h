/* The files that jobs read and write, checked before any of them is touched. */
#ifndef CLI_FILES_H
#define CLI_FILES_H

#include "jobs/job.h"

/* Refuses outputs that cannot be written, or that would replace an input or each other.
 * `scenario` is the path of the scenario file, or NULL. */
outcome files_check(const job *jobs, size_t count, const char *scenario);

#endif
