/* What the actions do, by the file that has each. actions.c gives them their keys. */
#ifndef VIEWER_BEHAVIOURS_H
#define VIEWER_BEHAVIOURS_H

#include "action.h"

/* look_actions.c. The first takes the offset of a switch in adj_look. */
extern const behaviour switch_look, choose_shading, switch_msaa, choose_anisotropy,
    choose_texture_filter, choose_tone_map, choose_environment, switch_backdrop, change_exposure,
    switch_auto_scale, choose_lod, choose_scale;

/* debug_actions.c. The first takes an overlay_id. */
extern const behaviour switch_overlay, switch_dots, switch_differences, choose_channel,
    clear_overlays, choose_pass, choose_zoom, choose_traversal, choose_what_if, step_through,
    move_step, close_inspector, inspect_typed_pixel, choose_threads, choose_isa;

/* camera_actions.c. The first takes an adj_side. */
extern const behaviour look_from_side, reframe, choose_file_camera, switch_projection,
    choose_up_axis;

/* model_actions.c */
extern const behaviour choose_animation, choose_variant, choose_section, type_section_place,
    flip_section_side, switch_pause, step_frame;

/* part_actions.c. The first takes a node, the second a material, and the third a value of those. */
extern const behaviour switch_part, switch_material, change_picked_part, show_all_parts;
enum { SHOW_ALONE = -1 };

/* pointer_actions.c. The first takes whether it turns about the eye. */
extern const behaviour orbit_or_pan, drag_zoom, wheel_camera, wheel_zoom, inspect_clicked_pixel,
    inspect_pixel_here, pick_clicked, stand_on_clicked_floor, look_around, wheel_pace, set_pivot,
    measure_clicked_point, refuse_click;

/* viewer_actions.c. The first takes a mode, and the second an axis of the camera, which
 * it moves along while its keys are held; or TURNING. */
enum { TURNING = 3 };
extern const behaviour switch_mode, move_along, switch_walking, undo_measurement, close_top_mode,
    quit, choose_tour_step, choose_scene, choose_file, change_speed, switch_refining,
    switch_fullscreen, switch_panel, take_screenshot, copy_command;

/* In stops: the one that shows the model's own lights as they are now. */
double present_exposure(viewport *w);

/* Of the animation that is playing: 0 if there is none. Scrubbing pauses it, that far through. */
double animation_length_s(viewport *w);
void scrub_animation(viewport *w, double share);

#endif
