/* What a renderer remembers of the last frame's shadow casters, and what has changed since. */
#ifndef PIPELINE_CASTERS_H
#define PIPELINE_CASTERS_H

#include "draw_list.h"

enum { NO_SIGNATURE = 0 }; /* nothing may be kept */

typedef struct caster_history {
    /* Hashes of all that a row with `can_be_kept` reads, for this frame and the one before. */
    uint64_t signature, signature_before;
    uint64_t lights_signature; /* of all that but the draws */
    uint64_t frames;
    buffer casters; /* a signature and a box for each draw */
    /* The placed_box of each draw that has changed, where it was and where it is. They are the
     * whole change only if `only_draws_changed`. */
    buffer changes;
    size_t change_count;
    bool only_draws_changed;
} caster_history;

#endif
