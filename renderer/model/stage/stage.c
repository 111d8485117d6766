/* A viewer's life: its renderer, its environments and the scene on show. */
#include "stage.h"

#include "model/read/image/image.h"
#include "model/read/import.h"
#include "model/scene/pose.h"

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

bool check_not_input(const viewer *v, const char *path, failure *f) {
    bool input = scene_was_read_from(v->scene, path) ||
                 (v->settings->environment && is_same_file(path, v->settings->environment));
    return !input ||
           fail_usage(f, "%s: the output is one of the input files, and would overwrite it", path);
}
