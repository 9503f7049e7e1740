/* How much each user adds to the mean size of the rumor, quickly and without clusters;
 * docs/blocking.md has the equations. Arrays are by the users' numbers in the graph. */
#ifndef DISR_THEORY_GRAPH_HARM_H
#define DISR_THEORY_GRAPH_HARM_H

#include "theory/graph/layout.h"

typedef struct disr_harm disr_harm;

/* For a layout in which every candidate is unblocked. It is borrowed.
 * The setting's tolerance is the relative precision. Free *self even if this fails. */
disr_status disr_harm_new(const disr_graph_layout *layout, const disr_setting *setting,
                          disr_harm **self, disr_error *error);

void disr_harm_free(disr_harm *self);

/* Measures each pair's τ anew with these users blocked. It is held fixed in between. */
disr_status disr_harm_refresh(disr_harm *self, const uint8_t *blocked,
                              const disr_progress *progress, disr_error *error);

/* Whether a rumor can take off while nobody is blocked. With late blocking that is not asked. */
int disr_harm_has_outbreaks(const disr_harm *self);

typedef enum {
    DISR_AIM_MEAN,    /* the users reached in all runs */
    DISR_AIM_SIZE,    /* those reached if the rumor takes off */
    DISR_AIM_TAKE_OFF /* -ln of the chance that it does not */
} disr_aim;

/* Returns the aim's value. Unless they are NULL, `harm` receives its derivative by each user's
 * chance to be unblocked, and `reached` each one's chance to be reached if unblocked. Users whom
 * the layout leaves out are not written. */
double disr_harm_estimate(disr_harm *self, const uint8_t *blocked, disr_aim aim, double *harm,
                          double *reached);

#endif
