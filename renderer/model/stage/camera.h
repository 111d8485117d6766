/* A camera in stage space, and the ways that it moves. */
#ifndef MODEL_STAGE_CAMERA_H
#define MODEL_STAGE_CAMERA_H

#include "model/base/maths.h"

#include <adjugate.h>

typedef struct lens {
    float fov_deg;     /* vertical */
    float half_height; /* above zero for an orthographic lens */
    float near, far;   /* a perspective lens with no `far` sees for ever */
} lens;

typedef struct camera {
    vec3 eye, target, up;
    lens lens;
} camera;

/* Unit vectors to the right, up and backwards. */
void camera_axes(camera c, mat3 axes);

/* With reversed depth. */
adj_camera camera_matrices(camera c, float aspect);

/* Half the height of the view at a distance in front of the eye. */
float view_half_height(lens l, float distance);

/* How far along the view axis a fragment is, from its z/w and its w. */
static inline float view_distance(lens l, float depth, float w) {
    return l.half_height > 0 ? l.far - depth * (l.far - l.near) : w;
}

/* Turns a point about the +Y axis through a centre, anticlockwise seen from above. */
void turn_about(vec3 point, vec3 centre, double turns);

/* Swings `point` around `centre`, stopping short of the poles. */
void swing_about(vec3 point, vec3 centre, vec3 up, double across_turns, double up_turns);

/* Moves eye and target together, along the camera's own axes. */
void camera_slide(camera *c, vec3 by);
void camera_zoom(camera *c, float factor);

#endif
