#include "look.h"

#include "focus.h"
#include "lights.h"
#include "surroundings.h"

#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_BACKGROUND = 0x7b828c,
    MODEL_SHADOW_SIZE = 384,
    DEFAULT_ANISOTROPY = 4,
    DEFAULT_CREASE_DEG = 30,
    FLOOR_SIDES = 32
};

static const adj_material floor_material = {.base_colour = {0.001f, 0.001f, 0.003f, 0.8f},
                                            .shadow_catcher = true};

void release_composer_assets(composer_assets *p) {
    adj_mesh_destroy(p->floor);
    free(p->lights.lights.items);
    free(p->lights.places.items);
    for (size_t i = 0; i < COUNT_OF(p->surroundings); i++)
        adj_environment_destroy(p->surroundings[i]);
}

static adj_switch decide(adj_switch wanted, bool by_default) {
    return wanted != ADJ_DEFAULT ? wanted : by_default ? ADJ_ON : ADJ_OFF;
}

/* Such a model has nothing but its shading to show its shape by. */
static bool is_pale_and_bare(const subject *s) {
    bool pale = false;
    if (!s->model && !s->member_count) return false;
    for (const adj_draw *d = s->pose.draws; d < s->pose.draws + s->draw_count; d++) {
        const adj_material *m = d->material;
        if (m->base_colour_map.texture || m->normal_map.texture || m->transmission > 0)
            return false;
        pale |= m->metallic < 0.5f && m->base_colour[0] + m->base_colour[1] + m->base_colour[2] > 1;
    }
    return pale;
}

adj_look settle_look(const adj_view *view, const subject *s) {
    adj_look l = view->look;
    bool full_look = !l.plain;
    if (!l.samples) l.samples = full_look ? 4 : 1;
    if (l.plain && l.background == ADJ_BACKGROUND_DEFAULT) {
        l.background = ADJ_BACKGROUND_COLOUR;
        l.background_rgb = 0;
    }
    /* A capture brings its own light and ground. */
    if (l.point_size > 0) l.splats = ADJ_SPLATS_AS_POINTS;
    bool is_lit = full_look && !(s->is_all_splats && l.splats == ADJ_SPLATS_AS_GAUSSIANS);
    bool has_subject = s->model || view->draws || s->draw_count;
    l.floor = decide(l.floor, is_lit && has_subject && !(s->model && s->model->has_scenery) &&
                                  l.background != ADJ_BACKGROUND_TRANSPARENT);
    l.shadows = decide(l.shadows, is_lit || l.floor == ADJ_ON);
    l.tone_map = decide(l.tone_map, full_look);
    l.dither = decide(l.dither, full_look);
    l.occlusion = decide(l.occlusion, is_lit);
    l.refraction = decide(l.refraction, full_look);
    l.keep_coverage = decide(l.keep_coverage, full_look);
    l.mirror = decide(l.mirror, full_look);
    l.shortcuts = decide(l.shortcuts, full_look);
    bool in_studio = !l.environment && l.surroundings == ADJ_SURROUNDINGS_STUDIO &&
                     !s->light_count && !view->light_count;
    l.depth_darkening = decide(l.depth_darkening, is_lit && in_studio && is_pale_and_bare(s));
    l.edges = decide(l.edges, false);
    l.caps = decide(l.caps, false);
    l.grid = decide(l.grid, false);
    if (l.crease_deg == 0) l.crease_deg = DEFAULT_CREASE_DEG;
    if (!l.anisotropy) l.anisotropy = full_look ? DEFAULT_ANISOTROPY : 1;
    return l;
}

static adj_backdrop backdrop_for(const adj_look *l) {
    adj_backdrop b = {.show_environment = l->background == ADJ_BACKGROUND_ENVIRONMENT,
                      .vignette = l->background == ADJ_BACKGROUND_DEFAULT ? 0.3f : 0,
                      .colour[3] = l->background == ADJ_BACKGROUND_TRANSPARENT ? 0 : 1};
    if (l->background == ADJ_BACKGROUND_DEFAULT) colour_from_hex(DEFAULT_BACKGROUND, b.colour);
    if (l->background == ADJ_BACKGROUND_COLOUR) colour_from_hex(l->background_rgb, b.colour);
    return b;
}

