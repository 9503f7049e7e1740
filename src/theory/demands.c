#include "theory/demands.h"

#include "base/error.h"
#include "network/score.h"

#include <stdlib.h>

void disr_demand_add(disr_demands *self, disr_demand demand)
{
    for (size_t i = 0; i < self->count; i++) {
        if (self->items[i].lack == demand.lack) {
            return;
        }
    }
    self->items[self->count++] = demand;
}

void disr_demand_for_model(disr_demands *self, const disr_model *model)
{
    static const disr_model usual = DISR_MODEL_INIT;
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        const disr_option_entry *entry = &disr_options[option];
        if (entry->needs != 0 && disr_member(model, option) != disr_member(&usual, option)) {
            disr_demand_add(self,
                            (disr_demand){entry->needs, true, option, entry->lack, entry->remedy});
        }
    }
    if (disr_bans(model) && model->blocked == NULL) {
        disr_demand_add(self, (disr_demand){DISR_ABILITY(has_links), false, OPTION_BLOCK_IN,
                                            "bans from one layer only the users of ⟦--blocked⟧",
                                            "give ⟦--block-in both⟧"});
    } else if (disr_bans(model) && model->block_at > 0) {
        disr_demand_add(self, (disr_demand){DISR_ABILITY(has_links), false, OPTION_BLOCK_IN,
                                            "bans from one layer only beforehand",
                                            "leave out ⟦--block-at⟧"});
    }
}

void disr_demand_for_network(disr_demands *self, bool is_graph, bool is_directed, bool is_weighted)
{
    if (!is_graph) {
        disr_demand_add(
            self, (disr_demand){DISR_ABILITY(has_links), false, OPTION_THEORY,
                                "follows a network's links, and a degree distribution has none",
                                "give the graph itself, as with ⟦--edges-a⟧ or ⟦--network⟧"});
    }
    if (is_directed || is_weighted) {
        disr_demand_add(self, (disr_demand){DISR_ABILITY(has_links), true, OPTION_THEORY,
                                            is_directed
                                                ? "sees only degrees, and so no directions of links"
                                                : "sees only degrees, and so no weights of links",
                                            NULL});
    }
}

static bool meets(disr_theory theory, const disr_demand *demand)
{
    return disr_theory_has(disr_theory_describe(theory), demand->ability) == demand->is_wanted;
}

static const disr_demand *first_unmet(disr_theory theory, const disr_demands *self)
{
    for (size_t i = 0; i < self->count; i++) {
        if (!meets(theory, &self->items[i])) {
            return &self->items[i];
        }
    }
    return NULL;
}

bool disr_meets_demands(disr_theory theory, const disr_demands *self)
{
    return first_unmet(theory, self) == NULL;
}

/* The theories stand in the order of how much they know. */
static const char *nearest_to_meet(disr_theory theory, const disr_demands *self, int least_distance)
{
    const char *name = NULL;
    int nearest = 0;
    for (disr_theory other = 0; disr_theory_describe(other) != NULL; other++) {
        const int distance = abs((int)other - (int)theory);
        if (distance >= least_distance && (name == NULL || distance < nearest) &&
            disr_meets_demands(other, self)) {
            name = disr_theory_describe(other)->name;
            nearest = distance;
        }
    }
    return name;
}

const char *disr_other_theory(disr_theory theory, const disr_demands *self)
{
    return nearest_to_meet(theory, self, 1);
}

static disr_status check_pair(disr_theory theory, const disr_demands *all,
                              const disr_demand *to_drop, const disr_demand *to_keep,
                              disr_error *error)
{
    if (to_drop->remedy == NULL ||
        nearest_to_meet(theory, &(disr_demands){2, {*to_drop, *to_keep}, NULL}, 0) != NULL) {
        return DISR_OK;
    }
    /* A simulation takes all that defines the process, and nothing else. */
    const bool can_simulate = all->simulation != NULL && (to_drop->option == OPTION_TIME ||
                                                          to_drop->option == OPTION_BLOCK_IN);
    return DISR_BAD_INPUT(
        error, "the %s theory %s; the %s theory %s; so %s%s%s",
        nearest_to_meet(theory, &(disr_demands){1, {*to_keep}, NULL}, 0), to_drop->lack,
        nearest_to_meet(theory, &(disr_demands){1, {*to_drop}, NULL}, 0), to_keep->lack,
        to_drop->remedy, can_simulate ? ", or use " : "", can_simulate ? all->simulation : "");
}

disr_status disr_check_demands(disr_theory theory, const disr_demands *self, disr_option_id *blamed,
                               disr_error *error)
{
    const disr_demand *unmet = first_unmet(theory, self);
    if (unmet == NULL) {
        return DISR_OK;
    }
    /* Each demand is met by theories that are next to each other. So if every two demands have a
     * theory in common, all have. */
    for (size_t i = 0; i < self->count; i++) {
        *blamed = self->items[i].option;
        for (size_t j = 0; j < self->count; j++) {
            DISR_TRY(check_pair(theory, self, &self->items[i], &self->items[j], error));
        }
    }
    *blamed = unmet->option;
    return DISR_BAD_INPUT(error, "the %s theory %s; use the %s theory%s%s",
                          disr_theory_describe(theory)->name, unmet->lack,
                          disr_other_theory(theory, self), unmet->remedy != NULL ? ", or " : "",
                          unmet->remedy != NULL ? unmet->remedy : "");
}
