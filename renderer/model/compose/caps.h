/* The faces that close a solid where clip planes cut it. */
#ifndef STAGE_CAPS_H
#define STAGE_CAPS_H

#include "shapes.h"
#include "subject.h"

/* One plane's. */
typedef struct cap {
    adj_mesh *mesh;
    array owners; /* for each triangle, the draw of the solid that it closes */
} cap;

typedef struct caps {
    cap each[ADJ_MAX_CLIP_PLANES]; /* of the planes that cut anything */
    uint32_t count;
    array outlines;     /* the segments of all the cuts */
    uint64_t signature; /* of what they were made from */
} caps;

/* Adds a draw to `draws` for each of the frame's planes that cuts the subject. */
adj_status add_caps(caps *c, shape_table *shapes, const adj_frame *frame, const subject *s,
                    array *draws);
void release_caps(caps *c);

/* Adds the segments where a draw meets the very plane, which a cap lies just inside. False if there
 * is no memory. */
bool cut_exactly(shape_table *shapes, const subject *s, const adj_draw *draw, const float plane[4],
                 array *segments);

#endif
