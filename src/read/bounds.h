/* What the readers refuse. docs/formats.md states the same numbers. */
#ifndef DISR_READ_BOUNDS_H
#define DISR_READ_BOUNDS_H

enum {
    DISR_MAX_FILE_BYTES = 2000000000, /* after unpacking; about 100 million links */
    DISR_MAX_LINE_BYTES = 1000000,
    DISR_MAX_COLUMNS = 10000,
    DISR_MAX_LAYERS = 100000,
    DISR_MAX_ATTRIBUTES = 1000,          /* igraph stores each for every vertex or edge */
    DISR_MAX_UNLISTED_VERTICES = 1000000 /* left out of a Pajek list that names others */
};

#endif
