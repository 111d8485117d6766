/* The built-in environments, each with the key light that belongs to it. */
#ifndef MODEL_STAGE_SURROUNDINGS_H
#define MODEL_STAGE_SURROUNDINGS_H

#include <adjugate.h>

typedef enum surroundings {
    SURROUNDINGS_STUDIO,
    SURROUNDINGS_SKY,
    SURROUNDINGS_WHITE,
    SURROUNDINGS_NONE,
    SURROUNDINGS_FILE,
    SURROUNDINGS_COUNT
} surroundings;

/* For the first three. */
adj_status make_surroundings(surroundings kind, uint32_t threads, adj_environment **out);

/* Surroundings with no key light get a black one, which still casts the shadow on the floor. */
adj_light key_light(surroundings kind);

#endif
