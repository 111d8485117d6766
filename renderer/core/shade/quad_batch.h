/* The quad shader is a second way to shade, for unlit and lambert frames with one sample a pixel.
 * It leaves fragments where they are in the tile, so nothing is packed or unpacked:
 *
 *   quad_lists.h -> stepped_quads.h or mixed_quads.h -> quad_batch -> output/quad_colours.h
 *
 * Taps are filtered by filter.h, as in the first way. */
#ifndef SHADE_QUAD_BATCH_H
#define SHADE_QUAD_BATCH_H

#include "interpolate.h"
#include "lambert.h"
#include "tap_placement.h"

enum { BATCH_VECTORS = BATCH / LANES };

/* What is fixed while one draw's quads are shaded. */
typedef struct quad_draw {
    const prepared_draw *draw;
    const float *records;
    const adj_map *map; /* NULL if it has no base colour map */
    int32_t group;
    bool is_lit, has_colours, is_transformed;
} quad_draw;

/* Some vectors of a tile's pixels, each of which shows one draw in some of its lanes. */
typedef struct quad_batch {
    taps levels[2];   /* in the base colour map: the finer and the coarser */
    stream light;     /* on the colour */
    stream colour[4]; /* of the vertices, if they have any */
    uint32_t pixels[BATCH_VECTORS], lanes[BATCH_VECTORS];
    quad_draw draw;
    int32_t strides[2][BATCH_VECTORS]; /* of each level's rows, if it is stepped */
    bool is_stepped;
    uint32_t two_levels; /* a bit for each vector */
    size_t count;        /* of vectors */
} quad_batch;

INLINE quad_draw describe_group(const pass *p, const tile_samples *s, int32_t group) {
    const prepared_draw *d = &p->draws[group_draws(s)[group]];
    const adj_map *map = &d->material->base_colour_map;
    return (quad_draw){d,
                       records_of(s),
                       map->texture ? map : NULL,
                       group,
                       d->lighting == LIGHTING_LAMBERT,
                       needs(d, VARYING_COLOUR),
                       map->texture && is_transformed(map)};
}

/* The chunk that follows a record's first and that of its texture coordinates. */
INLINE const float *later_chunks(const quad_draw *d) {
    return d->records + (d->map ? 2 : 1) * CHUNK_FLOATS;
}

INLINE vf evaluate_plane(const vf plane[3], vf x, vf y) {
    return plane[0] * x + plane[1] * y + plane[2];
}

/* From the planes of 1/w, and of u/w and v/w. The slopes are still to be multiplied by w. */
INLINE footprint project_footprint(const vf inverse_w[2], const vf uv[6], vf x, vf y, vf w) {
    vf u = evaluate_plane(uv, x, y) * w, v = evaluate_plane(uv + 3, x, y) * w;
    return (footprint){u,
                       v,
                       uv[0] - u * inverse_w[0],
                       uv[3] - v * inverse_w[0],
                       uv[1] - u * inverse_w[1],
                       .dv_dy = uv[4] - v * inverse_w[1]};
}

/* The square of the longer side of such a footprint, in texels, and at least 1. */
INLINE vf squared_size(footprint_source source, bool square, footprint f, vf w) {
    vf longer = vf_max(squared_texels(source, square, f.du_dx, f.dv_dx),
                       squared_texels(source, square, f.du_dy, f.dv_dy));
    return vf_max(longer * (w * w), vf_splat(1));
}

#endif
