/* Tells the debug hooks of a tile's splats. It goes through them again, so that blending need keep
 * nothing for it. */
#ifndef SPLATS_REPORTS_H
#define SPLATS_REPORTS_H

#include "core/debug/history.h"
#include "core/output/lay_foreground.h"
#include "core/state/identify.h"
#include "quads.h"

typedef struct splat_reporting {
    const tile *tile;
    uint32_t last_slot;
    adj_id id;
} splat_reporting;

static void report_splat(splat_reporting *r, uint32_t slot) {
    const tile *t = r->tile;
    const projected_splat *s = &splats_of(t->pass)[slot];
    ellipses e = {vf_splat(s->x),     vf_splat(s->y),    vf_splat(s->across),
                  vf_splat(s->shear), vf_splat(s->down), vf_splat(s->level)};
    boxes b = bound_ellipses(&e, t->pass->width, t->pass->height);
    *r = (splat_reporting){t, slot, identify_slot(t->pass, slot)};
    report(t->pass,
           (adj_square){r->id, ADJ_LEVEL_BOX, ADJ_SPLIT, b.left[0], b.top[0],
                        b.right[0] - b.left[0] + 1, b.bottom[0] - b.top[0] + 1, t->index, 0, 0});
    report(t->pass,
           (adj_square){r->id, ADJ_LEVEL_TILE, ADJ_SPLIT, t->x, t->y, TILE, TILE, t->index, 0, 0});
}

/* A quad_visitor. No quad is accepted whole, for each pixel has an alpha of its own. */
static bool report_splat_quad(void *context, const tile_splat *s, const splat_row *row,
                              size_t quad) {
    splat_reporting *r = context;
    const tile *t = r->tile;
    if (s->slot != r->last_slot) report_splat(r, s->slot);
    uint32_t covered = 0;
    for (size_t part = 0; part < QUAD_PIXELS / LANES; part++) {
        size_t pixel = quad * QUAD_PIXELS + part * LANES;
        vmask in_target = mask_and(vi_less(pixel_columns(pixel), vi_splat(t->width)),
                                   vi_less(pixel_rows(pixel), vi_splat(t->height))),
              shows = vf_less(vf_splat(0), splat_alpha(&s->shape, row, quad, part));
        covered |= mask_bits(mask_and(shows, in_target)) << part * LANES;
    }
    int32_t x = t->x + (int32_t)(quad % TILE_QUADS * QUAD),
            y = t->y + (int32_t)(quad / TILE_QUADS * QUAD);
    report(t->pass,
           (adj_square){r->id, ADJ_LEVEL_QUAD, ADJ_SPLIT, x, y, QUAD, QUAD, t->index, 0, 0});
    report(t->pass, (adj_square){r->id, ADJ_LEVEL_PIXELS, ADJ_SPLIT, x, y, QUAD, QUAD, t->index,
                                 (uint16_t)covered, (uint16_t)covered});
    return true;
}

static void report_splat_squares(const tile *t, slot_list list) {
    visit_splats(t, list, (box){0, 0, t->width - 1, t->height - 1}, report_splat_quad,
                 &(splat_reporting){t, .last_slot = ADJ_NONE});
}

static float alpha_at_pixel(const tile_splat *s, size_t pixel) {
    splat_row row = start_splat_row(&s->shape, pixel / (TILE * QUAD));
    return splat_alpha(&s->shape, &row, pixel / QUAD_PIXELS,
                       pixel % QUAD_PIXELS / LANES)[pixel % LANES];
}

/* Its edge is the ellipse at two standard deviations. */
static adj_fragment_report describe_splat_fragment(const tile *t, uint32_t slot, uint32_t x,
                                                   uint32_t y) {
    const pass *p = t->pass;
    const projected_splat *s = &splats_of(p)[slot];
    adj_fragment_report r = {identify_slot(p, slot),
                             (uint32_t)t->x + x,
                             (uint32_t)t->y + y,
                             {1 / 3.0f, 1 / 3.0f, 1 / 3.0f},
                             .depth = (float)camera_depth(p, p->slots.depths[slot]),
                             .w = find_slot_centre(p, slot, (float[3]){0}),
                             .mip_level = -1};
    float dy = (float)r.y + 0.5f - s->y, u = s->across * ((float)r.x + 0.5f - s->x + s->shear * dy),
          v = s->down * dy;
    float radius = sqrtf(u * u + v * v),
          slope[3] = {u * s->across, u * s->across * s->shear + v * s->down, 0};
    r.edge_distance_pixels = min_f(
        fabsf(radius - 2 * sqrtf(LEVEL_PER_VARIANCE)) * radius / sqrtf(dot3(slope, slope)), TILE);
    return r;
}

