/* The vector vocabulary that the kernels are written in.
 *
 * `vf` and `vi` hold LANES floats or 32-bit integers and take C's operators; a cast between them
 * keeps the bits. `vmask` holds one truth a lane. Each instruction set's header defines the
 * primitives below, and every one must give the same bits in a lane as the portable version does:
 *
 *   vf_min, vf_max        the second argument, if either is NaN
 *   vi_negative           the lanes whose top bit is set
 *   vi_round              to nearest-even; only up to 2^22 either way
 *   vi_truncate           towards zero; only for values that fit
 *   *_compress            the chosen lanes, moved down together; the other lanes are undefined
 *   *_expand              the reverse
 *   vf_lookup8, 16, 64    table[index], for an index below that; each may read 16 entries
 *   vi_load_pairs         2 consecutive words at base + index[lane], one vector for each
 *   load_fours            4 words at base + unit * index[lane]; out[i] holds those of the i-th lane
 *                         of each group of four, in that group's place
 *   transpose_fours       within each group of four lanes, across four vectors
 *   vi_spread, halves_zip within each group: one lane to all four; two vectors' halves in turn
 *   vf_load_rows          8 floats at base + index[lane], one vector for each
 *   vf_store_rows         the reverse, at base + lane * stride
 *   halves_*              arithmetic on both 16-bit halves of each lane
 *   vi_stream             an aligned store that does not pass through the cache */
#ifndef ADJ_SIMD_SIMD_H
#define ADJ_SIMD_SIMD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Kernels are specialized by inlining. A build for size or for debugging does without, and so
 * compiles many times faster. */
#if defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 16")
#else
#define INLINE static inline __attribute__((unused))
#define UNROLL
#endif

#if defined(ADJ_BUILD_AVX512)
#define LANES 16
#elif defined(ADJ_BUILD_AVX2)
#define LANES 8
#else
#define LANES 4
#endif

typedef float vf __attribute__((vector_size(4 * LANES)));
typedef int32_t vi __attribute__((vector_size(4 * LANES)));
typedef uint32_t vu __attribute__((vector_size(4 * LANES)));
typedef uint16_t vhalves __attribute__((vector_size(4 * LANES)));
typedef float vf_unaligned __attribute__((vector_size(4 * LANES), aligned(4)));
typedef int32_t vi_unaligned __attribute__((vector_size(4 * LANES), aligned(4)));

#define ALL_LANES ((1U << LANES) - 1)

/* Steps `i` through `count` items a vector at a time. The count is read only once. */
#define FOR_EACH_VECTOR(i, count)                        \
    for (size_t i = 0, i##_end = (count); (i) < i##_end; \
         (i) += LANES) /* NOLINT(bugprone-macro-parentheses) */

INLINE vf vf_load(const float *from) { return *(const vf_unaligned *)from; }
INLINE vi vi_load(const int32_t *from) { return *(const vi_unaligned *)from; }
INLINE void vf_store(float *to, vf v) { *(vf_unaligned *)to = v; }
INLINE void vi_store(int32_t *to, vi v) { *(vi_unaligned *)to = v; }
INLINE vf vf_splat(float x) { return x - (vf){0}; }
INLINE vi vi_splat(int32_t x) { return x - (vi){0}; }
INLINE vf vf_from_int(vi v) { return __builtin_convertvector(v, vf); }
INLINE vi vi_truncate(vf v) { return __builtin_convertvector(v, vi); }
INLINE vi vi_shift_down(vi v, int bits) { return (vi)((vu)v >> bits); }
INLINE vi vi_shift_up(vi v, int bits) { return (vi)((vu)v << bits); }
INLINE vi halves_add(vi a, vi b) { return (vi)((vhalves)a + (vhalves)b); }
INLINE vi halves_multiply(vi a, vi b) { return (vi)((vhalves)a * (vhalves)b); }
INLINE vi halves_shift_up(vi v, int bits) { return (vi)((vhalves)v << bits); }
INLINE vi halves_shift_down(vi v, int bits) { return (vi)((vhalves)v >> bits); }
INLINE vi halves_splat(int32_t x) { return vi_splat(x * 0x10001); }
INLINE vi halves_join(vi low, vi high) { return (low & 0xffff) | vi_shift_up(high, 16); }

