/* What a caller's shader may ask of the frame that it is part of. */
#include "core/state/shader_call.h"

void adj_fragments_unshadowed(const adj_fragments *fragments, uint32_t light, float *shares) {
    const shader_call *call = (const shader_call *)fragments;
    call->find_unshadowed(call->context, light, shares);
}

void adj_fragments_sample(const adj_fragments *fragments, const adj_texture_lookup *lookup) {
    const shader_call *call = (const shader_call *)fragments;
    call->sample(call->context, lookup);
}
