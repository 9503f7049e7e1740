#include "base/options.h"

#include "base/error.h"

#include <disr/disr.h>

#include <string.h>

/* A caller's size covers any padding at the end of its structure, so a member that a later release
 * put there would be overwritten with rubbish. Fill such a gap with a member that is never read. */
#define ENDS_WITH(type, member)                                                                    \
    _Static_assert(offsetof(type, member) + sizeof((type *)0)->member == sizeof(type),             \
                   #type " must end with the member that is named here, and with no padding")

ENDS_WITH(disr_block_options, keep_count);
ENDS_WITH(disr_compare_options, lambda);
ENDS_WITH(disr_fit_options, times);
ENDS_WITH(disr_layer_links, weights);
ENDS_WITH(disr_model, reserved_too);
ENDS_WITH(disr_observation, block_in);
ENDS_WITH(disr_plan, relapse_rho);
ENDS_WITH(disr_read_options, skips_unknown);
ENDS_WITH(disr_simulation_options, only_times);
ENDS_WITH(disr_study_network, source_count);
ENDS_WITH(disr_study_setup, is_weighted);

disr_status disr_options_copy(void *options, const void *given, const char *type, disr_error *error)
{
    if (given == NULL) {
        return DISR_OK;
    }
    const size_t known = *(const size_t *)options;
    const size_t size = *(const size_t *)given;
    if (size < sizeof size || size > known) {
        return DISR_BAD_INPUT(error,
                              "%s has size %zu, and this library knows %zu; start from its INIT "
                              "initialiser, and use a library no older than the headers",
                              type, size, known);
    }
    memcpy((char *)options + sizeof size, (const char *)given + sizeof size, size - sizeof size);
    return DISR_OK;
}
