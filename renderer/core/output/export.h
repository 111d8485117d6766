/* Export. In: a tile's samples, or NULL for an empty tile. Out: the caller's depth, ids, w and
 * normals. */
#ifndef OUTPUT_EXPORT_H
#define OUTPUT_EXPORT_H

#include "core/state/identify.h"
#include "core/state/layout.h"

/* The surface at a pixel's first sample. */
typedef struct surface_sample {
    int32_t record;
    float depth;
    float x, y; /* from the middle of the tile */
} surface_sample;

INLINE surface_sample surface_at(const tile *t, const tile_samples *s, bool blended_too, uint32_t x,
                                 uint32_t y) {
    if (!s) return (surface_sample){.record = NO_RECORD};
    uint32_t pixel = pixel_index(x, y);
    const float *layer = blended_too ? front_layer(t->pass, s, pixel, 0, LANES) : s->opaque;
    return (surface_sample){
        layer_records(layer, 0)[pixel], max_f(layer_depths(layer, 0)[pixel], 0),
        (float)x + ((float)sample_offset(t->pass->samples, 0, 0) / SUBPIXELS - TILE_MIDDLE),
        (float)y + ((float)sample_offset(t->pass->samples, 0, 1) / SUBPIXELS - TILE_MIDDLE)};
}

/* Plane 0 of a record is 1/w. */
INLINE float plane_value(const tile_samples *s, surface_sample at, int plane) {
    const float *p = records_of(s) + at.record + plane / 2 * CHUNK_FLOATS + plane % 2 * 3;
    return p[0] * at.x + p[1] * at.y + p[2];
}

/* The planes are of the normal over w, which points the same way. */
static void export_normal(const pass *p, const tile_samples *s, surface_sample at, float out[3]) {
    out[0] = out[1] = out[2] = 0;
    if (at.record == NO_RECORD) return;
    const prepared_draw *d = &p->draws[group_draws(s)[record_words(s)[at.record + RECORD_GROUP]]];
    float normal[3] = {0};
    for (int plane = 1; plane < plane_count(d); plane++) {
        int axis = d->planes[plane] - VARYING_NORMAL;
        if (axis >= 0 && axis < 3) normal[axis] = plane_value(s, at, plane);
    }
    if (normalize3(normal)) memcpy(out, normal, sizeof normal);
}

static void export_slot(const pass *p, uint32_t slot, size_t place) {
    const adj_target *target = &p->frame->target;
    if (target->depth) target->depth[place] = (float)camera_depth(p, p->slots.depths[slot]);
    if (target->w) target->w[place] = find_slot_centre(p, slot, (float[3]){0});
    if (target->ids) target->ids[place] = identify_slot(p, slot);
    if (target->normals) memset(target->normals + 3 * place, 0, 3 * sizeof(float));
}

/* `front` may be NULL. */
static void export_surfaces(const tile *t, const tile_samples *s, const foreground *front) {
    const pass *p = t->pass;
    const adj_target target = p->frame->target;
    bool blended_too = p->frame->surfaces_include_blended && s && s->layer_count;
    for (uint32_t y = 0; y < (uint32_t)t->height; y++) {
        size_t place = ((size_t)t->y + y) * target.width + (size_t)t->x;
        for (uint32_t x = 0; x < (uint32_t)t->width; x++, place++) {
            surface_sample at = surface_at(t, s, blended_too, x, y);
            int32_t slot = front && p->frame->surfaces_include_blended
                               ? foreground_surface(front, pixel_index(x, y))
                               : NO_SLOT;
            if (slot != NO_SLOT && p->slots.depths[slot] >= at.depth) {
                export_slot(p, (uint32_t)slot, place);
                continue;
            }
            if (target.depth) target.depth[place] = (float)camera_depth(p, at.depth);
            if (target.w)
                target.w[place] = at.record == NO_RECORD ? INFINITY : 1 / plane_value(s, at, 0);
            if (target.ids) target.ids[place] = identify_record(p, s, at.record);
            if (target.normals) export_normal(p, s, at, target.normals + 3 * place);
        }
    }
}

#endif
