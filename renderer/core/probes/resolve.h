/* Resolve. In: the sums of a grid. Out: its texels, with no light from inside solids or from the
 * far side of a wall, and with less noise. */
#ifndef PROBES_RESOLVE_H
#define PROBES_RESOLVE_H

#include "core/pipeline/renderer.h"
#include "fill.h"

/* False if there is no memory, and the grid is then unchanged. */
bool adj_resolve_probes(adj_renderer *r, probe_fill *f, probe_grid *grid);

#endif
