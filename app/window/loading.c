/* Loads a scene on another thread, while the one before stays on show. */
#include "model/read/import.h"
#include "window.h"

static int load(void *context) {
    loading *l = context;
    l->scene = load_scene(&l->request, &l->failure);
    l->finished = true;
    SDL_PushEvent(&(SDL_Event){.type = SDL_USEREVENT});
    return 0;
}

void cancel_loading(window *w) {
    loading *l = &w->loading;
    if (!l->thread) return;
    l->progress.cancel = true;
    SDL_WaitThread(l->thread, NULL);
    scene_destroy(l->scene);
    l->thread = NULL;
}

void start_loading(window *w, const char *path, const builtin *scene) {
    loading *l = &w->loading;
    cancel_loading(w);
    *l = (loading){.request = request_for(w->settings, path ? l->path : NULL)};
    snprintf(l->path, sizeof l->path, "%s", path ? path : scene->name);
    l->request.builtin = scene;
    l->request.progress = &l->progress;
    if (w->picture.viewer.scene) l->request.gltf_scene = 0;
    l->thread = SDL_CreateThreadWithStackSize(load, "loader", 16 << 20, l);
    if (!l->thread) load(l);
    w->stale = true;
}

/* What the command line said about the first scene does not hold for the next. */
static void forget_first_scene(window *w) {
    settings *s = w->settings;
    s->animation = NULL;
    s->camera = s->step = s->inspect[0] = UNSET;
    s->eye[0] = s->target[0] = s->up[0] = s->near = s->far = UNSET_NUMBER;
    s->clip_plane_count = 0;
    w->time_s = w->orbit_deg = 0;
    w->steered = w->flying = w->dragging_handle = false;
}

static void introduce(window *w, bool first) {
    const scene *s = w->picture.viewer.scene;
    char title[300];
    snprintf(title, sizeof title, "%s - Adjugate", s->name);
    SDL_SetWindowTitle(w->display.window, title);
    tell_warnings(s, w->loading.path);
    w->picture.history.count = 0;
    w->scaler.scale = 1;
    w->stale = true;
    if (first && w->settings->plain) return;
    if (s->builtin)
        say(w, "%s: %s%s", s->name, s->builtin->summary, first ? ". H lists the keys." : "");
    else
        say(w, "%s: %s triangles%s%s%s", s->name, group_digits(s->triangles).text,
            s->warnings ? "; " : "", s->warnings ? s->warnings->text : "",
            first ? ". H lists the keys." : "");
}

/* A failure is fatal only if there is no scene to go back to. */
bool finish_loading(window *w, failure *f) {
    loading *l = &w->loading;
    if (!l->finished) return true;
    SDL_WaitThread(l->thread, NULL);
    l->thread = NULL;
    l->finished = false;
    bool first = !w->picture.viewer.scene;
    if (l->scene && !first) forget_first_scene(w);
    bool shown = l->scene && viewer_show(&w->picture.viewer, l->scene, &l->failure);
    if (shown) introduce(w, first);
    if (!shown && !first) say_failure(w, &l->failure);
    *f = l->failure;
    return shown || !first;
}

void draw_loading(const window *w, const canvas *c) {
    const loading *l = &w->loading;
    unsigned done = l->progress.done, total = l->progress.total;
    char name[128];
    snprintf(name, sizeof name, "%.100s", file_name_of(l->path));
    panel p = {.least_width = 14};
    add_heading(&p, "%s", make_printable(name));
    add_text(&p, "%s", total ? "building meshes and textures" : "reading");
    const panel_row *space = add_space(&p, 1);
    draw_panel(c, &p, (anchor){0.5f, 0.5f});
    rect track = {space->area.x, space->area.y + space->area.height / 2, space->area.width,
                  space->area.height / 4};
    rect bar = track;
    bar.width = total ? (int)((float)track.width * (0.25f + 0.75f * (float)done / (float)total))
                      : track.width / 4;
    if (!total) bar.x += (int)(SDL_GetTicks() % 1500) * (track.width - bar.width) / 1500;
    fill_rect(c, track, SLATE);
    fill_rect(c, bar, SKY_BLUE);
}
