/* Material. In: a batch of one draw's fragments. Out: their colour, and for a translucent draw that
 * colour times alpha and the share of the light from behind that passes. */
#ifndef ADJ_KERNELS_MATERIAL_H
#define ADJ_KERNELS_MATERIAL_H

#include "interpolate.h"
#include "pbr.h"

static void find_base_colour(batch *b, const prepared_draw *d, int channels) {
    const adj_map *map = &d->material->base_colour_map;
    if (map->texture) sample_map(b, map, NULL, channels, b->base);
    for (int c = 0; c < 4; c++) {
        bool coloured = needs(d, VARYING_COLOUR + (varying)c), textured = map->texture != NULL;
        float factor = d->base_colour[c];
        if (!(channels >> c & 1) || (textured && !coloured && factor == 1)) continue;
        for (size_t i = 0, count = b->count; i < count; i += LANES) {
            vf value = textured ? vf_load(b->base[c] + i) * factor : vf_splat(factor);
            vf_store(b->base[c] + i,
                     coloured ? value * vf_load(b->varyings[VARYING_COLOUR + c] + i) : value);
        }
    }
}

/* Leaves the shader's colour in `base`. */
static void run_custom_shader(worker *w, const adj_material *m) {
    batch *b = &w->batch;
    const double *origin = w->pass->origin;
    v3 offset = v3_splat((float[]){(float)origin[0], (float)origin[1], (float)origin[2]});
    stream *position = b->direction;
    stream *x = &b->view[0];
    stream *y = &b->view[1];
    stream *uv = b->varyings + VARYING_UV;
    for (size_t i = 0; i < b->count; i += LANES) {
        v3_store(b->normal, i, v3_normalize(v3_load(b->varyings + VARYING_NORMAL, i)));
        v3_store(position, i, v3_add(v3_load(b->varyings + VARYING_POSITION, i), offset));
        vf_store(*x + i, vf_load(b->x + i) + ((float)(w->x + TILE_MIDDLE) + 0.5f));
        vf_store(*y + i, vf_load(b->y + i) + ((float)(w->y + TILE_MIDDLE) + 0.5f));
    }
    m->shader(m->shader_user, &(adj_fragments){b->count,
                                               *x,
                                               *y,
                                               {position[0], position[1], position[2]},
                                               {b->normal[0], b->normal[1], b->normal[2]},
                                               {uv[0], uv[1]},
                                               {b->base[0], b->base[1], b->base[2], b->base[3]}});
}

/* Leaves just the alpha in base[3], for the mask test. */
static void find_alpha(worker *w, const prepared_draw *d) {
    interpolate(w, d);
    find_base_colour(&w->batch, d, d->material->shader ? RGB | ALPHA : ALPHA);
    if (d->material->shader) run_custom_shader(w, d->material);
}

static void light_lambert(batch *b) {
    static const float light[3] = {0.40824829f, 0.81649658f, 0.40824829f};
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        v3 n = v3_load(b->varyings + VARYING_NORMAL, i);
        vf lit = vf_max(row_times_vector(light, n) * inverse_length(n), vf_splat(0));
        v3_store(b->colour, i, v3_scale(v3_load(b->base, i), 0.25f + 0.75f * lit));
    }
}

static void catch_shadows(const pass *p, batch *b) {
    sample_shadow(b, &p->shadow);
    for (size_t i = 0; i < b->count; i += LANES)
        vf_store(b->base[3] + i, vf_load(b->base[3] + i) * (1 - vf_load(b->sunlit + i)));
}

/* A weight over w is zero on its edge and affine on the screen, so its slope gives the distance. */
static float edge_distance(const worker *w, const prepared_draw *d, size_t i) {
    const batch *b = &w->batch;
    float nearest = INFINITY;
    for (int k = 0; k < d->row_floats / 4; k++) {
        if (d->planes[k] < VARYING_BARYCENTRIC || d->planes[k] >= VARYING_Z) continue;
        const float *p = rows_of(w) + b->rows[i] + k / 2 * CHUNK_FLOATS + k % 2 * 3;
        double slope = sqrt((double)p[0] * p[0] + (double)p[1] * p[1]);
        nearest = min_f((float)((p[0] * b->x[i] + p[1] * b->y[i] + p[2]) / slope), nearest);
    }
    return nearest;
}

