/* The ground pass: the contact shadow on a flat shadow catcher. It looks straight up for the sky,
 * and along the key light; contact_shadow.h has the method. */
#ifndef PASSES_GROUND_H
#define PASSES_GROUND_H

#include "common.h"
#include "contact_shadow.h"
#include "core/objects/environment.h"

/* As tangents. Half of a level surface's light comes from within 45 degrees of straight up. The key
 * light is never taken to be sharper than the map can show. */
#define SKY_SOFTNESS 1.0f
#define LEAST_KEY_SOFTNESS 0.08f

enum { UNDER_SKY, UNDER_KEY, CONTACT_SHADOWS };

typedef struct ground_memory {
    float light[GROUND_SIZE][GROUND_SIZE]; /* first, so that the output's texels lead to all this */
    contact_shadow shadows[CONTACT_SHADOWS];
} ground_memory;

static bool ground_is_needed(const pass_context *c) {
    return c->camera->rules.shades && c->camera->frame->occlusion_radius > 0 &&
           !c->inputs->bundles && adj_find_floor(c->camera, &(floor_frame){0});
}

static bool ground_takes(const pass *p, const prepared_draw *d) {
    (void)p;
    return casts_shadow(d);
}

static adj_status look_up_from_floor(const pass_context *c, const floor_frame *floor,
                                     const double to_light[3], float softness, uint32_t which) {
    contact_shadow *shadow = &((ground_memory *)c->memory->data)->shadows[which];
    pass view = adj_view_through(c, adj_floor_projection(floor, to_light, softness, shadow),
                                 GROUND_SIZE, GROUND_SIZE);
    view.map_index = which;
    /* On the floor itself the two views agree. */
    adj_make_projector(&view, ((ground_map *)c->output)->to_map);
    return c->keeping == KEEPS_ALL ? ADJ_OK : adj_run_pass(c->renderer, &view, NULL);
}

static void combine_contact_shadows(ground_memory *m) {
    for (int y = 0; y < GROUND_SIZE; y++) {
        const float *sky = m->shadows[UNDER_SKY].darkness[BLUR_MARGIN + y] + BLUR_MARGIN;
        const float *key = m->shadows[UNDER_KEY].darkness[BLUR_MARGIN + y] + BLUR_MARGIN;
        for (int x = 0; x < GROUND_SIZE; x++)
            m->light[y][x] = (1 - min_f(sky[x], 1)) * (1 - KEY_SHARE_OF_FLOOR * min_f(key[x], 1));
    }
}

static adj_status draw_ground(const pass_context *c) {
    if (!buffer_reserve(c->memory, sizeof(ground_memory), 0)) return ADJ_ERROR_MEMORY;
    ground_memory *m = c->memory->data;
    floor_frame floor;
    adj_find_floor(c->camera, &floor);
    *(ground_map *)c->output = (ground_map){.texels = m->light[0], .catcher = floor.draw->source};
    const adj_environment *e = c->camera->frame->environment;
    const float *axis = c->shadow->axes[2];
    const double to_key[3] = {axis[0], axis[1], axis[2]};
    bool key_is_above = dot3d(to_key, floor.axes[2]) > 0.01;
    m->shadows[UNDER_KEY].spread_texels = 0;
    adj_status status = look_up_from_floor(c, &floor, floor.axes[2], SKY_SOFTNESS, UNDER_SKY);
    if (status == ADJ_OK && key_is_above)
        status = look_up_from_floor(c, &floor, to_key,
                                    max_f(e ? e->key.softness : 0, LEAST_KEY_SOFTNESS), UNDER_KEY);
    if (status != ADJ_OK || c->keeping == KEEPS_ALL) return status;
    adj_run_jobs(c->renderer, "blur", CONTACT_SHADOWS, adj_spread_darkness, m->shadows);
    combine_contact_shadows(m);
    return ADJ_OK;
}

static void write_ground_tile(const tile *t, const tile_samples *s, worker *w) {
    (void)w;
    const ground_map *map = t->pass->output;
    ground_memory *m = (void *)map->texels;
    store_depths(t, s, m->shadows[t->pass->map_index].depths[0], GROUND_SIZE);
}

static map_image ground_image(const void *output, uint32_t index) {
    (void)index;
    const ground_map *map = output;
    return (map_image){map->texels,   TEXEL_LIGHT_LEFT, GROUND_SIZE, GROUND_SIZE,
                       sizeof(float), GROUND_SIZE,      false};
}

static const pass_type ground_pass = {
    .facts = {"ground", .summary = "the light that reaches the floor, seen from below"},
    .is_needed = ground_is_needed,
    .reads = {OUTPUT(bundles)},
    .writes = OUTPUT(ground),
    .rules = {ground_takes, .from_a_light = true, .see_through = SEE_THROUGH_DITHERED},
    .can_be_kept = true,
    .draw = draw_ground,
    .write_tile = write_ground_tile,
    .image = ground_image,
};

#endif
