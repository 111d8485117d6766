/* What a look adds to the subject for those who study its shape: highlights, caps, edges and a
 * grid. */
#ifndef STAGE_DRAWING_AIDS_H
#define STAGE_DRAWING_AIDS_H

#include "caps.h"
#include "edge_lines.h"
#include "grid.h"

typedef struct drawing_aids {
    shape_table shapes;
    caps caps;
    edge_lines lines;
    grid grid;
    array draws, highlights; /* the second is of materials */
    uint32_t
        surface_count; /* of the last frame's draws, those that are the subject's or its caps */
} drawing_aids;

/* They go after the subject's draws, and before any floor. */
adj_status add_drawing_aids(drawing_aids *aids, const adj_look *look, const subject *s, camera c,
                            adj_frame *frame);
/* Makes the table of shapes ready for lookups. False if there is no memory. */
bool prepare_shapes_of(drawing_aids *aids, const subject *s);
void release_drawing_aids(drawing_aids *aids);

#endif
