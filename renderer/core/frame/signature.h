/* Tells where the maps that lights drew for one frame would be the same for the next. */
#ifndef FRAME_SIGNATURE_H
#define FRAME_SIGNATURE_H

#include "core/pipeline/casters.h"
#include "core/pipeline/pass_type.h"

/* Brings the history up to this frame. Its signatures are 64-bit hashes, and the camera is in none
 * of them. `now_ns` is the start of the frame. False if there is no memory. */
bool adj_sign_casters(const pass *camera, const shadow_aim *aim, uint64_t now_ns,
                      caster_history *history);

/* A hash of how the key light sees the casters. */
uint64_t adj_sign_aim(const adj_frame *f, const shadow_aim *aim);

/* A hash, never 0, of all that decides what probes hold. */
uint64_t adj_sign_still_scene(const adj_frame *f);

#endif
