#include "bounce.h"

#include "walls.h"

#include <stdlib.h>
#include <string.h>

enum { FAIR_ROUNDS = 2, INDOOR_SHADOW_SIZE = 2048 };

/* The focus is a cube of at least this many times the room's reach. It is used only if the world's
 * diagonal is this many times its own. */
#define FOCUS_REACHES 3
#define LEAST_FOCUS_GAIN 1.6f

/* A room is dark if a white surface in the middle of it has less light than this. */
#define LEAST_ROOM_LIGHT 0x1p-13f

void release_bounced_light(bounced_light *b) {
    adj_probes_destroy(b->filled.probes);
    adj_probes_destroy(b->shown.probes);
    free(b->still_draws.items);
    free(b->still_lights.items);
}

bool may_bounce(const adj_look *asked) {
    return asked->shading == ADJ_LOOK_PBR &&
           (asked->bounce == ADJ_ON || (asked->bounce == ADJ_DEFAULT && asked->refine));
}

static void *make_room(array *a, size_t count, size_t size) {
    a->count = 0;
    a->out_of_memory = false;
    return extend_array(a, count + 1, size);
}

/* The floor and whatever else was added to the subject are left out too. */
static bool keep_what_is_still(bounced_light *b, const subject *s, adj_frame *frame) {
    adj_draw *draws = make_room(&b->still_draws, s->draw_count, sizeof *draws);
    adj_light *lights = make_room(&b->still_lights, frame->light_count, sizeof *lights);
    if (!draws || !lights) return false;
    uint32_t draw_count = 0, light_count = 0;
    for (uint32_t i = 0; i < s->draw_count; i++)
        if (!frame->draws[i].moves) draws[draw_count++] = frame->draws[i];
    for (uint32_t i = 0; i < frame->light_count; i++)
        if (!(frame->lights[i].flags & LIGHT_CHANGES)) lights[light_count++] = frame->lights[i];
    frame->draws = draws;
    frame->draw_count = draw_count;
    frame->lights = lights;
    frame->light_count = light_count;
    return true;
}

static void include_draw(const adj_draw *d, const part *p, adj_probes_desc *box) {
    for (size_t k = 0; k < 3; k++) {
        float centre = d->transform[12 + k], half = 0;
        for (size_t i = 0; i < 3; i++) {
            centre += d->transform[4 * i + k] * (p->low[i] + p->high[i]) / 2;
            half += fabsf(d->transform[4 * i + k]) * (p->high[i] - p->low[i]) / 2;
        }
        box->low[k] = fminf(centre - half, box->low[k]);
        box->high[k] = fmaxf(centre + half, box->high[k]);
    }
}

/* The subject's own box has no strays, but takes in all that moves, and leaves out a wide ground,
 * which bounces light too. False if nothing is left. */
static bool find_still_box(const subject *s, adj_probes_desc *box) {
    bool has_scenery = s->model && s->model->has_scenery, needs_draws = s->moves || has_scenery;
    glm_vec3_fill(box->low, needs_draws ? INFINITY : -INFINITY);
    glm_vec3_fill(box->high, needs_draws ? -INFINITY : INFINITY);
    for (uint32_t k = 0; k < instance_count(s) && needs_draws; k++) {
        const pose *now = instance_pose(s, k);
        for (uint32_t i = 0; i < now->draw_count; i++)
            if (!now->draws[i].moves) include_draw(&now->draws[i], now->sources[i].part, box);
    }
    if (!has_scenery) {
        glm_vec3_maxv((float *)s->low, box->low, box->low);
        glm_vec3_minv((float *)s->high, box->high, box->high);
    }
    for (int k = 0; k < 3; k++)
        if (!(box->low[k] <= box->high[k])) return false;
    float size = glm_vec3_distance(box->low, box->high);
    return size > 1e-14f && size < 1e14f;
}

/* FNV-1a, a word at a time. */
static uint64_t hash_words(uint64_t hash, const void *words, size_t bytes) {
    for (size_t i = 0; i < bytes; i += sizeof(uint32_t)) {
        uint32_t word;
        memcpy(&word, (const char *)words + i, sizeof word);
        hash = (hash ^ word) * 0x100000001b3U;
    }
    return hash;
}

static uint64_t key_of_draws(const adj_frame *still) {
    uint64_t hash = 1;
    hash = hash_words(hash, &still->lod_pixels, sizeof still->lod_pixels);
    hash =
        hash_words(hash, still->clip_planes, still->clip_plane_count * sizeof *still->clip_planes);
    for (const adj_draw *d = still->draws; d < still->draws + still->draw_count; d++) {
        const uint64_t objects[] = {adj_mesh_describe(d->mesh).version, (uintptr_t)d->material};
        hash = hash_words(hash_words(hash, objects, sizeof objects), d->transform,
                          sizeof d->transform);
    }
    return hash;
}

