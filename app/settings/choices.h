/* What the command line chooses, in a struct for each part of the program that it concerns. */
#ifndef SETTINGS_CHOICES_H
#define SETTINGS_CHOICES_H

#include "keywords/parts.h"

#include <adjugate_debug.h>

enum { UNSET = -1, TOUR_STEPS = 15, MOST_ZOOM = 64 };

typedef struct load_options {
    const char *scene;   /* a built-in one, for when there is no model */
    uint32_t gltf_scene; /* counted from 1 */
    double import_limit_s, limit_scale;
} load_options;

typedef struct timeline {
    double start_s, fps, orbit_deg; /* the last is for each frame */
    int first_frame, frames;        /* the last may be UNSET */
    bool has_start;
} timeline;

typedef struct debug_options {
    uint32_t overlays; /* a bit for each overlay_id */
    int what_if, traversal;
    int shown_pass; /* see shown_pass_facts() */
    /* The first number of each of these may be UNSET. */
    int inspect[2], inspected_triangle[2], step;
    int zoom[3];      /* how many times, and the pixel at the centre */
    int picked_at[2]; /* the size of picture that `inspect` and `zoom` name pixels of */
    pair_list distances, diameters; /* between points of the model */
    adj_switch legends, dots;
    int text_percent; /* 0 for 100 */
} debug_options;

typedef struct picture_options {
    adj_view view; /* with no model yet */
    part_choices parts;
    const char *environment;
    const char *rasterizer, *shader; /* files of the user's own code */
    double corners[3][3];            /* of the triangle scene */
    bool has_corners;
    debug_options debug;
    adj_renderer_desc machine;
} picture_options;

/* What the window, `render` and `bench` all take. */
typedef struct common_options {
    const char **models;
    uint32_t model_count;
    load_options load;
    timeline timeline;
    int size[2];
    picture_options picture;
} common_options;

typedef struct output_options {
    const char *colour, *depth, *normals;
    adj_file_format format;
    bool sheet;
} output_options;

typedef struct bench_options {
    int warm_up;
    const char *compare, *trace, *plot;
    bool json, window, suite;
} bench_options;

typedef struct window_options {
    adj_switch auto_scale, panel;
    bool verbose, paused, walks, is_in_terminal;
    bool has_usual_overlays; /* none were asked for */
    int tour;                /* its step, counted from 1 */
} window_options;

static inline bool is_on(adj_switch s, bool by_default) {
    return s == ADJ_DEFAULT ? by_default : s == ADJ_ON;
}

/* The same options, with their pixels moved to where they are in a picture of that size. */
debug_options debug_options_at_size(debug_options s, int width, int height);

/* The names of each choice, NULL-terminated, in the order of its enum. */
extern const char *const traversal_names[];
extern const char *const what_if_names[];
extern const char *const step_names[];
extern const char *const format_names[];

/* Choice 0 is the picture itself, and the rest are the passes that draw a texture. NULL after the
 * last. */
const adj_pass_facts *shown_pass_facts(int choice);
const char *shown_pass_name(int choice);

#endif
