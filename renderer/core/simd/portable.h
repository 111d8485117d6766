/* 4 lanes on any little-endian CPU. See simd.h. The plain C is the definition of each primitive;
 * SSE2, which every x86-64 has, stands in where compilers do not find the instruction. */
#include "four_lanes.h"

#include <math.h>

INLINE vi vi_min(vi a, vi b) { return vi_select(a < b, a, b); }
INLINE vi vi_max(vi a, vi b) { return vi_select(a > b, a, b); }
INLINE vi permute_by_bytes(const int32_t bytes[LANES], vi v) {
    vi out;
    UNROLL
    for (int i = 0; i < LANES; i++) {
        int32_t word;
        memcpy(&word, (const char *)&v + (uint8_t)bytes[i], sizeof word);
        out[i] = word;
    }
    return out;
}

#ifdef __SSE2__
#include <emmintrin.h>

INLINE uint32_t mask_bits(vmask m) { return (uint32_t)_mm_movemask_ps((vf)m); }
INLINE vf vf_min(vf a, vf b) { return _mm_min_ps(a, b); }
INLINE vf vf_max(vf a, vf b) { return _mm_max_ps(a, b); }
INLINE vf vf_sqrt(vf v) { return _mm_sqrt_ps(v); }
INLINE vi vi_round(vf v) { return (vi)_mm_cvtps_epi32(v); }
INLINE vi halves_multiply_high(vi a, vi b) { return (vi)_mm_mulhi_epu16((__m128i)a, (__m128i)b); }
INLINE vi halves_excess(vi a, vi b) { return (vi)_mm_subs_epu16((__m128i)a, (__m128i)b); }
INLINE vi halves_dot(vi a, vi b) { return (vi)_mm_madd_epi16((__m128i)a, (__m128i)b); }
#else
INLINE uint32_t mask_bits(vmask m) {
    return (uint32_t)((m[0] & 1) | (m[1] & 2) | (m[2] & 4) | (m[3] & 8));
}
INLINE vf vf_min(vf a, vf b) { return (vf)vi_select(a < b, (vi)a, (vi)b); }
INLINE vf vf_max(vf a, vf b) { return (vf)vi_select(a > b, (vi)a, (vi)b); }
INLINE vf vf_sqrt(vf v) { return (vf){sqrtf(v[0]), sqrtf(v[1]), sqrtf(v[2]), sqrtf(v[3])}; }
INLINE vi vi_round(vf v) {
    return vi_truncate((vf){rintf(v[0]), rintf(v[1]), rintf(v[2]), rintf(v[3])});
}
/* Unsigned: the top 16 bits of each product. */
INLINE vi halves_multiply_high(vi a, vi b) {
    vi low = vi_shift_down((a & 0xffff) * (b & 0xffff), 16);
    return low | (vi_shift_down(a, 16) * vi_shift_down(b, 16) & ~0xffff);
}
/* Unsigned: a - b, or 0 if that is negative. */
INLINE vi halves_excess(vi a, vi b) {
    return (vi)((vhalves)a - (vhalves)b) & (vi)((vhalves)a > (vhalves)b);
}
/* Signed: the sum of the two products in each lane. */
INLINE vi halves_dot(vi a, vi b) {
    return (vi_shift_up(a, 16) >> 16) * (vi_shift_up(b, 16) >> 16) + (a >> 16) * (b >> 16);
}
#endif

INLINE vi halves_min(vi a, vi b) { return (vi)((vhalves)a - (vhalves)halves_excess(a, b)); }

/* From 2^23 up every float is whole already. */
INLINE vf vf_floor(vf v) {
    vmask small = (vf)((vi)v & INT32_MAX) < 0x1p23f;
    vf whole = vf_from_int(vi_truncate((vf)((vi)v & small)));
    return (vf)vi_select(small, (vi)(whole + vf_from_int(whole > v)), (vi)v);
}
