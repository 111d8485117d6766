#include "picking.h"

#include "options/parse.h"

void inspect_pixel(session *w, int x, int y, bool same_triangle) {
    study_options *s = take_pixels(w);
    adj_id seen = w->picture.study.inspection.id;
    if (w->picture.study.debug.inspection) w->gesture.triangle_seen = seen;
    s->inspect[0] = SDL_clamp(x, 0, s->picked_at[0] - 1);
    s->inspect[1] = SDL_clamp(y, 0, s->picked_at[1] - 1);
    s->inspected_triangle[0] = same_triangle && seen.draw != ADJ_NONE ? (int)seen.draw : UNSET;
    s->inspected_triangle[1] = same_triangle && seen.draw != ADJ_NONE ? (int)seen.triangle : UNSET;
    s->overlays |= 1U << OVERLAY_INSPECTOR;
}

void close_inspection(session *w) {
    copy_options(&w->view.asked, &default_settings, "inspect inspect-triangle step");
    asked_study(w)->overlays &= ~(1U << OVERLAY_INSPECTOR);
    w->gesture.triangle_seen = (adj_id){ADJ_NONE, ADJ_NONE};
    redraw(w);
}

bool keep_inspected_triangle(session *w) {
    const study *drawn = &w->picture.study;
    adj_id *seen = &w->gesture.triangle_seen;
    int *named = asked_study(w)->inspected_triangle;
    if (!inspects_pixel(drawn) || w->loading.under_way || counts_frames(w)) return false;
    bool is_found = drawn->inspection.id.draw != ADJ_NONE;
    if (is_found) *seen = drawn->inspection.id;
    if (is_found || seen->draw == ADJ_NONE) return false;
    named[0] = (int)seen->draw;
    named[1] = (int)seen->triangle;
    seen->draw = ADJ_NONE;
    return true;
}

void set_zoom(session *w, int zoom) {
    gesture *g = &w->gesture;
    magnifier before = lens_of(w);
    study_options *s = take_pixels(w);
    if (zoom < 2) {
        forget_option(&w->view.asked, "zoom");
        return;
    }
    s->zoom[0] = SDL_min(zoom, MOST_ZOOM);
    for (int k = 0; k < 2; k++) {
        int centre = s->picked_at[k] / 2, place = g->has_pointer ? g->pointer[k] : centre;
        if (!g->has_anchor) g->anchor[k] = (place + 0.5 - before.offset[k]) / before.zoom;
        if (!g->has_pointer && before.zoom == 1 && s->inspect[0] != UNSET)
            g->anchor[k] = s->inspect[k];
        int pixel = (int)lround(g->anchor[k] - (place + 0.5 - centre) / s->zoom[0]);
        s->zoom[1 + k] = SDL_clamp(pixel, 0, s->picked_at[k] - 1);
    }
    g->has_anchor = g->has_pointer;
}

void zoom_by_notches(session *w, double notches) {
    static const int ladder[] = {1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, MOST_ZOOM};
    int rung = 0, top = (int)COUNT_OF(ladder) - 1, steps = (int)(w->gesture.notches += notches);
    if (!steps) return;
    w->gesture.notches -= steps;
    while (rung < top && ladder[rung] < lens_of(w).zoom) rung++;
    set_zoom(w, ladder[SDL_clamp(rung + steps, 0, top)]);
}

void pan_zoom(session *w, double across_pixels, double down_pixels) {
    if (asked_study(w)->zoom[0] == UNSET) set_zoom(w, (int)lens_of(w).zoom);
    study_options *s = take_pixels(w);
    for (int k = 0; k < 2 && s->zoom[0] != UNSET; k++) {
        double *left_over = &w->gesture.pan[k];
        int pixels = (int)lround(*left_over -= (k ? down_pixels : across_pixels) / s->zoom[0]);
        *left_over -= pixels;
        s->zoom[1 + k] = SDL_clamp(s->zoom[1 + k] + pixels, 0, s->picked_at[k] - 1);
    }
}
