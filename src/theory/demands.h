/* What a job asks of a theory. A refusal names only a theory that meets every demand, so that its
 * advice leads to a result. */
#ifndef DISR_THEORY_DEMANDS_H
#define DISR_THEORY_DEMANDS_H

#include "base/option_table.h"

#define DISR_ABILITY(flag) offsetof(disr_theory_summary, flag)

typedef struct {
    size_t ability;
    bool is_wanted;        /* or else the theory must be without it */
    disr_option_id option; /* to blame */
    const char *lack;      /* ends "the ebcm theory …" */
    const char *remedy;    /* how to do without, or NULL; one of any two in conflict has it */
} disr_demand;

/* Start from all zeros. */
typedef struct {
    size_t count;
    disr_demand items[OPTION_COUNT];
    const char *simulation; /* what simulates this job, or NULL */
} disr_demands;

void disr_demand_add(disr_demands *self, disr_demand demand);

void disr_demand_for_model(disr_demands *self, const disr_model *model);

void disr_demand_for_network(disr_demands *self, bool is_graph, bool is_directed, bool is_weighted);

bool disr_meets_demands(disr_theory theory, const disr_demands *self);

/* The name of the nearest other theory that meets them all, or NULL. */
const char *disr_other_theory(disr_theory theory, const disr_demands *self);

/* On a refusal, *blamed receives the option at fault. */
disr_status disr_check_demands(disr_theory theory, const disr_demands *self, disr_option_id *blamed,
                               disr_error *error);

#endif
