#include "picture.h"

#include "model/base/system.h"
#include "overlay/inspector.h"
#include "model/stage/surfaces.h"

#include <stdlib.h>

bool picture_start(picture *p, settings *s, failure *f) {
    *p = (picture){.typeface = typeface_create()};
    return viewer_start(&p->viewer, s, f);
}

void picture_stop(picture *p) {
    study_end(&p->study);
    typeface_destroy(p->typeface);
    viewer_stop(&p->viewer);
}

bool allocate_target(const settings *s, adj_target *target, failure *f) {
    *target = (adj_target){.width = (uint32_t)s->size[0], .height = (uint32_t)s->size[1]};
    target->pixels = aligned_alloc(64, (4 * (size_t)target->width * target->height + 63) / 64 * 64);
    return target->pixels || fail(f, "out of memory for a %dx%d image", s->size[0], s->size[1]);
}

/* A small picture first, to learn what range of distances the depth overlay must span. */
static bool find_depth_range(picture *p, failure *f) {
    study *s = &p->study;
    surfaces small = {.width = (uint32_t)s->width / 8 + 8, .height = (uint32_t)s->height / 8 + 8};
    bool found = find_surfaces(&p->viewer, p->frame, &small, f);
    s->lens = small.lens;
    s->nearest = INFINITY;
    for (size_t i = 0; found && i < (size_t)small.width * small.height; i++) {
        s->nearest = fminf(s->nearest, small.distances[i]);
        if (small.distances[i] < INFINITY) s->farthest = fmaxf(s->farthest, small.distances[i]);
    }
    if (s->farthest == 0) s->nearest = 1;
    s->farthest = fmaxf(s->farthest, 1.001f * s->nearest);
    free_surfaces(&small);
    return found;
}

static bool is_stepping(const picture *p) {
    return p->viewer.settings->step != UNSET && p->study.inspection.id.draw != ADJ_NONE;
}

bool draw_scene(picture *p, shot when, adj_target target, failure *f) {
    study *s = &p->study;
    double start_s = clock_s();
    if (!viewer_compose(&p->viewer, when, target, &p->frame, f)) return false;
    p->frame.should_cancel = p->should_cancel;
    p->frame.cancel_user = p->cancel_user;
    if (!study_begin(s, p->viewer.settings, &p->frame))
        return fail(f, "out of memory for the overlays");
    if (shows(s->overlays, OVERLAY_DEPTH) && !find_depth_range(p, f)) return false;
    if (!viewer_render(&p->viewer, &p->frame, f)) return false;
    p->frame_ms = 1000 * (clock_s() - start_s);
    record_frame(&p->history, p->frame_ms);
    s->stats.serial_ms = p->frame_ms - s->stats.pose_ms - s->stats.shadow_ms - s->stats.bin_ms -
                         s->stats.raster_ms - s->stats.shade_ms - s->stats.resolve_ms;

    canvas c = canvas_on(target, NULL);
    if (s->debug.inspection)
        s->inspected_colour = ink_at(&c, (int)s->inspection.x, (int)s->inspection.y);
    if (!is_stepping(p)) return true;
    return study_pick(s) ? viewer_render(&p->viewer, &p->frame, f)
                         : fail(f, "out of memory for the step-through");
}

static void draw_legends(const picture *p, const canvas *c) {
    static const char *const broken_rules[] = {
        [ADJ_WHAT_IF_TIES_ALL] = "a sample on an edge is in both triangles: seams double",
        [ADJ_WHAT_IF_TIES_NONE] = "a sample on an edge is in neither triangle: cracks open",
        [ADJ_WHAT_IF_AFFINE] = "no perspective correction: textures warp",
        [ADJ_WHAT_IF_UNDIVIDED_Z] =
            "z is not divided by w: the near cut slips and bends, and the wrong surface wins",
        [ADJ_WHAT_IF_DEPTH16] = "16-bit fixed-point depth: close surfaces fight"};
    const study *s = &p->study;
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

void draw_overlays(picture *p, adj_target target) {
    const uint32_t tinting = 1 << OVERLAY_TILES | 1 << OVERLAY_BLOCKS | 1 << OVERLAY_BOXES |
                             1 << OVERLAY_COST | 1 << OVERLAY_THREADS;
    const study *s = &p->study;
    canvas c = canvas_on(target, p->typeface);
    if (is_stepping(p)) {
        draw_steps(&c, s, (adj_level)p->viewer.settings->step);
        return;
    }
    if (s->overlays & tinting && !(s->overlays & SURFACE_OVERLAYS)) mute(&c);
    for (int id = OVERLAY_COUNT - 1; id >= 0; id--)
        if (overlays[id].paint && shows(s->overlays, (overlay_id)id)) overlays[id].paint(s, &c);
    if (shows(s->overlays, OVERLAY_INSPECTOR) && s->debug.inspection) draw_inspector(&c, s);
    if (viewer_look(&p->viewer).legends) draw_legends(p, &c);
    if (shows(s->overlays, OVERLAY_STATS)) draw_stats(&c, s, &p->history);
}
