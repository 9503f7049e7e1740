/* The process in continuous time, event by event. */
#ifndef DISR_SIMULATE_EVENTS_H
#define DISR_SIMULATE_EVENTS_H

#include "simulate/process.h"

/* Takes a process that has just started up to the time `until`, which may be infinite. `reached`
 * and `spreading` are then those of that time. */
disr_status disr_process_run_events(disr_process *self, double until, disr_error *error);

/* The course of a process that has run to its end. The record starts from zeros. */
void disr_process_record_events(const disr_process *self, const disr_record *record);

#endif
