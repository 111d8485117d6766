#include "choose_lamps.h"

#include <string.h>

/* With more maps than MOST_FULL_MAPS, those of point and spot lights are half as wide. */
enum { DEFAULT_LAMP_SIZE = 1024, MOST_FULL_MAPS = 48 };

_Static_assert(MAX_CASCADES + 1 <= CUBE_FACES, "no light has more maps than a point light");

typedef struct candidate {
    uint32_t light;
    bool reaches_view;
    double importance;
} candidate;

/* How far a point lies beyond the farthest of the view's four sides, or 0. */
static double distance_from_view(const pass *camera, const float point[3]) {
    const double(*m)[4] = camera->to_clip.m, at[3] = {point[0], point[1], point[2]};
    double farthest = 0;
    for (int side = 0; side < 4; side++) {
        double half = (side / 2 ? camera->height : camera->width) * (SUBPIXELS / 2.0), plane[4];
        for (int i = 0; i < 4; i++)
            plane[i] = (side % 2 ? 1 : -1) * m[side / 2][i] - half * m[3][i];
        farthest = max_d((dot3d(plane, at) + plane[3]) / sqrt(dot3d(plane, plane)), farthest);
    }
    return farthest;
}

/* Importance is the light that would arrive at the eye, and less for a lamp that is out of view. */
static candidate judge_lamp(const pass *camera, uint32_t index) {
    const double outside_weight = 16;
    const adj_light *light = &camera->frame->lights[index];
    if (light->kind == ADJ_LIGHT_DIRECTIONAL) return (candidate){index, true, INFINITY};
    double away[3], outside = distance_from_view(camera, light->position);
    for (int k = 0; k < 3; k++) away[k] = light->position[k] - camera->origin[k];
    double intensity = light->colour[0] + light->colour[1] + light->colour[2],
           importance = intensity / (dot3d(away, away) + outside_weight * outside * outside);
    bool is_out_of_range = light->range > 0 && outside > light->range;
    return (candidate){index, intensity != 0 && !is_out_of_range, max_d(importance, 0)};
}

static bool matters_more(candidate a, candidate b) {
    return a.reaches_view != b.reaches_view ? a.reaches_view : a.importance > b.importance;
}

/* The chosen stay in the frame's order. Of two that matter alike, the earlier one stays. */
static void offer_lamp(candidate lamp, candidate chosen[ADJ_MAX_SHADOWED_LAMPS], uint32_t *count) {
    if (*count < ADJ_MAX_SHADOWED_LAMPS) {
        chosen[(*count)++] = lamp;
        return;
    }
    uint32_t least = 0;
    for (uint32_t i = 1; i < *count; i++)
        if (!matters_more(chosen[i], chosen[least])) least = i;
    if (!matters_more(lamp, chosen[least])) return;
    memmove(chosen + least, chosen + least + 1, (*count - 1 - least) * sizeof *chosen);
    chosen[*count - 1] = lamp;
}

static uint32_t faces_of(const adj_light *light, const shadow_aim *aim) {
    return light->kind == ADJ_LIGHT_POINT  ? CUBE_FACES
           : light->kind == ADJ_LIGHT_SPOT ? 1
                                           : aim->cascade_count + 1;
}

/* A map is whole tiles. A point light's six are half as wide as a spot light's one. */
static int32_t lamp_map_size(const adj_frame *f, const adj_light *light, bool is_crowded) {
    int32_t size =
        f->shadow.lamp_resolution ? (int32_t)f->shadow.lamp_resolution : DEFAULT_LAMP_SIZE;
    if (light->kind == ADJ_LIGHT_POINT) size = (size + 1) / 2;
    if (light->kind != ADJ_LIGHT_DIRECTIONAL && is_crowded) size = (size + 1) / 2;
    return (size + TILE - 1) / TILE * TILE;
}

uint32_t adj_choose_lamps(const pass *camera, const shadow_aim *aim, lamp_maps *out) {
    const adj_frame *f = camera->frame;
    candidate chosen[ADJ_MAX_SHADOWED_LAMPS];
    uint32_t count = 0, unshadowed = 0;
    uint64_t local_maps = 0; /* that are asked for, so that no size depends on the view */
    for (uint32_t i = 0; i < f->light_count; i++) {
        if (!(f->lights[i].flags & ADJ_LIGHT_CASTS_SHADOW)) continue;
        candidate lamp = judge_lamp(camera, i);
        offer_lamp(lamp, chosen, &count);
        unshadowed += lamp.reaches_view;
        if (f->lights[i].kind != ADJ_LIGHT_DIRECTIONAL) local_maps += faces_of(&f->lights[i], aim);
    }
    for (const candidate *lamp = chosen; lamp < chosen + count; lamp++) {
        const adj_light *light = &f->lights[lamp->light];
        uint32_t faces = faces_of(light, aim);
        int32_t size = lamp_map_size(f, light, local_maps > MOST_FULL_MAPS);
        for (uint32_t face = 0; face < faces; face++)
            out->maps[out->count++] = (lamp_map){light, (int32_t)faces, .size = size};
        unshadowed -= lamp->reaches_view;
    }
    return unshadowed;
}
