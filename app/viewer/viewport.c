#include "viewport.h"

void show_view(viewport *w, const view_state *v) {
    w->view = *v;
    w->gesture = (gesture){.handle = 2, .triangle_seen = {ADJ_NONE, ADJ_NONE}};
    redraw(w);
}

bool is_animated(const viewport *w) {
    const content *e = &w->picture.content;
    const common_options *s = &w->view.asked.common;
    bool has_motion = e->set ? !has_corners(e) : e->facts->animation_count > 0;
    return (has_motion && !is_frozen(&s->picture.view)) || s->timeline.orbit_deg != 0;
}

/* A round time is short to write in an address. */
void set_paused(viewport *w, bool paused) {
    w->gesture.click_paused = false;
    if (paused && !w->view.asked.window.paused && !counts_frames(w))
        w->view.time_s = round(w->view.time_s * 1000) / 1000;
    w->view.asked.window.paused = paused;
    redraw(w);
}

/* The planes are left to follow the camera as they did. */
adj_shot *take_camera(viewport *w) {
    view_state *v = &w->view;
    if (!v->steered || v->orbit_deg != 0) {
        const adj_shot *asked = &asked_picture(w)->view.shot;
        v->shot = w->picture.settled.shot;
        v->shot.camera = asked->camera;
        v->shot.projection = asked->projection;
        v->shot.near_plane = asked->near_plane;
        v->shot.far_plane = asked->far_plane;
        v->orbit_deg = 0;
    }
    v->steered = true;
    w->touched_s = clock_s();
    redraw(w);
    return &v->shot;
}

void release_camera(viewport *w) {
    keep_shot_above(&w->view.shot, w->picture.settled.look.mirror_plane);
    round_shot(&w->view.shot);
}

void stop_steering(viewport *w) {
    w->view.steered = false;
    w->view.orbit_deg = 0;
}

bool find_hit_at(viewport *w, int x, int y, surface_hit *out) {
    const view_state *v = &w->view;
    return find_hit(&w->picture,
                    (moment){v->time_s, v->orbit_deg, .shot = v->steered ? &v->shot : NULL},
                    w->image, pixel_at(lens_of(w), 0, x), pixel_at(lens_of(w), 1, y), out);
}

static debug_options debug_options_on_display(viewport *w) {
    return debug_options_at_size(*asked_debug(w), (int)w->image.width, (int)w->image.height);
}

debug_options *take_pixels(viewport *w) {
    *asked_debug(w) = debug_options_on_display(w);
    redraw(w);
    return asked_debug(w);
}

magnifier lens_of(viewport *w) {
    debug_options s = debug_options_on_display(w);
    if (s.zoom[0] != UNSET)
        return magnifier_on((rect){0, 0, s.picked_at[0], s.picked_at[1]}, s.zoom[0], s.zoom[1],
                            s.zoom[2]);
    return s.step != UNSET && w->picture.report.squares && !is_zoomed(&w->picture.report)
               ? w->picture.report.lens
               : LIFE_SIZE;
}

handles handles_of(viewport *w) {
    const content *e = &w->picture.content;
    const picture_options *o = asked_picture(w);
    bool shown = has_corners(e) && o->debug.step == UNSET && !o->debug.shown_pass && !w->is_loading;
    return (handles){!shown           ? NULL
                     : o->has_corners ? o->corners
                                      : e->builtin->corners,
                     &w->picture.settled.shot,
                     {(float)w->image.width, (float)w->image.height},
                     lens_of(w)};
}
