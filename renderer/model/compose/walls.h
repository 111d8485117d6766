/* Which way a model's walls run, so that the probes can be square to them. */
#ifndef MODEL_COMPOSE_WALLS_H
#define MODEL_COMPOSE_WALLS_H

#include "model/base/maths.h"

/* `box` comes in along the world's axes. If most walls of the frame's draws stand at one angle to
 * those, it gets that heading, and becomes the box around the draws in its own axes. */
void square_to_walls(const adj_frame *still, adj_probes_desc *box);

/* A point of the world, in the box's axes. */
void turn_to_box(const adj_probes_desc *box, const vec3 point, vec3 out);

#endif
