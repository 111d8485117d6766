#include "loading.h"

#include "overlay/panel.h"

static bool on_progress(void *context, float share) {
    loading *l = context;
    l->thousandths = (int)(1000 * share);
    return !l->cancelled;
}

static int load(void *context) {
    loading *l = context;
    adj_load_desc how = {.on_progress = on_progress, .user = l, .threads = l->threads};
    open_exhibit(l->from_file ? l->name : NULL, l->options, how, &l->result, &l->error);
    l->finished = true;
    SDL_PushEvent(&(SDL_Event){.type = SDL_USEREVENT});
    return 0;
}

void cancel_loading(loading *l) {
    if (!l->under_way) return;
    l->cancelled = true;
    SDL_WaitThread(l->thread, NULL);
    close_exhibit(&l->result);
    l->under_way = false;
}

void start_loading(loading *l, const char *path, load_options options, uint32_t threads) {
    cancel_loading(l);
    *l = (loading){true, .from_file = path != NULL, .options = options, .threads = threads};
    snprintf(l->name, sizeof l->name, "%s",
             path            ? path
             : options.scene ? options.scene
                             : builtins[0]->name);
    if (path) l->stamp = file_stamp(path);
    l->thread = SDL_CreateThreadWithStackSize(load, "loader", 16 << 20, l);
    if (!l->thread) load(l);
}

bool finish_loading(loading *l) {
    if (!l->under_way || !l->finished) return false;
    SDL_WaitThread(l->thread, NULL);
    l->under_way = false;
    return true;
}

void draw_loading(const loading *l, const canvas *c) {
    int done = l->thousandths;
    char name[128];
    snprintf(name, sizeof name, "%.100s", base_name(l->name));
    panel p = {.least_width = 14};
    add_heading(&p, "%s", adj_make_printable(name));
    add_text(&p, "%s", !l->from_file || done >= 500 ? "building meshes and textures" : "reading");
    const panel_row *space = add_space(&p, 1);
    draw_panel(c, &p, (anchor){0.5f, 0.5f});
    rect track = {space->area.x, space->area.y + space->area.height / 2, space->area.width,
                  space->area.height / 4};
    rect bar = track;
    bar.width = done ? track.width * done / 1000 : track.width / 4;
    if (!done) bar.x += (int)(SDL_GetTicks() % 1500) * (track.width - bar.width) / 1500;
    fill_rect(c, track, SLATE);
    fill_rect(c, bar, SKY_BLUE);
}
