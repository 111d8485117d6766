/* From the names of an animation and a variant to a model's posture. */
#ifndef MODEL_COMPOSE_POSTURE_H
#define MODEL_COMPOSE_POSTURE_H

#include "model/scene/pose.h"
#include "refusal.h"

/* `own` is NULL, or has what sets one of several models apart. */
adj_status find_posture(const adj_view *view, const scene *m, const adj_instance *own, posture *out,
                        refusal *why);

#endif
