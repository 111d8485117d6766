#include "viewer.h"

#include "import/image.h"
#include "import/import.h"
#include "overlay/overlays.h"
#include "scene/pose.h"

#include <stdlib.h>
#include <string.h>

bool viewer_restart_renderer(viewer *v, failure *f) {
    adj_renderer *renderer;
    adj_renderer_desc desc = {.threads = (uint32_t)v->settings->threads,
                              .isa = (adj_isa)v->settings->isa};
    adj_status status = adj_renderer_create(&desc, &renderer);
    if (status != ADJ_OK)
        return fail(f, "cannot start %u threads: %s", desc.threads, adj_status_text(status));
    adj_renderer_destroy(v->renderer);
    v->renderer = renderer;
    return true;
}

bool viewer_start(viewer *v, settings *s, failure *f) {
    *v = (viewer){.settings = s,
                  .surroundings = s->environment ? SURROUNDINGS_FILE : SURROUNDINGS_COUNT};
    for (surroundings kind = 0; s->environment && surroundings_names[kind]; kind++)
        if (!strcmp(s->environment, surroundings_names[kind])) v->surroundings = kind;
    if (v->surroundings == SURROUNDINGS_FILE) {
        v->environments[SURROUNDINGS_FILE] =
            load_environment(s->environment, (uint32_t)s->threads, f);
        if (!v->environments[SURROUNDINGS_FILE]) return false;
    }
    return viewer_restart_renderer(v, f);
}

void viewer_stop(viewer *v) {
    scene_destroy(v->scene);
    adj_mesh_destroy(v->floor);
    for (int i = 0; i < SURROUNDINGS_COUNT; i++) adj_environment_destroy(v->environments[i]);
    adj_renderer_destroy(v->renderer);
    *v = (viewer){0};
}

load_request request_for(const settings *s, const char *path) {
    return (load_request){.path = path,
                          .builtin = s->scene ? find_builtin(s->scene) : builtins[0],
                          .gltf_scene = (uint32_t)(s->gltf_scene + 1),
                          .threads = (uint32_t)s->threads,
                          .import_limit_s = s->import_limit_s,
                          .few_frames = s->command == COMMAND_RENDER && s->frames < 10};
}

void tell_warnings(const scene *s, const char *path) {
    for (const warning *w = s->warnings; w; w = w->next) tell("%s: warning: %s", path, w->text);
}

static bool find_animation(const scene *s, const char *wanted, const animation **out, failure *f) {
    *out = s->animation_count && !wanted ? s->animations : NULL;
    if (!wanted || !strcmp(wanted, "none")) return true;
    char *end, names[512] = "";
    unsigned long index = strtoul(wanted, &end, 10);
    if (!*end && index < s->animation_count) *out = &s->animations[index];
    for (uint32_t i = 0; s->animations && i < s->animation_count && !*out; i++) {
        if (!strcmp(s->animations[i].name, wanted)) *out = &s->animations[i];
        snprintf(names + strlen(names), sizeof names - strlen(names), "%u %s, ", i,
                 s->animations[i].name);
    }
    if (*out || (s->builtin && !strcmp(wanted, "0"))) return true;
    return fail_usage(f, "--animation: %s has no animation '%s'; expected %s%snone", s->name,
                      wanted, names, *names ? "or " : "");
}

/* A camera that is given in the model's axes is used in them. */
static bool stands_upright(const settings *s, const scene *model) {
    if (!model->z_up) return false;
    if (isnan(s->up[0])) return isnan(s->eye[0]);
    return s->shading == ADJ_SHADING_PBR && s->up[2] > fabs(s->up[0]) + fabs(s->up[1]);
}

bool viewer_show(viewer *v, scene *s, failure *f) {
    const animation *chosen;
    bool usable = find_animation(s, v->settings->animation, &chosen, f);
    if (usable && v->settings->camera >= (int)s->viewpoint_count)
        usable = fail_usage(f, "--camera: %s has no camera %d; it has %u, counted from 0", s->name,
                            v->settings->camera, s->viewpoint_count);
    scene_destroy(usable ? v->scene : s);
    if (!usable) return false;
    v->scene = s;
    v->animation = chosen;
    v->upright = stands_upright(v->settings, s);
    v->stage = stage_placement(s, v->upright);
    v->placed = false;
    return prepare_surroundings(v, viewer_look(v), f);
}

bool viewer_load(viewer *v, const char *path, failure *f) {
    scene_destroy(v->scene); /* first, so that two models are never in memory together */
    v->scene = NULL;
    load_request request = request_for(v->settings, path);
    scene *s = load_scene(&request, f);
    if (s && path) tell_warnings(s, path);
    return s && viewer_show(v, s, f);
}

