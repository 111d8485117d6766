/* The kernels that this build has. */
#ifndef FRAME_INSTRUCTION_SETS_H
#define FRAME_INSTRUCTION_SETS_H

#include "core/pipeline/renderer.h"

/* NULL if this build or this CPU lacks the instruction set. ADJ_ISA_AUTO is replaced by the best.
 */
const kernels *adj_find_kernels(adj_isa *isa);

#endif
