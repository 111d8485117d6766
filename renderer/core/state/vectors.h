/* 3D vectors in and out of a batch's streams and a cluster's channels. */
#ifndef ADJ_STATE_VECTORS_H
#define ADJ_STATE_VECTORS_H

#include "batch.h"
#include "core/objects/texture.h"
#include "core/simd/maths.h"

INLINE v3 v3_load(stream *from, size_t i) {
    return (v3){vf_load(from[0] + i), vf_load(from[1] + i), vf_load(from[2] + i)};
}
INLINE void v3_store(stream *to, size_t i, v3 v) {
    vf_store(to[0] + i, v.x);
    vf_store(to[1] + i, v.y);
    vf_store(to[2] + i, v.z);
}
INLINE void fill_stream(const batch *b, stream to, float value) {
    for (size_t i = 0, count = b->count; i < count; i += LANES) vf_store(to + i, vf_splat(value));
}
/* Spare lanes repeat the last fragment. */
INLINE void close_batch(batch *b, size_t count) {
    for (size_t i = count; i % LANES; i++) {
        b->rows[i] = b->rows[count - 1];
        b->x[i] = b->x[count - 1];
        b->y[i] = b->y[count - 1];
    }
    b->count = (uint32_t)count;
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
