#include "parse.h"

#include "base/system.h"
#include "keywords/suggestion.h"
#include "overlay/table.h"
#include "table.h"

#include <string.h>

static const char *const command_names[] = {"the window", "render", "bench", "info"};

const settings default_settings = {
    .common = {.size = {1280, 720},
               .timeline = {.fps = 60, .frames = UNSET},
               .picture.debug = {NO_BITS_GIVEN, .inspect = {UNSET, UNSET},
                                 .inspected_triangle = {UNSET, UNSET}, .step = UNSET,
                                 .zoom = {UNSET}, .picked_at = {UNSET, UNSET}}},
    .bench.warm_up = 5,
};

const option *find_option(option_walk *walk, const char *argument, command c, const char *advice,
                          failure *f) {
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(argument, "="), argument);
    const char *wanted = !strcmp(name, "-o") ? "--output" : !strcmp(name, "-h") ? "--help" : name;
    suggestion nearest = {.word = name};
    for (const option *o; (o = next_option(walk));) {
        if (!o->name) continue;
        consider(&nearest, o->name);
        if (strcmp(o->name, wanted) != 0) continue;
        if (!o->only || o->only >> c & 1) return o;
        fail_usage(f, "%s is not an option of %s; it is for %s", name, command_names[c],
                   o->only & IN_RENDER  ? "'adjugate render'"
                   : o->only & IN_BENCH ? "'adjugate bench'"
                                        : "the window");
        return NULL;
    }
    if (nearest.best)
        fail_usage(f, "unknown option %s; did you mean %s?", name, nearest.best);
    else
        fail_usage(f, "unknown option %s; %s", name, advice);
    return NULL;
}

static bool check_pixel(const char *name, const int pixel[2], const int size[2], failure *f) {
    return (pixel[0] < size[0] && pixel[1] < size[1]) ||
           blame_option(f, name, "--%s: expected a pixel inside the %dx%d image, not %d,%d", name,
                        size[0], size[1], pixel[0], pixel[1]);
}

static bool check_debug_options(const debug_options *s, const int picture_size[2], failure *f) {
    const int *size = s->picked_at[0] == UNSET ? picture_size : s->picked_at;
    if (s->zoom[0] != UNSET && (s->zoom[0] < 2 || s->zoom[0] > MOST_ZOOM))
        return blame_option(f, "zoom", "--zoom: expected pixels from 2 to %d wide, not %d",
                            MOST_ZOOM, s->zoom[0]);
    if (!check_pixel("inspect", s->inspect, size, f) || !check_pixel("zoom", s->zoom + 1, size, f))
        return false;
    if (s->inspect[0] != UNSET) return true;
    if (s->inspected_triangle[0] != UNSET && !(shows_one_triangle(s->overlays)))
        return blame_option(f, "inspect-triangle",
                            "--inspect-triangle needs --inspect X,Y, or --overlay halfplanes");
    if (s->step != UNSET)
        return blame_option(f, "step", "--step needs --inspect X,Y to pick a triangle");
    if (!shows(s->overlays, OVERLAY_INSPECTOR)) return true;
    blame_option(f, "overlay", "--overlay inspector needs --inspect X,Y to pick a triangle");
    f->choice = overlays[OVERLAY_INSPECTOR].name;
    return false;
}

bool check_picture(const common_options *s, failure *f) {
    if (s->picture.rasterizer && s->picture.view.look.samples > 1)
        return blame_option(f, "msaa", "--msaa: your own rasterizer has one sample a pixel");
    return check_shot(&s->picture.view.shot, f) &&
           check_debug_options(&s->picture.debug, s->size, f);
}

