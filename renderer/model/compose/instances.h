/* Which of a view's models each pixel shows, or would show if nothing were in front. */
#ifndef MODEL_COMPOSE_INSTANCES_H
#define MODEL_COMPOSE_INSTANCES_H

#include "subject.h"

/* From the picture's ids. */
adj_status find_instances(const subject *s, const adj_picture *out, adj_error *error);

adj_status draw_amodal_masks(adj_renderer *renderer, const subject *s, const adj_frame *frame,
                             const adj_picture *out);

#endif
