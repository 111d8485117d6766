/* The bundles pass: for one iteration of a refinement, every surface along each of four directions,
 * and the light that leaves it. bundle_lookup.h gathers from them. */
#ifndef PASSES_BUNDLES_H
#define PASSES_BUNDLES_H

#include "bundle_directions.h"
#include "common.h"
#include "core/objects/probes.h"
#include "sobol.h"

enum { LEAST_BUNDLE_SIZE = 128, MOST_BUNDLE_SIZE = 768 };

/* Indoors, most light comes from small openings, which so few directions would turn into streaks.
 * So if there are probes, the rays only add the detail that lies within this many cells. */
#define NEAR_CELLS 2.5f

static bool bundles_are_needed(const pass_context *c) {
    return is_refining(c) && shades_with_pbr(c) && c->shadow->casters.radius > 0;
}

static bool bundles_take(const pass *p, const prepared_draw *d) {
    return !is_glass(p->frame, d->material) && !d->material->shadow_catcher &&
           d->mesh->kind.has_area;
}

/* Each is lit by the one before it, which for the first of an iteration is the last of the one
 * before. */
static adj_status draw_bundle(const pass_context *c, bundle *all, uint32_t index) {
    bundle *b = &all[index % BUNDLES];
    float axes[3][3], shift[2];
    memcpy(axes[2], b->axis, sizeof b->axis);
    frame_about(axes[2], axes[0], axes[1]);
    const adj_probes *probes = c->camera->frame->probes;
    sphere around = c->shadow->casters;
    float centre[3];
    if (probes && viewer_step_texels(c) > 0) {
        around = (sphere){centre, sphere_around(finest_grid(probes), centre)};
        b->reach =
            NEAR_CELLS * finest_grid(probes)->cell_size * BUNDLE_DEPTHS / (2 * around.radius);
    }
    pass view = adj_parallel_view(c, axes, around, b->size);
    sobol_point(index, SEQUENCE_OF_BUNDLE_GRIDS, shift);
    adj_shift_view(&view, shift[0] - 0.5f, shift[1] - 0.5f);
    b->texel_size = 1 / adj_make_projector(&view, b->to_map);
    b->viewer_step = viewer_step_texels(c) * b->texel_size;
    view.map_index = index % BUNDLES;
    c->inputs->bundles = index ? &all[(index - 1) % BUNDLES] : NULL;
    return adj_run_pass(c->renderer, &view, NULL);
}

/* The memory holds the bundles' texels, and then the bundles. A bundle has about half of the
 * picture's resolution. */
static adj_status draw_bundles(const pass_context *c) {
    const pass *camera = c->camera;
    int32_t size = (camera->width + camera->height) / 4 / TILE * TILE;
    size = min_i(max_i(size, LEAST_BUNDLE_SIZE), MOST_BUNDLE_SIZE);
    size_t texels = (size_t)size * (size_t)size;
    size_t bytes = texels * BUNDLE_LAYERS * (sizeof(uint16_t) + 2 * sizeof(int32_t));
    if (!buffer_reserve(c->memory, BUNDLES * (bytes + sizeof(bundle)), 0)) return ADJ_ERROR_MEMORY;
    char *room = c->memory->data;
    bundle *all = (void *)(room + BUNDLES * bytes);
    *(const bundle **)c->output = all;
    direction_pdf pdf;
    adj_make_direction_pdf(camera->frame->environment, &pdf);
    for (uint32_t k = 0; k < BUNDLES; k++) {
        uint32_t index = camera->mean.iteration * BUNDLES + k;
        all[k] = (bundle){.depths = (void *)(room + k * bytes), .size = size};
        all[k].light = (void *)(all[k].depths + texels);
        adj_aim_bundle(&pdf, adj_shuffled_place(index), &all[k]);
        adj_status status = draw_bundle(c, all, index);
        if (status != ADJ_OK) return status;
    }
    return ADJ_OK;
}

/* A byte each for red, green and blue, and one for the exponent that they share, as in Radiance's
 * RGBE. */
