#include "page.h"

#include "base/statistics.h"
#include "options/table.h"
#include "window/address.h"
#include "window/controls.h"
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

bool page_start(const char *address, unsigned most_threads, int width, int height) {
    adj_error mistake, f;
    settings s;
    page.in_page = true;
    bool whole = read_address(address, width, height, &s, &page.texts, &mistake);
    uint32_t *threads = &s.common.picture.machine.threads;
    *threads = SDL_clamp(*threads ? *threads : most_threads, 1, most_threads);
    if (!start_session(&page, &s, &f)) return false;
    if (!whole) say_failure(&page.notice, &mistake);
    return true;
}

void page_control(const char *name, const char *value) { set_control(&page, name, value); }
void page_open(const char *path) { open_model(&page, path); }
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
            SDL_MOUSEMOTION, .state = button ? 1U << (button - 1) : 0, x, y, x - before[0],
            y - before[1]};
    before[0] = x;
    before[1] = y;
    handle_event(&page, &event);
}

void page_wheel(float notches) {
    handle_event(&page, &(SDL_Event){.wheel = {SDL_MOUSEWHEEL, .preciseY = notches}});
}

/* `shown` has the defaults decided, for the controls. */
static json_t *describe_view(void) {
    char address[QUERY_SIZE], shown[QUERY_SIZE];
    const picture *p = &page.picture;
    write_address(&page, address);
    settings s = page.view.asked;
    picture_options *o = &s.common.picture;
    s.common.load.scene = p->exhibit.builtin ? p->exhibit.builtin->name : NULL;
    o->study =
        study_at_size(o->study, (int)page.display.picture.width, (int)page.display.picture.height);
    o->view.look = p->settled.look;
    o->view.look.refine = asked_look(&page)->refine;
    if (!o->environment) o->environment = surroundings_names[p->settled.look.surroundings];
    format_query(&s, shown);
    return json_pack("{ssssss?}", "address", address, "shown", shown, "model",
                     own_model_name(&page));
}

static json_t *describe_picture(adj_target t) {
    return json_pack("{sIsisi}", "pixels", (json_int_t)(uintptr_t)t.pixels, "width", (int)t.width,
                     "height", (int)t.height);
}

static double median_frame_ms(void) {
    frame_history h = page.picture.history;
    return h.count ? percentile(h.frame_ms, SDL_min(h.count, HISTORY_FRAMES), 0.5) : 0;
}

const char *page_turn(void) {
    adj_error f;
    int64_t before = page.frames_shown;
    SDL_FlushEvents(SDL_FIRSTEVENT, SDL_LASTEVENT);
    bool saves = page.wants_screenshot;
    if ((!has_shown_its_frames(&page) || page.loading.under_way || saves) &&
        !take_turn(&page, due_s, &f))
        say_failure(&page.notice, &f);
    bool done = has_shown_its_frames(&page);
    due_s = done ? INFINITY : next_turn_s(&page);
    return answer(json_pack(
        "{so?so?sfsfsfsisbsssbso}", "picture",
        page.frames_shown != before ? describe_picture(page.display.picture) : NULL, "screenshot",
        saves && !page.wants_screenshot && page.screenshot.pixels
            ? describe_picture(page.screenshot)
            : NULL,
        "waitMs", isinf(due_s) ? -1 : fmax(1000 * (due_s - clock_s()), 0), "frameMs",
        median_frame_ms(), "scale", (double)page.picture.history.scale, "threads",
        (int)page.picture.options.machine.threads, "done", done, "notice", page.notice.text,
        "failed", tells_of_failure(&page.notice), "view", describe_view()));
}
