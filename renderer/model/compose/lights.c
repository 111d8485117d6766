#include "lights.h"

#include "camera.h"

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

adj_status light_frame(const adj_view *view, const adj_look *l, const subject *s, array *room,
                       adj_frame *frame) {
    room->count = 0;
    room->out_of_memory = false;
    adj_light *key =
        extend_array(room, 1 + (size_t)s->light_count + view->light_count, sizeof *key);
    if (!key) return ADJ_ERROR_MEMORY;
    adj_light *next = key + 1;
    bool casts = l->shadows == ADJ_ON || l->refine, has_own_key = false;
    /* With only the view's lights, no shadow may come from any other. */
    *key = view->light_count && !frame->environment && l->shading == ADJ_LOOK_PBR
               ? (adj_light){.kind = ADJ_LIGHT_POINT}
               : aim_at_environment(l, frame);
    for (uint32_t i = 1; i <= s->light_count; i++) {
        *next = s->pose.lights[i];
        next++->flags = casts ? ADJ_LIGHT_CASTS_SHADOW : 0;
    }
    for (uint32_t i = 0; i < view->light_count; i++) {
        adj_light light = light_in_world(s, view->lights[i]);
        bool is_key = casts && !has_own_key && light.kind == ADJ_LIGHT_DIRECTIONAL &&
                      light.flags & ADJ_LIGHT_CASTS_SHADOW;
        if (is_key || !casts) light.flags = 0;
        *(is_key ? key : next++) = light;
        has_own_key |= is_key;
    }
    frame->lights = key;
    frame->light_count = (uint32_t)(next - key);
    return ADJ_OK;
}
