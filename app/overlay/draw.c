#include "draw.h"

#include "inspector.h"
#include "steps.h"
#include "table.h"
#include "timeline.h"

static void draw_legends(const study *s, const canvas *c) {
    static const char *const broken_rules[] = {
        [ADJ_WHAT_IF_TIES_ALL] = "a sample on an edge is in both triangles: seams double",
        [ADJ_WHAT_IF_TIES_NONE] = "a sample on an edge is in neither triangle: cracks open",
        [ADJ_WHAT_IF_AFFINE] = "no perspective correction: textures warp",
        [ADJ_WHAT_IF_UNDIVIDED_Z] =
            "z is not divided by w: the near cut slips and bends, and the wrong surface wins",
        [ADJ_WHAT_IF_DEPTH16] = "16-bit fixed-point depth: close surfaces fight"};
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
    bool crowded = shows(s->overlays, OVERLAY_STATS) && !s->debug.inspection;
    draw_panel(c, &legend, (anchor){crowded ? 1 : 0, 1});
}

void draw_study(const canvas *c, const study *s, frame_history *history, bool legends) {
    const uint32_t tinting = 1 << OVERLAY_TILES | 1 << OVERLAY_BLOCKS | 1 << OVERLAY_BOXES |
                             1 << OVERLAY_COST | 1 << OVERLAY_THREADS | 1 << OVERLAY_SHORTCUTS;
    if (s->squares) {
        draw_steps(c, s, s->step);
        return;
    }
    if (s->overlays & tinting && !(s->overlays & SURFACE_OVERLAYS)) mute(c);
    for (int id = OVERLAY_COUNT - 1; id >= 0; id--)
        if (overlays[id].paint && shows(s->overlays, (overlay_id)id)) overlays[id].paint(s, c);
    if (shows(s->overlays, OVERLAY_INSPECTOR) && s->debug.inspection) draw_inspector(c, s);
    if (legends) draw_legends(s, c);
    if (shows(s->overlays, OVERLAY_STATS)) draw_stats(c, s, history);
    if (shows(s->overlays, OVERLAY_TIMELINE)) draw_timeline(c, s);
}
