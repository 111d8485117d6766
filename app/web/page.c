#include "page.h"

#include "base/statistics.h"
#include "options/table.h"
#include "window/loop.h"
#include "window/showing.h"
#include "window/tour.h"

#include <jansson.h>

static session page;
static double due_s;

static const char *answer(json_t *value) {
    static char *text;
    free(text);
    text = json_dumps(value, JSON_COMPACT);
    json_decref(value);
    return text;
}

static json_t *list_of(const char *const *names) {
    json_t *list = json_array();
    while (*names) json_array_append_new(list, json_string(*names++));
    return list;
}

const char *page_catalogue(void) {
    json_t *choices = json_pack("{so}", "environment", list_of(surroundings_names)),
           *scenes = json_array(), *tour = json_array();
    option_walk walk = {.row = options};
    for (const option *o; (o = next_option(&walk));)
        if (o->choices) json_object_set_new(choices, o->name + 2, list_of(o->choices));
    for (const builtin *const *b = builtins; *b; b++)
        json_array_append_new(scenes, json_pack("{sssssb}", "name", (*b)->name, "summary",
                                                (*b)->summary, "heavy", (*b)->kind == BENCHMARK));
    for (const tour_step *t = tour_steps; t < tour_steps + TOUR_STEPS; t++)
        json_array_append_new(tour, json_pack("{ssssssss}", "title", t->title, "text", t->text,
                                              "invitation", t->invitation, "key",
                                              SDL_GetKeyName(t->key)));
    json_t *formats = json_array();
    for (uint32_t i = 0; adj_model_format_at(i); i++)
        json_array_append_new(formats, json_string(adj_model_format_at(i)->extensions));
    return answer(json_pack("{sosososo}", "choices", choices, "scenes", scenes, "tour", tour,
                            "formats", formats));
}

static bool start(const char *address, unsigned most_threads, int width, int height, adj_error *f) {
    memset(&page, 0, sizeof page);
    page.in_page = true;
    settings *s = &page.queries[0].settings;
    if (!parse_query(address, page.queries, f) || !find_builtin(s->common.load.scene, f))
        return false;
    adj_renderer_desc *machine = &s->common.picture.machine;
    machine->threads = SDL_clamp(machine->threads, 1, most_threads);
    s->common.size[0] = width;
    s->common.size[1] = height;
    if (start_session(&page, &s->common, &s->window, f)) return true;
    end_session(&page);
    return false;
}

bool page_start(const char *address, unsigned most_threads, int width, int height) {
    adj_error f, again;
    if (start(address, most_threads, width, height, &f)) return true;
    if (!start("", most_threads, width, height, &again) || !show_what_loaded(&page, &again))
        return false;
    say_failure(&page.notice, &f);
    return true;
}

void page_show(const char *address) { show_query(&page, address); }
void page_open(const char *path) { open_in_session(&page, path, NULL); }
void page_tour(int step) { go_to_tour_step(&page, SDL_clamp(step, 0, TOUR_STEPS)); }

void page_resize(int width, int height) {
    SDL_SetWindowSize(page.display.window, width, height);
    page.stale = true;
}

void page_key(const char *name, const char *place, bool down, bool shifted, bool repeated) {
    SDL_Keysym key = {SDL_GetScancodeFromName(place), SDL_GetKeyFromName(name),
                      .mod = shifted ? KMOD_LSHIFT : KMOD_NONE};
    handle_event(&page, &(SDL_Event){.key = {down ? SDL_KEYDOWN : SDL_KEYUP, .repeat = repeated,
                                             .keysym = key}});
    page.quit = false;
}

void page_pointer(int change, int button, int x, int y) {
    static int before[2];
    SDL_Event event = {.button = {change > 0 ? SDL_MOUSEBUTTONDOWN : SDL_MOUSEBUTTONUP,
                                  .button = (uint8_t)button, .x = x, .y = y}};
    if (!change)
        event.motion = (SDL_MouseMotionEvent){
            SDL_MOUSEMOTION, .state = 1U << (button - 1), x, y, x - before[0], y - before[1]};
    before[0] = x;
    before[1] = y;
    handle_event(&page, &event);
}

void page_wheel(float notches) {
    handle_event(&page, &(SDL_Event){.wheel = {SDL_MOUSEWHEEL, .preciseY = notches}});
}

/* The view as it was asked for, and as it is with its defaults decided. */
static json_t *describe_view(void) {
    char asked[QUERY_SIZE], shown[QUERY_SIZE];
    const picture *p = &page.picture;
    settings s = present_settings(&page);
    format_query(&s, asked);
    s.common.picture.view.look = p->settled.look;
    if (!s.common.picture.environment)
        s.common.picture.environment = surroundings_names[p->settled.look.surroundings];
    format_query(&s, shown);
    return json_pack("{ssssss?}", "asked", asked, "shown", shown, "model",
                     p->exhibit.model ? p->exhibit.facts->name : NULL);
}

static double median_frame_ms(void) {
    frame_history h = page.picture.history;
    return h.count ? percentile(h.frame_ms, SDL_min(h.count, HISTORY_FRAMES), 0.5) : 0;
}

const char *page_turn(void) {
    adj_error f;
    int64_t before = page.frames_shown;
    SDL_FlushEvents(SDL_FIRSTEVENT, SDL_LASTEVENT);
    bool loads = page.loading.under_way;
    if ((loads || !has_shown_its_frames(&page)) && !take_turn(&page, due_s, &f)) {
        show_query(&page, "");
        show_what_loaded(&page, &(adj_error){0});
        say_failure(&page.notice, &f);
    }
    bool done = has_shown_its_frames(&page);
    due_s = done ? INFINITY : next_turn_s(&page);
    const adj_target *t = &page.display.picture;
    bool drew = page.frames_shown != before || (loads && page.frames_shown);
    return answer(
        json_pack("{sIsisisfsfsfsisbsssbso}", "pixels",
                  (json_int_t)(drew ? (uintptr_t)t->pixels : 0), "width", (int)t->width, "height",
                  (int)t->height, "waitMs", isinf(due_s) ? -1 : fmax(1000 * (due_s - clock_s()), 0),
                  "frameMs", median_frame_ms(), "scale", (double)page.picture.history.scale,
                  "threads", (int)page.picture.options.machine.threads, "done", done, "notice",
                  page.notice.text, "failed", page.notice.swatch != 0, "view", describe_view()));
}
