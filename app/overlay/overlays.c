#include "overlays.h"

#include "hierarchy.h"
#include "pixels.h"

const overlay overlays[OVERLAY_COUNT] = {
    {"tiles", "Tiles, 64×64", NULL, paint_tile_fates, explain_tiles},
    {"blocks", "Blocks, 16×16, and quads, 4×4", NULL, paint_blocks, explain_blocks},
    {"boxes", "Bounding boxes", NULL, paint_boxes, explain_boxes},
    {"cost", "Time a tile", NULL, paint_cost, explain_cost},
    {"threads", "Tiles drawn by each thread", NULL, paint_threads, explain_threads},
    {"wireframe", "Wireframe", recolour_wireframe, NULL, explain_wireframe},
    {"overdraw", "Triangles that cover each pixel", NULL, paint_overdraw, explain_overdraw},
    {"depth", "Distance from the eye", recolour_depth, NULL, explain_depth},
    {"barycentric", "Barycentric weights", recolour_barycentric, NULL, explain_barycentric},
    {"normals", "Normals", recolour_normals, NULL, explain_normals},
    {"triangles", "Triangles", recolour_triangles, NULL, explain_triangles},
    {"mips", "Mip level of the base colour", recolour_mips, NULL, explain_mips},
    {.name = "stats"},
    {.name = "inspector"},
};
