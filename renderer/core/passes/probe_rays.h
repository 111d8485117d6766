/* The pass that fills probes: one bundle, with every surface along its rays and the light that
 * leaves each, which is then gathered. */
#ifndef PASSES_PROBE_RAYS_H
#define PASSES_PROBE_RAYS_H

#include "aim_probe_rays.h"
#include "bundles.h"
#include "core/probes/gather.h"

/* Of a hit's plane, in depth for each unit across. */
#define STEEPEST_HIT 31.0f

/* Only the layers that are used take any memory. A ray that misses reads the very first hit. */
static bool lay_out_bundle(buffer *memory, probe_bundle *b) {
    size_t slots = (size_t)b->ray_count * MOST_BUNDLE_LAYERS;
    if (!buffer_reserve(memory, slots * (sizeof(ray_hit) + sizeof(uint16_t)), 0)) return false;
    b->depths = memset(memory->data, 0, slots * sizeof(uint16_t) + sizeof(ray_hit));
    b->hits = (ray_hit *)(void *)(b->depths + slots / LAYERS_A_GROUP);
    return true;
}

static adj_status draw_probe_rays(const pass_context *c) {
    probe_fill *f = c->camera->fill;
    float sky[PROBE_SIDES][3];
    pass view = adj_aim_probe_rays(c, f, sky);
    if (!lay_out_bundle(&f->hits, &f->bundle)) return ADJ_ERROR_MEMORY;
    adj_status status = adj_run_pass(c->renderer, &view, NULL);
    if (status != ADJ_OK) return status;
    adj_run_jobs(c->renderer, "gather", divide_up(blocks_of(f->grid), BLOCKS_A_JOB), gather_probes,
                 f);
    const probe_weights *added = &f->bundle.weights;
    f->totals.rays += added->rays;
    for (int side = 0; side < PROBE_SIDES; side++) {
        f->totals.sides[side] += added->sides[side];
        f->totals.cosines[side] += added->cosines[side];
        for (int k = 0; k < 3; k++) f->sky[side][k] += sky[side][k];
    }
    return ADJ_OK;
}

INLINE vi pack_slope(vf slope) {
    return vi_round(vf_clamp(slope, -STEEPEST_HIT, STEEPEST_HIT) * SLOPE_ONE);
}

/* `out` gets the words of each ray_hit. */
static void describe_hits(const probe_bundle *rays, const shaded_runs *s, int_stream out[4]) {
    bool is_sheet = s->draw->material->double_sided;
    vi back_kind = vi_splat(is_sheet ? BACK_OF_TWO_SIDES : BACK_OF_ONE_SIDE);
    FOR_EACH_VECTOR (i, s->batch->fragments.count) {
        v3 n = transform_vector(rays->axes, v3_load(vertex_normals_of(s->batch), i));
        vmask faces_away = vf_less(n.z, vf_splat(0));
        vi front = pack_light(v3_load(s->colours->colour, i)),
           back = is_sheet ? pack_light(v3_load(s->colours->back_colour, i)) : vi_splat(0);
        vf depth = row_times_point(rays->to_depth, v3_load(positions_of(s->batch), i));
        vi_store(out[0] + i, vi_select(faces_away, back, front));
        vi_store(out[1] + i, vi_select(faces_away, front, back));
        vi_store(out[2] + i, halves_join(pack_slope(-n.x / n.z), pack_slope(n.y / n.z)));
        vi_store(out[3] + i,
                 vi_round(vf_clamp(depth, 1, BUNDLE_DEPTHS)) |
                     vi_select(faces_away, vi_shift_up(back_kind, 16), vi_shift_up(back_kind, 24)));
    }
}

static void write_hits(const tile *t, const shaded_runs *s) {
    const probe_bundle *b = &t->pass->fill->bundle;
    ray_hit *hits = b->hits + s->layer_index * b->ray_count;
    uint16_t(*depths)[LAYERS_A_GROUP] = b->depths + s->layer_index / LAYERS_A_GROUP * b->ray_count;
    alignas(64) int_stream words[4];
    describe_hits(b, s, words);
    size_t k = 0;
    for (const run *r = s->runs; r < s->end; r++) {
        size_t pixels = r->full_pixels ? r->full_pixels : LANES;
        for (size_t first = 0; first < pixels; first += LANES) {
            for (uint32_t lanes = r->lanes; lanes; lanes &= lanes - 1, k++) {
                int32_t ray = bundle_texel(t, r->sample_and_pixel + first + lowest_bit(lanes));
                hits[ray] = (ray_hit){{words[0][k], words[1][k]}, words[2][k], words[3][k]};
                depths[ray][s->layer_index % LAYERS_A_GROUP] = (uint16_t)words[3][k];
            }
        }
    }
}

static void write_nothing_more(const tile *t, const tile_samples *s, worker *w) {
    (void)t;
    (void)s;
    (void)w;
}

static const pass_type probe_pass = {
    .facts = {"probes", .summary = "a bundle of parallel rays through the probes"},
    .reads = {SHADOWS},
    .rules = {bundles_take, .from_a_light = true, .shades = true, .lighting = LIGHTING_BOUNCE,
              .see_through = SEE_THROUGH_DITHERED, .keeps_every_surface = true,
              .keeps_normals = true},
    .draw = draw_probe_rays,
    .write_tile = write_nothing_more,
    .write_batch = write_hits,
};

#endif
