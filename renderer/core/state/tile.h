/* A tile, and what its stages hand each other: raster leaves samples, and shade leaves light.
 *
 * Its pixels are stored quad by quad, row by row, so one quad is 16 consecutive values. Planes are
 * measured in pixels from its middle, which keeps small triangles precise. */
#ifndef ADJ_STATE_TILE_H
#define ADJ_STATE_TILE_H

#include "core/base/buffer.h"
#include "deep_layers.h"
#include "foreground.h"
#include "pass.h"

#include <stdalign.h>

enum {
    TILE_PIXELS = TILE * TILE,
    TILE_MIDDLE = TILE / 2,
    PLANE_FLOATS = TILE_PIXELS + QUAD_PIXELS, /* padded, or planes would share cache sets */
    GROUP_CACHE = 64,
    NO_RECORD = -1,
    NO_GROUP = -1,
    EMPTY_QUAD = -2
};

typedef struct tile {
    const pass *pass;
    uint32_t index;
    int32_t x, y, width, height; /* in pixels */
    tile_part drawn;
} tile;

/* A layer is a plane of depths and a plane of records for each sample. The opaque layer is a
 * visibility buffer (Burns and Hunt, "The Visibility Buffer", 2013): a sample names its triangle's
 * record, and is shaded later. The translucent layers are an A-buffer (Carpenter, "The A-buffer, an
 * Antialiased Hidden Surface Method", 1984), sorted from near to far at every sample.
 *
 * A record is named by where it starts in `records`. A group is a draw that shows in the tile. */
typedef struct tile_samples {
    alignas(64) float opaque[2 * MAX_SAMPLES * PLANE_FLOATS];
    int32_t layer_counts[TILE_PIXELS / 4]; /* translucent ones, for each vector of pixels */
    int32_t
        quad_groups[TILE_PIXELS / QUAD_PIXELS]; /* if the pass joins patches; see shade/patches.h */
    buffer layers, records, group_draws;
    int32_t layer_count, records_used;
    uint32_t group_count, recent_groups[GROUP_CACHE];
    bool tinted;      /* a layer transmits, and so may treat red, green and blue differently */
    bool all_blended; /* every vector of pixels is, whether or not it has layers */
    bool overflowed;  /* the A-buffer has only the nearest layers */
    bool out_of_memory;
    deep_layers deep;
} tile_samples;

enum { OPAQUE_LAYER = -1 }; /* in place of a translucent layer's index */

#define SUM_ONE 0x1p22f

/* What the layers so far make of one sample, unclamped. */
typedef struct sample_light {
    float scene[3][PLANE_FLOATS];         /* scene-referred: still to be tone mapped */
    float display[3][PLANE_FLOATS];       /* display-referred: to be shown as it is */
    float transmittance[3][PLANE_FLOATS]; /* the first stands for all unless the tile is tinted */
} sample_light;

typedef int32_t tile_pixels[TILE][TILE]; /* encoded, and row by row */

/* A vector of pixels that has translucent layers is `blended`, sample by sample. In any other each
 * fragment is final, and goes straight into the pixel's sum. Both ways give the same bits. */
typedef struct tile_light {
    alignas(64) int32_t sums[3][PLANE_FLOATS]; /* zero between tiles */
    sample_light samples[MAX_SAMPLES];
    tile_pixels pixels;
    bool is_encoded; /* the quad shader has put the opaque surfaces in `pixels`, and not in the sums
                      */
    bool split[TILE_PIXELS / 4]; /* for each vector; until it is set, one sample stands for all */
    foreground *foreground;      /* NULL unless the tile has sorted primitives */
} tile_light;

static inline tile tile_at(const pass *p, uint32_t index) {
    assert(index < p->tile_count);
    int32_t x = (int32_t)index % p->tiles_across * TILE,
            y = (int32_t)index / p->tiles_across * TILE;
    int32_t width = min_i(TILE, p->width - x), height = min_i(TILE, p->height - y);
    tile_part all = {{x, y, x + width - 1, y + height - 1}, 1};
    return (tile){p, index, x, y, width, height, p->tile_parts ? p->tile_parts[index] : all};
}

static inline box tile_box(const tile *t) {
    return (box){t->x, t->y, t->x + t->width - 1, t->y + t->height - 1};
}

static inline box whole_tile(const tile *t) { return (box){0, 0, t->width - 1, t->height - 1}; }

static inline float *records_of(const tile_samples *s) { return s->records.data; }
static inline const int32_t *record_words(const tile_samples *s) { return s->records.data; }
static inline uint32_t *group_draws(const tile_samples *s) { return s->group_draws.data; }

/* The planes of a layer. Like strchr(), these leave it to the caller to respect `const`. */
static inline float *layer_depths(const float *layer, int sample) {
    return (float *)layer + (size_t)sample * 2 * PLANE_FLOATS;
}
static inline int32_t *layer_records(const float *layer, int sample) {
    return (int32_t *)(void *)(layer_depths(layer, sample) + PLANE_FLOATS);
}
static inline float *translucent_layer(const tile_samples *s, int32_t index, int samples) {
    assert(index >= 0 && index < s->layer_count);
    return (float *)s->layers.data + (ptrdiff_t)index * 2 * samples * PLANE_FLOATS;
}

/* Just beyond the far plane, so that one comparison is both the depth test and the far test. */
#define EMPTY_DEPTH (-0x1p-126f)

#endif
