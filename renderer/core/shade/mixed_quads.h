/* In: vectors of pixels that may show several triangles. Out: their taps, light and colours, worked
 * out pixel by pixel.
 *
 * A lane that shows another draw reads that one's record as if it were ours. Nothing is made of
 * the result, and the buffer of records has room to spare after its last. */
#ifndef SHADE_MIXED_QUADS_H
#define SHADE_MIXED_QUADS_H

#include "quad_batch.h"
#include "quad_lists.h"

/* Some of one draw's items. Their lanes that show other draws go back on the list. */
typedef struct mixed_request {
    const tile_samples *samples;
    const int32_t *layer_records, *items;
    size_t count;
    item_list *list;
} mixed_request;

/* What one loop leaves for the next. Short loops overlap their iterations better than one long
 * one. */
typedef struct mixed_streams {
    alignas(64) int_stream records;
    stream x, y, w;
    stream inverse_w_slopes[2];
    stream first; /* the varying of the first chunk, over w */
    stream u, v, size_squared;
    int_stream mip_level;
    size_t count;
} mixed_streams;

INLINE void load_mixed_vectors(mixed_request r, mixed_streams *restrict m,
                               quad_batch *restrict out) {
    for (size_t k = 0; k < r.count; k++) {
        size_t pixel = item_pixel(r.items[k]);
        uint32_t lanes = item_lanes(r.items[k]);
        vi stored = vi_load(r.layer_records + pixel);
        vi_store(m->records + k * LANES,
                 vi_select(vi_negative(stored),
                           vi_splat(r.layer_records[pixel + lowest_bit(lanes)]), stored));
        vf_store(m->x + k * LANES, pixel_x(pixel));
        vf_store(m->y + k * LANES, pixel_y(pixel));
        out->pixels[k] = (uint32_t)pixel;
        out->lanes[k] = lanes;
    }
    out->count = r.count;
    out->is_stepped = false;
    m->count = r.count * LANES;
}

INLINE void read_first_chunks(mixed_request r, mixed_streams *restrict m,
                              quad_batch *restrict out) {
    const quad_draw d = out->draw;
    FOR_EACH_VECTOR (i, m->count) {
        vf chunk[CHUNK_FLOATS], x = vf_load(m->x + i), y = vf_load(m->y + i);
        vf_load_rows(d.records, m->records + i, chunk);
        vf_store(m->w + i, 1 / evaluate_plane(chunk, x, y));
        vf_store(m->inverse_w_slopes[0] + i, chunk[0]);
        vf_store(m->inverse_w_slopes[1] + i, chunk[1]);
        vf_store(m->first + i, evaluate_plane(chunk + 3, x, y));
        uint32_t others = out->lanes[i / LANES] &
                          ~mask_bits(vi_equal((vi)chunk[RECORD_GROUP], vi_splat(d.group)));
        if (__builtin_expect(!others, 1)) continue;
        out->lanes[i / LANES] ^= others;
        add_item(r.list, r.samples, r.layer_records, out->pixels[i / LANES], others);
    }
}

/* A normal is used only for its direction, so it needs no w. */
INLINE void light_mixed_vectors(const mixed_streams *restrict m, quad_batch *restrict out) {
    const float *chunks = later_chunks(&out->draw);
    alignas(64) stream squared_lengths;
    FOR_EACH_VECTOR (i, m->count) {
        vf chunk[CHUNK_FLOATS], x = vf_load(m->x + i), y = vf_load(m->y + i);
        vf_load_rows(chunks, m->records + i, chunk);
        v3 normal = {vf_load(m->first + i), evaluate_plane(chunk, x, y),
                     evaluate_plane(chunk + 3, x, y)};
        vf_store(out->light + i, lambert_slope(normal));
        vf_store(squared_lengths + i, v3_dot(normal, normal));
    }
    FOR_EACH_VECTOR (i, m->count)
        vf_store(out->light + i,
                 lambert_light(vf_load(out->light + i), vf_load(squared_lengths + i)));
}

