/* The memory of a renderer's passes, and what it knows of the maps that are in that. */
#ifndef PIPELINE_KEPT_MAPS_H
#define PIPELINE_KEPT_MAPS_H

#include "casters.h"

enum { MAX_PASSES = 16 };

/* Room for one lamp's maps, which is that lamp's for as long as it has any. */
typedef struct lamp_slot {
    buffer texels;
    uint32_t light;     /* its place in the frame */
    uint64_t signature; /* of what the texels show */
} lamp_slot;

typedef struct kept_maps {
    buffer memory[MAX_PASSES];       /* by row of the table */
    uint64_t signatures[MAX_PASSES]; /* of the frame that each memory was last drawn for */
    lamp_slot lamp_shadows[ADJ_MAX_SHADOWED_LAMPS], lamp_tints[ADJ_MAX_SHADOWED_LAMPS];
    caster_history casters;
} kept_maps;

static inline void free_kept_maps(kept_maps *maps) {
    for (int i = 0; i < MAX_PASSES; i++) adj_buffer_free(&maps->memory[i]);
    for (int i = 0; i < ADJ_MAX_SHADOWED_LAMPS; i++) {
        adj_buffer_free(&maps->lamp_shadows[i].texels);
        adj_buffer_free(&maps->lamp_tints[i].texels);
    }
    adj_buffer_free(&maps->casters.casters);
    adj_buffer_free(&maps->casters.changes);
}

#endif
