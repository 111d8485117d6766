/* The depth, normal and id of the nearest surface, translucent or not, at each pixel's centre. */
#ifndef MODEL_STAGE_SURFACES_H
#define MODEL_STAGE_SURFACES_H

#include "camera.h"
#include "subject.h"

/* Draws a composed frame again, without its floor, into whichever of those the picture has. */
adj_status find_surfaces(adj_renderer *renderer, adj_frame frame, const subject *s, lens l,
                         const adj_picture *out);

/* Has the frame itself give them, if it would give the same. */
bool find_surfaces_meanwhile(adj_frame *frame, const subject *s, lens l, const adj_picture *out);

#endif
