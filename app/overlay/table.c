#include "table.h"

#include "channels.h"
#include "halfplanes.h"
#include "hierarchy.h"
#include "pixels.h"
#include "shortcuts.h"

const overlay overlays[OVERLAY_COUNT] = {
    {"Tiles, 64×64", NULL, paint_tile_fates, explain_tiles},
    {"Blocks, 16×16, and quads, 4×4", NULL, paint_blocks, explain_blocks},
    {"Bounding boxes", NULL, paint_boxes, explain_boxes},
    {"Time a tile", NULL, paint_cost, explain_cost},
    {"Tiles drawn by each thread", NULL, paint_threads, explain_threads},
    {"Shortcuts", NULL, paint_shortcuts, explain_shortcuts},
    {"The signs of one triangle's edges", NULL, paint_halfplanes, explain_halfplanes},
    {"Wireframe", recolour_wireframe, NULL, explain_wireframe},
    {"Triangles that cover each pixel", NULL, paint_overdraw, explain_overdraw},
    {"Distance from the eye", recolour_depth, NULL, explain_depth},
    {"Barycentric weights", recolour_barycentric, NULL, explain_barycentric},
    {"Normals", recolour_normals, NULL, explain_normals},
    {"Triangles", recolour_triangles, NULL, explain_triangles},
    {"Mip level of the base colour", recolour_mips, NULL, explain_mips},
    {"Base colour", recolour_unchanged, NULL, explain_colour},
    {"Roughness", recolour_number, NULL, explain_roughness},
    {"Metalness", recolour_number, NULL, explain_metalness},
    {"Texture coordinates", recolour_uv, NULL, explain_uv},
    {"Normals, after the normal map", recolour_mapped_normals, NULL, explain_normals},
};

/* Backwards, so that the wireframe lies on top of the others. */
static void on_fragment(void *user, const adj_fragment_report *report, float colour[3]) {
    const study *s = user;
    for (int id = OVERLAY_COUNT - 1; id >= 0; id--)
        if (overlays[id].recolour && shows(s->overlays, (overlay_id)id))
            overlays[id].recolour(s, report, colour);
}

void hook_recolouring(study *s) {
    for (overlay_id id = 0; id < OVERLAY_COUNT; id++)
        if (overlays[id].recolour && shows(s->overlays, id)) s->debug.on_fragment = on_fragment;
    for (overlay_id id = OVERLAY_MAPPED_NORMALS; id >= OVERLAY_COLOUR; id--)
        if (shows(s->overlays, id))
            s->debug.channel = (adj_channel)(ADJ_CHANNEL_BASE_COLOUR + (int)(id - OVERLAY_COLOUR));
}
