/* Where the camera stands: as the caller says, as the file says, or so as to frame the model. */
#ifndef MODEL_COMPOSE_FRAMING_H
#define MODEL_COMPOSE_FRAMING_H

#include "camera.h"
#include "subject.h"

/* A plain look has the same default camera for every shape of model. */
camera choose_camera(const adj_shot *shot, const subject *s, float aspect, bool plain);

/* To its box. */
float distance_to_subject(const subject *s, const vec3 point);

/* A shot that gives that camera, with nothing left to decide. */
adj_shot shot_of_camera(camera c, const subject *s);

#endif
