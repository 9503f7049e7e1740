/* A job's part in a picture. */
#ifndef CLI_JOB_PLOT_H
#define CLI_JOB_PLOT_H

#include "options/request.h"

#include <disr/picture.h>

/* Checks the plot options. The caller frees *plot whatever the outcome. */
outcome job_plot_new(const request *asked, disr_plot **plot);

#endif
