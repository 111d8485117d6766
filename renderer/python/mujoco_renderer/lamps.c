#include "lamps.h"

#include "model/base/maths.h"

#include <string.h>

/* mjtLightType, which older versions lack. MuJoCo's own renderer leaves the other kinds out. */
enum { LIGHT_SPOT, LIGHT_DIRECTIONAL };

static void make_unit(float v[3]) { glm_vec3_divs(v, sqrtf(dot(v, v)) + 1e-30f, v); }

static void bound_shadow(const settings *s, placed_lamp *p) {
    float *direction = p->lamp.direction;
    glm_vec3_cross(direction, (vec3){-1, 0, 0}, p->across[0]);
    if (dot(p->across[0], p->across[0]) <= 0.01f)
        glm_vec3_cross(direction, (vec3){0, 1, 0}, p->across[0]);
    make_unit(p->across[0]);
    glm_vec3_cross(direction, p->across[0], p->across[1]);
    double turns = fminf(p->lamp.cutoff_deg * s->shadow_cone_share, 80) / 360.0;
    p->reach = p->lamp.is_directional ? s->shadow_half_width : 0;
    p->reach_slope = p->lamp.is_directional ? 0 : (float)(adj_sine(turns) / cosine(turns));
}

void take_lamps(simulation_view *v) {
    lighting *all = &v->lighting;
    *all = (lighting){.fog = v->flags & WITH_FOG ? &v->settings : NULL,
                      .colour_scale = 1,
                      .room_scale = v->asked.scale,
                      .pixel_size = 1 / v->pixels_a_unit,
                      .is_orthographic = v->eye.is_orthographic,
                      .width = (size_t)v->asked.width};
    memcpy(all->eye, v->eye.position, sizeof all->eye);
    memcpy(all->ahead, v->eye.ahead, sizeof all->ahead);
    glm_vec3_cross(all->ahead, v->eye.up, all->across[0]);
    make_unit(all->across[0]);
    glm_vec3_cross(all->across[0], all->ahead, all->across[1]);
    bool any_shadow = v->settings.is_pbr != 0;
    for (size_t i = 0; i < v->asked.lamp_count && i < MOST_LIGHTS; i++) {
        placed_lamp *p = &all->lamps[all->lamp_count];
        read_struct(&v->layouts.lamps, v->asked.lamps_at, i, &p->lamp, sizeof p->lamp);
        if (p->lamp.type > LIGHT_DIRECTIONAL) continue;
        all->lamp_count++;
        p->lamp.is_directional = p->lamp.type == LIGHT_DIRECTIONAL || p->lamp.is_directional > 0;
        make_unit(p->lamp.direction);
        p->cutoff_cosine = (float)cosine(p->lamp.cutoff_deg / 360.0);
        p->lamp.attenuation[1] *= all->room_scale;
        p->lamp.attenuation[2] *= all->room_scale * all->room_scale;
        p->shadow = ADJ_NONE;
        any_shadow |= p->lamp.casts_shadow > 0;
    }
    if (!any_shadow || v->settings.has_shadow_maps == 0) v->flags &= ~(uint32_t)WITH_SHADOWS;
}

/* The focus is on the mean of the casters that are in view. */
adj_shadow shadow_of(const simulation_view *v) {
    adj_shadow shadow = {.radius = 0.52f * glm_vec3_distance((float *)v->low, (float *)v->high)};
    glm_vec3_center((float *)v->low, (float *)v->high, shadow.centre);
    float half_diagonal = sqrtf((float)v->asked.width * (float)v->asked.width +
                                (float)v->asked.height * (float)v->asked.height) /
                          2;
    vec3 sum = {0, 0, 0};
    float count = 0;
    for (const adj_draw *d = v->draws; d < v->draws + v->draw_count; d++) {
        float *at = (float *)d->transform + 12,
              depth = dot_of_offset(at, v->eye.position, v->eye.ahead);
        float reach = half_diagonal / pixels_a_unit_at(v, at, 0);
        if (d->casts_no_shadow || !(depth > 0) ||
            !(glm_vec3_distance2(at, (float *)v->eye.position) < depth * depth + reach * reach))
            continue;
        glm_vec3_add(sum, at, sum);
        count++;
    }
    if (count == 0) return shadow;
    glm_vec3_divs(sum, count, shadow.focus);
    shadow.focus_radius = 1.5f * half_diagonal / pixels_a_unit_at(v, shadow.focus, 0);
    return shadow;
}

/* The lights have no colour, and only ask for maps. The first is no sun, so that no soft map is
 * drawn. */
void give_shadows(simulation_view *v, adj_light room[1 + MOST_LIGHTS], adj_frame *frame) {
    enum { LEAST_SIZE = 128, MOST_SIZE = 2048, TILE = 64 };
    room[frame->light_count++] = (adj_light){.kind = ADJ_LIGHT_POINT};
    for (placed_lamp *p = v->lighting.lamps; p < v->lighting.lamps + v->lighting.lamp_count; p++) {
        if (p->lamp.casts_shadow <= 0) continue;
        bound_shadow(&v->settings, p);
        adj_light *light = &room[p->shadow = frame->light_count++];
        *light = (adj_light){p->lamp.is_directional ? ADJ_LIGHT_DIRECTIONAL : ADJ_LIGHT_SPOT,
                             .outer_cone_cos = 1 / sqrtf(1 + 2 * p->reach_slope * p->reach_slope),
                             .flags = ADJ_LIGHT_CASTS_SHADOW | ADJ_LIGHT_SHADOW_STARTS_AT_POSITION};
        memcpy(light->position, p->lamp.position, sizeof light->position);
        memcpy(light->direction, p->lamp.direction, sizeof light->direction);
        if (p->lamp.is_directional) /* to the near plane of MuJoCo's map */
            glm_vec3_muladds(light->direction, v->eye.near * v->asked.scale, light->position);
    }
    v->lighting.has_shadows = true;
    frame->lights = room;
    frame->shadow = shadow_of(v);
    float size =
        glm_clamp(2 * fmaxf((float)v->asked.width, (float)v->asked.height), LEAST_SIZE, MOST_SIZE);
    frame->shadow.lamp_resolution = (uint32_t)size / TILE * TILE;
}
