/* 3D vectors in and out of a batch's streams and a cluster's channels. */
#ifndef ADJ_STATE_VECTORS_H
#define ADJ_STATE_VECTORS_H

#include "batch.h"
#include "core/objects/texture.h"
#include "core/simd/maths.h"

/* The points at which light is looked up. Their normals need not be of unit length. */
typedef struct receivers {
    const stream *positions, *normals;
    size_t count;
} receivers;

INLINE receivers receivers_of(const batch *b) {
    return (receivers){positions_of(b), vertex_normals_of(b), b->fragments.count};
}

/* Drops NaN, and keeps sums and squares of light finite. */
INLINE vf finite_light(vf x) { return vf_clamp(x, 0, MOST_LIGHT); }

INLINE v3 v3_load(const stream *from, size_t i) {
    return (v3){vf_load(from[0] + i), vf_load(from[1] + i), vf_load(from[2] + i)};
}
INLINE void v3_store(stream *to, size_t i, v3 v) {
    vf_store(to[0] + i, v.x);
    vf_store(to[1] + i, v.y);
    vf_store(to[2] + i, v.z);
}
INLINE void fill_stream(stream to, size_t count, float value) {
    enum { STEP = 4 * LANES }; /* a loop of single stores would be mostly loop */
    for (size_t first = 0; first < count; first += STEP) {
        UNROLL
        for (size_t i = 0; i < STEP; i += LANES) vf_store(to + first + i, vf_splat(value));
    }
}

INLINE void v3_fill(stream to[3], size_t count, float value) {
    FOR_EACH_VECTOR (i, count) v3_store(to, i, v3_grey(vf_splat(value)));
}

INLINE void v3_copy(stream to[3], const stream from[3], size_t count) {
    FOR_EACH_VECTOR (i, count) v3_store(to, i, v3_load(from, i));
}

INLINE void v3_add_to(stream sum[3], size_t i, v3 v) {
    v3_store(sum, i, v3_add(v3_load(sum, i), v));
}

INLINE void v3_multiply_by(stream product[3], size_t i, vf factor) {
    v3_store(product, i, v3_scale(v3_load(product, i), factor));
}

/* Sets the count, and fills the spare lanes. */
INLINE void close_fragment_list(fragment_list *list, size_t count) {
    assert(count > 0 && count <= BATCH);
    for (size_t i = count; i % LANES; i++) {
        list->records[i] = list->records[count - 1];
        list->x[i] = list->x[count - 1];
        list->y[i] = list->y[count - 1];
    }
    list->count = count;
    list->whole_quads = false;
}

INLINE v3 v3_load_vertices(channel *from, size_t i) {
    return (v3){vf_load(from[0] + i), vf_load(from[1] + i), vf_load(from[2] + i)};
}
INLINE void v3_store_vertices(channel *to, size_t i, v3 v) {
    vf_store(to[0] + i, v.x);
    vf_store(to[1] + i, v.y);
    vf_store(to[2] + i, v.z);
}

/* srgb_to_wide() for the top byte of each half. */
INLINE vi decode_srgb(vi x) {
    vi t = halves_excess(x, halves_splat(SRGB_KNEE));
    vi curve =
        halves_add(halves_splat(SRGB_SQUARE), halves_multiply_high(t, halves_splat(SRGB_CUBE)));
    return halves_add(halves_multiply_high(x, halves_splat(SRGB_SLOPE)),
                      halves_multiply_high(halves_multiply_high(t, t), curve));
}

#endif
