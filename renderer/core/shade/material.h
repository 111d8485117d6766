/* Material. In: a batch of one draw's fragments. Out: their colour, and for a translucent draw
 * their alpha and the share of the light from behind that is transmitted. */
#ifndef ADJ_SHADE_MATERIAL_H
#define ADJ_SHADE_MATERIAL_H

#include "interpolate.h"
#include "pbr.h"

/* Leaves the base colour in `base`, and the other maps that the lighting needs in `texels`. */
static void sample_material(batch *b, const prepared_draw *d, int channels, lighting wanted_for,
                            sampling how) {
    const adj_map *map = &d->material->base_colour_map;
    lookup lookups[MAP_COUNT];
    size_t maps = 0;
    if (map->texture)
        lookups[maps++] = (lookup){map, channels, d->base_colour, b->base, MAP_BASE_COLOUR};
    if (wanted_for == LIGHTING_PBR) maps += list_pbr_maps(b, d, lookups + maps);
    if (wanted_for == LIGHTING_BOUNCE && d->material->emissive_map.texture)
        lookups[maps++] = (lookup){&d->material->emissive_map, RGB, no_factors,
                                   b->texels[MAP_EMISSIVE], MAP_EMISSIVE};
    sample_maps(b, lookups, maps, how);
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

/* For the mask test: sets the alpha in `base`, and `graininess`. */
static void find_alpha(const tile *t, const float *rows, const prepared_draw *d, batch *b) {
    const adj_material *m = d->material;
    const adj_texture *texture = m->base_colour_map.texture;
    fill_stream(b, b->graininess, 0);
    if (m->alpha_mode == ADJ_ALPHA_OPAQUE) {
        fill_stream(b, b->base[3], 1);
        return;
    }
    bool only_uv = !m->shader && !needs(d, VARYING_COLOUR + 3);
    interpolate(t, rows, d, only_uv, b);
    sample_material(b, d, m->shader ? RGB | ALPHA : ALPHA, LIGHTING_NONE, t->pass->sampling);
    if (m->shader) run_custom_shader(t, m, b);
    if (!texture || !t->pass->sampling.keeps_coverage || m->shader) return;
    for (size_t i = 0; i < b->count; i += LANES) {
        vi steps = vi_load(b->mip_steps + i), level = steps >> WEIGHT_BITS;
        vf_store(b->graininess + i,
                 vf_mix(vf_lookup16(texture->graininess, level),
                        vf_lookup16(texture->graininess + 1, level),
                        vf_from_int(steps & (WEIGHT_ONE - 1)) * (1.0f / WEIGHT_ONE)));
    }
}

static void light_lambert(batch *b) {
    static const float light[3] = {0.40824829f, 0.81649658f, 0.40824829f};
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        v3 n = v3_load(b->varyings + VARYING_NORMAL, i);
        vf lit = vf_max(row_times_vector(light, n) * inverse_length(n), vf_splat(0));
        v3_store(b->colour, i, v3_scale(v3_load(b->base, i), 0.25f + 0.75f * lit));
    }
}

static void shade_ground(const lamp_map *map, batch *b) {
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        v3 at = transform_point(map->to_map, v3_load(b->varyings + VARYING_POSITION, i));
        vf light = look_up_plane(map->depths, map->size, map->size, map->size, at.x, at.y);
        vf_store(b->base[3] + i, vf_load(b->base[3] + i) * (1 - light));
        v3_store(b->colour, i, v3_load(b->base, i));
    }
}

static void catch_shadows(const tile *t, batch *b) {
    const pass *p = t->pass;
    fill_stream(b, b->open, 1);
    fill_stream(b, b->sunlit, 1);
    for (int c = 0; c < 3; c++) fill_stream(b, b->tint[c], 1);
    find_sunlight(p, b, true);
    if (p->maps->bundles)
        gather_bundles(b, p->maps->bundles, false);
    else if (p->maps->occlusion.texels)
        sample_occlusion(t, b);
    float sun = !p->maps->shadow.texels                         ? 0
                : p->maps->bundles || p->maps->occlusion.texels ? KEY_SHARE_OF_FLOOR
                                                                : 1;
    for (size_t i = 0; i < b->count; i += LANES) {
        v3 tint = v3_load(b->tint, i);
        vf sunlit = vf_load(b->sunlit + i) * (tint.x + tint.y + tint.z) / 3,
           open = vf_load(b->open + i);
        vf_store(b->base[3] + i, vf_load(b->base[3] + i) * (1 - open * (1 - sun * (1 - sunlit))));
        v3_store(b->colour, i, v3_load(b->base, i));
    }
}

/* For a ray bundle: the light that leaves the side that is seen goes in `colour`, and that of the
 * other side in `passes`. Every surface is taken to be matt. */
static void light_both_sides(const pass *p, batch *b, const adj_material *m) {
    const adj_environment *e = p->frame->environment;
    fill_stream(b, b->open, 1);
    for (int side = 0; side < 2; side++) {
        for (size_t i = 0; i < b->count; i += LANES) {
            v3 n = v3_load(b->varyings + VARYING_NORMAL, i);
            n = side ? v3_negate(n) : v3_normalize(n);
            v3_store(b->varyings + VARYING_NORMAL, i, n);
            v3_store(b->normal, i, n);
        }
        if (e)
            sample_irradiance(b, e);
        else
            clear_streams(b, b->irradiance);
        if (p->maps->bundles) gather_earlier_bundle(b, p->maps->bundles);
        find_sunlight(p, b, false);
        add_lights(p, b, LOBE_MATT, b->irradiance);
        for (size_t i = 0; i < b->count; i += LANES) {
            v3 light = v3_mul(v3_saturate(v3_load(b->base, i)), v3_load(b->irradiance, i));
            v3_store(side ? b->passes : b->colour, i,
                     v3_add(light, mapped_colour(b, m, MAP_EMISSIVE, m->emissive, i)));
        }
    }
}

static void shade_batch(const tile *t, const tile_samples *s, const prepared_draw *d, batch *b) {
    const pass *p = t->pass;
    interpolate(t, rows_of(s), d, false, b);
    int channels = d->translucent || d->lighting == LIGHTING_CUSTOM ? RGB | ALPHA : RGB;
    if (d->lighting != LIGHTING_TINT || d->transmits)
        sample_material(b, d, channels, d->lighting, p->sampling);
    if (d->lighting == LIGHTING_CUSTOM) run_custom_shader(t, d->material, b);
    switch (d->lighting) {
    case LIGHTING_LAMBERT: light_lambert(b); break;
    case LIGHTING_PBR: light_pbr(t, b, d); break;
    case LIGHTING_CATCHER:
        d->source == p->maps->ground_draw ? shade_ground(&p->maps->ground, b) : catch_shadows(t, b);
        break;
    case LIGHTING_RELIEF: light_by_relief(t, b); break;
    case LIGHTING_TINT: filter_light(p, b, d); break;
    case LIGHTING_BOUNCE: light_both_sides(p, b, d->material); break;
    default:
        for (size_t i = 0; i < b->count; i += LANES) v3_store(b->colour, i, v3_load(b->base, i));
    }
    bool blends = d->material->alpha_mode == ADJ_ALPHA_BLEND || d->lighting == LIGHTING_CATCHER;
    if (d->translucent && !blends) fill_stream(b, b->base[3], 1);
}

#endif
