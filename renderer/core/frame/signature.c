#include "signature.h"

#include "core/objects/environment.h"
#include "core/objects/texture.h"

typedef struct signature {
    uint64_t hash, now_ns;
    bool can_be_trusted;
} signature;

static void add_word(signature *s, uint64_t word) { s->hash = hash_word(s->hash, word); }

static void add_floats(signature *s, const float *values, size_t count) {
    s->hash = hash_floats(s->hash, values, count);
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

static void add_draw(signature *s, const adj_draw *d, const adj_levels *levels) {
    add_object(s, d->mesh, d->mesh->version);
    if (levels) add_object(s, levels, levels->coarse.version);
    add_word(s, d->casts_no_shadow + 2U * d->unclipped);
    add_floats(s, d->transform, 16);
    add_floats(s, d->joints, 16 * (size_t)d->mesh->joints_needed);
    add_floats(s, d->morph_weights, d->mesh->morph_target_count);
}

uint64_t adj_sign_aim(const adj_frame *f, const shadow_aim *aim) {
    signature s = {0};
    const float values[] = {(float)aim->size, f->environment ? f->environment->key.softness : 0};
    add_floats(&s, values, LENGTH_OF(values));
    add_floats(&s, aim->direction, 3);
    for (const cascade *c = aim->cascades; c < aim->cascades + aim->cascade_count; c++) {
        add_floats(&s, c->centre, 3);
        add_floats(&s, &c->radius, 1);
    }
    return s.hash;
}

static uint64_t sign_settings(const adj_frame *f, sphere casters) {
    signature s = {0};
    const float settings[] = {(float)f->shading,        f->refraction,
                              f->keep_coverage,         f->lod_pixels,
                              (float)f->texture_filter, casters.radius};
    add_floats(&s, settings, LENGTH_OF(settings));
    add_floats(&s, casters.centre, 3);
    add_word(&s, f->draw_count);
    for (uint32_t i = 0; i < f->clip_plane_count; i++) add_floats(&s, f->clip_planes[i], 4);
    return s.hash;
}

/* What else decides the light that a surface bounces. */
static void add_bounce(signature *s, const adj_material *m) {
    const adj_map *map = &m->emissive_map;
    add_word(s, m->double_sided + 2U * map->uv_set);
    add_floats(s, m->emissive, 3);
    for (int row = 0; row < 2; row++) add_floats(s, map->transform[row], 3);
    add_object(s, map->texture, map->texture ? map->texture->version : 0);
}

static void add_light(signature *s, const adj_light *l) {
    add_word(s, l->kind);
    add_word(s, l->flags);
    add_floats(s, l->colour, 3);
    add_floats(s, l->position, 3);
    add_floats(s, l->direction, 3);
    add_floats(s, (float[]){l->range, l->inner_cone_cos, l->outer_cone_cos}, 3);
}

uint64_t adj_sign_still_scene(const adj_frame *f) {
    static const adj_material default_material;
    signature s = {0};
    const adj_material *last = NULL;
    add_floats(&s, (float[]){f->environment_turns, f->refraction, f->keep_coverage, f->lod_pixels},
               4);
    add_word(&s, f->texture_filter);
    add_object(&s, f->environment, f->environment ? f->environment->version : 0);
    for (uint32_t i = 0; i < f->clip_plane_count; i++) add_floats(&s, f->clip_planes[i], 4);
    for (uint32_t i = 0; i < f->light_count; i++) add_light(&s, &f->lights[i]);
    for (uint32_t i = 0; i < f->draw_count; i++) {
        const adj_draw *d = &f->draws[i];
        const adj_material *m = d->material ? d->material : &default_material;
        if (d->moves) continue;
        add_draw(&s, d, f->lod_pixels > 0 ? d->levels : NULL);
        if (m == last) continue;
        add_material(&s, last = m);
        add_bounce(&s, m);
    }
    return s.hash | 1;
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
    signature all = {h->settings_signature, now_ns, true}, of_material = all;
    for (uint32_t i = 0; i < camera->frame->draw_count; i++) {
        const prepared_draw *d = &camera->draws[i];
        caster *c = (caster *)h->casters.data + i;
        if (i == 0 || d->material != d[-1].material) {
            of_material = (signature){0, now_ns, true};
            add_material(&of_material, d->material);
        }
        signature s = of_material;
        add_draw(&s, d->source, d->levels);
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
    uint64_t settings = sign_settings(f, aim->casters);
    history->only_draws_changed =
        history->signature_before != NO_SIGNATURE && settings == history->settings_signature;
    history->settings_signature = settings;
    history->signature = sign_draws(camera, now_ns, history);
    return true;
}
