/* Asks the CPU, and also whether the system saves the wider registers. The compilers' own way needs
 * a library that not every toolchain has. */
#include "cpu.h"

#if defined(__x86_64__)
#include <cpuid.h>
#include <stdatomic.h>

enum { IS_KNOWN = 1, HAS_AVX2 = 2, HAS_AVX512 = 4 };

/* Bits of the register XCR0. */
enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xe6 };

static unsigned ask_cpu(void) {
    unsigned a = 0, b = 0, c = 0, d = 0, saved = 0;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE)) return IS_KNOWN;
    __asm__("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    const unsigned avx2 = bit_AVX2 | bit_BMI | bit_BMI2,
                   avx512 = avx2 | bit_AVX512F | bit_AVX512BW | bit_AVX512DQ | bit_AVX512VL;
    if (!__get_cpuid_count(7, 0, &a, &b, &c, &d)) return IS_KNOWN;
    return IS_KNOWN | ((b & avx2) == avx2 && (saved & SAVES_YMM) == SAVES_YMM ? HAS_AVX2 : 0U) |
           ((b & avx512) == avx512 && (saved & SAVES_ZMM) == SAVES_ZMM ? HAS_AVX512 : 0U);
}

/* In a virtual machine, asking takes microseconds. */
static bool cpu_has(unsigned feature) {
    static atomic_uint features;
    if (!features) features = ask_cpu();
    return features & feature;
}
#endif

bool adj_cpu_has(adj_isa isa) {
    switch (isa) {
    case ADJ_ISA_AUTO:
    case ADJ_ISA_PORTABLE: return true;
#if defined(__x86_64__)
    case ADJ_ISA_AVX2: return cpu_has(HAS_AVX2);
    case ADJ_ISA_AVX512: return cpu_has(HAS_AVX512);
#elif defined(__aarch64__)
    case ADJ_ISA_NEON: return true;
#endif
    default: return false;
    }
}
