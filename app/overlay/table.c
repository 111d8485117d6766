#include "table.h"

#include "channels.h"
#include "differences.h"
#include "halfplanes.h"
#include "hierarchy.h"
#include "model_marks.h"
#include "pixels.h"
#include "probe_balls.h"
#include "shortcuts.h"
#include "side_view.h"
#include "stats.h"
#include "timeline.h"

/* clang-format off */
const overlay overlays[OVERLAY_COUNT] = {
    [OVERLAY_TILES] = {.name = "tiles", .title = "Tiles, 64×64", .key = 't', .kind = TINT_OVERLAY,
        .layer = 27, .paint = paint_tile_fates, .explain = explain_tiles},
    [OVERLAY_BLOCKS] = {.name = "blocks", .title = "Blocks, 16×16, and quads, 4×4", .key = 'b',
        .kind = TINT_OVERLAY, .layer = 26, .paint = paint_blocks, .explain = explain_blocks},
    [OVERLAY_BOXES] = {.name = "boxes", .title = "Bounding boxes", .key = 'x', .kind = TINT_OVERLAY,
        .layer = 25, .paint = paint_boxes, .explain = explain_boxes},
    [OVERLAY_COST] = {.name = "cost", .title = "Time a tile", .key = 'c', .kind = TINT_OVERLAY,
        .layer = 24, .paint = paint_cost, .explain = explain_cost},
    [OVERLAY_THREADS] = {.name = "threads", .title = "Tiles drawn by each thread", .key = 'u',
        .kind = TINT_OVERLAY, .layer = 23, .paint = paint_threads, .explain = explain_threads},
    [OVERLAY_SHORTCUTS] = {.name = "shortcuts", .label = "where shortcuts are",
        .title = "Shortcuts", .key = 'a', .kind = TINT_OVERLAY, .layer = 22,
        .paint = paint_shortcuts, .explain = explain_shortcuts},
    [OVERLAY_HALFPLANES] = {.name = "halfplanes", .title = "The signs of one triangle's edges",
        .key = '/', .kind = TINT_OVERLAY, .layer = 21, .of_one_triangle = true,
        .paint = paint_halfplanes, .explain = explain_halfplanes},
    [OVERLAY_WIREFRAME] = {.name = "wireframe", .title = "Wireframe", .key = '1',
        .kind = LINE_OVERLAY, .layer = 20, .recolour = recolour_wireframe,
        .explain = explain_wireframe},
    [OVERLAY_OVERDRAW] = {.name = "overdraw", .title = "Triangles that cover each pixel",
        .key = '2', .kind = SURFACE_OVERLAY, .layer = 11, .paint = paint_overdraw,
        .explain = explain_overdraw},
    [OVERLAY_DEPTH] = {.name = "depth", .title = "Distance from the eye", .key = '3',
        .kind = SURFACE_OVERLAY, .layer = 10, .recolour = recolour_depth, .explain = explain_depth},
    [OVERLAY_BARYCENTRIC] = {.name = "barycentric", .title = "Barycentric weights", .key = '4',
        .kind = SURFACE_OVERLAY, .layer = 9, .recolour = recolour_barycentric,
        .explain = explain_barycentric},
    [OVERLAY_NORMALS] = {.name = "normals", .title = "Normals", .key = '5', .kind = SURFACE_OVERLAY,
        .layer = 8, .recolour = recolour_normals, .explain = explain_normals},
    [OVERLAY_TRIANGLES] = {.name = "triangles", .title = "Triangles", .key = '6',
        .kind = SURFACE_OVERLAY, .layer = 7, .recolour = recolour_triangles,
        .explain = explain_triangles},
    [OVERLAY_MIPS] = {.name = "mips", .title = "Mip level of the base colour", .key = '7',
        .kind = SURFACE_OVERLAY, .layer = 6, .recolour = recolour_mips, .explain = explain_mips},
    [OVERLAY_CLUSTERS] = {.name = "clusters", .title = "Clusters", .key = WITH_CTRL | '8',
        .kind = SURFACE_OVERLAY, .layer = 13, .channel = ADJ_CHANNEL_CLUSTER,
        .recolour = recolour_clusters, .explain = explain_clusters},
    [OVERLAY_LOD] = {.name = "lod", .label = "levels of detail", .title = "Level of detail",
        .key = WITH_CTRL | '9', .kind = SURFACE_OVERLAY, .layer = 12,
        .channel = ADJ_CHANNEL_CLUSTER, .recolour = recolour_lod, .explain = explain_lod},
    [OVERLAY_PROBES] = {.name = "probes", .title = "Probes", .key = WITH_CTRL | '0',
        .kind = SCENE_OVERLAY, .explain = explain_probes},
    [OVERLAY_COLOUR] = {.name = "colour", .title = "Base colour", .kind = SURFACE_OVERLAY,
        .layer = 5, .channel = ADJ_CHANNEL_BASE_COLOUR, .recolour = recolour_unchanged,
        .explain = explain_colour},
    [OVERLAY_ROUGHNESS] = {.name = "roughness", .title = "Roughness", .kind = SURFACE_OVERLAY,
        .layer = 4, .channel = ADJ_CHANNEL_ROUGHNESS, .recolour = recolour_number,
        .explain = explain_roughness},
    [OVERLAY_METALNESS] = {.name = "metalness", .title = "Metalness", .kind = SURFACE_OVERLAY,
        .layer = 3, .channel = ADJ_CHANNEL_METALNESS, .recolour = recolour_number,
        .explain = explain_metalness},
    [OVERLAY_UV] = {.name = "uv", .title = "Texture coordinates", .kind = SURFACE_OVERLAY,
        .layer = 2, .channel = ADJ_CHANNEL_UV, .recolour = recolour_uv, .explain = explain_uv},
    [OVERLAY_MAPPED_NORMALS] = {.name = "mapped-normals", .title = "Normals, after the normal map",
        .kind = SURFACE_OVERLAY, .layer = 1, .channel = ADJ_CHANNEL_MAPPED_NORMAL,
        .recolour = recolour_mapped_normals, .explain = explain_normals},
    [OVERLAY_STATS] = {.name = "stats", .key = KEY_F0 + 2, .kind = TIMING_OVERLAY, .layer = 40,
        .paint = draw_stats},
    [OVERLAY_TIMELINE] = {.name = "timeline", .key = 'd', .kind = TIMING_OVERLAY, .layer = 41,
        .paint = draw_timeline},
    [OVERLAY_INSPECTOR] = {.name = "inspector", .kind = PANEL_OVERLAY},
    [OVERLAY_SIDE_VIEW] = {.name = "side-view", .label = "side view", .key = '\\',
        .kind = PANEL_OVERLAY, .layer = 35, .of_one_triangle = true, .paint = draw_side_view},
    [OVERLAY_DIMENSIONS] = {.name = "dimensions", .key = WITH_CTRL | 'd', .kind = MARK_OVERLAY,
        .layer = 31, .paint = draw_dimensions},
    [OVERLAY_SKELETON] = {.name = "skeleton", .key = WITH_CTRL | 'b', .kind = MARK_OVERLAY,
        .layer = 30, .paint = draw_skeleton},
    [OVERLAY_DIFFERENCES] = {.name = "differences", .title = "Pixels that your rasterizer has",
        .kind = PIXEL_OVERLAY, .layer = 29, .paint = paint_differences,
        .explain = explain_differences},
};
/* clang-format on */

