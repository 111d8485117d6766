#include "choices.h"

#include <math.h>

const char *const traversal_names[] = {"hierarchical", "bbox", "scanline", "screen", NULL};
const char *const what_if_names[] = {"none",    "ties-all",   "ties-none", "affine", "undivided-z",
                                     "depth16", "no-mipmaps", "nearest",   NULL};
const char *const step_names[] = {"box", "tiles", "blocks", "quads", "pixels", NULL};
const char *const format_names[] = {"png", "jpg", "pfm", "exr", NULL};

const adj_pass_facts *shown_pass_facts(int choice) {
    int place = 0;
    for (uint32_t i = 0; adj_pass_at(i); i++) {
        const adj_pass_facts *pass = adj_pass_at(i);
        if (pass->draws_picture ? choice == 0 : ++place == choice) return pass;
    }
    return NULL;
}

const char *shown_pass_name(int choice) {
    return shown_pass_facts(choice) ? shown_pass_facts(choice)->name : NULL;
}

/* A picture keeps its centre, and its scale follows its height. */
static void move_pixel(int pixel[2], const int from[2], const int to[2]) {
    for (int k = 0; k < 2; k++) {
        int offset = pixel[k] - from[k] / 2;
        int moved = to[k] / 2 + (int)lround((double)offset * to[1] / from[1]);
        pixel[k] = moved < 0 ? 0 : moved < to[k] ? moved : to[k] - 1;
    }
}

debug_options debug_options_at_size(debug_options s, int width, int height) {
    const int size[2] = {width, height}, *from = s.picked_at[0] == UNSET ? size : s.picked_at;
    if (s.inspect[0] != UNSET) move_pixel(s.inspect, from, size);
    if (s.zoom[0] != UNSET) move_pixel(s.zoom + 1, from, size);
    s.picked_at[0] = width;
    s.picked_at[1] = height;
    return s;
}
