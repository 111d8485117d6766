#include "tour.h"

#define PICKED "&picked-at=1280x720"

const tour_step tour_steps[TOUR_STEPS] = {
    {"Three edges, one adjugate",
     "Make a triangle's corners (x w, y w, w) the columns of a matrix, with x and y measured from "
     "the marked pixel. The rows (a, b, c) of its adjugate are the three edge equations. A pixel "
     "is inside when a x + b y + c is positive for all three.",
     "Click or tap outside the triangle, and see which edge fails.", NULL,
     "scene=matrix&msaa=1&zoom=32,640,360&overlay=inspector&inspect=640,360" PICKED},
    {"The tie rule",
     "These are the pixels at the hub of a translucent fan, whose spokes run exactly through their "
     "samples. "
     "Here both neighbours take such a sample, so the seams are drawn twice. The real rule gives "
     "it to just one.",
     "turn the real rule on or off", "what-if",
     "scene=fan&what-if=ties-all&zoom=32,640,360" PICKED},
    {"Behind the eye, with no clipping",
     "The green corner is behind you, so its w is negative and its handle is hollow. What lies "
     "behind "
     "fails all three tests, and what lies in front passes them. The triangle is never cut into "
     "pieces.",
     "Scroll or pinch to move that corner back in front.", NULL,
     "scene=triangle&corners=-0.8,0.2,0,0.4,-0.55,1.4,-0.02,-0.22,5.3&overlay=halfplanes,side-"
     "view"},
    {"A sliver in its box",
     "The simplest rasterizer tests every pixel of the bounding box. For this sliver nearly all of "
     "that work is in vain, as the purple tiles show.",
     "try the next way of finding pixels", "traversal",
     "scene=sliver&traversal=bbox&overlay=tiles,boxes"},
    {"Tiles, blocks, quads",
     "Two corners of a square say whether it is outside an edge, inside it or crossed by it. Only "
     "crossed tiles split into blocks, and only crossed blocks into quads. So pixels are tested "
     "along the edges alone.",
     "Drag a corner, and watch the work follow the edges. ↑ zooms in.", NULL,
     "scene=triangle&overlay=blocks"},
    {"One triangle, step by step",
     "The frame is frozen on the sliver again. Each step shows what one level of the hierarchy "
     "decided, and the last two close in on single pixels.",
     "go down a level", "next-step",
     "scene=sliver&paused&step=tiles&overlay=inspector&inspect-triangle=0,0&inspect=640,"
     "365" PICKED},
    {"Perspective correction",
     "A texture is linear in the world, not on the screen. Here it is wrongly taken straight "
     "across the screen, so the posters kink and the floor loses its checks. Weights that allow "
     "for w put it right.",
     "turn the correction on or off", "what-if", "scene=floor&what-if=affine"},
    {"Depth",
     "Depth is z/w, which does run straight across the screen. In 16 bits, as here, the posters "
     "fight with the boards just behind them. Reversed floats keep their precision far away.",
     "switch between floats and 16 bits", "what-if", "scene=floor&what-if=depth16"},
    {"Clip planes",
     "The near plane and a user plane are cutting this knot. Each is one more linear test at a "
     "pixel, like a fourth edge, so the triangles stay whole. Click on a cut to stop it, and see "
     "what it took away.",
     "see the triangles", "overlay=triangles", "scene=cut"},
    {"All together",
     "Rasterizing keeps only a depth and a triangle's number, so each pixel is shaded once, "
     "however many triangles cover it. Click a pixel to stop the scene, and see which of them "
     "lost, and why.",
     "see how many cover each pixel", "overlay=overdraw", "scene=showcase"},
    {"Antialiasing",
     "Each pixel is tested at four samples, and its colour is their mean. So an edge fades over "
     "four shades, where one sample gives a staircase. Drag the corner, and watch samples change "
     "hands.",
     "switch between one sample and four", "msaa",
     "scene=triangle&corners=-2,-0.25,0,-0.6,-1.3,0,0.03,0.016,0&msaa=4&zoom=48,640,360" PICKED},
    {"Mipmaps",
     "Far away, one pixel covers many texels. Reading just one spot of them, as here, makes the "
     "checks "
     "crawl and form patterns. A mipmap is a smaller copy of the texture, whose texels are a pixel "
     "wide.",
     "turn the mipmaps on or off", "what-if",
     "scene=floor&what-if=no-mipmaps&zoom=3,640,310&legends=off" PICKED},
    {"The passes",
     "Shadows, occlusion, glass and the sea's reflection are the same rasterizer, run again into a "
     "texture that the picture then reads. This one is the scene as the sun sees it.",
     "see the next pass", "show-pass", "scene=showcase&show-pass=shadow"},
    {"Bounced light",
     "Each ball is a probe, which holds the light that reaches it from six sides. The scene is "
     "rasterized along hundreds of directions, keeping every surface, and each probe takes the one "
     "on either side of it.",
     "turn the bounced light on or off", "bounce", "scene=atrium&overlay=probes"},
    {"A billion triangles",
     "Groups of clusters are simplified again and again, without moving their borders. Each frame "
     "takes the coarsest clusters whose error is under a pixel. So its cost follows the pixels, "
     "and no crack ever opens.",
     "see the levels of detail", "overlay=lod", "scene=billion"},
};
