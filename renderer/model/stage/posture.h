/* From the names of an animation and a variant to a model's posture. */
#ifndef MODEL_STAGE_POSTURE_H
#define MODEL_STAGE_POSTURE_H

#include "model/scene/pose.h"

/* `own` is NULL, or has what sets one of several models apart. */
adj_status find_posture(const adj_view *view, const scene *m, const adj_instance *own, posture *out,
                        adj_error *error);

#endif
