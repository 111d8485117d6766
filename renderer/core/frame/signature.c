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
    if (!values) return;
    for (size_t i = 0; i < count; i++) {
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
    if (d->levels) add_object(s, d->levels, d->levels->coarse.version);
    add_word(s, source->casts_no_shadow + 2U * source->unclipped);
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
    add_word(s, f->shadow.lamp_resolution);
    for (const cascade *c = aim->cascades; c < aim->cascades + aim->cascade_count; c++) {
        add_floats(s, c->centre, 3);
        add_floats(s, &c->radius, 1);
    }
    for (const adj_light *light = f->lights; light < f->lights + f->light_count; light++) {
        add_word(s, light->flags << 8 | light->kind);
        add_floats(s, light->position, 3);
        add_floats(s, light->direction, 3);
        add_floats(s, &light->outer_cone_cos, 1);
    }
}

static uint64_t sign_lights(const adj_frame *f, const shadow_aim *aim) {
    signature s = {0};
    const float settings[] = {(float)f->shading, f->refraction, f->keep_coverage, f->lod_pixels};
    add_floats(&s, settings, LENGTH_OF(settings));
    add_word(&s, f->draw_count);
    for (uint32_t i = 0; i < f->clip_plane_count; i++) add_floats(&s, f->clip_planes[i], 4);
    add_lights(&s, f, aim);
    return s.hash;
}

typedef struct caster {
    uint64_t signature; /* NO_SIGNATURE for a draw that no light's map shows */
    placed_box box;
} caster;

static void note_change(caster_history *h, const caster *c) {
    if (c->signature != NO_SIGNATURE) ((placed_box *)h->changes.data)[h->change_count++] = c->box;
}

/* Returns the hash of them all. A draw that cannot be trusted to stay the same has the frame's
 * number in its signature, and so changes every time. */
static uint64_t sign_draws(const pass *camera, uint64_t now_ns, caster_history *h) {
    signature all = {h->lights_signature, now_ns, true}, of_material = all;
    for (uint32_t i = 0; i < camera->frame->draw_count; i++) {
        const prepared_draw *d = &camera->draws[i];
        caster *c = (caster *)h->casters.data + i;
        if (i == 0 || d->material != d[-1].material) {
            of_material = (signature){0, now_ns, true};
            add_material(&of_material, d->material);
        }
        signature s = of_material;
        add_draw(&s, d);
        if (!s.can_be_trusted) add_word(&s, h->frames);
        if (d->source->casts_no_shadow && !d->material->shadow_catcher) s.hash = NO_SIGNATURE;
        add_word(&all, s.hash);
        if (h->only_draws_changed && s.hash == c->signature) continue;
        if (h->only_draws_changed) note_change(h, c);
        *c = (caster){s.hash, adj_placed_box(d)};
        note_change(h, c);
    }
    return all.hash;
}

bool adj_sign_casters(const pass *camera, const shadow_aim *aim, uint64_t now_ns,
                      caster_history *history) {
    const adj_frame *f = camera->frame;
    bool any_maps = aim->casters.radius > 0 || f->occlusion_radius > 0;
    size_t count = f->draw_count;
    history->signature_before = history->signature;
    history->signature = NO_SIGNATURE;
    history->only_draws_changed = false;
    history->change_count = 0;
    history->frames++;
    if (!any_maps || !camera->rules.shades || camera->mean.sums) return true;
    if (!buffer_reserve(&history->casters, count * sizeof(caster), 0) ||
        !buffer_reserve(&history->changes, 2 * count * sizeof(placed_box), 0))
        return false;
    uint64_t lights = sign_lights(f, aim);
    history->only_draws_changed =
        history->signature_before != NO_SIGNATURE && lights == history->lights_signature;
    history->lights_signature = lights;
    history->signature = sign_draws(camera, now_ns, history);
    return true;
}
