/* In: a tile's layers, before any patches are joined. Out: who owns each sample of the inspected
 * pixel and of the close-up. */
#ifndef DEBUG_NOTE_OWNERS_H
#define DEBUG_NOTE_OWNERS_H

#include "core/state/identify.h"
#include "core/state/layout.h"

static adj_id owner_of(const tile *t, const tile_samples *s, uint32_t pixel, int sample) {
    return identify_record(
        t->pass, s, layer_records(front_layer(t->pass, s, pixel, sample, LANES), sample)[pixel]);
}

static void note_inspected_pixel(const tile *t, const tile_samples *s) {
    const pass *p = t->pass;
    uint32_t x = p->debug.inspection->x - (uint32_t)t->x,
             y = p->debug.inspection->y - (uint32_t)t->y;
    if (x >= (uint32_t)t->width || y >= (uint32_t)t->height) return;
    uint32_t pixel = pixel_index(x, y);
    inspected_pixel *out = p->inspected;
    for (int sample = 0; sample < p->samples; sample++) {
        out->owners[sample] = owner_of(t, s, pixel, sample);
        out->opaque[sample] = identify_record(p, s, layer_records(s->opaque, sample)[pixel]);
        out->opaque_depths[sample] = layer_depths(s->opaque, sample)[pixel];
    }
    if (out->owners[0].draw == ADJ_NONE) return;
    const float *layer = front_layer(p, s, pixel, 0, LANES);
    out->triangle = (uint32_t)record_words(s)[layer_records(layer, 0)[pixel] + RECORD_TRIANGLE];
    out->depth = layer_depths(layer, 0)[pixel];
}

static void note_close_up(const tile *t, const tile_samples *s) {
    const adj_close_up *c = t->pass->debug.close_up;
    box all = close_up_box(c), here = clip_box(all, tile_box(t));
    int samples = t->pass->samples;
    for (int32_t y = here.top; y <= here.bottom; y++) {
        for (int32_t x = here.left; x <= here.right; x++) {
            adj_id *owners =
                c->owners +
                ((size_t)(y - all.top) * c->width + (size_t)(x - all.left)) * (size_t)samples;
            uint32_t pixel = pixel_index((uint32_t)(x - t->x), (uint32_t)(y - t->y));
            for (int sample = 0; sample < samples; sample++)
                owners[sample] = owner_of(t, s, pixel, sample);
        }
    }
}

INLINE void note_owners(const tile *t, const tile_samples *s) {
    if (t->pass->inspected) note_inspected_pixel(t, s);
    if (t->pass->debug.close_up) note_close_up(t, s);
}

#endif
