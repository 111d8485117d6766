#include "tour.h"

#define CORNERS "corners=-0.9,-0.95,0,1.3,-0.5,0,"

const tour_step tour_steps[TOUR_STEPS] = {
    {"Three edges, one adjugate",
     "Make a triangle's corners (x, y, w) the columns of a matrix. The rows of its adjugate are "
     "the three edge equations, shown here with their values. A pixel is inside when all three are "
     "positive there.",
     "Click or tap other pixels, and watch the three values change.",
     0,
     "scene=triangle&corners=-1.3,-1,0,0.8,-0.6,0,0.1,1.05,0&overlay=inspector",
     true,
     {0.05f, 0.05f}},
    {"The tie rule",
     "Every spoke of this translucent fan runs exactly through pixel centres. Here both neighbours "
     "take such a pixel, so the seams are drawn twice. The real rule gives it to just one.",
     "turn the real rule on or off", SDLK_k, "scene=fan&what-if=ties-all", .inspects = false},
    {"Behind the eye, with no clipping",
     "The green corner is behind you, so its w is negative and its handle is hollow. The same "
     "three tests pick out just the part in front. The triangle is never cut into pieces.",
     "Scroll or pinch to move that corner back in front.", 0,
     "scene=triangle&" CORNERS "0.05,0.2,5", .inspects = false},
    {"A sliver in its box",
     "The simplest rasterizer tests every pixel of the bounding box. For this sliver nearly all of "
     "that work is in vain, as the purple tiles show.",
     "try the next way of finding pixels", SDLK_v,
     "scene=sliver&traversal=bbox&overlay=tiles,boxes", .inspects = false},
    {"Tiles, blocks, quads",
     "Two corners of a square say whether it is outside an edge, inside it or crossed by it. Only "
     "crossed tiles split into blocks, and only crossed blocks into quads. So pixels are tested "
     "along the edges alone.",
     "Drag a corner, and watch the work follow the edges.", 0,
     "scene=triangle&" CORNERS "0.25,1.05,0&overlay=blocks", .inspects = false},
    {"One triangle, step by step",
     "The frame is frozen on the sliver again. Each step shows what one level of the hierarchy "
     "decided, and counts its tests against those of the bounding box.",
     "go down a level",
     SDLK_RIGHT,
     "scene=sliver&paused&step=tiles",
     true,
     {0, 0.008f}},
    {"Perspective correction",
     "A texture is linear in the world, not on the screen. Here it is wrongly taken straight "
     "across the screen, so the posters kink and the floor loses its checks. Weights that allow "
     "for w put it right.",
     "turn the correction on or off", SDLK_k, "scene=floor&what-if=affine", .inspects = false},
    {"Depth",
     "Depth is z/w, which does run straight across the screen. In 16 bits, as here, the posters "
     "fight with the boards just behind them. Reversed floats keep their precision far away.",
     "switch between floats and 16 bits", SDLK_k, "scene=floor&what-if=depth16", .inspects = false},
    {"Clip planes",
     "The near plane and a user plane are cutting this knot. Each is one more linear test at a "
     "pixel, like a fourth edge, so the triangles stay whole.",
     "see the triangles", SDLK_6, "scene=cut", .inspects = false},
    {"All together",
     "Rasterizing keeps only a depth and a triangle's number, so each pixel is shaded once, "
     "however many triangles cover it. The shadows, the occlusion and the sea's reflection are the "
     "same rasterizer, run again.",
     "see how many cover each pixel", SDLK_2, "scene=showcase", .inspects = false},
};
