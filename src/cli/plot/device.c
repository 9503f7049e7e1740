#include "plot/device.h"

#include "base/memory.h"
#include "base/text.h"
#include "options/settings.h"

#include <strings.h>

#define PDF_TERMINAL "pdfcairo enhanced font 'sans,9' fontscale 0.75 linewidth 1.4 dashlength 2.2"

/* The scales make text, lines and points equally large on all of them. */
static const device DEVICES[] = {
    {".svg", DEVICE_IMAGE, "svg enhanced font 'sans-serif,12' background 'white' linewidth 0.95",
     96, 0.65},
    {".png", DEVICE_IMAGE,
     "pngcairo enhanced font 'sans,9' fontscale 2.1 linewidth 2 dashlength 2.2", 200, 1.9},
    {".pdf", DEVICE_IMAGE, PDF_TERMINAL, 1, 0.7},
    {".gp", DEVICE_SCRIPT, PDF_TERMINAL, 1, 0.7},
};

const device *device_for(const char *path)
{
    static const device text = {.kind = DEVICE_TEXT};
    for (size_t i = 0; i < COUNT_OF(DEVICES); i++) {
        if (strcasecmp(path_extension(path), DEVICES[i].extension) == 0) {
            return &DEVICES[i];
        }
    }
    return text_equal(path, PLOT_IN_TERMINAL) ? &text : NULL;
}
