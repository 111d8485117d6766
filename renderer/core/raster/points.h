/* Points. In: a cluster of them. Out: the samples that they win, and the winners as survivors.
 *
 * A point covers what its two triangles would: a square with its top and left edges. It is at one
 * depth, so it needs no setup. A vector of narrow points tests one sample each at a time. A wider
 * point covers enough samples to be stamped onto whole vectors of them. */
#ifndef ADJ_RASTER_POINTS_H
#define ADJ_RASTER_POINTS_H

#include "attributes.h"
#include "depth_test.h"
#include "quad_queues.h"

/* Wider ones are as quick as triangles. */
enum { WIDEST_POINT_PIXELS = 6 };

enum { CORNERS_PER_POINT = 0x2010101 }; /* its vertex three times, and triangle 2 i */

enum { CLAIMS = 2 * CLUSTER_VERTICES };

/* Samples that points may win: each a place in the layer, times 64, plus the point. */
typedef struct claims {
    alignas(64) int32_t items[CLAIMS + 2 * MAX_LANES];
    float depths[CLUSTER_VERTICES];
    int32_t records[CLUSTER_VERTICES];
    uint64_t with_records, claiming; /* a bit for each point */
    uint32_t count;
} claims;

INLINE bool takes_point_path(const open_cluster *o) {
    const prepared_draw *d = o->draw;
    const pass *p = o->tile.pass;
    return d->mesh->kind.is_vertex && !d->masked && !d->translucent && !o->vertices.any_far &&
           !o->entry->cutting_planes &&
           d->half_width_subpixels <= WIDEST_POINT_PIXELS * SUBPIXELS / 2 &&
           !p->takes_slow_routes && !p->traversal && !p->debug.on_fragment && !p->inspected;
}

/* Makes a survivor of each point that has begun to claim samples. */
INLINE void give_records(open_cluster *o, claims *c, const tile_samples *out) {
    for (uint64_t fresh = c->claiming & ~c->with_records; fresh; fresh &= fresh - 1) {
        uint32_t point = lowest_bit(fresh);
        c->records[point] =
            out->records_used + (int32_t)o->survivors.count * o->draw->record_floats;
        o->survivors.corners[o->survivors.count++] = (int32_t)(point * CORNERS_PER_POINT);
    }
    c->with_records = c->claiming;
}

/* Points of one cluster may want the same sample, so this goes one by one, and without branches. */
static void settle_claims(open_cluster *o, claims *c, tile_samples *out) {
    bool keeps = o->tile.pass->needs_records;
    if (keeps) give_records(o, c, out);
    for (uint32_t i = 0, count = c->count; i < count; i++) {
        uint32_t point = (uint32_t)c->items[i] % CLUSTER_VERTICES,
                 place = (uint32_t)c->items[i] / CLUSTER_VERTICES;
        float depth = c->depths[point], stored = out->opaque[place];
        out->opaque[place] = max_f(depth, stored);
        if (!keeps) continue;
        int32_t *record = layer_records(out->opaque, 0) + place, wins = -(int32_t)(depth > stored);
        if (__builtin_expect(depth == stored, 0))
            wins = -(int32_t)break_ties(o, out, 1, c->records[point], record, false);
        *record ^= (*record ^ c->records[point]) & wins;
    }
    c->count = 0;
}

/* (x, y) is in subpixels from the tile's first pixel. Returns how many samples are covered. */
INLINE uint32_t claim_samples(open_cluster *o, uint32_t first, vi x, vi y, vmask lanes, int sample,
                              claims *c, tile_samples *out) {
    int32_t half = o->draw->half_width_subpixels, samples = o->tile.pass->samples;
    x += SUBPIXELS - 1 - sample_offset(samples, sample, 0);
    y += SUBPIXELS - 1 - sample_offset(samples, sample, 1);
    vi left = vi_max((x - half) >> SUBPIXEL_BITS, vi_splat(0)),
       right = vi_min((x + half) >> SUBPIXEL_BITS, vi_splat(o->tile.width));
    vi top = vi_max((y - half) >> SUBPIXEL_BITS, vi_splat(0)),
       bottom = vi_min((y + half) >> SUBPIXEL_BITS, vi_splat(o->tile.height));
    vf depth = vf_load(c->depths + first);
    uint32_t covered = 0;
    for (int32_t down = 0; down * SUBPIXELS < 2 * half; down++) {
        vi row = top + down;
        for (int32_t across = 0; across * SUBPIXELS < 2 * half; across++) {
            vi column = left + across;
            vmask inside = mask_and(lanes, mask_and(vi_less(row, bottom), vi_less(column, right)));
            vi places =
                (pixel_indices(column, row) & (TILE_PIXELS - 1)) + sample * 2 * PLANE_FLOATS;
            vf stored = (vf)vi_gather((const int32_t *)(void *)out->opaque, places);
            uint32_t won = mask_bits(mask_and(inside, vf_at_most(stored, depth)));
            vi_store(c->items + c->count,
                     vi_compress(won, places * CLUSTER_VERTICES + lane_indices() + (int32_t)first));
            c->count += count_bits(won);
            c->claiming |= (uint64_t)won << first;
            covered += count_bits(mask_bits(inside));
            if (c->count > CLAIMS) settle_claims(o, c, out);
        }
    }
    return covered;
}

