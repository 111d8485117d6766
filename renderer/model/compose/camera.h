/* A camera in world space. */
#ifndef MODEL_COMPOSE_CAMERA_H
#define MODEL_COMPOSE_CAMERA_H

#include "model/base/maths.h"
#include "model/scene/lens.h"

typedef struct camera {
    vec3 eye, target, up;
    lens lens;
} camera;

/* With reversed depth. */
adj_camera camera_matrices(camera c, float aspect);

/* Gives a perspective camera the intrinsics of an adj_shot. */
void calibrate(adj_camera *c, const double intrinsics[5], uint32_t width, uint32_t height);

/* Gives it the projection matrix of an adj_shot. Returns the lens that is most like that. */
lens take_projection(adj_camera *c, const double matrix[16]);

/* The inverse of calibrate(). An orthographic camera's focal lengths are in pixels a unit. */
void find_intrinsics(const adj_camera *c, uint32_t width, uint32_t height, double out[5]);

static inline bool is_orthographic(const adj_camera *c) { return c->projection[11] == 0; }

/* Half the height of the view at a distance in front of the eye. */
float view_half_height(lens l, float distance);

/* Turns a point about the +Y axis through a centre, anticlockwise seen from above. */
void turn_about(vec3 point, vec3 centre, double turns);

#endif
