/* In: a batch of a material that has a shader. Out: the colour that the shader gives it. */
#ifndef SHADE_CUSTOM_SHADER_H
#define SHADE_CUSTOM_SHADER_H

#include "core/state/shader_call.h"
#include "direct_light.h"
#include "material_maps.h"

typedef struct shader_context {
    const pass *pass;
    receivers receivers;
    const interpolants *interpolated;
} shader_context;

static void find_unshadowed(const void *context, uint32_t index, float *shares) {
    const shader_context *query = context;
    const pass *p = query->pass;
    const adj_shader_space *space = p->frame->shader_space;
    if (space)
        index = index < space->light_count && space->lights ? space->lights[index] : ADJ_NONE;
    const adj_light *light = index < p->frame->light_count ? &p->frame->lights[index] : NULL;
    const lamp_map *map = find_lamp_map(&p->inputs->lamps, light);
    alignas(64) stream lit;
    if (map)
        sample_lamp(map, NULL, query->receivers, lit, NULL);
    else if (index == 0 && light && light->kind == ADJ_LIGHT_DIRECTIONAL &&
             p->inputs->shadow.texels)
        sample_key_shadow(p, query->receivers, lit);
    else
        fill_stream(lit, query->receivers.count, 1);
    memcpy(shares, lit, query->receivers.count * sizeof *shares);
}

static void sample_for_shader(const void *context, const adj_texture_lookup *asked) {
    const shader_context *query = context;
    size_t count = query->receivers.count;
    adj_map map = asked->map ? *asked->map : (adj_map){0};
    interpolants in;
    alignas(64) stream colour[4];
    alignas(64) int_stream mip_level;
    vf stretch = vf_exp2(vf_splat(asked->mip_bias));
    map.uv_set = 0;
    for (int k = 0; k < 2; k++) {
        memcpy(in.varyings[VARYING_UV + k], query->interpolated->varyings[VARYING_UV + k],
               sizeof(stream));
        if (asked->uv[k]) memcpy(in.varyings[VARYING_UV + k], asked->uv[k], count * sizeof(float));
    }
    for (int k = 0; k < 4; k++) {
        FOR_EACH_VECTOR (i, count)
            vf_store(in.uv_slopes[0][k] + i,
                     vf_load(query->interpolated->uv_slopes[0][k] + i) * stretch);
        fill_stream(colour[k], count, 1);
    }
    const lookup all = {&map, RGB | ALPHA, no_factors, colour, MAP_BASE_COLOUR};
    if (map.texture)
        sample_alike_maps(&in, count, &all, &all + 1, query->pass->sampling, mip_level);
    for (int c = 0; c < 4; c++)
        if (asked->colour[c]) memcpy(asked->colour[c], colour[c], count * sizeof(float));
}

/* The vectors are from `origin`, which is NULL if they are directions. */
static void move_to_shader_space(const double m[16], const double *origin, const stream from[3],
                                 size_t count, stream to[3]) {
    for (int k = 0; k < 3; k++) {
        double shift =
            origin ? m[k] * origin[0] + m[4 + k] * origin[1] + m[8 + k] * origin[2] + m[12 + k] : 0;
        const float row[4] = {(float)m[k], (float)m[4 + k], (float)m[8 + k], (float)shift};
        FOR_EACH_VECTOR (i, count) vf_store(to[k] + i, row_times_point(row, v3_load(from, i)));
    }
}

/* The shader's colour takes the place of the base colour. */
static void run_custom_shader(const tile *t, const adj_material *m, const fragment_list *f,
                              const interpolants *in, stream colour[4]) {
    const double *origin = t->pass->origin;
    v3 offset = v3_splat((float[]){(float)origin[0], (float)origin[1], (float)origin[2]});
    alignas(64) stream x, y, position[3], normal[3];
    const stream *uv = in->varyings + VARYING_UV;
    FOR_EACH_VECTOR (i, f->count) {
        v3_store(normal, i, v3_normalize(v3_load(in->varyings + VARYING_NORMAL, i)));
        v3_store(position, i, v3_add(v3_load(in->varyings + VARYING_POSITION, i), offset));
        vf_store(x + i, vf_load(f->x + i) + ((float)(t->x + TILE_MIDDLE) + 0.5f));
        vf_store(y + i, vf_load(f->y + i) + ((float)(t->y + TILE_MIDDLE) + 0.5f));
    }
    const adj_shader_space *space = t->pass->frame->shader_space;
    alignas(64) stream turned[3];
    if (space) {
        move_to_shader_space(space->from_world, origin, in->varyings + VARYING_POSITION, f->count,
                             position);
        move_to_shader_space(space->from_world, NULL, normal, f->count, turned);
    }
    const stream *given = space ? turned : normal;
    shader_context query = {t->pass, {in->varyings + VARYING_POSITION, normal, f->count}, in};
    shader_call call = {{.count = (uint32_t)f->count,
                         .x = x,
                         .y = y,
                         .position = {position[0], position[1], position[2]},
                         .normal = {given[0], given[1], given[2]},
                         .uv = {uv[0], uv[1]},
                         .colour = {colour[0], colour[1], colour[2], colour[3]}},
                        find_unshadowed,
                        sample_for_shader,
                        &query};
    m->shader(m->shader_user, &call.fragments);
}

#endif