static void report_fragments(worker *w, const prepared_draw *d, const int32_t *mip_steps) {
    batch *b = &w->batch;
    for (size_t i = 0; i < b->count; i++) {
        const float *row = rows_of(w) + b->rows[i];
        float inverse_w = row[0] * b->x[i] + row[1] * b->y[i] + row[2], colour[3];
        adj_fragment_report r = {
            .id = identify_row(w, b->rows[i]),
            .x = (uint32_t)(w->x + (int32_t)(b->x[i] + (TILE_MIDDLE + 0.5f))),
            .y = (uint32_t)(w->y + (int32_t)(b->y[i] + (TILE_MIDDLE + 0.5f))),
            .edge_distance_pixels = edge_distance(w, d, i),
            .depth = (float)camera_depth(w->pass, b->varyings[VARYING_Z][i] * inverse_w),
            .w = 1 / inverse_w,
            .mip_level =
                d->material->base_colour_map.texture ? (float)mip_steps[i] / WEIGHT_ONE : -1,
        };
        for (int k = 0; k < 3; k++) {
            r.barycentric[k] = b->varyings[VARYING_BARYCENTRIC + k][i];
            r.normal[k] = b->varyings[VARYING_NORMAL + k][i];
            colour[k] = b->colour[k][i];
        }
        normalize3(r.normal);
        w->pass->debug.on_fragment(w->pass->debug.user, &r, colour);
        for (int k = 0; k < 3; k++) b->colour[k][i] = colour[k];
    }
}

/* A colour from the debug hook stands for the whole surface, so nothing is transmitted through it.
 */
static void apply_alpha(const pass *p, batch *b, const prepared_draw *d) {
    bool blends = d->material->alpha_mode == ADJ_ALPHA_BLEND || d->lighting == LIGHTING_CATCHER;
    bool transmits =
        d->lighting == LIGHTING_PBR && d->material->transmission > 0 && !p->debug.on_fragment;
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        vf alpha = blends ? vf_saturate(vf_load(b->base[3] + i)) : vf_splat(1);
        v3 passes = v3_grey(1 - alpha);
        if (transmits) passes = v3_add(passes, v3_scale(v3_saturate(v3_load(b->passes, i)), alpha));
        v3_store(b->passes, i, passes);
        v3_store(b->colour, i, v3_scale(v3_saturate(v3_load(b->colour, i)), alpha));
    }
}

static void shade_batch(worker *w, const prepared_draw *d) {
    const pass *p = w->pass;
    batch *b = &w->batch;
    int32_t mip_steps[BATCH];
    interpolate(w, d);
    find_base_colour(b, d, d->translucent || d->lighting == LIGHTING_CUSTOM ? RGB | ALPHA : RGB);
    if (p->debug.on_fragment) memcpy(mip_steps, b->mip_steps, sizeof mip_steps);
    if (d->lighting == LIGHTING_CUSTOM) run_custom_shader(w, d->material);
    if (d->lighting == LIGHTING_CATCHER) catch_shadows(p, b);
    if (d->lighting == LIGHTING_LAMBERT)
        light_lambert(b);
    else if (d->lighting == LIGHTING_PBR)
        light_pbr(p, b, d->material);
    else
        for (size_t i = 0; i < b->count; i += LANES) v3_store(b->colour, i, v3_load(b->base, i));
    if (p->debug.on_fragment) report_fragments(w, d, mip_steps);
    if (d->translucent) apply_alpha(p, b, d);
    w->counters.pixels_shaded += b->count;
}

#endif
