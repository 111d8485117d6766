#include "draw.h"

#include "halfplanes.h"
#include "inspector.h"
#include "microscope.h"
#include "model_marks.h"
#include "shown_pass.h"
#include "side_view.h"
#include "steps.h"
#include "table.h"
#include "timeline.h"

#include <stdlib.h>

static void draw_legends(const study *s, const canvas *c) {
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

/* These are in the frame's own pixels, and are magnified with them. */
static void paint_overlays(const canvas *c, const study *s) {
    const uint32_t tinting = (1 << OVERLAY_WIREFRAME) - 1;
    if (s->overlays & tinting && !(s->overlays & SURFACE_OVERLAYS)) mute(c);
    for (int id = OVERLAY_COUNT - 1; id >= 0; id--)
        if (overlays[id].paint && shows(s->overlays, (overlay_id)id)) overlays[id].paint(s, c);
}

void draw_study(const canvas *c, study *s, bool legends) {
    if (s->squares) {
        draw_steps(c, s);
        return;
    }
    bool inspector = shows(s->overlays, OVERLAY_INSPECTOR) && inspects_pixel(s);
    paint_overlays(c, s);
    cutting near = inspector && !is_zoomed(s) ? cut_from(c, close_up_area(&s->close_up))
                                              : (cutting){{0}, NULL};
    if (is_zoomed(s)) magnify_picture(c, s->lens);
    if (is_zoomed(s) && s->wanted.legends != ADJ_OFF) draw_microscope(c, s, s->lens);
    if (shows(s->overlays, OVERLAY_HALFPLANES) && legends && !is_zoomed(s))
        draw_edges(c, s, s->lens);
    draw_model_marks(c, s);
    if (inspector) draw_inspector(c, s, near);
    free(near.pixels);
    if (shows(s->overlays, OVERLAY_SIDE_VIEW)) draw_side_view(c, s);
    if (legends) draw_legends(s, c);
    if (shows(s->overlays, OVERLAY_HALFPLANES) && legends) label_halfplanes(s, c);
}

void draw_timings(const canvas *c, const study *s, frame_history *history) {
    if (s->squares) return;
    if (shows(s->overlays, OVERLAY_STATS)) draw_stats(c, s, history);
    if (shows(s->overlays, OVERLAY_TIMELINE)) draw_timeline(c, s);
}