/* A disc of radius 1 that fades out towards its rim. */
static adj_status make_floor(adj_mesh **out) {
    vec3 positions[2 * FLOOR_SIDES + 1] = {{0}};
    vec4 colours[2 * FLOOR_SIDES + 1];
    uint32_t indices[FLOOR_SIDES][9], middle = 2 * FLOOR_SIDES;
    for (uint32_t i = 0; i <= middle; i++) {
        float radius = i == middle ? 0 : i < FLOOR_SIDES ? 0.7f : 1;
        glm_vec3_copy((vec3){radius * (float)adj_sine((double)i / FLOOR_SIDES), 0,
                             radius * (float)cosine((double)i / FLOOR_SIDES)},
                      positions[i]);
        glm_vec4_copy((vec4){1, 1, 1, radius < 1 ? 1 : 0}, colours[i]);
    }
    for (uint32_t i = 0; i < FLOOR_SIDES; i++) {
        uint32_t next = (i + 1) % FLOOR_SIDES, outer = i + FLOOR_SIDES,
                 next_outer = next + FLOOR_SIDES;
        memcpy(indices[i], (uint32_t[]){middle, i, next, i, outer, next_outer, i, next_outer, next},
               sizeof *indices);
    }
    return adj_mesh_create(&(adj_mesh_desc){.positions = (float *)positions,
                                            .colours = (float *)colours,
                                            .vertex_count = middle + 1,
                                            .indices = (uint32_t *)indices,
                                            .index_count = 9 * FLOOR_SIDES},
                           out);
}

/* The floor is little larger than the shadow of the model's box, for every pixel of it is shaded.
 */
static adj_status add_floor(subject *s, composer_assets *p, float radius, adj_frame *frame) {
    adj_status status = p->floor ? ADJ_OK : make_floor(&p->floor);
    const float *low = s->low, *high = s->high, *light = frame->lights[0].direction;
    float drop = (high[1] - low[1]) / fmaxf(-light[1], 0.4f);
    adj_draw *floor = &s->pose.draws[frame->draw_count++];
    *floor = (adj_draw){.mesh = p->floor,
                        .material = &floor_material,
                        .transform = {[13] = low[1] - radius / 1600, [15] = 1},
                        .unclipped = true};
    for (size_t k = 0; k < 3; k += 2) {
        floor->transform[12 + k] = (low[k] + high[k] + light[k] * drop) / 2;
        floor->transform[5 * k] =
            0.8f * (high[k] - low[k] + fabsf(light[k] * drop)) + 0.4f * radius;
    }
    floor->transform[5] = floor->transform[0];
    return status;
}

/* Points are as wide as their spacing would be on a surface that fills the picture. */
static void set_widths(const adj_look *l, const scene *s, const adj_frame *frame, const pose *now) {
    float scale = frame->scale > 0 ? frame->scale : 1, height = scale * (float)frame->target.height;
    float line = fmaxf(height / 720, 1);
    float point = glm_clamp(1.2f * height / sqrtf((float)s->facts.points + 1), 1, 5 * line);
    if (l->plain) line = point = 1;
    if (l->point_size > 0) line = point = scale * (float)l->point_size;

    const float widths[] = {[ADJ_TRIANGLES] = line,
                            [ADJ_LINES] = line,
                            [ADJ_POINTS] = point,
                            [ADJ_SPLATS] = l->splats == ADJ_SPLATS_AS_POINTS ? point : 0};
    for (uint32_t i = 0; i < now->draw_count; i++)
        now->draws[i].width_pixels = widths[now->sources[i].part->geometry.topology];
}

static void give_levels(const scene *s, const pose *now) {
    if (!s->has_levels) return;
    for (uint32_t i = 0; i < now->draw_count; i++)
        now->draws[i].levels = now->sources[i].part->levels;
}

static void choose_detail(const adj_look *l, const subject *s, adj_frame *frame) {
    if (!(l->lod_pixels > 0)) return;
    frame->lod_pixels = (float)l->lod_pixels;
    if (s->model) give_levels(s->model, &s->pose);
    for (const member *m = s->members; m && m < s->members + s->member_count; m++)
        give_levels(m->model, &m->pose);
}

