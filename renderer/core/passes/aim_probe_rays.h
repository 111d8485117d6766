/* The view of a bundle that fills probes, and how much each side of a probe takes from it. */
#ifndef PASSES_AIM_PROBE_RAYS_H
#define PASSES_AIM_PROBE_RAYS_H

#include "core/pipeline/pass_type.h"
#include "core/probes/fill.h"

/* Sets the fill's bundle, from its `bundle_index`. `sky` gets what each side would take from the
 * environment along it. */
pass adj_aim_probe_rays(const pass_context *c, probe_fill *f, float sky[PROBE_SIDES][3]);

#endif
