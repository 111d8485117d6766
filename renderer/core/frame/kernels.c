/* The stages and the passes as one translation unit, so that they inline into each other. The build
 * compiles it once for each instruction set, and names the result through ADJ_KERNELS. */
#include "core/geometry/pose.h"
#include "core/passes/probe_rays.h"
#include "core/passes/table.h"
#include "core/pipeline/primitives.h"
#include "core/pipeline/tile_loop.h"

const kernels ADJ_KERNELS = {
    pose_pack, bin_share, draw_tile, primitives, pass_table, LENGTH_OF(pass_table), &probe_pass};
