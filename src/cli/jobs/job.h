/* One command with its options: checked first, and run later. */
#ifndef CLI_JOB_H
#define CLI_JOB_H

#include "jobs/network.h"
#include "jobs/plot.h"
#include "jobs/simulated_points.h"

typedef struct {
    request asked;
    simulated_points *simulation; /* NULL without --simulate */
    disr_plot *plotted;           /* NULL without --plot */
    uint32_t *blocked;            /* NULL without --blocked */
    uint32_t *kept;               /* NULL without --keep */
    uint32_t *sources;            /* NULL without --sources */
    disr_scores *scores;          /* NULL without --scores */
    disr_study_network loaded;
} job;

/* Checks all that can be checked without the network. `given` must outlive the job, which the
 * caller frees whatever the outcome. */
outcome job_prepare(const settings *given, job *self);
void job_free(job *self);

/* Loads the network, unless another job has, the files that name its users, and the scores. */
outcome job_load(job *self, network *net);

/* Writes the rows, and collects those for the plot. */
outcome job_run(job *self, network *net);

#endif
