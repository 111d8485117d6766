/* Everything that the command line, and then the window's keys, can set. */
#ifndef SETTINGS_H
#define SETTINGS_H

#include "model/base/failure.h"

#include <adjugate_debug.h>
#include <string.h>

typedef enum command { COMMAND_WINDOW, COMMAND_RENDER, COMMAND_BENCH, COMMAND_INFO } command;

/* An int or double that was not given. Its default depends on the scene, or on --plain. */
enum { UNSET = -1 };
#define UNSET_NUMBER NAN

enum { BACKGROUND_TRANSPARENT = 1 << 24, BACKGROUND_ENVIRONMENT };

typedef struct settings {
    command command;
    const char **models;
    uint32_t model_count;
    bool help, version, list_scenes, json, window, verbose, plain;

    const char *scene, *animation;
    int gltf_scene;
    double import_limit_s;
    int size[2];
    double time_s, fps;
    int frames, first_frame, warm_up;

    double eye[3], target[3], up[3], fov_deg, near, far, orbit_deg;
    int camera;
    double clip_planes[ADJ_MAX_CLIP_PLANES][4];
    uint32_t clip_plane_count;

    int shading, samples;
    const char *environment;
    int background; /* 0xRRGGBB, or one of the above */
    int shadows, floor, tone_map, dither, legends, auto_scale;
    double exposure_stops, point_size;

    uint32_t overlays; /* a bit for each */
    int what_if, traversal, inspect[2], step;
    int threads, isa;

    const char *output, *depth_output, *normal_output, *compare;
    int format;
} settings;

/* The names of each choice, NULL-terminated, in the order of its enum. */
extern const char *const shading_names[];
extern const char *const traversal_names[];
extern const char *const what_if_names[];
extern const char *const isa_names[];
extern const char *const step_names[];
extern const char *const format_names[];
extern const char *const surroundings_names[];

static inline bool is_on(int toggle, bool by_default) {
    return toggle == UNSET ? by_default : toggle;
}

/* Whether --animation none has stopped time. */
static inline bool is_frozen(const settings *s) {
    return s->animation && !strcmp(s->animation, "none");
}

static inline bool uses_auto_scale(const settings *s) {
    return is_on(s->auto_scale, !s->plain && s->frames == UNSET);
}

/* `s->models` points into `argv`, which is reordered. */
bool parse_command_line(int argc, char **argv, settings *s, failure *f);

void print_help(void);
void print_scenes(void);

#endif
