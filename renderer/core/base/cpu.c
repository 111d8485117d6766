/* The compiler asks the CPU, and also whether the system saves the wider registers. */
#include "adjugate.h"

bool adj_isa_supported(adj_isa isa) {
    switch (isa) {
    case ADJ_ISA_AUTO:
    case ADJ_ISA_PORTABLE: return true;
#if defined(__x86_64__)
    case ADJ_ISA_AVX2: return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
    case ADJ_ISA_AVX512:
        return __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("bmi2");
#elif defined(__aarch64__)
    case ADJ_ISA_NEON: return true;
#endif
    default: return false;
    }
}
