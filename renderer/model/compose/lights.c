#include "lights.h"

#include "camera.h"

/* In a model with more lights than this, a lamp with no range is given one, so that it can be
 * culled. */
enum { MOST_ENDLESS_LAMPS = 256 };

static bool casts_shadows(const adj_look *l) { return l->shadows == ADJ_ON || l->refine; }

/* It has no colour, and only aims the shadow: along the environment's light, if that is overhead.
 */
static adj_light aim_at_environment(const adj_look *l, const adj_frame *frame) {
    adj_light key = {0};
    if (l->shading == ADJ_LOOK_PBR) adj_environment_direction(frame->environment, key.direction);
    if (key.direction[1] > -0.02f || (!l->environment && l->surroundings == ADJ_SURROUNDINGS_WHITE))
        glm_vec3_copy((vec3){0.36f, -0.82f, -0.45f}, key.direction);
    turn_about(key.direction, GLM_VEC3_ZERO, frame->environment_turns);
    return key;
}

static adj_light light_in_world(const subject *s, adj_light light) {
    const float *at = light.position, *along = light.direction;
    to_world(s, (double[]){at[0], at[1], at[2]}, light.position);
    direction_to_world(s, (double[]){along[0], along[1], along[2]}, light.direction);
    return light;
}

static bool leaves_exposure_open(const adj_look *l) {
    return l->tone_map == ADJ_ON && !l->has_exposure && !l->auto_exposure && l->exposure_stops == 0;
}

/* Where it no longer lifts a white surface by one level in 256. */
static float visible_range(const adj_light *light, float exposure) {
    float intensity = fmaxf(fmaxf(light->colour[0], light->colour[1]), light->colour[2]);
    return sqrtf(fmaxf(intensity, 0) * exposure * (float)(2 * 256 / TURN));
}

/* Returns the place after them. */
static adj_light *add_lights_of(const scene *model, const pose *now, const adj_look *l,
                                adj_light *out) {
    float dimming = (float)ldexp(1, (int)model->facts.light_stops);
    for (uint32_t i = 1; i <= now->light_count; i++, out++) {
        *out = now->lights[i];
        if (casts_shadows(l)) out->flags |= ADJ_LIGHT_CASTS_SHADOW;
        if (model->facts.light_count > MOST_ENDLESS_LAMPS && !(out->range > 0))
            out->range = visible_range(out, dimming);
        if (leaves_exposure_open(l)) glm_vec3_scale(out->colour, dimming, out->colour);
    }
    return out;
}

adj_status light_frame(const adj_view *view, const adj_look *l, const subject *s,
                       frame_lights *room, adj_frame *frame) {
    room->lights.count = room->places.count = 0;
    room->lights.out_of_memory = room->places.out_of_memory = false;
    adj_light *key =
        extend_array(&room->lights, 1 + (size_t)s->light_count + view->light_count, sizeof *key);
    uint32_t *places = extend_array(&room->places, 1 + (size_t)view->light_count, sizeof *places);
    if (!key || !places) return ADJ_ERROR_MEMORY;
    adj_light *next = key + 1;
    bool casts = casts_shadows(l), has_own_key = false;
    /* With only the view's lights, no shadow may come from any other. */
    *key = view->light_count && !frame->environment && l->shading == ADJ_LOOK_PBR
               ? (adj_light){.kind = ADJ_LIGHT_POINT}
               : aim_at_environment(l, frame);
    for (uint32_t i = 0; i < instance_count(s) && s->light_count; i++)
        next =
            add_lights_of(s->model ? s->model : s->members[i].model, instance_pose(s, i), l, next);
    for (uint32_t i = 0; i < view->light_count; i++) {
        adj_light light = light_in_world(s, view->lights[i]);
        bool is_key = casts && !has_own_key && light.kind == ADJ_LIGHT_DIRECTIONAL &&
                      light.flags & ADJ_LIGHT_CASTS_SHADOW;
        if (is_key || !casts) light.flags = 0;
        places[i] = is_key ? 0 : (uint32_t)(next - key);
        *(is_key ? key : next++) = light;
        has_own_key |= is_key;
    }
    frame->lights = key;
    frame->light_count = (uint32_t)(next - key);
    room->space = (adj_shader_space){.lights = places, view->light_count};
    matrix_to_model(s, room->space.from_world);
    if (view->shaders_in_model_space) frame->shader_space = &room->space;
    return ADJ_OK;
}
