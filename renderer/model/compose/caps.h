/* The faces that close a solid where clip planes cut it. */
#ifndef STAGE_CAPS_H
#define STAGE_CAPS_H

#include "shapes.h"

typedef struct caps {
    adj_mesh *meshes[ADJ_MAX_CLIP_PLANES]; /* NULL where nothing is cut */
    array outlines;                        /* the segments of all the cuts */
    uint64_t signature;                    /* of what they were made from */
} caps;

/* Adds a draw to `draws` for each plane that cuts any of the frame's first `count`. `size` is the
 * subject's. */
adj_status add_caps(caps *c, shape_table *shapes, const adj_frame *frame, uint32_t count,
                    float size, array *draws);
void release_caps(caps *c);

#endif