/* Colours are a record's last planes. */
static void colour_mixed_vectors(const mixed_streams *restrict m, quad_batch *restrict out) {
    const float *chunks = later_chunks(&out->draw);
    size_t c = 0, channels = out->draw.draw->translucent ? 4 : 3;
    if (needs(out->draw.draw, VARYING_NORMAL)) {
        chunks += CHUNK_FLOATS;
    } else {
        FOR_EACH_VECTOR (i, m->count)
            vf_store(out->colour[0] + i, finite_light(vf_load(m->first + i) * vf_load(m->w + i)));
        c++;
    }
    for (; c < channels; c += 2, chunks += CHUNK_FLOATS) {
        FOR_EACH_VECTOR (i, m->count) {
            vf chunk[CHUNK_FLOATS], x = vf_load(m->x + i), y = vf_load(m->y + i),
                                    w = vf_load(m->w + i);
            vf_load_rows(chunks, m->records + i, chunk);
            vf_store(out->colour[c] + i, finite_light(evaluate_plane(chunk, x, y) * w));
            if (c < 3)
                vf_store(out->colour[c + 1] + i, finite_light(evaluate_plane(chunk + 3, x, y) * w));
        }
    }
}

INLINE void place_mixed_taps(tap_mode how, mixed_streams *restrict m, quad_batch *restrict out) {
    const quad_draw d = out->draw;
    const adj_texture *restrict t = how.texture;
    footprint_source source = texels_of(t);
    FOR_EACH_VECTOR (i, m->count) {
        vf chunk[CHUNK_FLOATS], w = vf_load(m->w + i);
        vf_load_rows(d.records + CHUNK_FLOATS, m->records + i, chunk);
        footprint f = project_footprint(
            (vf[]){vf_load(m->inverse_w_slopes[0] + i), vf_load(m->inverse_w_slopes[1] + i)}, chunk,
            vf_load(m->x + i), vf_load(m->y + i), w);
        if (how.transformed) f = transform_footprint(d.map, f);
        vf_store(m->u + i, f.u);
        vf_store(m->v + i, f.v);
        vf_store(m->size_squared + i, squared_size(source, how.regular, f, w));
    }
    FOR_EACH_VECTOR (i, m->count) {
        vf_store(m->u + i, wrap(vf_load(m->u + i), how.regular ? ADJ_WRAP_REPEAT : t->wrap_u));
        vf_store(m->v + i, wrap(vf_load(m->v + i), how.regular ? ADJ_WRAP_REPEAT : t->wrap_v));
        vi_store(m->mip_level + i,
                 snap_mip_level(t, choose_mip_level(t, vf_load(m->size_squared + i))));
    }
    uint32_t two_levels = 0;
    FOR_EACH_VECTOR (i, m->count)
        two_levels |= (uint32_t)place_minified(how, vf_load(m->u + i), vf_load(m->v + i),
                                               vf_load(m->size_squared + i),
                                               vi_load(m->mip_level + i), out->levels, i)
                      << i / LANES;
    out->two_levels = two_levels;
}

/* The common mode is a constant here, so that it is compiled on its own. */
__attribute__((noinline)) static void fill_mixed_batch(const mixed_request *r,
                                                       quad_batch *restrict out) {
    const adj_map *map = out->draw.map;
    mixed_streams m;
    load_mixed_vectors(*r, &m, out);
    read_first_chunks(*r, &m, out);
    if (out->draw.is_lit)
        light_mixed_vectors(&m, out);
    else
        fill_stream(out->light, m.count, 1);
    if (out->draw.has_colours) colour_mixed_vectors(&m, out);
    if (!map) return;
    const adj_texture *t = map->texture;
    if (is_regular(t) && !has_nearest_filter(t) && !out->draw.is_transformed)
        place_mixed_taps((tap_mode){t, .regular = true}, &m, out);
    else
        place_mixed_taps(
            (tap_mode){t, false, out->draw.is_transformed, has_nearest_filter(t), NO_SEGMENT}, &m,
            out);
}

#endif
