/* In: the shaded pieces of a deep block. Out: its light, with every sample's layers in exact order.
 *
 * The block's surfaces are sorted once, by their typical depths. That is nearly each sample's
 * order, so an insertion sort in every lane at once has little left to do. */
#ifndef ADJ_OUTPUT_COMPOSITE_DEEP_H
#define ADJ_OUTPUT_COMPOSITE_DEEP_H

#include "composite.h"
#include "core/base/sort.h"
#include "lay_foreground.h"

enum { BLOCK_VECTORS = BLOCK * BLOCK / LANES };

/* One place in the order of each lane. */
typedef struct deep_layer {
    vf depth;
    vi rank, piece;
} deep_layer;

INLINE vmask is_layer_before(const deep_layer *a, const deep_layer *b) {
    return mask_or(vf_less(b->depth, a->depth),
                   mask_and(vf_equal(a->depth, b->depth), vi_less(b->rank, a->rank)));
}

/* Returns whether any lane had them the wrong way round. */
INLINE bool order_pair(deep_layer *front, deep_layer *back) {
    vmask swap = is_layer_before(back, front);
    if (!mask_any(swap)) return false;
    deep_layer a = *front, b = *back;
    *front = (deep_layer){vf_select(swap, b.depth, a.depth), vi_select(swap, b.rank, a.rank),
                          vi_select(swap, b.piece, a.piece)};
    *back = (deep_layer){vf_select(swap, a.depth, b.depth), vi_select(swap, a.rank, b.rank),
                         vi_select(swap, a.piece, b.piece)};
    return true;
}

/* Batcher's merge exchange (Knuth, algorithm 5.2.2 M), for when the order is far from right. */
static void sort_by_network(deep_layer *layers, size_t count) {
    size_t top = 1;
    while (2 * top < count) top *= 2;
    for (size_t p = top; p > 0; p /= 2)
        for (size_t q = top, r = 0, gap = p; gap > 0; gap = q - p, q /= 2, r = p)
            for (size_t i = 0; i + gap < count; i++)
                if ((i & p) == r) order_pair(&layers[i], &layers[i + gap]);
}

/* A lane that a piece does not cover takes the depth before it, and so stays where it is. */
static void order_sample(const deep_layers *d, const uint32_t *listed, size_t count, int sample,
                         deep_layer *layers) {
    enum { MOST_MOVES_A_LAYER = 24 }; /* about what the network takes */
    size_t pixel = pieces_of(d)[*listed].pixel, moves = 0;
    vf x = pixel_x(pixel), y = pixel_y(pixel);
    deep_layer last = {vf_splat(INFINITY), vi_splat(INT32_MAX), vi_splat(0)};
    for (size_t i = 0; i < count; i++) {
        const deep_piece *piece = &pieces_of(d)[listed[i]];
        const deep_surface *s = &surfaces_of(d)[piece->surface];
        vmask covered = mask_from_bits(piece->lanes[sample]);
        vf depth =
            vf_min(vf_splat(s->nearest), (s->depth_a * x + s->depth_b * y) + s->depth_c[sample]);
        layers[i] = (deep_layer){vf_select(covered, depth, last.depth),
                                 vi_select(covered, vi_splat(s->rank), last.rank),
                                 vi_splat((int32_t)listed[i])};
        for (size_t k = i;
             k > 0 && moves <= MOST_MOVES_A_LAYER * count && order_pair(&layers[k - 1], &layers[k]);
             k--)
            moves++;
        last = layers[i];
    }
    if (moves > MOST_MOVES_A_LAYER * count) sort_by_network(layers, count);
}

typedef struct deep_sums {
    v3 display, scene, transmittance;
    v3 foreground;
    vf foreground_share;
} deep_sums;

/* The arithmetic is that of blend(), so a tile has the same bits whether or not it is deep. */
INLINE void add_piece(const deep_layers *d, const deep_piece *piece, uint32_t lanes,
                      deep_sums *sums) {
    const deep_surface *s = &surfaces_of(d)[piece->surface];
    const vf *values = (const vf *)d->values->data + piece->values;
    vf alpha = vf_if(mask_from_bits(lanes), values[0]);
    v3 weight = v3_scale(sums->transmittance, alpha),
       light = v3_mul((v3){values[1], values[2], values[3]}, weight), through = v3_grey(1 - alpha);
    if (s->transmits)
        through = v3_add(through, v3_scale((v3){values[4], values[5], values[6]}, alpha));
    sums->transmittance = v3_mul(sums->transmittance, through);
    if (s->kind == DISPLAY_LIGHT) sums->display = v3_add(sums->display, light);
    if (s->kind == SCENE_LIGHT) sums->scene = v3_add(sums->scene, light);
    if (s->kind != FOREGROUND_LIGHT) return;
    sums->foreground = v3_add(sums->foreground, light);
    sums->foreground_share += v3_largest(weight);
}

/* A float this small would be slow, and light behind it could not be seen. */
#define NOTHING_SHOWS 1e-30f

