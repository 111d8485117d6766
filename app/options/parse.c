/* The command line as a whole: its command, its models, and options that must agree. */
#include "overlay/overlays.h"
#include "scenes/builtin.h"
#include "suggestion.h"
#include "table.h"

#include <string.h>

static const char *const command_names[] = {"the window", "render", "bench", "info"};

static const settings defaults = {
    .gltf_scene = UNSET,
    .size = {1280, 720},
    .fps = 60,
    .frames = UNSET,
    .warm_up = 5,
    .eye = {UNSET_NUMBER},
    .target = {UNSET_NUMBER},
    .up = {UNSET_NUMBER},
    .fov_deg = UNSET_NUMBER,
    .near = UNSET_NUMBER,
    .far = UNSET_NUMBER,
    .camera = UNSET,
    .shading = ADJ_SHADING_PBR,
    .samples = UNSET,
    .background = UNSET,
    .shadows = UNSET,
    .floor = UNSET,
    .tone_map = UNSET,
    .dither = UNSET,
    .legends = UNSET,
    .auto_scale = UNSET,
    .point_size = UNSET_NUMBER,
    .overlays = (uint32_t)UNSET,
    .inspect = {UNSET, UNSET},
    .step = UNSET,
};

static const option *find_option(const char *argument, command c, failure *f) {
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(argument, "="), argument);
    const char *wanted = !strcmp(name, "-o") ? "--output" : !strcmp(name, "-h") ? "--help" : name;
    suggestion nearest = {.word = name};
    for (const option *o = options; o->help; o++) {
        if (!o->name) continue;
        consider(&nearest, o->name);
        if (strcmp(o->name, wanted) != 0) continue;
        if (!o->only || o->only >> c & 1) return o;
        fail_usage(f, "%s is not an option of %s; it is for 'adjugate %s'", name, command_names[c],
                   o->only & IN_RENDER ? "render" : "bench");
        return NULL;
    }
    if (nearest.best)
        fail_usage(f, "unknown option %s; did you mean %s?", name, nearest.best);
    else
        fail_usage(f, "unknown option %s; --help lists them all", name);
    return NULL;
}

static bool check_scene(const settings *s, failure *f) {
    if (!s->scene) return true;
    if (s->model_count) return fail_usage(f, "--scene: give a built-in scene or a MODEL, not both");
    if (find_builtin(s->scene)) return true;
    suggestion nearest = {.word = s->scene};
    for (const builtin *const *b = builtins; *b; b++) consider(&nearest, (*b)->name);
    if (nearest.best)
        return fail_usage(f, "--scene: there is no scene '%s'; did you mean %s?", s->scene,
                          nearest.best);
    return fail_usage(f, "--scene: there is no scene '%s'; expected one of those in --list-scenes",
                      s->scene);
}

static bool check_camera(const settings *s, failure *f) {
    if (s->near >= s->far)
        return fail_usage(f, "--far: expected a distance beyond --near %g, not %g", s->near,
                          s->far);
    if (s->eye[0] == s->target[0] && s->eye[1] == s->target[1] && s->eye[2] == s->target[2])
        return fail_usage(f, "--eye: expected a point other than --target");
    if (s->up[0] == 0 && s->up[1] == 0 && s->up[2] == 0)
        return fail_usage(f, "--up: expected a direction, not 0,0,0");
    if (s->inspect[0] >= s->size[0] || s->inspect[1] >= s->size[1])
        return fail_usage(f, "--inspect: expected a pixel inside the %dx%d image, not %d,%d",
                          s->size[0], s->size[1], s->inspect[0], s->inspect[1]);
    if (s->inspect[0] == UNSET && (s->step != UNSET || shows(s->overlays, OVERLAY_INSPECTOR)))
        return fail_usage(f, "%s needs --inspect X,Y to pick a triangle",
                          s->step != UNSET ? "--step" : "--overlay inspector");
    return true;
}

static bool check_models(const settings *s, failure *f) {
    suggestion nearest = {.word = s->model_count ? s->models[0] : ""};
    file_identity unused;
    for (size_t i = 1; i < COUNT_OF(command_names); i++) consider(&nearest, command_names[i]);
    if (s->command == COMMAND_WINDOW && s->model_count && nearest.best &&
        !*extension_of(s->models[0]) && !identify_file(s->models[0], &unused))
        return fail_usage(f, "unknown command '%s'; did you mean %s?", s->models[0], nearest.best);
    if (s->model_count > 1 && s->command != COMMAND_RENDER)
        return fail_usage(f, "%s takes one MODEL, but '%s' follows '%s'", command_names[s->command],
                          s->models[1], s->models[0]);
    if (s->command == COMMAND_INFO && !s->model_count && !s->scene)
        return fail_usage(f, "info needs a MODEL");
    return true;
}

static bool read_option(char ***at, settings *s, failure *f) {
    const char *argument = **at, *equals = strchr(argument, '=');
    const option *o = find_option(argument, s->command, f);
    if (!o) return false;
    if (o->kind == FLAG && equals) return fail_usage(f, "%s takes no value", o->name);
    const char *value = o->kind == FLAG ? "" : equals ? equals + 1 : *++*at;
    if (!value) return fail_usage(f, "%s: expected %s after it", argument, o->placeholder);
    return set_option(o, value, s, f);
}

bool parse_command_line(int argc, char **argv, settings *s, failure *f) {
    *s = defaults;
    s->models = (const char **)argv;
    for (command c = COMMAND_RENDER; argc > 1 && c <= COMMAND_INFO; c++)
        if (!strcmp(argv[1], command_names[c])) s->command = c;
    bool options_ended = false;
    for (char **at = argv + (argc > 0) + (s->command != COMMAND_WINDOW); *at; at++) {
        if (options_ended || (*at)[0] != '-' || !(*at)[1])
            s->models[s->model_count++] = *at;
        else if (!strcmp(*at, "--"))
            options_ended = true;
        else if (!read_option(&at, s, f))
            return false;
    }
    if (s->help || s->version || s->list_scenes) return true;
    if (s->overlays == (uint32_t)UNSET)
        s->overlays = s->command == COMMAND_WINDOW && !s->plain ? 1U << OVERLAY_STATS : 0;
    if (!adj_isa_supported((adj_isa)s->isa))
        return fail_usage(f, "--isa: this CPU does not have %s", isa_names[s->isa]);
    if (!s->threads) s->threads = (int)adj_available_cores();
    return check_models(s, f) && check_scene(s, f) && check_camera(s, f);
}
