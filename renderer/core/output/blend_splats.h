/* In: a tile's splats from near to far, and its opaque depths. Out: what they add up to, and how
 * much they let through. */
#ifndef ADJ_OUTPUT_BLEND_SPLATS_H
#define ADJ_OUTPUT_BLEND_SPLATS_H

#include "core/raster/splat_quads.h"

typedef struct splat_blending {
    const pass *pass;
    const tile_samples *opaque; /* NULL if the tile has nothing else in it */
    splat_light *light;
} splat_blending;

static void bound_opaque_depths(const splat_blending *b) {
    for (size_t quad = 0; quad < QUADS_IN_TILE; quad++) {
        vf nearest = vf_splat(EMPTY_DEPTH), farthest = vf_splat(b->opaque ? INFINITY : EMPTY_DEPTH);
        for (int k = 0; b->opaque && k < b->pass->samples * QUAD_PIXELS; k += LANES) {
            vf depth = vf_load(layer_depths(b->opaque->opaque, k / QUAD_PIXELS) +
                               quad * QUAD_PIXELS + k % QUAD_PIXELS);
            nearest = vf_max(depth, nearest);
            farthest = vf_min(depth, farthest);
        }
        b->light->nearest_opaque[quad] = nearest[0];
        b->light->farthest_opaque[quad] = farthest[0];
        for (int lane = 1; lane < LANES; lane++) {
            b->light->nearest_opaque[quad] = max_f(nearest[lane], b->light->nearest_opaque[quad]);
            b->light->farthest_opaque[quad] =
                min_f(farthest[lane], b->light->farthest_opaque[quad]);
        }
    }
}

static void clear_splat_light(splat_light *light) {
    for (splat_quad *q = light->pixels; q < light->pixels + QUADS_IN_TILE; q++) {
        FOR_EACH_VECTOR (i, QUAD_PIXELS) vf_store(q->clear + i, vf_splat(1));
        memset(q->colour, 0, sizeof q->colour);
    }
    memset(light->split, 0, sizeof light->split);
}

/* Returns how clear the pixels are left. */
INLINE vf blend_splat(const tile_splat *s, vf alpha, splat_quad *to, size_t i) {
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
                               &((splat_light *)light)->pixels[quad], part * LANES);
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
    splat_light *light = b->light;
    int samples = b->pass->samples;
    for (int sample = 0; samples > 1 && !light->split[quad] && sample < samples; sample++)
        light->samples[sample][quad] = light->pixels[quad];
    light->split[quad] = samples > 1;
    vf clearest = vf_splat(0);
    for (size_t part = 0; part < QUAD_PIXELS / LANES; part++) {
        vf alpha = splat_alpha(&s->shape, row, quad, part);
        for (int sample = 0; sample < samples; sample++) {
            vmask seen = is_before_opaque(b, quad * QUAD_PIXELS + part * LANES, sample,
                                          b->pass->splats.depths[s->slot]);
            splat_quad *to = samples > 1 ? &light->samples[sample][quad] : &light->pixels[quad];
            clearest =
                vf_max(vf_if(seen, blend_splat(s, vf_if(seen, alpha), to, part * LANES)), clearest);
        }
    }
    return mask_any(vf_at_most(vf_splat(ALL_BUT_OPAQUE), clearest));
}

INLINE bool blend_among_surfaces(void *context, const tile_splat *s, const splat_row *row,
                                 size_t quad) {
    const splat_blending *b = context;
    float depth = b->pass->splats.depths[s->slot];
    if (depth > b->light->nearest_opaque[quad]) return blend_in_the_open(b->light, s, row, quad);
    tile_splat copy = *s; /* so that the caller's can stay in registers */
    splat_row row_copy = *row;
    return depth > b->light->farthest_opaque[quad] && blend_by_sample(b, &copy, &row_copy, quad);
}

/* The splats that were left out of an all but opaque pixel are taken to be like the rest. */
static void close_opaque_pixels(splat_quad *q) {
    FOR_EACH_VECTOR (i, QUAD_PIXELS) {
        vf clear = vf_load(q->clear + i),
           rest = vf_if(vf_less(clear, vf_splat(ALL_BUT_OPAQUE)), clear);
        vf_store(q->clear + i, clear - rest);
        for (int c = 0; c < 3; c++)
            vf_store(q->colour[c] + i, vf_load(q->colour[c] + i) * (1 + rest));
    }
}

static void finish_splat_light(splat_light *light) {
    for (size_t quad = 0; quad < QUADS_IN_TILE; quad++) {
        if (!light->split[quad]) {
            close_opaque_pixels(&light->pixels[quad]);
            continue;
        }
        const float *from[MAX_SAMPLES];
        for (int sample = 0; sample < MAX_SAMPLES; sample++) {
            close_opaque_pixels(&light->samples[sample][quad]);
            from[sample] = (const float *)&light->samples[sample][quad];
        }
        FOR_EACH_VECTOR (i, sizeof(splat_quad) / sizeof(float))
            vf_store((float *)&light->pixels[quad] + i,
                     ((vf_load(from[0] + i) + vf_load(from[1] + i)) +
                      (vf_load(from[2] + i) + vf_load(from[3] + i))) *
                         0.25f);
    }
}

INLINE box whole_tile(const tile *t) { return (box){0, 0, t->width - 1, t->height - 1}; }

/* Returns how many quads it blended. */
static uint64_t blend_splats(const tile *t, splat_list list, splat_blending b) {
    clear_splat_light(b.light);
    if (b.opaque) bound_opaque_depths(&b);
    uint64_t quads = b.opaque ? visit_splats(t, list, whole_tile(t), blend_among_surfaces, &b)
                              : visit_splats(t, list, whole_tile(t), blend_in_the_open, b.light);
    finish_splat_light(b.light);
    return quads;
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
        vmask open = mask_and(is_before_opaque(b, pixel, 0, b->pass->splats.depths[s->slot]),
                              vf_at_most(vf_splat(0.5f), clear));
        vmask claimed = mask_and(open, vf_less(vf_splat(0), alpha));
        vi_store(b->light->owners + pixel,
                 vi_select(claimed, vi_splat((int32_t)s->slot), vi_load(b->light->owners + pixel)));
        vf_store(b->light->clear_of_owners + pixel, clear - clear * vf_if(open, alpha));
        any_open = mask_or(any_open, open);
    }
    return mask_any(any_open);
}

static void find_splat_owners(const tile *t, splat_list list, splat_blending b) {
    FOR_EACH_VECTOR (pixel, TILE_PIXELS) {
        vi_store(b.light->owners + pixel, vi_splat(NO_SPLAT));
        vf_store(b.light->clear_of_owners + pixel, vf_splat(1));
    }
    visit_splats(t, list, whole_tile(t), claim_pixels, &b);
}

#endif
