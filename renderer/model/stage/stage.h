/* Draws a scene as the settings say. The window and every command go through this. */
#ifndef MODEL_STAGE_STAGE_H
#define MODEL_STAGE_STAGE_H

#include "options/settings.h"
#include "scenes/builtin.h"

/* The settings that depend on the scene or on --plain, decided. */
typedef struct look {
    uint32_t samples;
    surroundings surroundings;
    int background;
    bool shadows, floor, tone_map, dither, legends;
} look;

/* Which picture to draw. */
typedef struct shot {
    double time_s, orbit_deg;
    const camera *camera; /* default: as the settings and the scene have it */
} shot;

typedef struct viewer {
    settings *settings;
    adj_renderer *renderer;
    adj_environment *environments[SURROUNDINGS_COUNT]; /* each made when first wanted */
    surroundings surroundings;                         /* the user's, or SURROUNDINGS_COUNT */
    double surroundings_ms;                            /* to make the last built-in one */
    adj_mesh *floor;

    scene *scene;
    const animation *animation;
    bool upright, placed;
    placement stage;

    camera camera; /* of the last frame composed */
} viewer;

bool viewer_start(viewer *v, settings *s, failure *f);
void viewer_stop(viewer *v);

/* Makes a new renderer for the settings' threads and instruction set. */
bool viewer_restart_renderer(viewer *v, failure *f);

/* What the settings ask for: the model at `path`, or without one their built-in scene. */
load_request request_for(const settings *s, const char *path);
void tell_warnings(const scene *s, const char *path);

/* Takes over the scene, and frees the one before. On failure it frees the new one instead. */
bool viewer_show(viewer *v, scene *s, failure *f);
bool viewer_load(viewer *v, const char *path, failure *f);

/* Fails if `path` is one of the files that the picture is made from. */
bool check_not_input(const viewer *v, const char *path, failure *f);

look viewer_look(const viewer *v);
shot shot_of_frame(const settings *s, int64_t frame);

/* Poses the scene and describes the picture. The frame lasts until the next call. */
bool viewer_compose(viewer *v, shot when, adj_target target, adj_frame *frame, failure *f);

/* adj_render(), with its status as a failure. */
bool viewer_render(viewer *v, const adj_frame *frame, failure *f);

/* The box around the scene as it moves, in stage space. */
void stage_bounds(const viewer *v, vec3 low, vec3 high);
const extent *viewer_extent(const viewer *v);

/* framing.c. `directed` is a built-in scene's own camera, or NULL. */
camera choose_camera(const viewer *v, const camera *directed, float aspect);
void fit_planes(const viewer *v, camera *c);

/* staging.c: lights, shadows, the floor and the backdrop. */
bool prepare_surroundings(viewer *v, look l, failure *f);
bool set_stage(viewer *v, look l, adj_frame *frame, failure *f);

#endif