/* Only an eye within a model's box can be indoors, so a view from outside costs nothing. */
static adj_status find_room(bounced_light *b, adj_renderer *renderer, const subject *s,
                            const camera *c, const adj_frame *still, adj_probes_desc *box) {
    bool is_within = instance_count(s) && !is_orthographic(&still->camera);
    for (int k = 0; k < 3; k++) is_within &= c->eye[k] > box->low[k] && c->eye[k] < box->high[k];
    uint64_t key = is_within ? hash_words(key_of_draws(still), c->eye, sizeof c->eye) : 0;
    if (key == b->room_key) return ADJ_OK;
    b->room = (room){0};
    adj_status status = is_within ? survey_room(renderer, still, c->eye,
                                                glm_vec3_distance(box->low, box->high), &b->room)
                                  : ADJ_OK;
    b->room_key = status == ADJ_OK ? key : 0;
    return status;
}

/* Its side is 2 or 3 times a power of two, and its centre lies on a lattice. So it stays as it is
 * until the eye has gone some way. */
static void place_focus(const room *r, const vec3 eye, adj_probes_desc *desc) {
    int exponent;
    float least = frexpf(FOCUS_REACHES * r->reach, &exponent);
    float side = ldexpf(least > 0.75f ? 1 : 0.75f, exponent), step = side / 4;
    vec3 low, high, at;
    turn_to_box(desc, eye, at);
    for (int k = 0; k < 3; k++) {
        float centre = step * floorf(at[k] / step + 0.5f);
        low[k] = fmaxf(centre - side / 2, desc->low[k]);
        high[k] = fminf(centre + side / 2, desc->high[k]);
    }
    float diagonal = glm_vec3_distance(low, high);
    if (!(diagonal > 1e-14f) ||
        glm_vec3_distance(desc->low, desc->high) < LEAST_FOCUS_GAIN * diagonal)
        return;
    glm_vec3_copy(low, desc->focus_low);
    glm_vec3_copy(high, desc->focus_high);
}

/* A bundle of few triangles is quick, so there can be more of them. */
static uint32_t choose_bundles(const adj_frame *still) {
    size_t triangles = 0;
    for (uint32_t i = 0; i < still->draw_count; i++)
        triangles += adj_mesh_describe(still->draws[i].mesh).triangle_count;
    return triangles < 20000 ? 768 : triangles < 100000 ? 384 : 256;
}

static bool is_placed_as(const placed_probes *p, const adj_probes_desc *desc) {
    const adj_probes_desc *d = &p->desc;
    for (int k = 0; k < 3; k++)
        if (d->low[k] != desc->low[k] || d->high[k] != desc->high[k] ||
            d->focus_low[k] != desc->focus_low[k] || d->focus_high[k] != desc->focus_high[k])
            return false;
    return p->probes && d->bundles == desc->bundles && d->heading[1] == desc->heading[1];
}

/* With `keeps_light`, they begin with the light of those that they replace. */
static adj_status place_probes(placed_probes *p, const adj_probes_desc *desc, bool keeps_light) {
    if (is_placed_as(p, desc)) return ADJ_OK;
    adj_probes *made;
    adj_status status = adj_probes_create(desc, &made);
    if (status != ADJ_OK) return status;
    if (keeps_light) adj_probes_fade(made, p->probes, 1);
    adj_probes_destroy(p->probes);
    *p = (placed_probes){made, *desc};
    return ADJ_OK;
}

/* The first call adds nothing, but starts the fill again if it is out of date. */
static adj_status fill_probes(bounced_light *b, adj_renderer *renderer, const adj_frame *still,
                              const adj_work_desc *work) {
    adj_probes *probes = b->filled.probes;
    adj_status status = adj_probes_fill(renderer, still, 0, probes);
    if (adj_probes_describe(probes).filled == 0) b->rounds_shown = 0;
    if (!work || !work->on_progress)
        return status == ADJ_OK ? adj_probes_fill(renderer, still, UINT32_MAX, probes) : status;
    while (status == ADJ_OK && adj_probes_describe(probes).filled < 1) {
        status = adj_probes_fill(renderer, still, 1, probes);
        float share = adj_probes_describe(probes).filled;
        if (status == ADJ_OK && share < 1 && !work->on_progress(work->user, share))
            status = ADJ_CANCELLED;
    }
    return status;
}

