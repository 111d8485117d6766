#include "choices.h"

const char *const traversal_names[] = {"hierarchical", "bbox", "scanline", "screen", NULL};
const char *const what_if_names[] = {"none",        "ties-all", "ties-none", "affine",
                                     "undivided-z", "depth16",  NULL};
const char *const step_names[] = {"box", "tiles", "blocks", "quads", "pixels", NULL};
const char *const format_names[] = {"png", "jpg", "pfm", "exr", NULL};
const char *const overlay_names[] = {"tiles",     "blocks",    "boxes",    "cost",  "threads",
                                     "shortcuts", "wireframe", "overdraw", "depth", "barycentric",
                                     "normals",   "triangles", "mips",     "stats", "timeline",
                                     "inspector", "none",      NULL};
