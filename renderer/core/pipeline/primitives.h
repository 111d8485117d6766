/* The table of primitives. objects/primitive_kinds.c has how a mesh stores and bounds each. */
#ifndef PIPELINE_PRIMITIVES_H
#define PIPELINE_PRIMITIVES_H

#include "core/raster/find_tiles.h"
#include "core/raster/rasterize.h"
#include "core/splats/collect.h"
#include "core/splats/reports.h"

static const primitive primitives[] = {
    [ADJ_TRIANGLES] = {bin_cluster, .rasterize = rasterize_triangles},
    [ADJ_LINES] = {bin_cluster, .rasterize = rasterize_triangles},
    [ADJ_POINTS] = {bin_cluster, .rasterize = rasterize_points},
    [ADJ_SPLATS] = {bin_splats, .blend = blend_splats, .collect = collect_splats,
                    .find_owners = find_splat_owners, .report = report_splats},
};

#endif
