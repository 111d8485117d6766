#include "picking.h"

#include "options/parse.h"

void inspect_pixel(viewport *w, int x, int y, bool same_triangle) {
    debug_options *s = take_pixels(w);
    adj_id seen = w->picture.report.inspection.id;
    if (w->picture.report.debug.inspection) w->gesture.triangle_seen = seen;
    s->inspect[0] = clamp_int(x, 0, s->picked_at[0] - 1);
    s->inspect[1] = clamp_int(y, 0, s->picked_at[1] - 1);
    s->inspected_triangle[0] = same_triangle && seen.draw != ADJ_NONE ? (int)seen.draw : UNSET;
    s->inspected_triangle[1] = same_triangle && seen.draw != ADJ_NONE ? (int)seen.triangle : UNSET;
    s->overlays |= 1U << OVERLAY_INSPECTOR;
}

void close_inspection(viewport *w) {
    copy_options(&w->view.asked, &default_settings, "inspect inspect-triangle step");
    asked_debug(w)->overlays &= ~(1U << OVERLAY_INSPECTOR);
    w->gesture.triangle_seen = (adj_id){ADJ_NONE, ADJ_NONE};
    if (w->gesture.click_paused) set_paused(w, false);
    redraw(w);
}

bool keep_inspected_triangle(viewport *w) {
    const debug_report *drawn = &w->picture.report;
    adj_id *seen = &w->gesture.triangle_seen;
    int *named = asked_debug(w)->inspected_triangle;
    if (!inspects_pixel(drawn) || w->is_loading || counts_frames(w)) return false;
    bool is_found = drawn->inspection.id.draw != ADJ_NONE;
    if (is_found) *seen = drawn->inspection.id;
    if (is_found || seen->draw == ADJ_NONE) return false;
    named[0] = (int)seen->draw;
    named[1] = (int)seen->triangle;
    seen->draw = ADJ_NONE;
    return true;
}

void set_zoom(viewport *w, int zoom) {
    gesture *g = &w->gesture;
    magnifier before = lens_of(w);
    debug_options *s = take_pixels(w);
    if (zoom < 2) {
        forget_option(&w->view.asked, "zoom");
        return;
    }
    s->zoom[0] = min_int(zoom, MOST_ZOOM);
    for (int k = 0; k < 2; k++) {
        int centre = s->picked_at[k] / 2, place = w->has_pointer ? w->pointer[k] : centre;
        if (!g->has_anchor) g->anchor[k] = (place + 0.5 - before.offset[k]) / before.zoom;
        if (!w->has_pointer && before.zoom == 1 && s->inspect[0] != UNSET)
            g->anchor[k] = s->inspect[k];
        int pixel = (int)lround(g->anchor[k] - (place + 0.5 - centre) / s->zoom[0]);
        s->zoom[1 + k] = clamp_int(pixel, 0, s->picked_at[k] - 1);
    }
    g->has_anchor = w->has_pointer;
}

const int zoom_ladder[ZOOM_RUNGS] = {1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, MOST_ZOOM};

int rung_of_zoom(double zoom) {
    int rung = 0;
    while (rung < ZOOM_RUNGS - 1 && zoom_ladder[rung] < zoom) rung++;
    return rung;
}

void zoom_by_notches(viewport *w, double notches) {
    int steps = (int)(w->gesture.notches += notches);
    if (!steps) return;
    w->gesture.notches -= steps;
    set_zoom(w, zoom_ladder[clamp_int(rung_of_zoom(lens_of(w).zoom) + steps, 0, ZOOM_RUNGS - 1)]);
}

void pan_zoom(viewport *w, double across_pixels, double down_pixels) {
    if (asked_debug(w)->zoom[0] == UNSET) set_zoom(w, (int)lens_of(w).zoom);
    debug_options *s = take_pixels(w);
    if (s->zoom[0] == UNSET) return;
    for (int k = 0; k < 2; k++) {
        double *left_over = &w->gesture.pan[k];
        int pixels = (int)lround(*left_over -= (k ? down_pixels : across_pixels) / s->zoom[0]);
        *left_over -= pixels;
        s->zoom[1 + k] = clamp_int(s->zoom[1 + k] + pixels, 0, s->picked_at[k] - 1);
    }
}
