/* The kinds of picture, and the gnuplot terminal that draws each. */
#ifndef CLI_DEVICE_H
#define CLI_DEVICE_H

typedef enum {
    DEVICE_IMAGE,
    DEVICE_SCRIPT, /* the script is itself the result */
    DEVICE_TEXT
} device_kind;

typedef struct {
    const char *extension;
    device_kind kind;
    const char *terminal;
    double units_per_inch;
    double point_scale;
} device;

/* NULL if the value of --plot names no kind of picture. */
const device *device_for(const char *path);

#endif
