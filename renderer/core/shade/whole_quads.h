/* Light at the corners of a quad, a shortcut. In: a batch of whole quads. Out: their shadow, tint,
 * occlusion and probes, looked up at four pixels of each sixteen. Where the corners' shadows
 * disagree, every pixel is looked up. */
#ifndef SHADE_WHOLE_QUADS_H
#define SHADE_WHOLE_QUADS_H

#include "occlusion_lookup.h"
#include "probe_lookup.h"
#include "shadow_lookup.h"

enum { QUAD_CORNERS = 4, CORNER_PIXELS = 0x9009 };

/* The most that the corners' shadows may differ. A shadow's edge is about straight over that much
 * of its fall. */
#define SHADOW_AGREEMENT 0.25f

/* Moves the chosen pixels of each quad together, and fills the spare lanes with the last. */
INLINE void pick_pixels(const float *from, size_t count, uint32_t pixels, float *to) {
    for (size_t quad = 0; quad < count; quad += QUAD_PIXELS) {
        UNROLL
        for (size_t part = 0; part < QUAD_PIXELS; part += LANES) {
            uint32_t lanes = pixels >> part & ALL_LANES;
            if (lanes) vf_store(to, vf_compress(lanes, vf_load(from + quad + part)));
            to += count_bits(lanes);
        }
    }
    vf_store(to, vf_splat(from[count - 1]));
}

typedef struct quad_corners {
    fragment_list fragments; /* without their records */
    stream positions[3], normals[3];
} quad_corners;

static void pick_corners(const batch *b, quad_corners *out) {
    size_t count = b->fragments.count;
    assert(b->fragments.whole_quads && count % QUAD_PIXELS == 0);
    out->fragments.count = count / QUAD_PIXELS * QUAD_CORNERS;
    pick_pixels(b->fragments.x, count, CORNER_PIXELS, out->fragments.x);
    pick_pixels(b->fragments.y, count, CORNER_PIXELS, out->fragments.y);
    for (int k = 0; k < 3; k++) {
        pick_pixels(positions_of(b)[k], count, CORNER_PIXELS, out->positions[k]);
        pick_pixels(vertex_normals_of(b)[k], count, CORNER_PIXELS, out->normals[k]);
    }
}

static void spread_corners(const float *corners, size_t count, stream out) {
    vf across = vf_from_int(pixel_columns(0)) / (QUAD - 1);
    for (size_t quad = 0; quad < count; quad += QUAD_PIXELS, corners += QUAD_CORNERS) {
        vf above = vf_mix(vf_splat(corners[0]), vf_splat(corners[1]), across),
           below = vf_mix(vf_splat(corners[2]), vf_splat(corners[3]), across);
        UNROLL
        for (size_t part = 0; part < QUAD_PIXELS; part += LANES)
            vf_store(out + quad + part,
                     vf_mix(above, below, vf_from_int(pixel_rows(part)) / (QUAD - 1)));
    }
}

static void sample_occlusion_at_corners(const tile *t, const quad_corners *c, size_t count,
                                        stream visible) {
    alignas(64) stream at_corners;
    sample_occlusion(t, &c->fragments, c->positions, at_corners);
    spread_corners(at_corners, count, visible);
}

static void sample_probes_at_corners(const pass *p, const quad_corners *c, size_t count,
                                     probe_light *out) {
    probe_light at_corners;
    sample_probes(p, (receivers){c->positions, c->normals, c->fragments.count}, &at_corners);
    for (int k = 0; k < 4; k++) spread_corners(at_corners.channels[k], count, out->channels[k]);
}

INLINE bool corners_agree(const float *v) {
    return max_f(max_f(v[0], v[1]), max_f(v[2], v[3])) -
               min_f(min_f(v[0], v[1]), min_f(v[2], v[3])) <
           SHADOW_AGREEMENT;
}

static void redo_disagreeing_quads(const pass *p, const batch *b, const float *at_corners,
                                   stream unshadowed) {
    const size_t bytes = QUAD_PIXELS * sizeof(float);
    alignas(64) stream positions[3], normals[3], redone;
    size_t firsts[BATCH / QUAD_PIXELS], count = 0;
    for (size_t first = 0; first < b->fragments.count;
         first += QUAD_PIXELS, at_corners += QUAD_CORNERS) {
        firsts[count] = first;
        count += !corners_agree(at_corners);
    }
    if (!count) return;
    for (size_t i = 0; i < count; i++) {
        UNROLL
        for (int k = 0; k < 3; k++) {
            memcpy(positions[k] + i * QUAD_PIXELS, positions_of(b)[k] + firsts[i], bytes);
            memcpy(normals[k] + i * QUAD_PIXELS, vertex_normals_of(b)[k] + firsts[i], bytes);
        }
    }
    sample_key_shadow(p, (receivers){positions, normals, count * QUAD_PIXELS}, redone);
    for (size_t i = 0; i < count; i++)
        memcpy(unshadowed + firsts[i], redone + i * QUAD_PIXELS, bytes);
}

static void sample_key_at_corners(const pass *p, const batch *b, const quad_corners *c,
                                  stream unshadowed, stream tint[3]) {
    const pass_outputs *in = p->inputs;
    alignas(64) stream at_corners, tint_at_corners[3];
    size_t count = b->fragments.count;
    sample_key_shadow(p, (receivers){c->positions, c->normals, c->fragments.count}, at_corners);
    spread_corners(at_corners, count, unshadowed);
    redo_disagreeing_quads(p, b, at_corners, unshadowed);
    if (!in->tint.texels) return;
    sample_tint(&in->tint, c->positions, at_corners, c->fragments.count, tint_at_corners);
    for (int k = 0; k < 3; k++) spread_corners(tint_at_corners[k], count, tint[k]);
}

#endif