static void inspect_splat(const tile *t, const tile_splat *s, float alpha, adj_inspection *out) {
    const pass *p = t->pass;
    const projected_splat *shape = &splats_of(p)[s->slot];
    float centre[3];
    out->id = identify_slot(p, s->slot);
    out->depth = camera_depth(p, p->slots.depths[s->slot]);
    out->w = find_slot_centre(p, s->slot, centre);
    adj_pixel_details *d = out->details;
    if (!d) return;
    matrix model = adj_matrix_from(p->draws[out->id.draw].source->transform);
    for (int k = 0; k < 3; k++)
        d->position[k] =
            dot3d(model.m[k], (double[]){centre[0], centre[1], centre[2]}) + model.m[k][3];
    float yy = LEVEL_PER_VARIANCE / (shape->down * shape->down), xy = -shape->shear * yy;
    d->is_splat = true;
    d->splat = (adj_screen_splat){
        {shape->x, shape->y},
        {LEVEL_PER_VARIANCE / (shape->across * shape->across) - shape->shear * xy, xy, yy},
        {s->colour[0], s->colour[1], s->colour[2]},
        vf_exp2(vf_splat(shape->level / FALLOFF_SCALE - FALLOFF_SHIFT))[0],
        alpha};
}

/* The pixel is a splat's if it makes it half opaque before any surface, or if there is no surface
 * at all. The tile's surfaces must have been noted. */
static void note_inspected_splats(const tile *t, slot_list list, const foreground *light) {
    const pass *p = t->pass;
    adj_inspection *out = p->debug.inspection;
    uint32_t x = out->x - (uint32_t)t->x, y = out->y - (uint32_t)t->y;
    if (x >= (uint32_t)t->width || y >= (uint32_t)t->height) return;
    size_t pixel = pixel_index(x, y);
    bool has_surface = p->inspected->owners[0].draw != ADJ_NONE;
    int32_t owner = has_surface ? foreground_surface(light, pixel) : light->owners[pixel];
    if (owner != NO_SLOT && has_surface && p->slots.depths[owner] < p->inspected->depth)
        owner = NO_SLOT;
    if (owner != NO_SLOT)
        for (int sample = 0; sample < p->samples; sample++)
            p->inspected->owners[sample] = identify_slot(p, (uint32_t)owner);
    float clear = 1;
    for (size_t i = 0; i < list.count; i++) {
        tile_splat s = splat_in_tile(t, (uint32_t)list.keys[i]);
        float alpha = alpha_at_pixel(&s, pixel), depth = p->slots.depths[s.slot];
        adj_id id = identify_slot(p, s.slot);
        if (out->triangle ? is_same_id(*out->triangle, id) : (int32_t)s.slot == owner)
            inspect_splat(t, &s, alpha, out);
        if (alpha == 0 || !out->details || !out->details->history_capacity) continue;
        bool is_hidden = clear < ALL_BUT_OPAQUE || depth <= p->inspected->opaque_depths[0];
        adj_insert_in_history(p,
                              (adj_history_entry){id,
                                                  is_hidden ? ADJ_FATE_HIDDEN : ADJ_FATE_BLENDED,
                                                  camera_depth(p, depth)},
                              out->details);
        if (!is_hidden) clear *= 1 - alpha;
    }
}

/* Each pixel's splats are one fragment to the hook, that of their owner. */
static void recolour_splats_by_hook(const tile *t, foreground *light) {
    FOR_EACH_VECTOR (pixel, TILE_PIXELS) {
        foreground_cover cover = cover_in(light->pixels, pixel);
        v3 colour =
            light_from_shown(v3_scale(cover.colour, 1 / vf_max(1 - cover.clear, vf_splat(1e-6f))));
        vi columns = pixel_columns(pixel), rows = pixel_rows(pixel);
        for (size_t lane = 0; lane < LANES; lane++) {
            int32_t owner = light->owners[pixel + lane];
            if (owner == NO_SLOT || columns[lane] >= t->width || rows[lane] >= t->height) continue;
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

static void report_splats(const tile *t, slot_list list, foreground *light) {
    const pass *p = t->pass;
    if (p->debug.on_square) report_splat_squares(t, list);
    if (p->inspected) note_inspected_splats(t, list, light);
    if (p->debug.on_fragment && p->rules.shades) recolour_splats_by_hook(t, light);
}

#endif
