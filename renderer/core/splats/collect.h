/* In: the splats of a deep tile. Out: their pieces in one block, to be put in order among its
 * translucent surfaces. */
#ifndef SPLATS_COLLECT_H
#define SPLATS_COLLECT_H

#include "blend.h"
#include "core/raster/deep_pieces.h"

typedef struct splat_collecting {
    splat_blending blending;
    tile_samples *samples;
    uint32_t last_slot;
} splat_collecting;

/* A quad_visitor. The splats are blended by themselves too, to tell when no more could be seen. */
static bool collect_splat(void *context, const tile_splat *splat, const splat_row *row,
                          size_t quad) {
    splat_collecting *c = context;
    tile_samples *s = c->samples;
    float depth = c->blending.pass->slots.depths[splat->slot];
    deep_surface *surface = splat->slot == c->last_slot ? NULL : add_deep_surface(s);
    if (surface)
        *surface = (deep_surface){0,
                                  0,
                                  {depth, depth, depth, depth},
                                  depth,
                                  depth,
                                  INT32_MAX - (int32_t)splat->slot,
                                  ADJ_NONE,
                                  .kind = FOREGROUND_LIGHT};
    c->last_slot = splat->slot;
    uint32_t any_seen = 0;
    for (size_t part = 0; part < QUAD_PIXELS / LANES && !s->out_of_memory; part++) {
        size_t pixel = quad * QUAD_PIXELS + part * LANES;
        deep_piece *piece = add_deep_piece(s, s->deep.surface_count - 1, pixel);
        vf *values = piece ? add_values(s, piece, 4) : NULL;
        if (!values) return false;
        values[0] = splat_alpha(&splat->shape, row, quad, part);
        for (int k = 0; k < 3; k++) values[1 + k] = vf_splat(splat->colour[k]);
        for (int sample = 0; sample < c->blending.pass->samples; sample++)
            any_seen |= piece->lanes[sample] =
                (uint16_t)mask_bits(is_before_opaque(&c->blending, pixel, sample, depth));
    }
    return any_seen && blend_in_the_open(c->blending.light, splat, row, quad);
}

static void collect_splats(const tile *t, slot_list list, box block, tile_samples *s,
                           foreground *light) {
    splat_collecting c = {{t->pass, s, .light = light}, s, ADJ_NONE};
    visit_splats(t, list, block, collect_splat, &c);
}

#endif
