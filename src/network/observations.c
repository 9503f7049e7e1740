#include "network/observations.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/options.h"

#include <float.h>
#include <stdbool.h>
#include <stdlib.h>

disr_status disr_observations_new(disr_observations **observations, disr_error *error)
{
    *observations = disr_allocate(1, sizeof **observations);
    return *observations != NULL ? DISR_OK : DISR_NO_MEMORY(error);
}

static disr_status check(const disr_observation *item, disr_error *error)
{
    const bool has_count = !isnan(item->value) || !isnan(item->ignorant) ||
                           !isnan(item->spreader) || !isnan(item->stifler) ||
                           !isnan(item->newly_reached);
    if (!isnan(item->t) && !has_count && isnan(item->line)) {
        return DISR_BAD_INPUT(error, "a count is missing; give one for each time");
    }
    if (isnan(item->t) && (isnan(item->value) || (isnan(item->beta) && isnan(item->lambda)))) {
        return DISR_BAD_INPUT(error, "a value is missing; give the final size, and beta or lambda");
    }
    /* A final size or lambda above 1 passes: disr_compare explains those. */
    const struct {
        const char *name;
        double value, low, high;
        const char *range;
    } members[] = {
        {"beta", item->beta, 0, DBL_MAX, "finite and not negative"},
        {"lambda", item->lambda, 0, DBL_MAX, "finite and not negative"},
        {"gamma", item->gamma, 0, DBL_MAX, "finite and not negative"},
        {"forget", item->forget, 0, DBL_MAX, "finite and not negative"},
        {"rho", item->rho, 0, 1, "from 0 to 1"},
        {"rs", item->correlation, -1, 1, "from -1 to 1"},
        {"the number of users", item->users, 1, DBL_MAX, "at least 1"},
        {isnan(item->t) ? "the final size" : "the count", item->value, 0, DBL_MAX,
         "finite and not negative"},
        {"the standard error", item->standard_error, 0, DBL_MAX, "finite and not negative"},
        {"the number of runs", item->runs, 1, DBL_MAX, "at least 1"},
    };
    for (size_t i = 0; i < sizeof members / sizeof *members; i++) {
        if (members[i].value < members[i].low || members[i].value > members[i].high) {
            return DISR_BAD_INPUT(error, "%s is %g; it must be %s", members[i].name,
                                  members[i].value, members[i].range);
        }
    }
    return DISR_OK;
}

disr_status disr_observations_add(disr_observations *observations,
                                  const disr_observation *observation, disr_error *error)
{
    disr_observation item = DISR_OBSERVATION_INIT;
    DISR_TRY(disr_options_copy(&item, observation, "disr_observation", error));
    DISR_TRY(check(&item, error));
    if (observations->count == DISR_MAX_OBSERVATIONS) {
        return DISR_BAD_INPUT(error, "there are over %d observations; give means instead of runs",
                              DISR_MAX_OBSERVATIONS);
    }
    DISR_TRY(
        DISR_RESERVE(observations->items, observations->capacity, observations->count + 1, error));
    observations->items[observations->count++] = item;
    return DISR_OK;
}

size_t disr_observations_count(const disr_observations *observations)
{
    return observations->count;
}

const disr_observation *disr_observations_get(const disr_observations *observations, size_t index)
{
    return index < observations->count ? &observations->items[index] : NULL;
}

void disr_observations_free(disr_observations *observations)
{
    if (observations != NULL) {
        free(observations->items);
        free(observations);
    }
}
