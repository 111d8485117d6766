/* A tile, and what its stages hand each other: raster leaves samples, and shade leaves light.
 *
 * Its pixels are stored quad by quad, row by row, so one quad is 16 consecutive values. Planes are
 * measured in pixels from its middle, which keeps small triangles precise. */
#ifndef ADJ_STATE_TILE_H
#define ADJ_STATE_TILE_H

#include "core/base/buffer.h"
#include "pass.h"

#include <stdalign.h>

enum {
    TILE_PIXELS = TILE * TILE,
    TILE_MIDDLE = TILE / 2,
    PLANE = TILE_PIXELS + QUAD_PIXELS, /* padded, or planes would share cache sets */
    GROUP_CACHE = 64,
    NO_ROW = -1
};

typedef struct tile {
    const pass *pass;
    uint32_t index;
    int32_t x, y, width, height; /* in pixels */
    float ceiling;               /* the nearest depth that is drawn */
} tile;

/* A layer is a plane of depths and a plane of rows for each sample. A row is where the planes of a
 * triangle's varyings start, and a group is a draw that shows in the tile. */
typedef struct tile_samples {
    alignas(64) float opaque[2 * MAX_SAMPLES * PLANE];
    int32_t layer_counts[TILE_PIXELS / 4]; /* translucent ones, for each vector of pixels */
    buffer layers, rows, group_draws;
    int32_t layer_count, rows_used;
    uint32_t group_count, recent_groups[GROUP_CACHE];
    bool tinted; /* a layer transmits, and so may treat red, green and blue differently */
    bool out_of_memory;
} tile_samples;

#define SUM_ONE 0x1p22f

/* What the layers so far make of one sample, unclamped. */
typedef struct sample_light {
    float lit[3][PLANE];       /* still to be tone mapped */
    float given[3][PLANE];     /* to be shown as it is */
    float clearness[3][PLANE]; /* the first stands for all unless the tile is tinted */
} sample_light;

/* A vector of pixels that has translucent layers is `blended`, sample by sample. In any other each
 * fragment is final, and goes straight into the pixel's sum. Both ways give the same bits. */
typedef struct tile_light {
    alignas(64) int32_t sums[3][PLANE]; /* zero between tiles */
    sample_light samples[MAX_SAMPLES];
    bool split[TILE_PIXELS / 4]; /* for each vector; until it is set, one sample stands for all */
} tile_light;

static inline tile tile_at(const pass *p, uint32_t index) {
    int32_t x = (int32_t)index % p->tiles_across * TILE,
            y = (int32_t)index / p->tiles_across * TILE;
    return (tile){p, index, x, y, min_i(TILE, p->width - x), min_i(TILE, p->height - y), 1};
}

static inline box tile_box(const tile *t) {
    return (box){t->x, t->y, t->x + t->width - 1, t->y + t->height - 1};
}

static inline float *rows_of(const tile_samples *s) { return s->rows.data; }
static inline const int32_t *row_words(const tile_samples *s) { return s->rows.data; }
static inline uint32_t *group_draws(const tile_samples *s) { return s->group_draws.data; }

/* The planes of a layer. Like strchr(), these leave it to the caller to respect `const`. */
static inline float *layer_depths(const float *layer, int sample) {
    return (float *)layer + (size_t)sample * 2 * PLANE;
}
static inline int32_t *layer_rows(const float *layer, int sample) {
    return (int32_t *)(void *)(layer_depths(layer, sample) + PLANE);
}
static inline float *translucent_layer(const tile_samples *s, int32_t index, int samples) {
    return (float *)s->layers.data + (ptrdiff_t)index * 2 * samples * PLANE;
}

/* Just beyond the far plane, so that one comparison is both the depth test and the far test. */
#define EMPTY_DEPTH (-0x1p-126f)

#endif