look viewer_look(const viewer *v) {
    const settings *s = v->settings;
    const builtin *b = v->scene->builtin;
    bool dressed = !s->plain, lesson = b && b->kind == LESSON;
    /* The floor is invisible, so an overlay that showed its triangles would only confuse. */
    bool studied = s->overlays & PIPELINE_OVERLAYS || s->step != UNSET;
    bool counted = shows(s->overlays, OVERLAY_OVERDRAW) || s->step != UNSET;
    look l = {.samples = s->samples != UNSET              ? (uint32_t)s->samples
                         : dressed && !lesson && !counted ? 4
                                                          : 1,
              .surroundings = v->surroundings != SURROUNDINGS_COUNT ? v->surroundings
                              : b                                   ? b->surroundings
                                                                    : SURROUNDINGS_STUDIO,
              .background = s->background,
              .floor = is_on(s->floor,
                             dressed && !b && !studied && s->background != BACKGROUND_TRANSPARENT),
              .tone_map = is_on(s->tone_map, dressed),
              .dither = is_on(s->dither, dressed),
              .legends = is_on(s->legends, dressed)};
    l.shadows = is_on(s->shadows, (dressed && (!b || b->shadow.radius > 0)) || l.floor);
    if (l.background == UNSET && s->plain) l.background = 0;
    if (l.background == UNSET && (lesson || studied)) l.background = 0x232830;
    if (l.background == UNSET && b && b->kind == SHOWPIECE) l.background = BACKGROUND_ENVIRONMENT;
    return l;
}

shot shot_of_frame(const settings *s, int64_t frame) {
    return (shot){.time_s = s->time_s + (double)frame / s->fps,
                  .orbit_deg = (double)frame * s->orbit_deg};
}

const extent *viewer_extent(const viewer *v) {
    return v->animation ? &v->animation->extent : &v->scene->extent;
}

void stage_bounds(const viewer *v, vec3 low, vec3 high) {
    double a[3], b[3];
    place_point(&v->stage, viewer_extent(v)->low, a);
    place_point(&v->stage, viewer_extent(v)->high, b);
    for (int k = 0; k < 3; k++) {
        low[k] = (float)fmin(a[k], b[k]);
        high[k] = (float)fmax(a[k], b[k]);
    }
}

static void add_clip_planes(const viewer *v, const cue *c, adj_frame *frame) {
    const settings *s = v->settings;
    for (uint32_t i = 0; i < s->clip_plane_count; i++) {
        const double *plane = s->clip_planes[i], *origin = v->scene->origin;
        float *out = frame->clip_planes[frame->clip_plane_count++];
        glm_mat3_mulv((vec3 *)v->stage.linear,
                      (vec3){(float)plane[0], (float)plane[1], (float)plane[2]}, out);
        out[3] =
            (float)(plane[3] + plane[0] * origin[0] + plane[1] * origin[1] + plane[2] * origin[2]);
    }
    if (glm_vec3_norm2((float *)c->clip_plane) > 0 && frame->clip_plane_count < ADJ_MAX_CLIP_PLANES)
        memcpy(frame->clip_planes[frame->clip_plane_count++], c->clip_plane, sizeof c->clip_plane);
}

static void pose(viewer *v, cue *c) {
    scene *s = v->scene;
    if (v->placed && !v->animation && !s->builtin) return;
    animate_nodes(s, v->animation, c->time_s);
    if (s->builtin) s->builtin->direct(s, c);
    place_nodes(s, &v->stage);
    v->placed = !v->animation;
}

bool viewer_compose(viewer *v, shot when, adj_target target, adj_frame *frame, failure *f) {
    const settings *s = v->settings;
    bool frozen = s->animation && !strcmp(s->animation, "none");
    cue c = {.time_s = frozen ? 0 : when.time_s, .width = target.width, .height = target.height};
    pose(v, &c);
    float aspect = (float)target.width / (float)target.height;
    v->camera =
        when.camera ? *when.camera : choose_camera(v, v->scene->builtin ? &c.camera : NULL, aspect);
    if (when.camera && v->scene->builtin)
        v->camera.lens.near = isnan(s->near) ? c.camera.lens.near : (float)s->near;
    turn_about(v->camera.eye, v->camera.target, when.orbit_deg / 360);
    camera fitted = v->camera;
    fit_planes(v, &fitted);

    look l = viewer_look(v);
    *frame = (adj_frame){.target = target,
                         .camera = camera_matrices(fitted, aspect),
                         .draws = v->scene->draws,
                         .draw_count = v->scene->draw_count,
                         .samples = l.samples,
                         .shading = (adj_shading)s->shading,
                         .exposure = (float)power_of_two(s->exposure_stops),
                         .tone_map = l.tone_map,
                         .dither = l.dither};
    add_clip_planes(v, &c, frame);
    return set_stage(v, l, frame, f);
}

bool viewer_render(viewer *v, const adj_frame *frame, failure *f) {
    adj_status status = adj_render(v->renderer, frame);
    return status == ADJ_OK ||
           fail(f, "%s: cannot be drawn: %s", v->scene->name, adj_status_text(status));
}
