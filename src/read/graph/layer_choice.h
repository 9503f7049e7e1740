/* Which of a listing's layers to use. */
#ifndef DISR_READ_GRAPH_LAYER_CHOICE_H
#define DISR_READ_GRAPH_LAYER_CHOICE_H

#include "read/graph/listing.h"

/* The two layers that the options ask for, or the only two. */
disr_status disr_choose_two_layers(disr_listing *listing, size_t chosen[2], disr_error *error);

/* Fails unless the listing has exactly one layer. */
disr_status disr_require_one_layer(disr_listing *listing, disr_error *error);

/* The layer's name if it has one, else its id. */
const char *disr_layer_title(const disr_listing *listing, size_t layer);

#endif
