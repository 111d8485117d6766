/* Stands in for the compiler's header, so that the AVX-512 kernels can be tested on any x86-64.
 * SIMDe supplies most instructions; the rest follow Intel's description of them. */
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

typedef uint8_t __mmask8;
typedef uint16_t __mmask16;

#undef _mm512_madd_epi16
#define _mm512_madd_epi16 simde_mm512_madd_epi16
#define _kandn_mask16(a, b) ((__mmask16)(~(a) & (b)))
#define _mm512_cmplt_epi32_mask(a, b) _mm512_cmpgt_epi32_mask(b, a)
#define _mm512_stream_si512(to, v) (*(volatile vi *)(to) = (vi)(v))

/* A vector of `type` whose element i is `expression`. */
#define EACH(type, count, expression)                                    \
    __extension__({                                                      \
        type each_result;                                                \
        for (int n = 0; n < (count); n++) each_result[n] = (expression); \
        each_result;                                                     \
    })

#define _mm512_cvtps_epi32(v) EACH(vi, 16, _mm_cvtss_si32(_mm_set_ss((v)[n])))
#define _mm512_extractf32x8_ps(v, half) EACH(__m256, 8, (v)[8 * (half) + n])
#define _mm512_i32gather_epi32(index, base, scale) EACH(vi, 16, (base)[((vi)(index))[n]])
#define _mm512_mulhi_epu16(a, b) \
    EACH(vhalves, 32, (uint16_t)((uint32_t)((vhalves)(a))[n] * ((vhalves)(b))[n] >> 16))
#define _mm512_shuffle_epi32(v, order) \
    EACH(vi, 16, ((vi)(v))[n / 4 * 4 + ((order) >> n % 4 * 2 & 3)])
#define _mm512_shuffle_f32x4(a, b, order) \
    EACH(vf, 16, (n < 8 ? (a) : (b))[((order) >> n / 4 * 2 & 3) * 4 + n % 4])
#define _mm512_mask_expand_epi32(other, mask, v)                                   \
    EACH(vi, 16,                                                                   \
         (mask) >> n & 1 ? ((vi)(v))[__builtin_popcount((mask) & ((1U << n) - 1))] \
                         : ((vi)(other))[n])
