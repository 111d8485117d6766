/* The passes of a frame, in the order in which they run. Each file ends with its own row, and
 * pipeline/pass_type.h explains the columns. Nothing else lists the passes. */
#ifndef PASSES_TABLE_H
#define PASSES_TABLE_H

#include "behind_glass.h"
#include "bundles.h"
#include "floor.h"
#include "ground.h"
#include "lamp_tints.h"
#include "lamps.h"
#include "mirror.h"
#include "occlusion.h"
#include "picture.h"
#include "scale.h"
#include "shadow.h"
#include "tint.h"

static const pass_type *const pass_table[] = {
    &shadow_pass, &tint_pass,      &lamps_pass,  &lamp_tints_pass,   &bundles_pass, &ground_pass,
    &floor_pass,  &occlusion_pass, &mirror_pass, &behind_glass_pass, &picture_pass, &scale_pass,
};

_Static_assert(LENGTH_OF(pass_table) <= MAX_PASSES, "a renderer has memory for each");

#endif
