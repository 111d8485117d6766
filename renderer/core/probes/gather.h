/* Gather. In: a bundle, with every surface along each of its rays. Out: the sums of the probes,
 * each of which takes the hit on either side of it along the nearest ray. */
#ifndef PROBES_GATHER_H
#define PROBES_GATHER_H

#include "core/shade/bundle_lookup.h"
#include "core/state/deep_layers.h"
#include "fill.h"

/* Where some probes are in a bundle. `across` and `down` are from their rays, as what a slope of
 * one step adds to a depth. */
typedef struct places_on_rays {
    vi ray;
    vf across, down, depth;
} places_on_rays;

/* The hit that a probe sees one way. */
typedef struct seen_hit {
    vmask exists;
    vi light, face;
    vf distance; /* negative if it is on the other side after all */
} seen_hit;

INLINE places_on_rays place_probes(const probe_grid *g, const probe_bundle *b, int32_t first,
                                   v3 push) {
    vf index = vf_from_int(vi_min(lane_indices() + first, vi_splat(g->count - 1)));
    vf row = vf_floor((index + 0.5f) / (float)g->counts[0]),
       slice = vf_floor((row + 0.5f) / (float)g->counts[1]);
    v3 at = transform_point(b->to_map, (v3){index - row * (float)g->counts[0],
                                            row - slice * (float)g->counts[1], slice});
    vi column = vi_round(at.x + row_times_vector(b->to_map[0], push)),
       line = vi_round(at.y + row_times_vector(b->to_map[1], push));
    float scale = b->ray_depth / SLOPE_ONE;
    vi ray = vi_min(vi_max(halves_dot(line, vi_splat(b->width)) + column, vi_splat(0)),
                    vi_splat(b->ray_count - 1));
    return (places_on_rays){ray, (at.x - vf_from_int(column)) * scale,
                            (at.y - vf_from_int(line)) * scale, at.z};
}

/* How many hits each ray has, and how many of those are above the probe. */
INLINE void count_hits(const probe_bundle *b, places_on_rays at, vi *all, vi *above) {
    int32_t rays[LANES];
    store_indices(rays, at.ray);
    vi depth = vi_round(vf_clamp(at.depth, 0, BUNDLE_DEPTHS)), one = halves_splat(1);
    *all = *above = vi_splat(0);
    for (int32_t group = 0; group < MOST_BUNDLE_LAYERS / LAYERS_A_GROUP; group++) {
        vf loaded[4], pairs[4];
        load_fours(b->depths + group * b->ray_count, sizeof *b->depths, rays, loaded);
        transpose_fours(loaded, pairs);
        UNROLL
        for (int k = 0; k < 4; k++) {
            *above += halves_min(halves_excess((vi)pairs[k], halves_join(depth, depth)), one);
            *all += halves_min((vi)pairs[k], one);
        }
        if (mask_all(vi_equal(vi_shift_down((vi)pairs[3], 16), vi_splat(0)))) break;
    }
    *above = halves_dot(*above, one);
    *all = halves_dot(*all, one);
}

/* Way 0 looks along the axis, and so sees the second side of the hit before `above`. A ray passes a
 * little to one side of its probe, so the hit is moved along its plane until they are in line. */
INLINE seen_hit see_hit(const probe_bundle *b, places_on_rays at, vi all, vi above, int way) {
    vi layer = way ? above : above - 1;
    vmask exists = way ? vi_less(above, all) : vi_less(vi_splat(0), above);
    int32_t places[LANES];
    vf loaded[4], words[4];
    store_indices(places, vi_if(exists, layer * b->ray_count + at.ray));
    load_fours(b->hits, sizeof *b->hits, places, loaded);
    transpose_fours(loaded, words);
    vi slopes = (vi)words[2], rest = (vi)words[3];
    vf height = vf_from_int(rest & 0xffff) - at.depth +
                vf_from_int(vi_shift_up(slopes, 16) >> 16) * at.across +
                vf_from_int(slopes >> 16) * at.down;
    return (seen_hit){exists, vi_if(exists, (vi)words[!way]),
                      way ? rest >> 16 & 255 : vi_shift_down(rest, 24),
                      vf_select(exists, way ? -height : height, vf_splat(INFINITY))};
}

/* A probe that is beside a wall may be on the other side of it from its ray. It then passes that
 * hit, which it does only one way, so that the search ends. */
INLINE void find_seen_hits(const probe_bundle *b, places_on_rays at, seen_hit seen[2],
                           vmask *is_full) {
    vi all, above;
    count_hits(b, at, &all, &above);
    *is_full = vi_equal(all, vi_splat(MOST_BUNDLE_LAYERS));
    for (vmask has_risen = mask_from_bits(0), has_sunk = has_risen;;) {
        seen[0] = see_hit(b, at, all, above, 0);
        seen[1] = see_hit(b, at, all, above, 1);
        vmask rises = mask_without(vf_less(seen[0].distance, vf_splat(0)), has_sunk);
        has_risen = mask_or(has_risen, rises);
        vmask sinks = mask_without(vf_less(seen[1].distance, vf_splat(0)), has_risen);
        has_sunk = mask_or(has_sunk, sinks);
        if (!mask_any(mask_or(rises, sinks))) return;
        above += vi_if(sinks, vi_splat(1)) - vi_if(rises, vi_splat(1));
    }
}

