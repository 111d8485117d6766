/* 4 lanes: WebAssembly SIMD, which is the portable path in a browser. See simd.h. */
#include <wasm_simd128.h>

/* Left to itself, Clang merges shuffles into ones that take a browser nine instructions each. */
#define PICK(a, b, i, j, k, l) ((vf)wasm_i32x4_shuffle(a, b, i, j, k, l))

#include "four_lanes.h"

INLINE uint32_t mask_bits(vmask m) { return wasm_i32x4_bitmask(m); }
INLINE vi permute_by_bytes(const int32_t bytes[LANES], vi v) {
    return wasm_i8x16_swizzle(v, vi_load(bytes));
}

/* The "pseudo" minimum and maximum are x86's with their arguments swapped. */
INLINE vf vf_min(vf a, vf b) { return (vf)wasm_f32x4_pmin((v128_t)b, (v128_t)a); }
INLINE vf vf_max(vf a, vf b) { return (vf)wasm_f32x4_pmax((v128_t)b, (v128_t)a); }
INLINE vi vi_min(vi a, vi b) { return wasm_i32x4_min(a, b); }
INLINE vi vi_max(vi a, vi b) { return wasm_i32x4_max(a, b); }
INLINE vf vf_sqrt(vf v) { return (vf)wasm_f32x4_sqrt((v128_t)v); }
INLINE vf vf_floor(vf v) { return (vf)wasm_f32x4_floor((v128_t)v); }
/* The sum's last place is a unit. Converting would saturate, which takes several instructions. */
INLINE vi vi_round(vf v) { return (vi)(v + 0x1.8p23f) - (vi)vf_splat(0x1.8p23f); }

INLINE vi halves_multiply_high(vi a, vi b) {
    return wasm_i16x8_shuffle(wasm_u32x4_extmul_low_u16x8(a, b), wasm_u32x4_extmul_high_u16x8(a, b),
                              1, 3, 5, 7, 9, 11, 13, 15);
}
INLINE vi halves_excess(vi a, vi b) { return wasm_u16x8_sub_sat(a, b); }
INLINE vi halves_min(vi a, vi b) { return wasm_u16x8_min(a, b); }
INLINE vi halves_dot(vi a, vi b) { return wasm_i32x4_dot_i16x8(a, b); }
