/* The built-in environments. All their light is in the panorama, the key light too. */
#ifndef MODEL_COMPOSE_SURROUNDINGS_H
#define MODEL_COMPOSE_SURROUNDINGS_H

#include <adjugate_model.h>

/* For all but ADJ_SURROUNDINGS_NONE. */
adj_status make_surroundings(adj_surroundings kind, uint32_t threads, adj_environment **out);

#endif
