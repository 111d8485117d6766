/* The depth, normal and id of the nearest surface, translucent or not, at each pixel's centre. */
#ifndef MODEL_COMPOSE_SURFACES_H
#define MODEL_COMPOSE_SURFACES_H

#include "camera.h"
#include "subject.h"

/* Has a composed frame give whichever of those the picture has, unless it would give other values.
 */
bool ask_for_surfaces_too(adj_frame *frame, lens l, const adj_picture *out);

/* In that case, this draws it again for them, with no shading. */
adj_status draw_surfaces_alone(adj_renderer *renderer, adj_frame frame, lens l,
                               const adj_picture *out);

/* After either: from the renderer's units and axes to the model's. */
void convert_surfaces(const subject *s, lens l, const adj_picture *out);

#endif
