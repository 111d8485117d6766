/* The stages as one translation unit, so that they inline into each other. The build compiles it
 * once for each instruction set, and names the result through ADJ_KERNELS. */
#include "core/geometry/pose.h"
#include "core/raster/find_tiles.h"
#include "core/shade/horizons.h"
#include "tile_loop.h"

const kernels ADJ_KERNELS = {pose_pack, bin_pack, draw_tile, search_horizons, blur_horizons};
