#include "index_lights.h"

#include <string.h>

static bool has_range(const adj_light *light) {
    return light->kind != ADJ_LIGHT_DIRECTIONAL && light->range > 0 && light->range < INFINITY;
}

/* It is a little too large, so that rounding never culls a light that shading would still count. */
static light_reach reach_of(const pass *camera, const adj_light *light) {
    light_reach reach = {.radius = INFINITY};
    if (!has_range(light)) return reach;
    float centre[3], size = 0;
    for (int k = 0; k < 3; k++) {
        centre[k] = (float)(light->position[k] - camera->origin[k]);
        size += fabsf(centre[k]);
    }
    if (!(size < INFINITY)) return reach;
    return (light_reach){{centre[0], centre[1], centre[2]}, 1.001f * light->range + 1e-6f * size};
}

static void place_slabs(const light_reach *reaches, uint32_t count, light_index *out) {
    for (int axis = 0; axis < 3; axis++) {
        float low = INFINITY, high = -INFINITY;
        for (const light_reach *r = reaches; r < reaches + count; r++) {
            if (r->radius == INFINITY) continue;
            low = min_f(low, r->centre[axis] - r->radius);
            high = max_f(high, r->centre[axis] + r->radius);
        }
        bool has_room = high > low && high - low < INFINITY;
        out->low[axis] = has_room ? low : 0;
        out->slabs_per_unit[axis] = has_room ? min_f(LIGHT_SLABS / (high - low), 1e30f) : 1;
    }
}

/* Puts each light in the slab where it begins and the one where it ends, and then spreads them. */
static void fill_sets(const adj_frame *f, const light_index *index, int axis, uint64_t *begun,
                      uint64_t *not_ended) {
    for (uint32_t i = 0; i < f->light_count; i++) {
        if (all_zero(f->lights[i].colour, 3)) continue;
        const light_reach *r = &index->reaches[i];
        size_t word = i / LIGHTS_PER_WORD,
               first = slab_of(index, axis, r->centre[axis] - r->radius),
               last = slab_of(index, axis, r->centre[axis] + r->radius);
        begun[set_of_slab(index, axis, first) + word] |= 1ULL << i % LIGHTS_PER_WORD;
        not_ended[set_of_slab(index, axis, last) + word] |= 1ULL << i % LIGHTS_PER_WORD;
    }
    size_t start = set_of_slab(index, axis, 0), end = set_of_slab(index, axis, LIGHT_SLABS);
    for (size_t i = start + index->words; i < end; i++) begun[i] |= begun[i - index->words];
    for (size_t i = end - index->words; i > start; i--)
        not_ended[i - 1] |= not_ended[i - 1 + index->words];
}

bool adj_index_lights(const pass *camera, buffer *memory, light_index *out) {
    const adj_frame *f = camera->frame;
    bool any_has_range = false;
    *out = (light_index){.words = divide_up(f->light_count, LIGHTS_PER_WORD)};
    if (!camera->rules.shades || f->shading != ADJ_SHADING_PBR) return true;
    for (const adj_light *light = f->lights; light < f->lights + f->light_count; light++) {
        if (all_zero(light->colour, 3)) continue;
        out->has_local_lamps |= light->kind != ADJ_LIGHT_DIRECTIONAL;
        any_has_range |= has_range(light);
    }
    if (!any_has_range) return true;

    size_t words = out->words * 3 * LIGHT_SLABS, set_bytes = 2 * words * sizeof(uint64_t);
    if (!buffer_reserve(memory, set_bytes + f->light_count * sizeof(light_reach), 0)) return false;
    uint64_t *begun = memset(memory->data, 0, set_bytes), *not_ended = begun + words;
    light_reach *reaches = (void *)(not_ended + words);
    for (uint32_t i = 0; i < f->light_count; i++) reaches[i] = reach_of(camera, &f->lights[i]);
    out->reaches = reaches;
    out->begun = begun;
    out->not_ended = not_ended;
    place_slabs(reaches, f->light_count, out);
    for (int axis = 0; axis < 3; axis++) fill_sets(f, out, axis, begun, not_ended);
    return true;
}
