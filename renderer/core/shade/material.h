/* Material. In: a batch of one draw's fragments. Out: their colour, and for a translucent draw
 * their alpha and the share of the light from behind that is transmitted. */
#ifndef ADJ_SHADE_MATERIAL_H
#define ADJ_SHADE_MATERIAL_H

#include "interpolate.h"
#include "pbr.h"

/* Leaves the base colour in `base`, and with `for_pbr` the other maps in `texels`. */
static void sample_material(batch *b, const prepared_draw *d, int channels, bool for_pbr) {
    const adj_map *map = &d->material->base_colour_map;
    lookup lookups[MAP_COUNT];
    size_t maps = 0;
    if (map->texture) lookups[maps++] = (lookup){map, channels, d->base_colour, b->base};
    if (for_pbr) maps += list_pbr_maps(b, d->material, lookups + maps);
    sample_maps(b, lookups, maps);
    for (int c = 0; c < 4; c++) {
        if (!(channels >> c & 1)) continue;
        float *base = b->base[c];
        if (!map->texture) fill_stream(b, base, d->base_colour[c]);
        if (!needs(d, VARYING_COLOUR + (varying)c)) continue;
        for (size_t i = 0, count = b->count; i < count; i += LANES)
            vf_store(base + i, vf_load(base + i) * vf_load(b->varyings[VARYING_COLOUR + c] + i));
    }
}

/* Leaves the shader's colour in `base`. */
static void run_custom_shader(const tile *t, const adj_material *m, batch *b) {
    const double *origin = t->pass->origin;
    v3 offset = v3_splat((float[]){(float)origin[0], (float)origin[1], (float)origin[2]});
    stream *position = b->direction;
    stream *x = &b->view[0];
    stream *y = &b->view[1];
    stream *uv = b->varyings + VARYING_UV;
    for (size_t i = 0; i < b->count; i += LANES) {
        v3_store(b->normal, i, v3_normalize(v3_load(b->varyings + VARYING_NORMAL, i)));
        v3_store(position, i, v3_add(v3_load(b->varyings + VARYING_POSITION, i), offset));
        vf_store(*x + i, vf_load(b->x + i) + ((float)(t->x + TILE_MIDDLE) + 0.5f));
        vf_store(*y + i, vf_load(b->y + i) + ((float)(t->y + TILE_MIDDLE) + 0.5f));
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
static void find_alpha(const tile *t, const float *rows, const prepared_draw *d, batch *b) {
    interpolate(t, rows, d, b);
    sample_material(b, d, d->material->shader ? RGB | ALPHA : ALPHA, false);
    if (d->material->shader) run_custom_shader(t, d->material, b);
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

static void shade_batch(const tile *t, const tile_samples *s, const prepared_draw *d, batch *b) {
    const pass *p = t->pass;
    interpolate(t, rows_of(s), d, b);
    int channels = d->translucent || d->lighting == LIGHTING_CUSTOM ? RGB | ALPHA : RGB;
    sample_material(b, d, channels, d->lighting == LIGHTING_PBR);
    if (d->lighting == LIGHTING_CUSTOM) run_custom_shader(t, d->material, b);
    if (d->lighting == LIGHTING_CATCHER) catch_shadows(p, b);
    if (d->lighting == LIGHTING_LAMBERT)
        light_lambert(b);
    else if (d->lighting == LIGHTING_PBR)
        light_pbr(p, b, d->material);
    else
        for (size_t i = 0; i < b->count; i += LANES) v3_store(b->colour, i, v3_load(b->base, i));
    bool blends = d->material->alpha_mode == ADJ_ALPHA_BLEND || d->lighting == LIGHTING_CATCHER;
    if (d->translucent && !blends) fill_stream(b, b->base[3], 1);
}

#endif
