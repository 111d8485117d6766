/* In: a tile's splats from near to far, and its opaque depths. Out: what they add up to, and how
 * much they let through. */
#ifndef SPLATS_BLEND_H
#define SPLATS_BLEND_H

#include "quads.h"

typedef struct splat_blending {
    const pass *pass;
    const tile_samples *opaque; /* NULL if the tile has nothing else in it */
    foreground *light;
    float nearest_opaque[QUADS_IN_TILE], farthest_opaque[QUADS_IN_TILE];
} splat_blending;

static void bound_opaque_depths(splat_blending *b) {
    for (size_t quad = 0; quad < QUADS_IN_TILE; quad++) {
        vf nearest = vf_splat(EMPTY_DEPTH), farthest = vf_splat(INFINITY);
        for (int k = 0; k < b->pass->samples * QUAD_PIXELS; k += LANES) {
            vf depth = vf_load(layer_depths(b->opaque->opaque, k / QUAD_PIXELS) +
                               quad * QUAD_PIXELS + k % QUAD_PIXELS);
            nearest = vf_max(depth, nearest);
            farthest = vf_min(depth, farthest);
        }
        b->nearest_opaque[quad] = nearest[0];
        b->farthest_opaque[quad] = farthest[0];
        for (int lane = 1; lane < LANES; lane++) {
            b->nearest_opaque[quad] = max_f(nearest[lane], b->nearest_opaque[quad]);
            b->farthest_opaque[quad] = min_f(farthest[lane], b->farthest_opaque[quad]);
        }
    }
}

/* Returns how clear the pixels are left. */
INLINE vf blend_splat(const tile_splat *s, vf alpha, foreground_quad *to, size_t i) {
    vf clear = vf_load(to->clear + i), weight = clear * alpha;
    vf_store(to->clear + i, clear - weight);
    UNROLL
    for (int c = 0; c < 3; c++)
        vf_store(to->colour[c] + i, vf_load(to->colour[c] + i) + weight * s->colour[c]);
    return clear - weight;
}

/* A quad_visitor for where no surface is in the way. */
INLINE bool blend_in_the_open(void *light, const tile_splat *s, const splat_row *row, size_t quad) {
    vf clearest = vf_splat(0);
    UNROLL
    for (size_t part = 0; part < QUAD_PIXELS / LANES; part++) {
        vf clear = blend_splat(s, splat_alpha(&s->shape, row, quad, part),
                               &((foreground *)light)->pixels[quad], part * LANES);
        clearest = part ? vf_max(clear, clearest) : clear;
    }
    return mask_any(vf_at_most(vf_splat(ALL_BUT_OPAQUE), clearest));
}

INLINE vmask is_before_opaque(const splat_blending *b, size_t pixel, int sample, float depth) {
    return vf_less(b->opaque ? vf_load(layer_depths(b->opaque->opaque, sample) + pixel)
                             : vf_splat(EMPTY_DEPTH),
                   vf_splat(depth));
}

/* A quad_visitor for where some samples are hidden and others are not. */
static bool blend_by_sample(const splat_blending *b, const tile_splat *s, const splat_row *row,
                            size_t quad) {
    foreground *light = b->light;
    int samples = b->pass->samples;
    if (samples > 1 && !light->split[quad])
        for (int sample = 0; sample < samples; sample++)
            light->samples[sample][quad] = light->pixels[quad];
    light->split[quad] = samples > 1;
    vf clearest = vf_splat(0);
    for (size_t part = 0; part < QUAD_PIXELS / LANES; part++) {
        vf alpha = splat_alpha(&s->shape, row, quad, part);
        for (int sample = 0; sample < samples; sample++) {
            vmask seen = is_before_opaque(b, quad * QUAD_PIXELS + part * LANES, sample,
                                          b->pass->slots.depths[s->slot]);
            foreground_quad *to =
                samples > 1 ? &light->samples[sample][quad] : &light->pixels[quad];
            clearest =
                vf_max(vf_if(seen, blend_splat(s, vf_if(seen, alpha), to, part * LANES)), clearest);
        }
    }
    return mask_any(vf_at_most(vf_splat(ALL_BUT_OPAQUE), clearest));
}

INLINE bool blend_among_surfaces(void *context, const tile_splat *s, const splat_row *row,
                                 size_t quad) {
    const splat_blending *b = context;
    float depth = b->pass->slots.depths[s->slot];
    if (depth > b->nearest_opaque[quad]) return blend_in_the_open(b->light, s, row, quad);
    tile_splat copy = *s; /* so that the caller's can stay in registers */
    splat_row row_copy = *row;
    return depth > b->farthest_opaque[quad] && blend_by_sample(b, &copy, &row_copy, quad);
}

static uint64_t blend_splats(const tile *t, slot_list list, const tile_samples *opaque,
                             foreground *light) {
    if (!opaque)
        return QUAD_PIXELS * visit_splats(t, list, whole_tile(t), blend_in_the_open, light);
    splat_blending b = {t->pass, opaque, .light = light};
    bound_opaque_depths(&b);
    return QUAD_PIXELS * visit_splats(t, list, whole_tile(t), blend_among_surfaces, &b);
}

/* A quad_visitor. It keeps only how clear the first sample is. */
INLINE bool claim_pixels(void *context, const tile_splat *s, const splat_row *row, size_t quad) {
    const splat_blending *b = context;
    vmask any_open = mask_from_bits(0);
    UNROLL
    for (size_t part = 0; part < QUAD_PIXELS / LANES; part++) {
        size_t pixel = quad * QUAD_PIXELS + part * LANES;
        vf clear = vf_load(b->light->clear_of_owners + pixel),
           alpha = splat_alpha(&s->shape, row, quad, part);
        vmask open = mask_and(is_before_opaque(b, pixel, 0, b->pass->slots.depths[s->slot]),
                              vf_at_most(vf_splat(0.5f), clear));
        vmask claimed = mask_and(open, vf_less(vf_splat(0), alpha));
        vi_store(b->light->owners + pixel,
                 vi_select(claimed, vi_splat((int32_t)s->slot), vi_load(b->light->owners + pixel)));
        vf_store(b->light->clear_of_owners + pixel, clear - clear * vf_if(open, alpha));
        any_open = mask_or(any_open, open);
    }
    return mask_any(any_open);
}

static void find_splat_owners(const tile *t, slot_list list, const tile_samples *opaque,
                              foreground *light) {
    splat_blending b = {t->pass, opaque, .light = light};
    FOR_EACH_VECTOR (pixel, TILE_PIXELS) {
        vi_store(b.light->owners + pixel, vi_splat(NO_SLOT));
        vf_store(b.light->clear_of_owners + pixel, vf_splat(1));
    }
    visit_splats(t, list, whole_tile(t), claim_pixels, &b);
}

#endif