const char *overlay_choice(int index) {
    return index < OVERLAY_COUNT ? overlays[index].name : index == OVERLAY_COUNT ? "none" : NULL;
}

uint32_t overlays_of(unsigned kinds) {
    uint32_t bits = 0;
    for (overlay_id id = 0; id < OVERLAY_COUNT; id++)
        if (overlays[id].kind & kinds) bits |= 1U << id;
    return bits;
}

bool shows_one_triangle(uint32_t shown) {
    for (overlay_id id = 0; id < OVERLAY_COUNT; id++)
        if (overlays[id].of_one_triangle && shows(shown, id)) return true;
    return false;
}

bool needs_plain_frame(const debug_options *s) {
    return s->overlays & overlays_of(PIPELINE_OVERLAYS) || shows_one_triangle(s->overlays) ||
           shows(s->overlays, OVERLAY_PROBES) || s->inspect[0] != UNSET || s->what_if;
}

overlay_stack stack_overlays(uint32_t shown) {
    overlay_stack stack = {.count = 0};
    for (overlay_id id = 0; id < OVERLAY_COUNT; id++) {
        if (!shows(shown, id)) continue;
        int place = stack.count++;
        for (; place > 0 && stack.layers[place - 1]->layer > overlays[id].layer; place--)
            stack.layers[place] = stack.layers[place - 1];
        stack.layers[place] = &overlays[id];
        stack.kinds |= overlays[id].kind;
        stack.of_one_triangle |= overlays[id].of_one_triangle;
    }
    return stack;
}
