/* The outlines of triangles' bounding boxes, as the tiles report them. */
#ifndef OVERLAY_BOX_OUTLINES_H
#define OVERLAY_BOX_OUTLINES_H

#include "canvas.h"

#include <adjugate_debug.h>

/* The boxes that reach out of one tile. */
typedef struct box_list {
    rect *boxes;
    size_t count, capacity;
} box_list;

typedef struct box_outlines {
    int width;
    uint8_t *marks; /* for each pixel; NULL unless they are wanted */
    box_list *tiles;
    size_t tile_count;
} box_outlines;

/* False if there is no memory. */
bool begin_box_outlines(box_outlines *o, int width, int height, size_t tile_count);
void end_box_outlines(box_outlines *o);

/* On the thread of its tile, whose pixels are `tile`. */
void note_box(const box_outlines *o, const adj_square *box, rect tile);

/* Marks those that had to wait: a box's outline also crosses tiles that its triangle never reached.
 */
void finish_box_outlines(const box_outlines *o);

#endif
