/* The splat loop. In: a tile's entries of splats. Out: those in order, and what the picture and the
 * hooks want of them. */
#ifndef ADJ_PIPELINE_SPLAT_LOOP_H
#define ADJ_PIPELINE_SPLAT_LOOP_H

#include "core/debug/splat_reports.h"
#include "core/output/blend_splats.h"
#include "core/output/over_splats.h"
#include "tile_entries.h"

/* It is empty if there is no memory. Of two at one depth, the earlier slot comes first. */
static splat_list sort_splats(const tile *t, worker_set *all, worker *w, const tile_entries *e) {
    const pass *p = t->pass;
    size_t count = 0;
    for (size_t i = 0; i < e->splat_count; i++)
        count +=
            (size_t)__builtin_popcountll(all->store.entries[(uint32_t)e->splats[i]].triangles[0]);
    if (!count || !reserve(all, &w->splat_keys, 2 * count * sizeof(uint64_t), 0))
        return (splat_list){0};
    uint64_t *keys = w->splat_keys.data, *next = keys;
    for (size_t i = 0; i < e->splat_count; i++) {
        const bin_entry *entry = &all->store.entries[(uint32_t)e->splats[i]];
        uint32_t first = p->draws[entry->draw].first_splat + entry->cluster * CLUSTER_VERTICES;
        uint64_t bits = entry->triangles[0];
        for (; bits; bits &= bits - 1) {
            float depth = p->splats.depths[first + lowest_bit(bits)];
            *next = sort_key(-depth, first + lowest_bit(bits));
            next += depth <= t->drawn.near_limit;
        }
    }
    return (splat_list){adj_radix_sort(keys, keys + count, (size_t)(next - keys)),
                        (size_t)(next - keys)};
}

/* Each pixel's splats are one fragment to the hook, that of their owner. */
static void recolour_splats_by_hook(const tile *t, splat_light *light) {
    FOR_EACH_VECTOR (pixel, TILE_PIXELS) {
        splat_cover cover = cover_in(light->pixels, pixel);
        v3 colour =
            light_from_shown(v3_scale(cover.colour, 1 / vf_max(1 - cover.clear, vf_splat(1e-6f))));
        vi columns = pixel_columns(pixel), rows = pixel_rows(pixel);
        for (size_t lane = 0; lane < LANES; lane++) {
            int32_t owner = light->owners[pixel + lane];
            if (owner == NO_SPLAT || columns[lane] >= t->width || rows[lane] >= t->height) continue;
            adj_fragment_report r = describe_splat_fragment(
                t, (uint32_t)owner, (uint32_t)columns[lane], (uint32_t)rows[lane]);
            float rgb[3] = {colour.x[lane], colour.y[lane], colour.z[lane]};
            t->pass->debug.on_fragment(t->pass->debug.user, &r, rgb);
            colour.x[lane] = rgb[0];
            colour.y[lane] = rgb[1];
            colour.z[lane] = rgb[2];
        }
        cover.colour = v3_scale(encode_colour(colour), (1 - cover.clear) / 255);
        store_cover(light->pixels, pixel, cover);
    }
}

/* In a deep tile they have been blended already, among its layers. `s` may be NULL. */
static void draw_splats(const tile *t, splat_list list, const tile_samples *s, bool is_deep,
                        worker *w) {
    const pass *p = t->pass;
    splat_blending blending = {p, s, w->light.splats};
    if (p->rules.shades && !is_deep) {
        uint64_t pixels = blend_splats(t, list, blending) * QUAD_PIXELS;
        w->queues.pixels_tested += pixels;
        w->queues.pixels_covered += pixels;
        w->shading.pixels_shaded += pixels;
    }
    bool exports = p->frame->surfaces_include_blended && wants_surfaces(&p->frame->target) &&
                   p->mean.iteration == 0;
    if (exports || p->inspected || p->debug.on_fragment) find_splat_owners(t, list, blending);
    if (p->debug.on_square) report_splat_squares(t, list);
    if (p->inspected) note_inspected_splats(t, list, w->light.splats);
    if (p->debug.on_fragment && p->rules.shades) recolour_splats_by_hook(t, w->light.splats);
}

#endif
