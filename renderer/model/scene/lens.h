/* What a camera sees, wherever it stands. */
#ifndef MODEL_SCENE_LENS_H
#define MODEL_SCENE_LENS_H

typedef struct lens {
    float fov_deg;     /* vertical */
    float half_height; /* above zero for an orthographic lens */
    float near, far;   /* a perspective lens with no `far` sees for ever */
} lens;

#endif
