/* Looping animations. Each is encoded into memory, a frame at a time, so that its file appears
 * whole. */
#ifndef COMMANDS_ANIMATION_H
#define COMMANDS_ANIMATION_H

#include "base/messages.h"

typedef struct animation_encoder {
    const char *extension;
    const char *library; /* that a build needs for it; the functions are NULL if it had none */
    int most_previews;   /* frames that it would like to see before the first */

    void *(*begin)(adj_target size, double fps, bool with_alpha); /* NULL if there is no memory */
    void (*preview)(void *state, adj_target frame);
    bool (*add)(void *state, adj_target frame);
    bool (*finish)(void *state, const void **data, size_t *size); /* they last until the end */
    void (*end)(void *state);
} animation_encoder;

extern const animation_encoder gif_encoder, webp_encoder;

#endif