static bool is_room_dark(const bounced_light *b) {
    if (!b->room.is_indoors || adj_probes_describe(b->filled.probes).rounds < FAIR_ROUNDS)
        return false;
    for (int side = 0; side < 6; side++) {
        vec3 normal = {0, 0, 0}, light;
        normal[side / 2] = side % 2 ? -1 : 1;
        adj_probes_light(b->filled.probes, b->room.middle, normal, light);
        if (glm_vec3_max(light) >= LEAST_ROOM_LIGHT) return false;
    }
    return true;
}

adj_status light_room(bounced_light *b, adj_renderer *renderer, const adj_look *asked,
                      const subject *s, const camera *c, const adj_frame *frame,
                      const adj_work_desc *work) {
    adj_frame still = *frame;
    adj_probes_desc desc = {0};
    b->is_wanted = b->is_dark = false;
    if (!find_still_box(s, &desc)) {
        b->room = (room){0};
        b->room_key = 0;
        return ADJ_OK;
    }
    if (!keep_what_is_still(b, s, &still)) return ADJ_ERROR_MEMORY;
    adj_status status = find_room(b, renderer, s, c, &still, &desc);
    if (status != ADJ_OK || !may_bounce(asked) || (asked->bounce != ADJ_ON && !b->room.is_indoors))
        return status;
    uint64_t key = hash_words(hash_words(key_of_draws(&still), desc.low, sizeof desc.low),
                              desc.high, sizeof desc.high);
    if (key != b->whole_key) {
        if (instance_count(s)) square_to_walls(&still, &desc);
        desc.bundles = choose_bundles(&still);
        b->whole = desc;
        b->whole_key = key;
    }
    desc = b->whole;
    if (b->room.is_sheltered) place_focus(&b->room, c->eye, &desc);
    status = place_probes(&b->filled, &desc, false);
    if (status != ADJ_OK) return status;
    b->is_wanted = true;
    status = fill_probes(b, renderer, &still, work);
    b->is_dark = still.light_count == frame->light_count && is_room_dark(b);
    return status;
}

static adj_status fade_probes(bounced_light *b, float share) {
    adj_status status = place_probes(&b->shown, &b->filled.desc, true);
    uint32_t rounds = adj_probes_describe(b->filled.probes).rounds;
    if (status != ADJ_OK || rounds < FAIR_ROUNDS || rounds == b->rounds_shown) return status;
    adj_probes_fade(b->shown.probes, b->filled.probes, share);
    if (share >= 1) b->rounds_shown = rounds;
    return ADJ_OK;
}

/* Probes would count the far occlusion a second time. Indoors, a window shows the environment, so
 * that it is brighter than the room at any exposure. */
static void suit_frame_to_probes(const room *r, const adj_view *view, adj_look *look,
                                 adj_frame *frame) {
    const float occlusion_cells = 2;
    frame->occlusion_radius = fminf(frame->occlusion_radius,
                                    occlusion_cells * adj_probes_describe(frame->probes).cell_size);
    if (view->look.depth_darkening == ADJ_DEFAULT) look->depth_darkening = ADJ_OFF;
    frame->depth_darkening = look->depth_darkening == ADJ_ON;
    if (!r->is_sheltered) return;
    if (!(view->look.shadow.radius > 0)) frame->shadow.resolution = INDOOR_SHADOW_SIZE;
    if (look->background != ADJ_BACKGROUND_DEFAULT || !frame->environment) return;
    look->background = ADJ_BACKGROUND_ENVIRONMENT;
    frame->backdrop = (adj_backdrop){.colour[3] = 1, .show_environment = true};
}

adj_status give_probes(bounced_light *b, const adj_view *view, adj_look *look, adj_frame *frame) {
    bool wants_true_light =
        look->tone_map == ADJ_OFF ||
        (!look->auto_exposure && (look->has_exposure || look->exposure_stops != 0));
    look->bounce = b->is_wanted && (wants_true_light || !b->is_dark) ? ADJ_ON : ADJ_OFF;
    if (b->is_wanted && look->bounce == ADJ_OFF) frame->refinement.passes = look->refine = 0;
    if (look->bounce == ADJ_OFF) return ADJ_OK;
    adj_status status = view->hurries_probes ? fade_probes(b, view->probe_fade) : ADJ_OK;
    if (status != ADJ_OK) return status;
    frame->probes = view->hurries_probes ? b->shown.probes : b->filled.probes;
    suit_frame_to_probes(&b->room, view, look, frame);
    return ADJ_OK;
}