static bool check_models(command c, const common_options *s, failure *f) {
    suggestion nearest = {.word = s->model_count ? s->models[0] : ""};
    for (size_t i = 1; i < COUNT_OF(command_names); i++) consider(&nearest, command_names[i]);
    if (c == COMMAND_WINDOW && s->model_count && nearest.best && !strchr(s->models[0], '.') &&
        !is_regular_file(s->models[0]))
        return fail_usage(f, "unknown command '%s'; did you mean %s?", s->models[0], nearest.best);
    if (s->model_count > 1 && c != COMMAND_RENDER && c != COMMAND_WINDOW)
        return fail_usage(f, "%s takes one MODEL, but '%s' follows '%s'", command_names[c],
                          s->models[1], s->models[0]);
    if (c == COMMAND_INFO && !s->model_count && !s->load.scene)
        return fail_usage(f, "info needs a MODEL");
    if (s->load.scene && s->model_count)
        return blame_option(f, "scene", "--scene: give a built-in scene or a MODEL, not both");
    return true;
}

static bool read_option(char ***at, settings *s, failure *f) {
    const char *argument = **at, *equals = strchr(argument, '=');
    option_walk walk = {.row = options};
    const option *o = find_option(&walk, argument, s->command, "--help lists them all", f);
    if (!o) return false;
    if (o->kind == FLAG && equals) return fail_usage(f, "%s takes no value", o->name);
    const char *value = o->kind == FLAG ? "" : equals ? equals + 1 : *++*at;
    if (!value) return fail_usage(f, "%s: expected %s after it", argument, o->placeholder);
    return set_option(o, value, s, f);
}

command command_in(int argc, char **argv) {
    if (argc > 1)
        for (command c = COMMAND_RENDER; c <= COMMAND_INFO; c++)
            if (!strcmp(argv[1], command_names[c])) return c;
    return COMMAND_WINDOW;
}

/* Overlays that are asked for replace the usual ones, and leave the picture with nothing else on
 * it. */
static void choose_overlays_and_panel(settings *s, uint32_t usual_overlays) {
    uint32_t *overlays = &s->common.picture.debug.overlays;
    bool plain = s->common.picture.view.look.plain, asked = *overlays != NO_BITS_GIVEN;
    if (!s->window.panel && (asked || plain)) s->window.panel = ADJ_OFF;
    if (!asked) *overlays = usual_overlays;
    if (*overlays != NO_BITS_GIVEN) return;
    s->window.has_usual_overlays = true;
    *overlays =
        s->command == COMMAND_WINDOW && !plain && !s->common.model_count ? 1U << OVERLAY_STATS : 0;
    if (s->command == COMMAND_WINDOW && s->common.picture.rasterizer)
        *overlays = 1U << OVERLAY_DIFFERENCES;
}

bool parse_command_line(int argc, char **argv, settings *s, failure *f) {
    const char *usual_scene = s->common.load.scene;
    uint32_t usual_overlays = s->common.picture.debug.overlays;
    s->common.picture.debug.overlays = NO_BITS_GIVEN;
    s->common.models = (const char **)argv;
    s->command = command_in(argc, argv);
    bool options_ended = false;
    for (char **at = argv + (argc > 0) + (s->command != COMMAND_WINDOW); *at; at++) {
        if (options_ended || (*at)[0] != '-' || !(*at)[1])
            s->common.models[s->common.model_count++] = *at;
        else if (!strcmp(*at, "--"))
            options_ended = true;
        else if (!read_option(&at, s, f))
            return false;
    }
    if (only_asks(s)) return true;
    picture_options *p = &s->common.picture;
    if (s->common.model_count && s->common.load.scene == usual_scene) s->common.load.scene = NULL;
    choose_overlays_and_panel(s, usual_overlays);
    if (s->command != COMMAND_WINDOW) s->window.panel = ADJ_DEFAULT;
    if (!adj_isa_supported(p->machine.isa))
        return fail_usage(f, "--isa: this CPU, or this build, does not have %s",
                          isa_names[p->machine.isa]);
    if (!p->machine.threads) p->machine.threads = adj_available_cores();
    return check_models(s->command, &s->common, f) && check_picture(&s->common, f);
}