/* Where a cluster is only a few texels of a map for lighting, a few of its points will do. */
INLINE uint32_t points_worth_drawing(const open_cluster *o) {
    const bin_entry *e = o->entry;
    bool tiny = e->right - e->left < 2 && e->bottom - e->top < 2;
    return min_u(cluster_vertex_count(o->draw, e->cluster),
                 tiny && !o->tile.pass->rules.draws_every_point && !o->draw->levels
                     ? MAX_LANES
                     : CLUSTER_VERTICES);
}

/* Where the samples of the vector at `pixel` are, in subpixels from the tile's first pixel: x in
 * the low half of each lane, and y in the high. */
INLINE vi sample_places(size_t pixel, int sample) {
    vi pixels = pixel_columns(pixel) | vi_shift_up(pixel_rows(pixel), 16);
    return halves_add(vi_shift_up(pixels, SUBPIXEL_BITS),
                      halves_join(vi_splat(sample_offset(MAX_SAMPLES, sample, 0)),
                                  vi_splat(sample_offset(MAX_SAMPLES, sample, 1))));
}

/* A point's square, and the pixels in which it may cover a sample. */
typedef struct stamp {
    int32_t back_to_corner; /* takes a sample's place to its place in the square, a half each way */
    int32_t last;           /* the last such place that is inside, in both halves */
    box pixels;
    float depth;
    int32_t record;
} stamp;

/* Returns how many pixels' first samples it covers. Without `breaks_ties` it only reports them. */
INLINE uint32_t press_stamp(const open_cluster *o, stamp s, bool breaks_ties, tile_samples *out,
                            vmask *won, vmask *tied) {
    enum { ROWS = LANES / QUAD };
    bool keeps = o->tile.pass->needs_records;
    uint32_t covered = 0;
    for (int32_t y = s.pixels.top & -ROWS; y <= s.pixels.bottom; y += ROWS) {
        for (int32_t x = s.pixels.left & -QUAD; x <= s.pixels.right; x += QUAD) {
            size_t pixel = pixel_index((uint32_t)x, (uint32_t)y);
            UNROLL
            for (int sample = 0; sample < MAX_SAMPLES; sample++) {
                vi place = halves_add(sample_places(pixel, sample), vi_splat(s.back_to_corner));
                vmask inside = vi_equal(halves_excess(place, vi_splat(s.last)), vi_splat(0));
                if (sample == 0) covered += count_bits(mask_bits(inside));
                vf depth = vf_select(inside, vf_splat(s.depth), vf_splat(-INFINITY));
                if (!keeps)
                    write_depth(out, pixel, sample, inside, depth);
                else if (breaks_ties)
                    *won =
                        mask_or(*won, write_opaque(o, out, pixel, sample, inside, depth, s.record));
                else
                    *won = mask_or(*won, write_unless_tied(out, pixel, sample, depth,
                                                           vi_splat(s.record), tied));
            }
        }
    }
    return covered;
}

__attribute__((noinline, cold)) static bool wins_a_tie(const open_cluster *o, const stamp *s,
                                                       tile_samples *out) {
    vmask won = mask_from_bits(0);
    press_stamp(o, *s, true, out, &won, NULL);
    return mask_any(won);
}

/* With four samples, stamping is the quicker from a width of two pixels. */
INLINE bool stamps_points(const open_cluster *o) {
    return o->tile.pass->samples == MAX_SAMPLES && o->draw->half_width_subpixels >= SUBPIXELS &&
           (o->tile.width | o->tile.height) % QUAD == 0;
}

