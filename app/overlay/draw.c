#include "draw.h"

#include "halfplanes.h"
#include "inspector.h"
#include "measurements.h"
#include "microscope.h"
#include "shown_pass.h"
#include "steps.h"
#include "table.h"

#include <stdlib.h>

static void draw_legends(const debug_report *s, const canvas *c) {
    static const char *const broken_rules[] = {
        [ADJ_WHAT_IF_TIES_ALL] = "a sample on an edge is in both triangles: seams double",
        [ADJ_WHAT_IF_TIES_NONE] = "a sample on an edge is in neither triangle: cracks open",
        [ADJ_WHAT_IF_AFFINE] = "no perspective correction: textures warp",
        [ADJ_WHAT_IF_UNDIVIDED_Z] =
            "z is not divided by w: the near cut slips and bends, and the wrong surface wins",
        [ADJ_WHAT_IF_DEPTH16] = "16-bit fixed-point depth: close surfaces fight",
        [ADJ_WHAT_IF_NO_MIPMAPS] = "no mipmaps: distant textures crawl and make patterns",
        [ADJ_WHAT_IF_NEAREST] = "no filtering: each texel is a block"};
    panel legend = {.least_width = 10};
    if (s->debug.what_if) {
        add_heading(&legend, "What if: %s", what_if_names[s->debug.what_if]);
        add_key(&legend, VERMILION, "%s", broken_rules[s->debug.what_if]);
    }
    for (overlay_id id = 0; id < OVERLAY_COUNT; id++) {
        if (!shows(s->overlays, id) || !overlays[id].explain) continue;
        add_heading(&legend, "%s", overlays[id].title);
        overlays[id].explain(s, &legend);
    }
    if (s->wanted.shown_pass) explain_shown_pass(s, &legend);
    if (is_zoomed(s)) explain_microscope(s, &legend);
    draw_panel(c, &legend, (anchor){0, 1});
}

static void paint_overlays(const canvas *c, const debug_report *s, unsigned kinds) {
    for (int i = 0; i < s->stack.count; i++)
        if (s->stack.layers[i]->kind & kinds && s->stack.layers[i]->paint)
            s->stack.layers[i]->paint(s, c);
}

void draw_report(const canvas *c, debug_report *s, bool legends) {
    if (s->squares) {
        draw_steps(c, s);
        return;
    }
    bool inspector = shows(s->overlays, OVERLAY_INSPECTOR) && inspects_pixel(s);
    if (s->stack.kinds & TINT_OVERLAY && !(s->stack.kinds & SURFACE_OVERLAY)) mute(c);
    /* These are in the frame's own pixels, and are magnified with them. */
    paint_overlays(c, s, PIPELINE_OVERLAYS | PIXEL_OVERLAY);
    cutting near = inspector && !is_zoomed(s) ? cut_from(c, close_up_area(&s->close_up))
                                              : (cutting){{0}, NULL};
    if (is_zoomed(s)) magnify_picture(c, s->lens);
    if (is_zoomed(s) && s->wanted.legends != ADJ_OFF) draw_microscope(c, s, s->lens);
    if (shows(s->overlays, OVERLAY_HALFPLANES) && legends && !is_zoomed(s))
        draw_edges(c, s, s->lens);
    paint_overlays(c, s, MARK_OVERLAY);
    if (!s->wanted.shown_pass) draw_measurements(s, c);
    if (s->wanted.shown_pass && inspects_pixel(s)) mark_shown_texel(s, c);
    if (inspector) draw_inspector(c, s, near);
    free(near.pixels);
    paint_overlays(c, s, PANEL_OVERLAY);
    if (legends) draw_legends(s, c);
    if (shows(s->overlays, OVERLAY_HALFPLANES) && legends) label_halfplanes(s, c);
}

void draw_timings(const canvas *c, const debug_report *s) {
    if (!s->squares) paint_overlays(c, s, TIMING_OVERLAY);
}
