/* The built-in environments, each with the key light that belongs to it. */
#ifndef MODEL_STAGE_SURROUNDINGS_H
#define MODEL_STAGE_SURROUNDINGS_H

#include <adjugate_model.h>

/* For all but ADJ_SURROUNDINGS_NONE. */
adj_status make_surroundings(adj_surroundings kind, uint32_t threads, adj_environment **out);

/* Surroundings with no key light get a black one, which still casts the shadow on the floor. */
adj_light key_light(adj_surroundings kind);

#endif
