/* What a renderer remembers of the last frame's shadow casters, and what has changed since. */
#ifndef PIPELINE_CASTERS_H
#define PIPELINE_CASTERS_H

#include "core/base/hash.h"
#include "draw_list.h"

enum { NO_SIGNATURE = 0 }; /* nothing may be kept */

typedef struct caster_history {
    /* Hashes of the casters and of the settings that they are drawn with, for this frame and the
     * one before. */
    uint64_t signature, signature_before;
    uint64_t settings_signature;
    uint64_t frames;
    buffer casters; /* a signature and a box for each draw */
    /* The placed_box of each draw that has changed, where it was and where it is. They are the
     * whole change only if `only_draws_changed`. */
    buffer changes;
    size_t change_count;
    bool only_draws_changed;
} caster_history;

/* How much of a light's map is just what this frame would draw. */
typedef enum keeping {
    KEEPS_NOTHING,
    KEEPS_SOME_TILES, /* all but those where the casters have changed */
    KEEPS_ALL
} keeping;

/* For a map of this frame's casters. `view` is a hash of how its light sees them. */
static inline uint64_t sign_map(const caster_history *h, uint64_t view) {
    return h->signature == NO_SIGNATURE ? NO_SIGNATURE : hash_word(h->signature, view);
}

/* `held` is the signature that the map was last drawn with. */
static inline keeping keeping_of(const caster_history *h, uint64_t view, uint64_t held) {
    if (held == NO_SIGNATURE) return KEEPS_NOTHING;
    if (held == sign_map(h, view)) return KEEPS_ALL;
    bool is_one_frame_old = held == hash_word(h->signature_before, view);
    return h->only_draws_changed && is_one_frame_old ? KEEPS_SOME_TILES : KEEPS_NOTHING;
}

#endif
