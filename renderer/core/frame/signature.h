/* Tells whether the maps that lights drew for one frame would be the same for another. */
#ifndef FRAME_SIGNATURE_H
#define FRAME_SIGNATURE_H

#include "core/pipeline/pass_type.h"

enum { NO_SIGNATURE = 0 }; /* nothing may be kept */

/* A 64-bit hash of all that a row with `can_be_kept` reads. The camera is not among that. `now_ns`
 * is the start of the frame. */
uint64_t adj_sign_casters(const pass *camera, const shadow_aim *aim, uint64_t now_ns);

#endif
