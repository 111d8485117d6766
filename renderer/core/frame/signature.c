#include "signature.h"

#include "core/objects/environment.h"
#include "core/objects/texture.h"

#include <string.h>

typedef struct signature {
    uint64_t hash, now_ns;
    bool can_be_trusted;
} signature;

/* Each step can be undone, so one changed word always changes the hash. The factor is 2^64 over the
 * golden ratio. */
static void add_word(signature *s, uint64_t word) {
    s->hash = (s->hash ^ word) * 0x9e3779b97f4a7c15U;
    s->hash ^= s->hash >> 29;
}

static void add_floats(signature *s, const float *values, size_t count) {
    add_word(s, values ? count : 0);
    for (size_t i = 0; values && i < count; i++) {
        uint32_t bits;
        memcpy(&bits, values + i, sizeof bits);
        add_word(s, bits);
    }
}

static void add_object(signature *s, const void *address, object_version version) {
    add_word(s, (uintptr_t)address);
    add_word(s, version);
    s->can_be_trusted &= is_settled(version, s->now_ns);
}

/* What decides a surface's alpha, and what glass lets through. A custom shader's alpha may depend
 * on anything. */
static void add_material(signature *s, const adj_material *m) {
    const adj_map *map = &m->base_colour_map;
    const adj_layers *l = layers_of(m);
    const float factors[] = {(float)m->alpha_mode,
                             m->alpha_cutoff,
                             m->shadow_catcher,
                             m->unlit,
                             m->shader ? 1.0f : 0.0f,
                             m->transmission,
                             m->ior,
                             l->thickness,
                             l->attenuation_distance,
                             (float)map->uv_set};
    add_floats(s, factors, LENGTH_OF(factors));
    add_floats(s, m->base_colour, 4);
    add_floats(s, l->attenuation_colour, 3);
    for (int row = 0; row < 2; row++) add_floats(s, map->transform[row], 3);
    add_object(s, map->texture, map->texture ? map->texture->version : 0);
    s->can_be_trusted &= !m->shader || m->alpha_mode == ADJ_ALPHA_OPAQUE;
}

static void add_draw(signature *s, const prepared_draw *d) {
    const adj_draw *source = d->source;
    add_object(s, d->mesh, d->mesh->version);
    add_word(s, source->casts_no_shadow);
    add_floats(s, source->transform, 16);
    add_floats(s, source->joints, 16 * (size_t)d->mesh->joints_needed);
    add_floats(s, source->morph_weights, d->mesh->morph_target_count);
}

static void add_lights(signature *s, const adj_frame *f, const shadow_aim *aim) {
    const float values[] = {aim->casters.radius, (float)aim->size,
                            f->environment ? f->environment->key.softness : 0};
    add_floats(s, values, LENGTH_OF(values));
    add_floats(s, aim->casters.centre, 3);
    add_floats(s, aim->direction, 3);
    for (const adj_light *light = f->lights; light < f->lights + f->light_count; light++) {
        add_word(s, light->flags << 8 | light->kind);
        add_floats(s, light->position, 3);
        add_floats(s, light->direction, 3);
        add_floats(s, &light->outer_cone_cos, 1);
    }
}

uint64_t adj_sign_casters(const pass *camera, const shadow_aim *aim, uint64_t now_ns) {
    const adj_frame *f = camera->frame;
    bool any_maps = aim->casters.radius > 0 || f->occlusion_radius > 0;
    if (!any_maps || !camera->rules.shades || camera->mean.sums) return NO_SIGNATURE;
    signature s = {.now_ns = now_ns, .can_be_trusted = true};
    const float settings[] = {(float)f->shading, f->refraction, f->keep_coverage};
    add_floats(&s, settings, LENGTH_OF(settings));
    for (uint32_t i = 0; i < f->clip_plane_count; i++) add_floats(&s, f->clip_planes[i], 4);
    add_lights(&s, f, aim);
    const adj_material *last = NULL;
    for (const prepared_draw *d = camera->draws; d < camera->draws + f->draw_count; d++) {
        if (d->source->casts_no_shadow && !d->material->shadow_catcher) continue;
        add_draw(&s, d);
        if (d->material != last) add_material(&s, d->material);
        last = d->material;
    }
    return s.can_be_trusted ? s.hash : NO_SIGNATURE;
}
