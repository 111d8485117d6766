#include "content.h"

#include "base/system.h"
#include "scenes/build.h"

#include <stdlib.h>

bool build_levels(content *e, const adj_work_desc *work, failure *f) {
    if (e->has_levels) return true;
    double start_s = clock_s();
    e->has_levels = (e->model ? adj_model_build_levels(e->model, work, &f->error)
                              : build_levels_of_set(e->set, work, &f->error)) == ADJ_OK;
    e->levels_ms = 1000 * (clock_s() - start_s);
    return e->has_levels;
}

static void pose_set(const content *e, scene_frame *c) {
    rest_set(e->set);
    e->builtin->animate(e->set, c);
    place_set(e->set);
}

/* By two moments that no scene's periods divide. */
static bool find_what_moves(const content *e) {
    size_t bytes = e->facts->draw_count * sizeof(adj_draw);
    adj_draw *before = malloc(bytes);
    if (!before) return false;
    pose_set(e, &(scene_frame){0.377, 1, 1, .corners = e->builtin->corners});
    memcpy(before, e->set->draws, bytes);
    pose_set(e, &(scene_frame){7.913, 1, 1, .corners = e->builtin->corners});
    mark_moving_nodes(e->set, before);
    free(before);
    return true;
}

bool open_content(const char *path, load_options options, adj_load_desc how, content *out,
                  failure *f) {
    *out = (content){0};
    if (path) {
        how.path = path;
        how.scene = options.gltf_scene;
        how.assimp_limit_s = options.import_limit_s;
        how.limit_scale = options.limit_scale;
        if (adj_model_load(&how, &out->model, &f->error) != ADJ_OK) return false;
        out->facts = adj_model_describe(out->model);
        return true;
    }
    out->builtin = find_builtin(options.scene, f);
    if (!out->builtin) return false;
    out->set = build_set(out->builtin->build, how.facts_only ? 0 : how.threads);
    if (!out->set) return fail(f, "%s: out of memory", out->builtin->name);
    out->set->facts.name = out->builtin->name;
    out->facts = &out->set->facts;
    if (how.facts_only) return true;
    bool is_ready = find_what_moves(out) || fail(f, "%s: out of memory", out->builtin->name);
    if (is_ready && out->builtin->lod_pixels > 0)
        is_ready =
            build_levels(out, &(adj_work_desc){how.threads, how.on_progress, .user = how.user}, f);
    if (!is_ready) close_content(out);
    return is_ready;
}

void close_content(content *e) {
    adj_model_destroy(e->model);
    destroy_set(e->set);
    *e = (content){0};
}

void tell_warnings(const content *e, const char *path) {
    for (uint32_t i = 0; i < e->facts->warning_count; i++)
        tell("%s: warning: %s", path, e->facts->warnings[i]);
}

static void follow_scene_camera(const scene_camera *v, adj_shot *shot) {
    bool has_up = shot->up[0] != 0 || shot->up[1] != 0 || shot->up[2] != 0;
    if (shot->side) return;
    for (int k = 0; k < 3; k++) {
        if (!shot->has_eye) shot->eye[k] = v->eye[k];
        if (!shot->has_target) shot->target[k] = v->target[k];
        if (!has_up) shot->up[k] = v->up[k];
    }
    shot->has_eye = shot->has_target = true;
    if (shot->fov_deg == 0) shot->fov_deg = v->lens.fov_deg;
    if (shot->half_height == 0 && shot->projection != ADJ_PERSPECTIVE)
        shot->half_height = v->lens.half_height;
    if (shot->near_plane == 0) shot->near_plane = v->lens.near;
    if (shot->far_plane == 0 && v->lens.far > shot->near_plane) shot->far_plane = v->lens.far;
}

static void choose_look(const builtin *b, adj_look *look) {
    look->shadow = b->shadow;
    look->occlusion_radius = b->occlusion_radius;
    memcpy(look->mirror_plane, b->mirror_plane, sizeof look->mirror_plane);
    if (look->floor == ADJ_DEFAULT) look->floor = ADJ_OFF;
    if (look->shadows == ADJ_DEFAULT && b->shadow.radius == 0) look->shadows = look->floor;
    if (look->bounce == ADJ_DEFAULT && look->refine && b->is_indoors) look->bounce = ADJ_ON;
    if (!look->samples && b->kind == LESSON) look->samples = 1;
    if (look->background == ADJ_BACKGROUND_DEFAULT && !look->plain &&
        b->surroundings == ADJ_SURROUNDINGS_SKY)
        look->background = ADJ_BACKGROUND_ENVIRONMENT;
}

bool animate_content(const content *e, adj_target target, const double (*corners)[3],
                     adj_view *view, failure *f) {
    view->model = e->model;
    if (e->model) return true;
    if (view->animation && !is_frozen(view) && strcmp(view->animation, "0") != 0)
        return blame_option(f, "animation", "--animation: %s has no animation '%s'; expected none",
                            e->facts->name, view->animation);
    if (view->variant && strcmp(view->variant, "none") != 0)
        return blame_option(f, "variant", "--variant: %s has no variant '%s'; expected none",
                            e->facts->name, view->variant);
    scene_frame c = {.time_s = is_frozen(view) ? 0 : view->time_s,
                     .width = target.width,
                     .height = target.height,
                     .corners = corners ? corners : e->builtin->corners};
    pose_set(e, &c);
    view->draws = e->set->draws;
    view->draw_count = e->facts->draw_count;
    memcpy(view->low, e->facts->low, sizeof view->low);
    memcpy(view->high, e->facts->high, sizeof view->high);
    follow_scene_camera(&c.camera, &view->shot);
    choose_look(e->builtin, &view->look);
    glm_vec3_copy(c.shadow_focus, view->look.shadow.focus);
    view->look.shadow.focus_radius = c.shadow_focus[3];
    if (glm_vec3_norm2(c.clip_plane) > 0 && view->clip_plane_count < ADJ_MAX_CLIP_PLANES) {
        for (int k = 0; k < 4; k++) view->clip_planes[view->clip_plane_count][k] = c.clip_plane[k];
        view->clip_plane_count++;
    }
    return true;
}

double still_time_s(const content *e, const adj_view *view) {
    const char *wanted = view->animation ? view->animation : "0";
    if (!e->model || is_frozen(view)) return 0;
    const adj_animation_facts *animations = e->facts->animations;
    for (uint32_t i = 0; i < e->facts->animation_count; i++)
        if (!strcmp(animations[i].name, wanted)) return animations[i].still_time_s;
    unsigned long number = strtoul(wanted, NULL, 10);
    return number < e->facts->animation_count ? animations[number].still_time_s : 0;
}
