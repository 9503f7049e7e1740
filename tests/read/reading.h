/* Shorthand for the tests of the readers: read a text, and keep the notes. */
#ifndef DISR_TESTS_READING_H
#define DISR_TESTS_READING_H

#include "support/support.h"

#include <disr/read.h>

#include <string.h>

/* Every note since the last call of noting(), one on each line. */
extern char notes[];

/* Default options that collect notes. */
disr_read_options noting(void);

/* Each writes its text to a scratch file and reads that, with errors going to last_error.
 * NULL options mean noting(). The graph is freed, and its summary left in last_graph. */
extern disr_graph_summary last_graph;
disr_status read_pair(const char *text_a, const char *text_b, const disr_read_options *options);
disr_status read_multiplex(const char *text, const disr_read_options *options);

/* The same text as both layers. */
disr_status read_layer(const char *text, const disr_read_options *options);

/* The same for files that exist. Without `path_b`, `path_a` is a multiplex file. */
disr_status read_files(const char *path_a, const char *path_b, const disr_read_options *options);

/* `what` names the case in a failure. */
#define assert_graph(what, users, links_a, links_b, shared)                                        \
    check_graph(what, (const size_t[]){users, links_a, links_b, shared}, __FILE__, __LINE__)
void check_graph(const char *what, const size_t counts[4], const char *file, int line);

#define assert_no_warning() assert_null(strstr(notes, "warning"))

/* The mean of k_A in a table of both degrees, or of one. */
disr_status read_mean_degree(const char *path, int is_joint, double *mean);

#endif
