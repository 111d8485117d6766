/* The backdrop's lattice, a shortcut. The sky, the floor and the vignette are worked out at the
 * first pixel of each quad, and the pixels between are interpolated. */
#ifndef OUTPUT_LATTICE_H
#define OUTPUT_LATTICE_H

#include "encode.h"

enum {
    LATTICE_SIDE = TILE_QUADS + 1,
    LATTICE_POINTS = LATTICE_SIDE * LATTICE_SIDE,
    LATTICE_ROOM = 320 /* whole vectors, and one more that a lookup may read */
};

/* Encoded colours are in sixteenths of a step, so that weights which add up to 16 fill 16 bits. */
enum { LATTICE_STEP = 16 };

/* Of one tile, row by row. */
typedef struct lattice {
    alignas(64) float light[3][LATTICE_ROOM];
    float shown[3][LATTICE_ROOM];     /* tone mapped, or clamped */
    int32_t encoded[2][LATTICE_ROOM]; /* in halves: a pixel's first and third byte, and its second
                                         and fourth */
} lattice;

/* Where the points are, from the middle of the tile. */
#define POINT_X(n) (float)((n) % LATTICE_SIDE * QUAD - TILE_MIDDLE)
#define POINT_Y(n) (float)((int)((n) / LATTICE_SIDE) * QUAD - TILE_MIDDLE)
#define ALL_POINTS(f) ALL_256(f), SIXTY_FOUR(f, 256)
static const struct {
    alignas(64) float x[LATTICE_ROOM], y[LATTICE_ROOM];
} lattice_points = {{ALL_POINTS(POINT_X)}, {ALL_POINTS(POINT_Y)}};

INLINE void store_points(float planes[3][LATTICE_ROOM], size_t first, v3 v) {
    vf_store(planes[0] + first, v.x);
    vf_store(planes[1] + first, v.y);
    vf_store(planes[2] + first, v.z);
}

INLINE void store_encoded(lattice *l, size_t first, encoder e, v3 steps) {
    steps =
        v3_scale(e.blue_first ? (v3){steps.z, steps.y, steps.x} : steps, vf_splat(LATTICE_STEP));
    vi most = vi_splat(255 * LATTICE_STEP);
    vi_store(l->encoded[0] + first, halves_min(halves_join(vi_round(steps.x), vi_round(steps.z)),
                                               halves_join(most, most)));
    vi_store(l->encoded[1] + first,
             halves_min(halves_join(vi_round(steps.y), most), halves_join(most, most)));
}

/* For a vector of pixels that lie quad by quad. */
INLINE v3 interpolate_lattice(const float planes[3][LATTICE_ROOM], size_t pixel) {
    size_t quad = pixel / QUAD_PIXELS,
           corner = quad / TILE_QUADS * LATTICE_SIDE + quad % TILE_QUADS;
    vf across = vf_from_int(pixel_columns(0)) / QUAD,
       down = vf_from_int(pixel_rows(pixel % QUAD_PIXELS)) / QUAD, out[3];
    UNROLL
    for (int c = 0; c < 3; c++) {
        const float *above = planes[c] + corner, *below = above + LATTICE_SIDE;
        out[c] = vf_mix(vf_mix(vf_splat(above[0]), vf_splat(above[1]), across),
                        vf_mix(vf_splat(below[0]), vf_splat(below[1]), across), down);
    }
    return (v3){out[0], out[1], out[2]};
}

/* A vector of pixels from column x of one row of the lattice, times 4. */
INLINE vi interpolate_across(const int32_t *row, size_t x) {
    vi quads = lane_indices() >> 2, right = halves_join(lane_indices() & 3, lane_indices() & 3);
    vi left = halves_splat(QUAD) - right;
    return halves_multiply(vi_lookup8(row + x / QUAD, quads), left) +
           halves_multiply(vi_lookup8(row + x / QUAD + 1, quads), right);
}

/* The dither is encode.h's, to 16 bits. Without it the same term only rounds. */
static void fill_from_lattice(const tile *t, const lattice *l, bool dither, tile_pixels out) {
    enum { DITHER_SPAN = 210 /* of 256 */ };
    destination to = destination_of(t);
    vi span = halves_splat(dither ? DITHER_SPAN : 0),
       rounding = halves_splat(dither ? (256 - DITHER_SPAN) / 2 : 128);
    for (size_t x = 0; x < TILE; x += LANES) {
        vi phase = vi_shift_down(
            (vi)((vu)(lane_indices() + t->x + (int32_t)x) * PHASE_ACROSS(1) + PHASE_DOWN(t->y)),
            16);
        phase = halves_join(phase, phase);
        vi below[2] = {interpolate_across(l->encoded[0], x), interpolate_across(l->encoded[1], x)};
        for (size_t row = 0; row < TILE_QUADS; row++) {
            vi values[2], slopes[2];
            UNROLL
            for (size_t k = 0; k < LANES / QUAD; k++)
                prefetch_destination(to, (x / QUAD + k) * TILE_QUADS + row);
            UNROLL
            for (int k = 0; k < 2; k++) {
                vi above = below[k];
                below[k] = interpolate_across(l->encoded[k] + (row + 1) * LATTICE_SIDE, x);
                values[k] = halves_add(halves_shift_up(above, 2), rounding);
                slopes[k] = (vi)((vhalves)below[k] - (vhalves)above);
            }
            UNROLL
            for (size_t y = 0; y < QUAD; y++) {
                vi noise = halves_multiply_high(phase, span);
                vi_store(out[row * QUAD + y] + x,
                         halves_shift_down(halves_add(values[0], noise), 8) |
                             (halves_add(values[1], noise) & (int32_t)0xff00ff00));
                phase = halves_add(phase, (vi)((vhalves){0} + (uint16_t)(PHASE_DOWN(1) >> 16)));
                UNROLL
                for (int k = 0; k < 2; k++) values[k] = halves_add(values[k], slopes[k]);
            }
        }
    }
}

#endif
