/* Whether a table of links was read as it was meant. A refusal gives the other reading. */
#ifndef DISR_READ_GRAPH_PLAUSIBLE_H
#define DISR_READ_GRAPH_PLAUSIBLE_H

#include "read/graph/link_layout.h"
#include "read/graph/listing.h"

/* Whether the first rows have fallen into the right fields. */
disr_status disr_check_sample(const disr_table *table, disr_error *error);

/* Before reading, for ends that neither a name nor the user has settled. */
disr_status disr_check_guess(const disr_table *table, const disr_survey *survey,
                             const disr_link_layout *layout, disr_error *error);

/* After reading: users from number `first_user` on are new with this table. It may warn. */
disr_status disr_check_links(const disr_listing *listing, const disr_table *table,
                             const disr_link_layout *layout, size_t first_user, disr_error *error);

/* For ends that a header suggests without calling them source and target. */
disr_status disr_check_named_ends(const disr_table *table, const disr_survey *survey,
                                  const disr_link_layout *layout, disr_error *error);

#endif
