/* What the keys do. Each action changes something by `step`, and describes its state. */
#ifndef ACTIONS_H
#define ACTIONS_H

#include "session.h"

typedef struct state {
    char text[96];
} state;

/* `step` is 1, -1 for the other way, or 0 just to ask. `which` is the key's own argument. */
typedef state action(session *w, int step, int which);

action toggle_overlay, clear_overlays, cycle_traversal, cycle_what_if, cycle_scene, step_through,
    move_step, close_inspector, toggle_pause, step_frame, change_speed, cycle_animation, reframe,
    toggle_flying, cycle_camera, toggle_fullscreen, cycle_shading, toggle_msaa, toggle_look,
    cycle_tone_map, toggle_auto_scale, cycle_environment, toggle_backdrop, change_exposure,
    cycle_threads, cycle_isa, toggle_help, take_screenshot, quit, cycle_variant, cycle_anisotropy,
    toggle_refining, move_tour, cycle_channel, cycle_pass, change_zoom, close_or_quit;

#define REFINING_WAITS "on, once the overlays, the inspector and the what-if are off"

/* Arguments of toggle_look. */
enum {
    LOOK_SHADOWS,
    LOOK_FLOOR,
    LOOK_DITHER,
    LOOK_OCCLUSION,
    LOOK_REFRACTION,
    LOOK_MIRROR,
    LOOK_COVERAGE,
    LOOK_SHORTCUTS
};

#endif
