/* What stands behind the fragments that a caller's shader is given. */
#ifndef STATE_SHADER_CALL_H
#define STATE_SHADER_CALL_H

#include "adjugate.h"

/* Each instruction set has its own lookup, and its own `context` for it. */
typedef struct shader_call {
    adj_fragments fragments; /* first, so that the whole can be found from it */
    void (*find_unshadowed)(const void *context, uint32_t light, float *shares);
    void (*sample)(const void *context, const adj_texture_lookup *lookup);
    const void *context;
} shader_call;

#endif
