/* 16 lanes: AVX-512 F, BW, DQ and VL. See simd.h. */
#include <immintrin.h>

typedef __mmask16 vmask;

INLINE uint32_t mask_bits(vmask m) { return m; }
INLINE vmask mask_from_bits(uint32_t bits) { return (vmask)bits; }
INLINE vmask mask_and(vmask a, vmask b) { return a & b; }
INLINE vmask mask_or(vmask a, vmask b) { return a | b; }
INLINE vmask mask_without(vmask a, vmask b) { return _kandn_mask16(b, a); }

INLINE vmask vf_less(vf a, vf b) { return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ); }
INLINE vmask vf_at_most(vf a, vf b) { return _mm512_cmp_ps_mask(a, b, _CMP_LE_OQ); }
INLINE vmask vf_equal(vf a, vf b) { return _mm512_cmp_ps_mask(a, b, _CMP_EQ_OQ); }
INLINE vmask vi_less(vi a, vi b) { return _mm512_cmplt_epi32_mask((__m512i)a, (__m512i)b); }
INLINE vmask vi_equal(vi a, vi b) { return _mm512_cmpeq_epi32_mask((__m512i)a, (__m512i)b); }
INLINE vmask vi_negative(vi v) { return vi_less(v, vi_splat(0)); }
INLINE vi vi_select(vmask m, vi yes, vi no) {
    return (vi)_mm512_mask_blend_epi32(m, (__m512i)no, (__m512i)yes);
}

INLINE vf vf_min(vf a, vf b) { return _mm512_min_ps(a, b); }
INLINE vf vf_max(vf a, vf b) { return _mm512_max_ps(a, b); }
INLINE vi vi_min(vi a, vi b) { return (vi)_mm512_min_epi32((__m512i)a, (__m512i)b); }
INLINE vi vi_max(vi a, vi b) { return (vi)_mm512_max_epi32((__m512i)a, (__m512i)b); }
INLINE vf vf_sqrt(vf v) { return _mm512_sqrt_ps(v); }
INLINE vf vf_floor(vf v) { return _mm512_floor_ps(v); }
INLINE vi vi_round(vf v) { return (vi)_mm512_cvtps_epi32(v); }

INLINE vi halves_multiply_high(vi a, vi b) {
    return (vi)_mm512_mulhi_epu16((__m512i)a, (__m512i)b);
}
INLINE vi halves_excess(vi a, vi b) { return (vi)_mm512_subs_epu16((__m512i)a, (__m512i)b); }
INLINE vi halves_min(vi a, vi b) { return (vi)_mm512_min_epu16((__m512i)a, (__m512i)b); }
INLINE vi halves_dot(vi a, vi b) { return (vi)_mm512_madd_epi16((__m512i)a, (__m512i)b); }

INLINE vi vi_compress(uint32_t bits, vi v) {
    return (vi)_mm512_mask_compress_epi32((__m512i)v, (vmask)bits, (__m512i)v);
}
INLINE vi vi_expand(uint32_t bits, vi v) {
    return (vi)_mm512_mask_expand_epi32((__m512i)v, (vmask)bits, (__m512i)v);
}

INLINE vf vf_lookup16(const float *table, vi index) {
    return _mm512_permutexvar_ps((__m512i)index, _mm512_loadu_ps(table));
}
INLINE vf vf_lookup8(const float *table, vi index) { return vf_lookup16(table, index); }
INLINE vf vf_lookup64(const float *table, vi index) {
    __m512i i = (__m512i)index;
    vf low = _mm512_permutex2var_ps(_mm512_loadu_ps(table), i, _mm512_loadu_ps(table + 16));
    vf high = _mm512_permutex2var_ps(_mm512_loadu_ps(table + 32), i, _mm512_loadu_ps(table + 48));
    return _mm512_mask_blend_ps(_mm512_test_epi32_mask(i, _mm512_set1_epi32(32)), low, high);
}

INLINE vi vi_gather(const int32_t *base, vi index) {
    return (vi)_mm512_i32gather_epi32((__m512i)index, base, 4);
}

/* These are plain loads and shuffles, because on Zen 5 a gather takes twice as long. */
INLINE __m512 load_pair(const int32_t *at) {
    double pair;
    memcpy(&pair, at, sizeof pair);
    return (__m512)_mm512_set1_pd(pair);
}
INLINE void vi_load_pairs(const int32_t *base, const int32_t *index, vi out[2]) {
    __m512d half[2];
    UNROLL
    for (int h = 0; h < 2; h++) {
        half[h] = (__m512d)load_pair(base + index[2 * h]);
        UNROLL
        for (int i = 1; i < 8; i++) {
            __m512d pair = (__m512d)load_pair(base + index[i / 2 * 4 + i % 2 + 2 * h]);
            half[h] = _mm512_mask_mov_pd(half[h], (__mmask8)(1 << i), pair);
        }
    }
    out[0] = (vi)_mm512_shuffle_ps((__m512)half[0], (__m512)half[1], 0x88);
    out[1] = (vi)_mm512_shuffle_ps((__m512)half[0], (__m512)half[1], 0xdd);
}