/* What a ray adds to one side of a probe. */
typedef struct side_share {
    int side;
    float light, sky, cosine;
    float wall_depth;      /* at which it has gone WALL_CELLS along the side's axis */
    float push, push_loss; /* from a hit at no distance, and what a depth of 1 takes from that */
} side_share;

INLINE void add_to_lanes(float *sums, vf values) { vf_store(sums, vf_load(sums) + values); }

INLINE void add_seen_hit(const side_share shares[3], seen_hit hit, vmask sees_sky, probe_sums *sums,
                         size_t lane) {
    v3 light = unpack_light(hit.light);
    UNROLL
    for (int axis = 0; axis < 3; axis++) {
        const side_share *s = &shares[axis];
        float(*side)[PROBES_A_BLOCK] = sums->sides[s->side];
        add_to_lanes(side[0] + lane, light.x * s->light);
        add_to_lanes(side[1] + lane, light.y * s->light);
        add_to_lanes(side[2] + lane, light.z * s->light);
        add_to_lanes(side[SKY_CHANNEL] + lane, vf_if(sees_sky, vf_splat(s->sky)));
        add_to_lanes(sums->stopped[s->side] + lane,
                     vf_if(vf_less(hit.distance, vf_splat(s->wall_depth)), vf_splat(s->cosine)));
        add_to_lanes(sums->pushes[axis] + lane,
                     vf_saturate(1 - hit.distance * s->push_loss) * s->push);
    }
}

INLINE void add_back_faces(const probe_bundle *b, const side_share shares[3],
                           const seen_hit seen[2], probe_sums *sums, size_t lane) {
    vf backs = vf_splat(0);
    UNROLL
    for (int way = 0; way < 2; way++)
        backs +=
            vf_if(mask_and(vi_equal(seen[way].face, vi_splat(BACK_OF_ONE_SIDE)),
                           vf_less(seen[way].distance, vf_splat(INSIDE_CELLS * b->cell_depth))),
                  vf_splat(b->weights.rays / 2));
    add_to_lanes(sums->backs + lane, backs);
    vmask between_backs = vi_less(vi_splat(FRONT_FACE), vi_min(seen[0].face, seen[1].face));
    vf chord = vf_select(between_backs, seen[0].distance + seen[1].distance, vf_splat(INFINITY));
    UNROLL
    for (int axis = 0; axis < 3; axis++) {
        float thickest = shares[axis].wall_depth * (THICKEST_SLAB_CELLS / WALL_CELLS);
        add_to_lanes(sums->slabs[axis] + lane,
                     vf_if(vf_less(chord, vf_splat(thickest)), vf_splat(shares[axis].cosine)));
    }
}

static void share_among_sides(const probe_bundle *b, side_share shares[2][3]) {
    for (int axis = 0; axis < 3; axis++) {
        float along = b->along[axis];
        for (int way = 0; way < 2; way++) {
            int side = 2 * axis + ((along < 0) != way);
            float cosine = b->weights.cosines[side],
                  cell_depth = b->cell_depth / max_f(fabsf(along), 1e-6f);
            shares[way][axis] = (side_share){side,
                                             b->weights.sides[side][0],
                                             b->weights.sides[side][SKY_CHANNEL],
                                             cosine,
                                             WALL_CELLS * cell_depth,
                                             side % 2 ? cosine : -cosine,
                                             1 / (CLEAR_CELLS * cell_depth)};
        }
    }
}

enum { BLOCKS_A_JOB = 256 };

/* A ray that is full has lost its farthest hits, and so cannot be trusted to see the sky. */
static void gather_probes(void *context, uint32_t job, uint32_t thread) {
    (void)thread;
    const probe_fill *f = context;
    const probe_bundle *b = &f->bundle;
    side_share shares[2][3];
    share_among_sides(b, shares);
    float push_scales[3];
    for (size_t k = 0; k < 3; k++)
        push_scales[k] = CLEAR_CELLS / (f->totals.cosines[2 * k] + 1e-30f);
    uint32_t end = min_u((job + 1) * BLOCKS_A_JOB, blocks_of(f->grid));
    for (uint32_t block = job * BLOCKS_A_JOB; block < end; block++) {
        probe_sums *sums = (probe_sums *)f->sums.data + block;
        FOR_EACH_VECTOR (lane, PROBES_A_BLOCK) {
            seen_hit seen[2];
            vmask is_full, every = mask_from_bits(ALL_LANES);
            v3 push = {vf_load(sums->pushes[0] + lane), vf_load(sums->pushes[1] + lane),
                       vf_load(sums->pushes[2] + lane)};
            int32_t first = (int32_t)((size_t)block * PROBES_A_BLOCK + lane);
            find_seen_hits(b, place_probes(f->grid, b, first, v3_mul(push, v3_splat(push_scales))),
                           seen, &is_full);
            add_seen_hit(shares[0], seen[0], mask_without(every, seen[0].exists), sums, lane);
            add_seen_hit(shares[1], seen[1], mask_without(every, mask_or(seen[1].exists, is_full)),
                         sums, lane);
            add_back_faces(b, shares[0], seen, sums, lane);
        }
    }
}

#endif
