/* The primitives that move lanes about, in plain C, for both 4-lane instruction sets. */
#include "lane_masks.h"

INLINE vi vi_select(vmask m, vi yes, vi no) { return (m & yes) | (~m & no); }
INLINE vmask vi_negative(vi v) { return v >> 31; }

INLINE vi vi_compress(uint32_t bits, vi v) {
    if (bits == ALL_LANES) return v;
    int32_t out[LANES] = {0};
    uint32_t count = 0;
    UNROLL
    for (int i = 0; i < LANES; i++) {
        out[count] = v[i];
        count += bits >> i & 1;
    }
    return vi_load(out);
}
INLINE vi vi_expand(uint32_t bits, vi v) {
    if (bits == ALL_LANES) return v;
    uint32_t second = bits & 1, third = second + (bits >> 1 & 1);
    return (vi){v[0], v[second], v[third], v[third + (bits >> 2 & 1)]};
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
    vi low = (vi)(two_pairs){pairs[0], pairs[1]}, high = (vi)(two_pairs){pairs[2], pairs[3]};
    out[0] = (vi){low[0], low[2], high[0], high[2]};
    out[1] = (vi){low[1], low[3], high[1], high[3]};
}

INLINE void transpose_fours(const vf in[4], vf out[4]) {
    vf a = {in[0][0], in[1][0], in[0][1], in[1][1]}, b = {in[2][0], in[3][0], in[2][1], in[3][1]};
    vf c = {in[0][2], in[1][2], in[0][3], in[1][3]}, d = {in[2][2], in[3][2], in[2][3], in[3][3]};
    out[0] = (vf){a[0], a[1], b[0], b[1]};
    out[1] = (vf){a[2], a[3], b[2], b[3]};
    out[2] = (vf){c[0], c[1], d[0], d[1]};
    out[3] = (vf){c[2], c[3], d[2], d[3]};
}

INLINE vi vi_spread(vi v, int lane) { return vi_splat(v[lane]); }
INLINE vi halves_zip(vi a, vi b, int upper) {
    vhalves x = (vhalves)a, y = (vhalves)b;
    int i = 4 * upper;
    return (vi)(vhalves){x[i], y[i], x[i + 1], y[i + 1], x[i + 2], y[i + 2], x[i + 3], y[i + 3]};
}

INLINE void load_fours(const void *base, ptrdiff_t unit, const int32_t *index, vf out[4]) {
    UNROLL
    for (int i = 0; i < 4; i++) memcpy(&out[i], (const char *)base + unit * index[i], sizeof(vf));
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
