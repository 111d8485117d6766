/* 8 lanes: AVX2 and BMI2. See simd.h. */
#include "lane_masks.h"

#include <immintrin.h>

INLINE uint32_t mask_bits(vmask m) { return (uint32_t)_mm256_movemask_ps((vf)m); }
/* Only a mask's sign bits are ever read. GCC 12 would put a comparison before the intrinsic. */
INLINE vi vi_select(vmask m, vi yes, vi no) {
    vi chosen;
    __asm__("vblendvps %3, %2, %1, %0" : "=x"(chosen) : "x"(no), "x"(yes), "x"(m));
    return chosen;
}
INLINE vmask vi_negative(vi v) { return v; }

INLINE vf vf_min(vf a, vf b) { return _mm256_min_ps(a, b); }
INLINE vf vf_max(vf a, vf b) { return _mm256_max_ps(a, b); }
INLINE vi vi_min(vi a, vi b) { return (vi)_mm256_min_epi32((__m256i)a, (__m256i)b); }
INLINE vi vi_max(vi a, vi b) { return (vi)_mm256_max_epi32((__m256i)a, (__m256i)b); }
INLINE vf vf_sqrt(vf v) { return _mm256_sqrt_ps(v); }
INLINE vf vf_floor(vf v) { return _mm256_floor_ps(v); }
INLINE vi vi_round(vf v) { return (vi)_mm256_cvtps_epi32(v); }

INLINE vi halves_multiply_high(vi a, vi b) {
    return (vi)_mm256_mulhi_epu16((__m256i)a, (__m256i)b);
}
INLINE vi halves_excess(vi a, vi b) { return (vi)_mm256_subs_epu16((__m256i)a, (__m256i)b); }
INLINE vi halves_min(vi a, vi b) { return (vi)_mm256_min_epu16((__m256i)a, (__m256i)b); }
INLINE vi halves_dot(vi a, vi b) { return (vi)_mm256_madd_epi16((__m256i)a, (__m256i)b); }

/* For each mask, a nibble a lane that says which lane to take. The tables are worked out by the
 * preprocessor, because pext, which could do it at run time, is very slow before Zen 3. */
#define BIT(m, i) ((m) >> (i)&1U)
#define BITS_BELOW(m, i) ((((m) & ((1U << (i)) - 1)) * 0x08040201ULL >> 3 & 0x11111111U) % 15)
#define COMPRESS_LANE(m, i) (BIT(m, i) * (i) << 4 * BITS_BELOW(m, i))
#define EXPAND_LANE(m, i) (BITS_BELOW(m, i) << 4 * (i))
#define ENTRY(f, m) (uint32_t)(f(m, 1) | f(m, 2) | f(m, 3) | f(m, 4) | f(m, 5) | f(m, 6) | f(m, 7))
#define ENTRIES4(f, m) ENTRY(f, m), ENTRY(f, (m) + 1), ENTRY(f, (m) + 2), ENTRY(f, (m) + 3)
#define ENTRIES16(f, m) \
    ENTRIES4(f, m), ENTRIES4(f, (m) + 4), ENTRIES4(f, (m) + 8), ENTRIES4(f, (m) + 12)
#define ENTRIES64(f, m) \
    ENTRIES16(f, m), ENTRIES16(f, (m) + 16), ENTRIES16(f, (m) + 32), ENTRIES16(f, (m) + 48)
#define ENTRIES256(f) ENTRIES64(f, 0U), ENTRIES64(f, 64U), ENTRIES64(f, 128U), ENTRIES64(f, 192U)
static const uint32_t compress_nibbles[256] = {ENTRIES256(COMPRESS_LANE)};
static const uint32_t expand_nibbles[256] = {ENTRIES256(EXPAND_LANE)};

INLINE vi permute_by_nibbles(uint32_t nibbles, vi v) {
    vi index = vi_splat((int32_t)nibbles) >> lane_indices() * 4;
    return (vi)_mm256_permutevar8x32_epi32((__m256i)v, (__m256i)index);
}
INLINE vi vi_compress(uint32_t bits, vi v) { return permute_by_nibbles(compress_nibbles[bits], v); }
INLINE vi vi_expand(uint32_t bits, vi v) { return permute_by_nibbles(expand_nibbles[bits], v); }

INLINE vf choose_by_bit(vi index, int bit, vf clear, vf set) {
    return (vf)vi_select(vi_shift_up(index, 31 - bit), (vi)set, (vi)clear);
}
INLINE vf vf_lookup8(const float *table, vi index) {
    return _mm256_permutevar8x32_ps(_mm256_loadu_ps(table), (__m256i)index);
}
INLINE vf vf_lookup16(const float *table, vi index) {
    return choose_by_bit(index, 3, vf_lookup8(table, index), vf_lookup8(table + 8, index));
}
INLINE vf vf_lookup64(const float *table, vi index) {
    vf low = choose_by_bit(index, 4, vf_lookup16(table, index), vf_lookup16(table + 16, index));
    vf high =
        choose_by_bit(index, 4, vf_lookup16(table + 32, index), vf_lookup16(table + 48, index));
    return choose_by_bit(index, 5, low, high);
}

