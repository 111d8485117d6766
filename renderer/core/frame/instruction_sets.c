#include "instruction_sets.h"

#include "core/base/cpu.h"

#include <built_kernels.h>

extern const kernels adj_kernels_portable, adj_kernels_avx2, adj_kernels_avx512, adj_kernels_neon;

/* The best first. */
static const struct {
    adj_isa isa;
    const kernels *kernels;
} built[] = {
#ifdef HAVE_NEON
    {ADJ_ISA_NEON, &adj_kernels_neon},
#endif
#ifdef HAVE_AVX512
    {ADJ_ISA_AVX512, &adj_kernels_avx512},
#endif
#ifdef HAVE_AVX2
    {ADJ_ISA_AVX2, &adj_kernels_avx2},
#endif
#ifdef HAVE_PORTABLE
    {ADJ_ISA_PORTABLE, &adj_kernels_portable},
#endif
};

const kernels *adj_find_kernels(adj_isa *isa) {
    for (size_t i = 0; i < LENGTH_OF(built); i++) {
        if ((*isa != ADJ_ISA_AUTO && *isa != built[i].isa) || !adj_cpu_has(built[i].isa)) continue;
        *isa = built[i].isa;
        return built[i].kernels;
    }
    return NULL;
}

bool adj_isa_supported(adj_isa isa) { return adj_find_kernels(&isa) != NULL; }

const adj_pass_facts *adj_pass_at(uint32_t index) {
    const kernels *any = built[0].kernels;
    return index < any->pass_count ? &any->passes[index]->facts : NULL;
}
