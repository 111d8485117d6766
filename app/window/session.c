#include "session.h"

void redraw(session *w) {
    w->stale = true;
    w->refiner.iterations = 0;
}

void show_view(session *w, const view_state *v) {
    gesture *g = &w->gesture;
    w->view = *v;
    w->flying = w->measuring = false;
    *g = (gesture){{g->pointer[0], g->pointer[1]},
                   g->has_pointer,
                   .handle = 2,
                   .triangle_seen = {ADJ_NONE, ADJ_NONE}};
    redraw(w);
}

/* A round time is short to write in an address. */
void set_paused(session *w, bool paused) {
    if (paused && !w->view.asked.window.paused && !counts_frames(w))
        w->view.time_s = round(w->view.time_s * 1000) / 1000;
    w->view.asked.window.paused = paused;
    redraw(w);
}

/* The planes are left to follow the camera as they did. */
adj_shot *take_camera(session *w) {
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

void release_camera(session *w) {
    keep_shot_above(&w->view.shot, w->picture.settled.look.mirror_plane);
    round_shot(&w->view.shot);
}

void stop_steering(session *w) {
    w->view.steered = w->flying = false;
    w->view.orbit_deg = 0;
}

bool find_hit_in_window(session *w, int x, int y, surface_hit *out) {
    const view_state *v = &w->view;
    return find_hit(
        &w->picture, (moment){v->time_s, v->orbit_deg, .shot = v->steered ? &v->shot : NULL},
        w->display.picture, pixel_at(lens_of(w), 0, x), pixel_at(lens_of(w), 1, y), out);
}

static study_options study_on_display(session *w) {
    return study_at_size(*asked_study(w), (int)w->display.picture.width,
                         (int)w->display.picture.height);
}

study_options *take_pixels(session *w) {
    *asked_study(w) = study_on_display(w);
    redraw(w);
    return asked_study(w);
}

magnifier lens_of(session *w) {
    study_options s = study_on_display(w);
    if (s.zoom[0] != UNSET)
        return magnifier_on((rect){0, 0, s.picked_at[0], s.picked_at[1]}, s.zoom[0], s.zoom[1],
                            s.zoom[2]);
    return s.step != UNSET && w->picture.study.squares && !is_zoomed(&w->picture.study)
               ? w->picture.study.lens
               : LIFE_SIZE;
}

handles handles_of(session *w) {
    const exhibit *e = &w->picture.exhibit;
    const picture_options *o = asked_picture(w);
    bool shown =
        has_corners(e) && o->study.step == UNSET && !o->study.shown_pass && !w->loading.under_way;
    return (handles){!shown           ? NULL
                     : o->has_corners ? o->corners
                                      : e->builtin->corners,
                     &w->picture.settled.shot,
                     {(float)w->display.picture.width, (float)w->display.picture.height},
                     lens_of(w)};
}