/* Transposes each group of four lanes. */
INLINE void transpose_fours(const vf in[4], vf out[4]) {
    vf a = _mm512_unpacklo_ps(in[0], in[1]), b = _mm512_unpacklo_ps(in[2], in[3]);
    vf c = _mm512_unpackhi_ps(in[0], in[1]), d = _mm512_unpackhi_ps(in[2], in[3]);
    out[0] = _mm512_shuffle_ps(a, b, 0x44);
    out[1] = _mm512_shuffle_ps(a, b, 0xee);
    out[2] = _mm512_shuffle_ps(c, d, 0x44);
    out[3] = _mm512_shuffle_ps(c, d, 0xee);
}

INLINE vi vi_spread(vi v, int lane) {
    __m512i x = (__m512i)v;
    switch (lane) {
    case 0: return (vi)_mm512_shuffle_epi32(x, 0x00);
    case 1: return (vi)_mm512_shuffle_epi32(x, 0x55);
    case 2: return (vi)_mm512_shuffle_epi32(x, 0xaa);
    default: return (vi)_mm512_shuffle_epi32(x, 0xff);
    }
}
INLINE vi halves_zip(vi a, vi b, int upper) {
    return (vi)(upper ? _mm512_unpackhi_epi16((__m512i)a, (__m512i)b)
                      : _mm512_unpacklo_epi16((__m512i)a, (__m512i)b));
}

INLINE __m128 load_four(const void *base, ptrdiff_t offset) {
    return _mm_loadu_ps((const void *)((const char *)base + offset));
}
INLINE void load_fours(const void *base, ptrdiff_t unit, const int32_t *index, vf out[4]) {
    UNROLL
    for (int i = 0; i < 4; i++) {
        out[i] = _mm512_broadcast_f32x4(load_four(base, unit * index[i]));
        UNROLL
        for (int group = 1; group < 4; group++)
            out[i] = _mm512_mask_broadcast_f32x4(out[i], (vmask)(15 << 4 * group),
                                                 load_four(base, unit * index[i + 4 * group]));
    }
}

INLINE __m512 load_two_rows(const float *low, const float *high) {
    return _mm512_insertf32x8(_mm512_castps256_ps512(_mm256_loadu_ps(low)), _mm256_loadu_ps(high),
                              1);
}
INLINE void vf_load_rows(const float *base, const int32_t *index, vf out[8]) {
    vf rows[2][4], columns[2][4];
    UNROLL
    for (int h = 0; h < 2; h++) {
        UNROLL
        for (int i = 0; i < 4; i++) {
            rows[h][i] = load_two_rows(base + index[8 * h + i], base + index[8 * h + i + 4]);
        }
        transpose_fours(rows[h], columns[h]);
    }
    UNROLL
    for (int i = 0; i < 4; i++) {
        out[i] = _mm512_shuffle_f32x4(columns[0][i], columns[1][i], 0x88);
        out[i + 4] = _mm512_shuffle_f32x4(columns[0][i], columns[1][i], 0xdd);
    }
}

INLINE void vf_store_rows(float *base, size_t stride, const vf in[8]) {
    vf left[4], right[4];
    transpose_fours(in, left);
    transpose_fours(in + 4, right);
    __m512i low = _mm512_setr_epi64(0, 1, 8, 9, 2, 3, 10, 11);
    __m512i high = _mm512_setr_epi64(4, 5, 12, 13, 6, 7, 14, 15);
    UNROLL
    for (size_t i = 0; i < 8; i++) {
        __m512 two = (__m512)_mm512_permutex2var_pd((__m512d)left[i % 4], i < 4 ? low : high,
                                                    (__m512d)right[i % 4]);
        float *row = base + (i / 4 * 8 + i % 4) * stride;
        _mm256_storeu_ps(row, _mm512_castps512_ps256(two));
        _mm256_storeu_ps(row + 4 * stride, _mm512_extractf32x8_ps(two, 1));
    }
}

INLINE void vi_stream(void *to, vi v) { _mm512_stream_si512(to, (__m512i)v); }
INLINE void finish_streaming(void) { _mm_sfence(); }
