/* A batch is some fragments of one draw on their way through shading, as a structure of arrays.
 *
 *   pack -> fragment_list -> interpolate -> interpolants -> sample -> material_texels -> light ->
 * shaded
 *
 * Each stage fills one of these structs, and only reads those before it. */
#ifndef STATE_BATCH_H
#define STATE_BATCH_H

#include "draw.h"

#include <stdalign.h>

enum { BATCH = 128 }; /* the streams that PBR needs at one time then fit in a 32 KB cache */

/* One value for each fragment of a batch. */
typedef float stream[BATCH];
typedef int32_t int_stream[BATCH];

/* Mip levels and filter weights are in this fixed point. */
enum { WEIGHT_BITS = 14, WEIGHT_ONE = 1 << WEIGHT_BITS };

/* The spare lanes of the last vector repeat the last fragment. */
typedef struct fragment_list {
    alignas(64) int_stream records; /* of their triangles */
    stream x, y;                    /* in pixels from the middle of the tile */
    size_t count;
    bool whole_quads; /* each 16 are a quad of one smooth surface; see shade/whole_quads.h */
} fragment_list;

typedef struct interpolants {
    alignas(64) stream w;
    stream varyings[VARYING_COUNT];
    stream uv_slopes[2][4]; /* for each set: du/dx, dv/dx, du/dy, dv/dy */
} interpolants;

typedef struct material_texels {
    alignas(64) stream base_colour[4]; /* factor * texture * vertex colour, or a custom shader's */
    stream maps[MAP_COUNT][4];         /* without their factors */
    int_stream mip_level;              /* of the last map that was sampled */
} material_texels;

/* All that lighting is given. */
typedef struct batch {
    fragment_list fragments;
    interpolants interpolated;
    material_texels texels;
} batch;

typedef struct shaded {
    alignas(64) stream colour[3]; /* linear and unclamped */
    stream alpha;                 /* only for a translucent draw */
    stream transmittance[3];      /* of the light from behind; only for a draw that transmits */
    stream back_colour[3];        /* what leaves the other side; only with LIGHTING_BOUNCE */
    stream tone_mapped[3];        /* the colour, where nothing will be blended with it */
} shaded;

static inline const stream *positions_of(const batch *b) {
    return b->interpolated.varyings + VARYING_POSITION;
}

/* As interpolated: not of unit length, and before any normal map. */
static inline const stream *vertex_normals_of(const batch *b) {
    return b->interpolated.varyings + VARYING_NORMAL;
}

static inline const stream *tangents_of(const batch *b) {
    return b->interpolated.varyings + VARYING_TANGENT;
}

#endif