/* The gather instruction is slower than this on Zen, and on Intel CPUs with the fix for Downfall.
 */
INLINE vi vi_gather(const int32_t *base, vi index) {
    int32_t places[LANES];
    store_indices(places, index);
    __m256 lanes[LANES];
    UNROLL
    for (int i = 0; i < LANES; i++) {
        float word;
        memcpy(&word, base + places[i], sizeof word);
        lanes[i] = _mm256_set1_ps(word);
    }
    __m256 low = _mm256_blend_ps(_mm256_blend_ps(lanes[0], lanes[1], 0x02),
                                 _mm256_blend_ps(lanes[2], lanes[3], 0x08), 0x0c);
    __m256 high = _mm256_blend_ps(_mm256_blend_ps(lanes[4], lanes[5], 0x20),
                                  _mm256_blend_ps(lanes[6], lanes[7], 0x80), 0xc0);
    return (vi)_mm256_blend_ps(low, high, 0xf0);
}

INLINE __m256d load_pair(const int32_t *at) {
    double pair;
    memcpy(&pair, at, sizeof pair);
    return _mm256_set1_pd(pair);
}
INLINE void vi_load_pairs(const int32_t *base, const int32_t *index, vi out[2]) {
    vf half[2];
    UNROLL
    for (int h = 0; h < 2; h++) {
        const int32_t *i = &index[2 * h];
        __m256d low = _mm256_blend_pd(load_pair(base + i[0]), load_pair(base + i[1]), 2);
        __m256d high = _mm256_blend_pd(load_pair(base + i[4]), load_pair(base + i[5]), 8);
        half[h] = (vf)_mm256_blend_pd(low, high, 12);
    }
    out[0] = (vi)_mm256_shuffle_ps(half[0], half[1], 0x88);
    out[1] = (vi)_mm256_shuffle_ps(half[0], half[1], 0xdd);
}

/* Transposes each group of four lanes. */
INLINE void transpose_fours(const vf in[4], vf out[4]) {
    vf a = _mm256_unpacklo_ps(in[0], in[1]), b = _mm256_unpacklo_ps(in[2], in[3]);
    vf c = _mm256_unpackhi_ps(in[0], in[1]), d = _mm256_unpackhi_ps(in[2], in[3]);
    out[0] = _mm256_shuffle_ps(a, b, 0x44);
    out[1] = _mm256_shuffle_ps(a, b, 0xee);
    out[2] = _mm256_shuffle_ps(c, d, 0x44);
    out[3] = _mm256_shuffle_ps(c, d, 0xee);
}

INLINE vi vi_spread(vi v, int lane) {
    __m256i x = (__m256i)v;
    switch (lane) {
    case 0: return (vi)_mm256_shuffle_epi32(x, 0x00);
    case 1: return (vi)_mm256_shuffle_epi32(x, 0x55);
    case 2: return (vi)_mm256_shuffle_epi32(x, 0xaa);
    default: return (vi)_mm256_shuffle_epi32(x, 0xff);
    }
}
INLINE vi halves_zip(vi a, vi b, int upper) {
    return (vi)(upper ? _mm256_unpackhi_epi16((__m256i)a, (__m256i)b)
                      : _mm256_unpacklo_epi16((__m256i)a, (__m256i)b));
}

INLINE void load_fours(const void *base, ptrdiff_t unit, const int32_t *index, vf out[4]) {
    UNROLL
    for (int i = 0; i < 4; i++)
        out[i] = _mm256_loadu2_m128((const void *)((const char *)base + unit * index[i + 4]),
                                    (const void *)((const char *)base + unit * index[i]));
}
INLINE void vf_load_rows(const float *base, const int32_t *index, vf out[8]) {
    vf rows[8];
    load_fours(base, sizeof *base, index, rows);
    load_fours(base + 4, sizeof *base, index, rows + 4);
    transpose_fours(rows, out);
    transpose_fours(rows + 4, out + 4);
}

INLINE void vf_store_rows(float *base, size_t stride, const vf in[8]) {
    vf left[4], right[4];
    transpose_fours(in, left);
    transpose_fours(in + 4, right);
    UNROLL
    for (size_t i = 0; i < 4; i++) {
        _mm256_storeu_ps(base + i * stride, _mm256_permute2f128_ps(left[i], right[i], 0x20));
        _mm256_storeu_ps(base + (i + 4) * stride, _mm256_permute2f128_ps(left[i], right[i], 0x31));
    }
}

INLINE void vi_stream(void *to, vi v) { _mm256_stream_si256(to, (__m256i)v); }
INLINE void finish_streaming(void) { _mm_sfence(); }
