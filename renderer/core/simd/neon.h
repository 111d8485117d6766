/* 4 lanes: AArch64 Advanced SIMD. See simd.h. */
#include "four_lanes.h"

#include <arm_neon.h>

INLINE uint32_t mask_bits(vmask m) { return vaddvq_u32((uint32x4_t)(m & (vi){1, 2, 4, 8})); }
INLINE vi permute_by_bytes(const int32_t bytes[LANES], vi v) {
    return (vi)vqtbl1q_u8((uint8x16_t)v, (uint8x16_t)vi_load(bytes));
}

/* NEON's own float minimum and maximum treat NaN and -0 differently. */
INLINE vf vf_min(vf a, vf b) { return vbslq_f32(vcltq_f32(a, b), a, b); }
INLINE vf vf_max(vf a, vf b) { return vbslq_f32(vcgtq_f32(a, b), a, b); }
INLINE vi vi_min(vi a, vi b) { return vminq_s32(a, b); }
INLINE vi vi_max(vi a, vi b) { return vmaxq_s32(a, b); }
INLINE vf vf_sqrt(vf v) { return vsqrtq_f32(v); }
INLINE vf vf_floor(vf v) { return vrndmq_f32(v); }
INLINE vi vi_round(vf v) { return vcvtnq_s32_f32(v); }

INLINE vi halves_multiply_high(vi a, vi b) {
    uint16x8_t x = (uint16x8_t)a, y = (uint16x8_t)b;
    return (vi)vuzp2q_u16((uint16x8_t)vmull_u16(vget_low_u16(x), vget_low_u16(y)),
                          (uint16x8_t)vmull_high_u16(x, y));
}
INLINE vi halves_excess(vi a, vi b) { return (vi)vqsubq_u16((uint16x8_t)a, (uint16x8_t)b); }
INLINE vi halves_min(vi a, vi b) { return (vi)vminq_u16((uint16x8_t)a, (uint16x8_t)b); }
INLINE vi halves_dot(vi a, vi b) {
    int16x8_t x = (int16x8_t)a, y = (int16x8_t)b;
    return vpaddq_s32(vmull_s16(vget_low_s16(x), vget_low_s16(y)), vmull_high_s16(x, y));
}