INLINE vi pack_light(v3 light) {
    light = v3_finite_light(light);
    vi exponent = ((vi)vf_max(v3_largest(light), vf_splat(1e-20f)) >> 23) + 1;
    light = v3_scale(light, (vf)vi_shift_up(254 - exponent, 23) * 255);
    return vi_round(light.x) | vi_shift_up(vi_round(light.y), 8) |
           vi_shift_up(vi_round(light.z), 16) | vi_shift_up(exponent, 24);
}

INLINE int32_t bundle_texel(const tile *t, size_t pixel) {
    return (t->y + places.rows[row_slot(pixel)]) * t->pass->width + t->x +
           places.columns[column_slot(pixel)];
}

/* A ray has room for only so many surfaces. Any more share its last slot, and since they come in
 * order, that ends up with the farthest. */
INLINE int32_t slot_of_layer(int32_t layer_index) { return min_i(layer_index, BUNDLE_LAYERS - 1); }

static void write_bundle_light(const tile *t, const shaded_runs *s) {
    assert(s->layer_index != OPAQUE_LAYER);
    const bundle *rays = bundle_drawn_by(t->pass);
    alignas(64) int_stream front, back;
    FOR_EACH_VECTOR (i, s->batch->fragments.count) {
        vi_store(front + i, pack_light(v3_load(s->colours->colour, i)));
        vi_store(back + i, pack_light(v3_load(s->colours->back_colour, i)));
    }
    size_t fragment = 0;
    for (const run *runs = s->runs; runs < s->end; runs++) {
        size_t pixels = runs->full_pixels ? runs->full_pixels : LANES;
        for (size_t i = 0; i < pixels; i++) {
            if (!(runs->lanes >> i % LANES & 1)) continue;
            int32_t *light = rays->light[bundle_texel(t, runs->sample_and_pixel + i)]
                                        [slot_of_layer(s->layer_index)];
            light[0] = front[fragment];
            light[1] = back[fragment++];
        }
    }
}

/* A depth of 0 means no surface. */
static void write_bundle_depths(const tile *t, const tile_samples *s, worker *w) {
    (void)w;
    const bundle *rays = bundle_drawn_by(t->pass);
    for (int32_t y = 0; y < TILE; y++)
        memset(rays->depths + (t->y + y) * rays->size + t->x, 0, TILE * sizeof *rays->depths);
    if (!s) return;
    FOR_EACH_VECTOR (pixel, TILE_PIXELS) {
        for (int32_t index = 0; index < s->layer_counts[pixel / LANES]; index++) {
            const float *layer = translucent_layer(s, index, 1);
            vi depths =
                vi_truncate(vf_clamp(vf_load(layer_depths(layer, 0) + pixel) * BUNDLE_DEPTHS, 1,
                                     BUNDLE_DEPTHS) +
                            0.5f);
            uint32_t drawn = mask_bits(vi_negative(~vi_load(layer_records(layer, 0) + pixel)));
            for (; drawn; drawn &= drawn - 1) {
                uint32_t lane = lowest_bit(drawn);
                rays->depths[bundle_texel(t, pixel + lane)][slot_of_layer(index)] =
                    (uint16_t)depths[lane];
            }
        }
    }
}

static map_image bundle_image(const void *output, uint32_t index) {
    if (index >= BUNDLES) return (map_image){0};
    const bundle *b = *(const bundle *const *)output + index;
    return (map_image){b->depths,         TEXEL_DEPTH_16, b->size, b->size,
                       sizeof *b->depths, b->size,        false};
}

static const pass_type bundles_pass = {
    .facts = {"bundles", .summary = "the nearest surface along each bundle of parallel rays"},
    .is_needed = bundles_are_needed,
    .reads = {SHADOWS},
    .writes = OUTPUT(bundles),
    .rules = {bundles_take, .from_a_light = true, .shades = true, .lighting = LIGHTING_BOUNCE,
              .see_through = SEE_THROUGH_DITHERED, .keeps_every_surface = true},
    .draw = draw_bundles,
    .write_tile = write_bundle_depths,
    .image = bundle_image,
    .draws_several = true,
    .write_batch = write_bundle_light,
};

#endif
