/* The scenes that the program makes for itself. */
#ifndef SCENES_BUILTIN_H
#define SCENES_BUILTIN_H

#include "set.h"

typedef enum builtin_kind { SHOWPIECE, LESSON, BENCHMARK } builtin_kind;

typedef struct scene_camera {
    vec3 eye, target, up;
    struct {
        float fov_deg, half_height, near, far;
    } lens; /* as in adj_shot */
} scene_camera;

/* What a scene decides for itself at each moment. */
typedef struct scene_frame {
    double time_s;
    uint32_t width, height;
    const double (*corners)[3]; /* in: of a scene that has any */
    scene_camera camera;
    vec4 shadow_focus; /* a centre and a radius, as in adj_shadow; zero for none */
    vec4 clip_plane;   /* zero for none */
} scene_frame;

typedef struct builtin {
    const char *name, *summary;
    builtin_kind kind;
    void (*build)(set *s);
    /* Moves the nodes and sets the camera. It depends on the time and the size alone. */
    void (*animate)(set *s, scene_frame *c);
    adj_surroundings surroundings;
    adj_shadow shadow;
    float occlusion_radius, mirror_plane[4];
    const double (*corners)[3]; /* three that the user may move, or NULL */
    float lod_pixels; /* its default, if it is too large to draw without levels of detail */
    bool is_indoors;  /* so the window and a refinement give it bounced light */
} builtin;

extern const builtin showcase_scene, triangle_scene, matrix_scene, sliver_scene, fan_scene,
    floor_scene, cut_scene, hall_scene, crowded_scene, dense_scene, slivers_scene, glass_scene,
    atrium_scene, school_scene, splats_scene, billion_scene;

#endif