/* (x, y) is in subpixels from the tile's first pixel. Returns how many pixels are covered. */
INLINE uint32_t stamp_points(open_cluster *o, uint32_t first, vi x, vi y, vmask lanes,
                             const float *depths, tile_samples *out) {
    int32_t half = o->draw->half_width_subpixels, reach = half + sample_spread(MAX_SAMPLES);
    alignas(64) int32_t sides[4][LANES], corners[LANES];
    vi left = vi_max((x - reach + SUBPIXELS - 1) >> SUBPIXEL_BITS, vi_splat(0)),
       top = vi_max((y - reach + SUBPIXELS - 1) >> SUBPIXEL_BITS, vi_splat(0)),
       right = vi_min((x + reach) >> SUBPIXEL_BITS, vi_splat(o->tile.width - 1)),
       bottom = vi_min((y + reach) >> SUBPIXEL_BITS, vi_splat(o->tile.height - 1));
    store_indices(sides[0], left);
    store_indices(sides[1], top);
    store_indices(sides[2], right);
    store_indices(sides[3], bottom);
    store_indices(corners, halves_join(half - x, half - y));
    uint32_t covered = 0;
    for (uint32_t left_over =
             mask_bits(mask_without(lanes, vi_negative((right - left) | (bottom - top))));
         left_over; left_over &= left_over - 1) {
        uint32_t lane = lowest_bit(left_over), survivor = o->survivors.count;
        stamp s = {corners[lane],
                   (2 * half - 1) * 0x10001,
                   {sides[0][lane], sides[1][lane], sides[2][lane], sides[3][lane]},
                   depths[first + lane],
                   out->records_used + (int32_t)survivor * o->draw->record_floats};
        vmask won = mask_from_bits(0), tied = won;
        o->survivors.corners[survivor] = (int32_t)((first + lane) * CORNERS_PER_POINT);
        covered += press_stamp(o, s, false, out, &won, &tied);
        bool wins_tie = __builtin_expect(mask_any(tied), 0) && wins_a_tie(o, &s, out);
        o->survivors.count += mask_any(won) || wins_tie;
    }
    return covered;
}

static void draw_points(open_cluster *o, quad_queues *q, tile_samples *out) {
    const tile *t = &o->tile;
    claims c;
    c.with_records = c.claiming = c.count = o->survivors.count = o->survivors.first_seen = 0;
    for (uint32_t i = 0, count = points_worth_drawing(o); i < count; i += LANES) {
        vf snapped[4];
        look_up_fours(o->vertices.snapped, lane_indices() + (int32_t)i, snapped);
        vi x = (vi)snapped[0] - pixel_centre(t->x, t->pass->width),
           y = (vi)snapped[1] - pixel_centre(t->y, t->pass->height);
        vf_store(c.depths + i, snapped[2]);
        vmask lanes = mask_and(mask_from_bits(lanes_below(count, i)),
                               mask_and(vf_at_most(vf_splat(0), snapped[2]),
                                        vf_at_most(snapped[2], vf_splat(t->drawn.near_limit))));
        vmask at_home = vi_equal(((x + SUBPIXELS / 2) | (y + SUBPIXELS / 2)) & -(TILE * SUBPIXELS),
                                 vi_splat(0));
        if (!o->entry->counted)
            o->survivors.first_seen += 2 * count_bits(mask_bits(mask_and(lanes, at_home)));
        if (stamps_points(o)) {
            q->counts.pixels_covered += stamp_points(o, i, x, y, lanes, c.depths, out);
            continue;
        }
        q->counts.pixels_covered += claim_samples(o, i, x, y, lanes, 0, &c, out);
        for (int sample = 1; sample < t->pass->samples; sample++)
            claim_samples(o, i, x, y, lanes, sample, &c, out);
    }
    settle_claims(o, &c, out);
}

/* Every plane is level. There must be room for a whole number of vectors of records. */
static void write_point_records(const open_cluster *o, uint32_t group_index, float *records) {
    const prepared_draw *d = o->draw;
    const float *sources[VARYING_COUNT];
    alignas(64) channel world[VARYING_BARYCENTRIC - VARYING_NORMAL];
    gather_sources(o, world, sources);
    for (uint32_t i = 0; i < o->survivors.count; i += LANES) {
        vi bytes = vi_load(o->survivors.corners + i), vertices = corner_vertices(bytes, 0);
        vf inverse_w = 1 / vf_lookup64(o->vertices.clip[3], vertices), chunk[CHUNK_FLOATS] = {{0}};
        chunk[RECORD_GROUP] = (vf)vi_splat((int32_t)group_index);
        chunk[RECORD_TRIANGLE] =
            (vf)(vi_shift_down(bytes, 24) + (int32_t)(o->entry->cluster * CLUSTER_TRIANGLES));
        for (int32_t offset = 0; offset < d->record_floats; offset += CHUNK_FLOATS) {
            for (int half = 0; half < 2; half++) {
                int v = d->planes[offset / 4 + half];
                chunk[3 * half + 2] = sources[v] ? vf_lookup64(sources[v], vertices) * inverse_w
                                      : v == VARYING_ONE ? inverse_w
                                                         : vf_splat(0);
            }
            vf_store_rows(records + (int32_t)i * d->record_floats + offset,
                          (size_t)d->record_floats, chunk);
            chunk[RECORD_PATCH - CHUNK_FLOATS] =
                (vf)patch_keys(o, (vi)chunk[RECORD_TRIANGLE], vertices, vf_splat(1));
        }
    }
}

#endif
