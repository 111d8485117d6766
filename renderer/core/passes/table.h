/* The passes of a frame, in the order in which they run. pass_type.h explains the columns.
 *
 * To add one, write its file and give it a row here. Its output is a member of pass_outputs, which
 * later rows may then read. Timing, tracing and showing it need nothing more. */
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
#include "shadow.h"
#include "tint.h"

/* What any pass that lights surfaces needs to know of the lights. */
#define SHADOWS OUTPUT(shadow), OUTPUT(tint), OUTPUT(lamps), OUTPUT(lamp_tints)

static const pass_type pass_table[] = {
    {.name = "shadow",
     .is_needed = shadow_is_needed,
     .rules = {shadow_takes, .from_a_light = true, .see_through = SEE_THROUGH_DITHERED},
     .can_be_kept = true,
     .draw = draw_shadow,
     .write_tile = write_shadow_tile,
     .image = shadow_image,
     .draws_several = true},

    {.name = "tint",
     .is_needed = tint_is_needed,
     .rules = {tint_takes, .from_a_light = true, .shades = true, .lighting = LIGHTING_TINT},
     .can_be_kept = true,
     .draw = draw_tint,
     .write_tile = write_tint_tile,
     .image = tint_image},

    {.name = "lamps",
     .is_needed = lamps_are_needed,
     .rules = {lamps_take, .from_a_light = true, .see_through = SEE_THROUGH_WHERE_SOLID},
     .can_be_kept = true,
     .draw = draw_lamps,
     .write_tile = write_lamp_tile,
     .image = lamp_image,
     .draws_several = true},

    {.name = "lamp-tints",
     .is_needed = lamp_tints_are_needed,
     .reads = {OUTPUT(lamps)},
     .rules = {lamp_tints_take, .from_a_light = true, .shades = true, .lighting = LIGHTING_TINT},
     .draw = draw_lamp_tints,
     .write_tile = write_lamp_tint_tile,
     .image = lamp_tint_image,
     .draws_several = true},

    {.name = "bundles",
     .is_needed = bundles_are_needed,
     .reads = {SHADOWS},
     .rules = {bundles_take, .from_a_light = true, .shades = true, .lighting = LIGHTING_BOUNCE,
               .see_through = SEE_THROUGH_DITHERED, .keeps_every_surface = true},
     .draw = draw_bundles,
     .write_tile = write_bundle_depths,
     .image = bundle_image,
     .draws_several = true,
     .write_batch = write_bundle_light},

    {.name = "ground",
     .is_needed = ground_is_needed,
     .reads = {OUTPUT(bundles)},
     .rules = {ground_takes, .from_a_light = true, .see_through = SEE_THROUGH_DITHERED},
     .can_be_kept = true,
     .draw = draw_ground,
     .write_tile = write_ground_tile,
     .image = ground_image},

    {.name = "floor",
     .is_needed = floor_is_needed,
     .reads = {OUTPUT(ground)},
     .rules = {floor_takes, .shades = true},
     .draw = draw_floor,
     .write_tile = write_floor_tile,
     .image = floor_image},

    {.name = "occlusion",
     .is_needed = occlusion_is_needed,
     .reads = {OUTPUT(bundles), OUTPUT(ground)},
     .rules = {occlusion_takes, .shades = false},
     .draw = draw_occlusion,
     .write_tile = write_occlusion_tile,
     .image = occlusion_image},

    {.name = "mirror",
     .is_needed = mirror_is_needed,
     .reads = {SHADOWS, OUTPUT(bundles)},
     .rules = {mirror_takes, .shades = true, .takes_splats = true},
     .draw = draw_mirror,
     .write_tile = write_mirror_tile,
     .image = mirror_image},

    {.name = "behind-glass",
     .is_needed = behind_glass_is_needed,
     .reads = {SHADOWS, OUTPUT(bundles), OUTPUT(ground), OUTPUT(occlusion), OUTPUT(mirror)},
     .rules = {behind_glass_takes, .shades = true, .takes_splats = true},
     .draw = draw_behind_glass,
     .write_tile = write_behind_glass_tile,
     .image = behind_glass_image},

    {.name = "picture",
     .is_needed = picture_is_needed,
     .reads = {SHADOWS, OUTPUT(bundles), OUTPUT(ground), OUTPUT(occlusion), OUTPUT(mirror),
               OUTPUT(behind_glass), OUTPUT(floor)},
     .rules = {picture_takes, .shades = true, .takes_splats = true, .draws_every_point = true},
     .draw = draw_picture,
     .write_tile = write_picture_tile},
};

_Static_assert(LENGTH_OF(pass_table) <= MAX_PASSES, "a renderer has memory for each");

#endif