INLINE vi lane_indices(void) {
    static const int32_t indices[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return vi_load(indices);
}

/* For indices that are then read one by one. The compiler would take each out of the register
 * instead, which on wide vectors costs three times as much. */
INLINE void store_indices(int32_t to[LANES], vi v) {
    vi_store(to, v);
#if LANES > 4
    __asm__("" : "+m"(*(int32_t(*)[LANES])to));
#endif
}

/* For a vector that was loaded to be used several times. The compiler would load it again for each.
 */
INLINE vi in_register(vi v) {
#if LANES == 8
    __asm__("" : "+x"(v));
#endif
    return v;
}

#if defined(ADJ_BUILD_AVX512)
#include "avx512.h"
#elif defined(ADJ_BUILD_AVX2)
#include "avx2.h"
#elif defined(ADJ_BUILD_NEON)
#include "neon.h"
#elif defined(__wasm_simd128__)
#include "wasm.h"
#else
#include "portable.h"
#endif

INLINE bool mask_any(vmask m) { return mask_bits(m) != 0; }
INLINE bool mask_all(vmask m) { return mask_bits(m) == ALL_LANES; }
INLINE vf vf_select(vmask m, vf yes, vf no) { return (vf)vi_select(m, (vi)yes, (vi)no); }
INLINE vf vf_compress(uint32_t bits, vf v) { return (vf)vi_compress(bits, (vi)v); }
INLINE vf vf_expand(uint32_t bits, vf v) { return (vf)vi_expand(bits, (vi)v); }
INLINE vf vf_abs(vf v) { return (vf)((vi)v & INT32_MAX); }
INLINE vf vf_clamp(vf v, float low, float high) {
    return vf_min(vf_max(v, vf_splat(low)), vf_splat(high));
}
INLINE vf vf_saturate(vf v) { return vf_clamp(v, 0, 1); }
INLINE vf vf_mix(vf a, vf b, vf t) { return a + (b - a) * t; }
/* a * fraction / 65536, for `a` below 65536. Only the fraction's low half counts. */
INLINE vi vi_scale(vi a, vi fraction) {
#ifdef __wasm_simd128__ /* where the halves' product takes nine instructions */
    return vi_shift_down(a * (fraction & 0xffff), 16);
#else
    return halves_multiply_high(a, fraction);
#endif
}
INLINE vi vi_lookup8(const int32_t *table, vi index) {
    return (vi)vf_lookup8((const float *)(const void *)table, index);
}
INLINE vi vi_lookup16(const int32_t *table, vi index) {
    return (vi)vf_lookup16((const float *)(const void *)table, index);
}

/* A table of four values for each of 64 items. AVX-512 holds a whole column in four registers; the
 * others are quicker to load each item's four together. */
typedef float table_of_fours[4 * 64];

INLINE void store_in_fours(table_of_fours table, size_t first, const vf values[4]) {
    vf items[4];
    transpose_fours(values, items);
    UNROLL
    for (size_t k = 0; k < 4; k++) {
        if (LANES == 16) {
            vf_store(table + 64 * k + first, values[k]);
            continue;
        }
        for (size_t lane = 0; lane < LANES; lane += 4)
            memcpy(table + 4 * (first + lane + k), (float *)&items[k] + lane, 4 * sizeof(float));
    }
}

INLINE void look_up_fours(const table_of_fours table, vi index, vf values[4]) {
    if (LANES == 16) {
        UNROLL
        for (size_t k = 0; k < 4; k++) values[k] = vf_lookup64(table + 64 * k, index);
        return;
    }
    int32_t starts[LANES];
    vf items[4];
    store_indices(starts, index * 4);
    load_fours(table, sizeof *table, starts, items);
    transpose_fours(items, values);
}

/* The lanes from `first` on that are below `count`. */
INLINE uint32_t lanes_below(uint32_t count, uint32_t first) {
    return count - first >= LANES ? ALL_LANES : (1U << (count - first)) - 1;
}

#endif
