#include "refiner.h"

enum { FEWEST_SHOWN = 8 };

static bool same_size(adj_target a, adj_target b) {
    return a.width == b.width && a.height == b.height;
}

bool refine_further(refiner *r, picture *p, moment when, adj_target full, failure *f) {
    if (!r->image.pixels || !same_size(r->image, full)) {
        free_pixels(r->image.pixels);
        r->iterations = 0;
        if (!allocate_target((int[]){(int)full.width, (int)full.height}, &r->image, f))
            return false;
        r->image.format = full.format;
    }
    r->drawing = true;
    r->iterations = refine_scene(p, when, r->image, r->iterations, f) ? r->iterations + 1 : 0;
    r->drawing = false;
    return r->iterations > 0;
}

bool can_show_refined(const refiner *r, uint32_t wanted, adj_target full) {
    return wanted && same_size(r->image, full) &&
           (r->iterations >= FEWEST_SHOWN || r->iterations >= wanted);
}
