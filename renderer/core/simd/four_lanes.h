/* The primitives that move lanes about, in plain C, for both 4-lane instruction sets. */
#include "lane_masks.h"

/* Elements of a and b, numbered through both. Built one by one, they would stay scalar. */
#ifdef __clang__
#define SHUFFLE(type, a, b, ...) __builtin_shufflevector((type)(a), (type)(b), __VA_ARGS__)
#else
#define SHUFFLE(type, a, b, ...) __builtin_shuffle((type)(a), (type)(b), (type){__VA_ARGS__})
#endif
#ifndef PICK
#define PICK(a, b, i, j, k, l) ((vf)SHUFFLE(vi, a, b, i, j, k, l))
#endif

INLINE vi vi_select(vmask m, vi yes, vi no) { return (m & yes) | (~m & no); }
INLINE vmask vi_negative(vi v) { return v >> 31; }

/* Each lane of `bytes` numbers the four bytes of the lane to take. */
INLINE vi permute_by_bytes(const int32_t bytes[LANES], vi v);

#define TAKE(lane) (0x03020100 + 0x04040404 * (lane))
#define ORDER(a, b, c, d) \
    { TAKE(a), TAKE(b), TAKE(c), TAKE(d) }

INLINE vi vi_compress(uint32_t bits, vi v) {
    static const int32_t orders[16][LANES] = {
        ORDER(0, 0, 0, 0), ORDER(0, 0, 0, 0), ORDER(1, 0, 0, 0), ORDER(0, 1, 0, 0),
        ORDER(2, 0, 0, 0), ORDER(0, 2, 0, 0), ORDER(1, 2, 0, 0), ORDER(0, 1, 2, 0),
        ORDER(3, 0, 0, 0), ORDER(0, 3, 0, 0), ORDER(1, 3, 0, 0), ORDER(0, 1, 3, 0),
        ORDER(2, 3, 0, 0), ORDER(0, 2, 3, 0), ORDER(1, 2, 3, 0), ORDER(0, 1, 2, 3)};
    return permute_by_bytes(orders[bits], v);
}
INLINE vi vi_expand(uint32_t bits, vi v) {
    static const int32_t orders[8][LANES] = {
        ORDER(0, 0, 0, 0), ORDER(0, 1, 1, 1), ORDER(0, 0, 1, 1), ORDER(0, 1, 2, 2),
        ORDER(0, 0, 0, 1), ORDER(0, 1, 1, 2), ORDER(0, 0, 1, 2), ORDER(0, 1, 2, 3)};
    return permute_by_bytes(orders[bits & 7], v);
}

INLINE vi vi_gather(const int32_t *base, vi index) {
    vi out;
    UNROLL
    for (int i = 0; i < LANES; i++) {
        int32_t word;
        memcpy(&word, base + index[i], sizeof word);
        out[i] = word;
    }
    return out;
}
INLINE vf vf_lookup16(const float *table, vi index) {
    return (vf)vi_gather((const int32_t *)(const void *)table, index);
}
INLINE vf vf_lookup8(const float *table, vi index) { return vf_lookup16(table, index); }
INLINE vf vf_lookup64(const float *table, vi index) { return vf_lookup16(table, index); }

INLINE void vi_load_pairs(const int32_t *base, const int32_t *index, vi out[2]) {
    typedef int64_t two_pairs __attribute__((vector_size(16)));
    int64_t pairs[LANES];
    UNROLL
    for (int i = 0; i < LANES; i++) memcpy(&pairs[i], base + index[i], sizeof pairs[i]);
    vf low = (vf)(two_pairs){pairs[0], pairs[1]}, high = (vf)(two_pairs){pairs[2], pairs[3]};
    out[0] = (vi)PICK(low, high, 0, 2, 4, 6);
    out[1] = (vi)PICK(low, high, 1, 3, 5, 7);
}

INLINE void transpose_fours(const vf in[4], vf out[4]) {
    vf a = PICK(in[0], in[1], 0, 4, 1, 5), b = PICK(in[2], in[3], 0, 4, 1, 5);
    vf c = PICK(in[0], in[1], 2, 6, 3, 7), d = PICK(in[2], in[3], 2, 6, 3, 7);
    out[0] = PICK(a, b, 0, 1, 4, 5);
    out[1] = PICK(a, b, 2, 3, 6, 7);
    out[2] = PICK(c, d, 0, 1, 4, 5);
    out[3] = PICK(c, d, 2, 3, 6, 7);
}

INLINE vi vi_spread(vi v, int lane) { return vi_splat(v[lane]); }
INLINE vi halves_zip(vi a, vi b, int upper) {
    if (upper) return (vi)SHUFFLE(vhalves, a, b, 4, 12, 5, 13, 6, 14, 7, 15);
    return (vi)SHUFFLE(vhalves, a, b, 0, 8, 1, 9, 2, 10, 3, 11);
}

INLINE void load_fours(const void *base, ptrdiff_t unit, const int32_t *index, vf out[4]) {
    typedef float unaligned_bytes __attribute__((vector_size(16), aligned(1)));
    UNROLL
    for (int i = 0; i < 4; i++)
        out[i] = *(const unaligned_bytes *)((const char *)base + unit * index[i]);
}
INLINE void vf_load_rows(const float *base, const int32_t *index, vf out[8]) {
    vf rows[8];
    load_fours(base, sizeof *base, index, rows);
    load_fours(base + 4, sizeof *base, index, rows + 4);
    transpose_fours(rows, out);
    transpose_fours(rows + 4, out + 4);
}
INLINE void vf_store_rows(float *base, size_t stride, const vf in[8]) {
    vf rows[8];
    transpose_fours(in, rows);
    transpose_fours(in + 4, rows + 4);
    UNROLL
    for (size_t i = 0; i < 8; i++) vf_store(base + i % 4 * stride + i / 4 * 4, rows[i]);
}

INLINE void vi_stream(void *to, vi v) { memcpy(to, &v, sizeof v); }
INLINE void finish_streaming(void) {}
