/* The actions on the overlays, the look, time and the window itself. */
#ifndef ACTIONS_H
#define ACTIONS_H

#include "key_action.h"

action toggle_overlay, clear_overlays, cycle_traversal, cycle_what_if, cycle_scene, step_through,
    move_step, close_inspector, toggle_pause, step_frame, change_speed, toggle_fullscreen,
    cycle_shading, toggle_msaa, toggle_look, cycle_tone_map, toggle_auto_scale, cycle_environment,
    toggle_backdrop, change_exposure, cycle_threads, cycle_isa, toggle_help, toggle_panel,
    take_screenshot, copy_command, quit, cycle_anisotropy, toggle_refining, move_tour,
    cycle_channel, cycle_pass, change_zoom, close_or_quit;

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
    LOOK_SHORTCUTS,
    LOOK_EDGES,
    LOOK_CAPS,
    LOOK_GRID,
    LOOK_DEPTH_DARKENING
};

#endif