static adj_shadow shadow_around(subject *s) {
    /* An animation is only sampled, so it gets room to spare. */
    adj_shadow shadow = {.radius = glm_vec3_distance(s->low, s->high) * (s->moves ? 0.56f : 0.51f),
                         .resolution = MODEL_SHADOW_SIZE};
    glm_vec3_center(s->low, s->high, shadow.centre);
    if (!isfinite(shadow.radius)) shadow.radius = 0;
    return shadow;
}

static adj_status surround_frame(const adj_look *l, composer_assets *p, adj_frame *frame) {
    adj_surroundings kind = l->environment ? ADJ_SURROUNDINGS_NONE : l->surroundings;
    bool wanted = l->shading == ADJ_LOOK_PBR || l->background == ADJ_BACKGROUND_ENVIRONMENT;
    adj_status status = wanted && kind != ADJ_SURROUNDINGS_NONE && !p->surroundings[kind]
                            ? make_surroundings(kind, p->threads, &p->surroundings[kind])
                            : ADJ_OK;
    if (wanted) frame->environment = l->environment ? l->environment : p->surroundings[kind];
    frame->environment_turns = (float)fmod(l->environment_deg / 360, 1);
    return status;
}

static void choose_effects(const adj_look *l, const adj_shadow *around, adj_frame *frame) {
    frame->anisotropy = l->anisotropy;
    frame->texture_filter = l->texture_filter;
    frame->keep_coverage = l->keep_coverage == ADJ_ON;
    frame->shortcuts = l->shortcuts == ADJ_ON;
    frame->depth_darkening = l->depth_darkening == ADJ_ON;
    frame->refraction = l->refraction == ADJ_ON;
    if (l->occlusion == ADJ_ON)
        frame->occlusion_radius =
            l->occlusion_radius > 0 ? (float)l->occlusion_radius : around->radius;
    if (l->mirror == ADJ_ON)
        memcpy(frame->mirror_plane, l->mirror_plane, sizeof frame->mirror_plane);
    frame->refinement = (adj_refinement){l->refine, .radius = around->radius};
    glm_vec3_copy((float *)around->centre, frame->refinement.centre);
}

adj_status apply_look(const adj_view *view, const adj_look *l, subject *s, composer_assets *p,
                      adj_frame *frame) {
    static const adj_shading shadings[] = {ADJ_SHADING_PBR, ADJ_SHADING_LAMBERT, ADJ_SHADING_UNLIT};
    frame->shading = shadings[l->shading];
    frame->samples = l->samples;
    const adj_target *t = &frame->target;
    if (t->pixels && !t->light && !t->depth && !t->ids && !t->w && !t->normals)
        frame->scale = (float)l->scale;
    frame->backdrop = backdrop_for(l);
    frame->exposure = (float)power_of_two(l->exposure_stops);
    frame->tone_map = l->tone_map == ADJ_ON;
    frame->tone_curve = l->tone_curve;
    frame->dither = l->dither == ADJ_ON;
    if (s->model && (s->model->facts.points || s->model->facts.lines))
        set_widths(l, s->model, frame, &s->pose);
    for (const member *m = s->members; m && m < s->members + s->member_count; m++)
        if (m->model->facts.points || m->model->facts.lines)
            set_widths(l, m->model, frame, &m->pose);
    choose_detail(l, s, frame);
    adj_status status = surround_frame(l, p, frame);
    if (status == ADJ_OK) status = light_frame(view, l, s, &p->lights, frame);
    adj_shadow around = l->shadow.radius > 0 ? l->shadow : shadow_around(s);
    const float *centre = l->shadow.centre, *focus = l->shadow.focus;
    if (l->shadow.radius > 0)
        to_world(s, (double[]){centre[0], centre[1], centre[2]}, around.centre);
    if (l->shadow.radius > 0 && l->shadow.focus_radius > 0)
        to_world(s, (double[]){focus[0], focus[1], focus[2]}, around.focus);
    choose_effects(l, &around, frame);
    bool floor = l->floor == ADJ_ON,
         lit = l->shading == ADJ_LOOK_PBR &&
               (frame->light_count > 1 || view->light_count || frame->environment);
    if (l->shadows == ADJ_ON && (floor || lit)) frame->shadow = around;
    if (frame->shadow.radius > 0 && lit) focus_shadow(s, &frame->camera, &frame->shadow);
    return status == ADJ_OK && floor ? add_floor(s, p, around.radius, frame) : status;
}
