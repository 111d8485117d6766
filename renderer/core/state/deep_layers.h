/* The translucent fragments of one block, in a tile that has too many layers for its A-buffer. They
 * are shaded as they come, and put in order afterwards. See pipeline/deep_loop.h. */
#ifndef ADJ_STATE_DEEP_LAYERS_H
#define ADJ_STATE_DEEP_LAYERS_H

#include "core/base/buffer.h"
#include "screen.h"

/* The A-buffer's insertion sort and its memory, 132 KB a layer, are best up to about here. A ray
 * bundle has no other way, but only one sample; it leaves out what lies behind its last layer. */
enum { MOST_LAYERS = 16, MOST_BUNDLE_LAYERS = 64 };

typedef enum light_kind { DISPLAY_LIGHT, SCENE_LIGHT, FOREGROUND_LIGHT } light_kind;

/* A triangle or a sorted primitive that shows in the block. */
typedef struct deep_surface {
    float depth_a, depth_b, depth_c[MAX_SAMPLES], nearest; /* as in `survivors` */
    float typical_depth;
    int32_t rank; /* of two at one depth, the higher is in front */
    uint32_t last_piece;
    light_kind kind;
    bool transmits;
} deep_surface;

/* What a surface covers of one vector of pixels. */
typedef struct deep_piece {
    uint16_t lanes[MAX_SAMPLES];
    uint32_t surface, previous; /* the second is another of that surface's, or ADJ_NONE */
    uint32_t pixel;
    int32_t record;
    uint32_t values; /* where its vectors start: alpha, r, g, b, and any transmittance */
} deep_piece;

typedef struct deep_layers {
    buffer surfaces, pieces, order;
    buffer *values; /* the A-buffer's memory, after its first layer */
    uint32_t surface_count, piece_count, value_count;
    bool is_collecting; /* translucent samples come here, and not to the A-buffer */
} deep_layers;

static inline deep_surface *surfaces_of(const deep_layers *d) { return d->surfaces.data; }
static inline deep_piece *pieces_of(const deep_layers *d) { return d->pieces.data; }

/* False if there is no room for `more` items after `count`. */
static inline bool make_room_for(buffer *b, uint32_t count, uint32_t more, size_t size) {
    enum { GROWTH = 3 }; /* so that the buffers that it outgrows add up to little */
    if ((count + (uint64_t)more) * size <= b->capacity_bytes) return count < INT32_MAX - more;
    return count < (INT32_MAX - more) / 2 && count + more < SIZE_MAX / GROWTH / size &&
           adj_buffer_grow(b, GROWTH * size * (count + more), count * size);
}

#endif