static deep_sums add_up_layers(const deep_layers *d, const deep_layer *layers, size_t count,
                               int sample) {
    deep_sums sums = {.transmittance = v3_grey(vf_splat(1))};
    for (const deep_layer *layer = layers; layer < layers + count; layer++) {
        const int32_t *indices = (const int32_t *)&layer->piece;
        for (uint32_t lanes = ALL_LANES, same; lanes; lanes &= ~same) {
            int32_t index = indices[lowest_bit(lanes)];
            same = mask_bits(vi_equal(layer->piece, vi_splat(index)));
            add_piece(d, &pieces_of(d)[index], same & pieces_of(d)[index].lanes[sample], &sums);
        }
        vmask shows = vf_less(vf_splat(NOTHING_SHOWS), v3_largest(sums.transmittance));
        if (mask_all(shows)) continue;
        sums.transmittance = v3_if(shows, sums.transmittance);
        if (!mask_any(shows)) break;
    }
    return sums;
}

/* The surfaces are left as they would be seen by themselves, for the foreground to be laid over. */
static void store_deep_sums(deep_sums sums, size_t pixel, int sample, int samples,
                            tile_light *light) {
    if (light->foreground) {
        vf clear = vf_saturate(1 - sums.foreground_share),
           scale = 1 / vf_max(clear, vf_splat(1e-6f));
        store_cover(samples > 1 ? light->foreground->samples[sample] : light->foreground->pixels,
                    pixel, (foreground_cover){sums.foreground, clear});
        light->foreground->split[pixel / QUAD_PIXELS] = samples > 1;
        sums = (deep_sums){v3_scale(sums.display, scale), v3_scale(sums.scene, scale),
                           .transmittance = v3_saturate(v3_scale(sums.transmittance, scale))};
    }
    store_planes(light->samples[sample].display, pixel, sums.display);
    store_planes(light->samples[sample].scene, pixel, sums.scene);
    store_planes(light->samples[sample].transmittance, pixel, sums.transmittance);
    light->split[pixel / LANES] = samples > 1;
}

INLINE size_t vector_in_block(size_t pixel) {
    return (pixel / (TILE * QUAD) % (BLOCK / QUAD) * (BLOCK * QUAD) + pixel % (BLOCK * QUAD)) /
           LANES;
}

/* Lists each vector's pieces in the order of their surfaces. Those of vector i end at ends[i].
 * `keys` has room for three a surface. */
static void list_pieces(const deep_layers *d, uint64_t *keys, uint32_t *listed,
                        uint32_t ends[BLOCK_VECTORS]) {
    size_t count = 0;
    for (uint32_t i = 0; i < d->surface_count; i++)
        if (surfaces_of(d)[i].last_piece != ADJ_NONE)
            keys[count++] = (uint64_t)(uint32_t)(INT32_MAX - surfaces_of(d)[i].rank) << 32 | i;
    const uint64_t *by_rank =
        memmove(keys + 2 * count, adj_radix_sort(keys, keys + count, count), count * sizeof *keys);
    for (uint32_t i = 0; i < count; i++)
        keys[i] = sort_key(-surfaces_of(d)[(uint32_t)by_rank[i]].typical_depth, i);
    const uint64_t *by_depth = adj_radix_sort(keys, keys + count, count);
    memset(ends, 0, BLOCK_VECTORS * sizeof *ends);
    for (uint32_t i = 0; i < d->piece_count; i++) ends[vector_in_block(pieces_of(d)[i].pixel)]++;
    for (uint32_t i = 0, sum = 0; i < BLOCK_VECTORS; i++) {
        sum += ends[i];
        ends[i] = sum - ends[i];
    }
    for (size_t i = 0; i < count; i++)
        for (uint32_t k = surfaces_of(d)[(uint32_t)by_rank[(uint32_t)by_depth[i]]].last_piece;
             k != ADJ_NONE; k = pieces_of(d)[k].previous)
            listed[ends[vector_in_block(pieces_of(d)[k].pixel)]++] = k;
}

/* `first` is the block's first pixel. False if there is no memory. */
static bool composite_deep_block(deep_layers *d, size_t first, int samples, tile_light *light) {
    size_t each = sizeof(deep_layer) + 3 * sizeof(uint64_t);
    if (d->surface_count > SIZE_MAX / 4 / each ||
        !buffer_reserve(&d->order,
                        (d->surface_count + 1) * each + d->piece_count * sizeof(uint32_t), 0))
        return false;
    deep_layer *layers = d->order.data;
    uint64_t *keys = (uint64_t *)(void *)(layers + d->surface_count);
    uint32_t *listed = (uint32_t *)(void *)(keys + 3 * (size_t)d->surface_count),
             ends[BLOCK_VECTORS];
    list_pieces(d, keys, listed, ends);
    for (size_t i = 0, start = 0; i < BLOCK_VECTORS; start = ends[i++]) {
        size_t pixel =
                   first + i * LANES / (BLOCK * QUAD) * (TILE * QUAD) + i * LANES % (BLOCK * QUAD),
               count = ends[i] - start;
        for (int sample = 0; sample < samples; sample++) {
            if (count) order_sample(d, listed + start, count, sample, layers);
            store_deep_sums(add_up_layers(d, layers, count, sample), pixel, sample, samples, light);
        }
    }
    return true;
}

#endif
