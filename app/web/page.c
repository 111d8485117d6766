#include "page.h"

#include "report.h"
#include "window/address.h"
#include "window/camera_actions.h"
#include "window/controls.h"
#include "window/file_actions.h"
#include "window/loop.h"
#include "window/menu.h"
#include "window/showing.h"

static session page;
static double due_s;

static const char *answer(json_t *value) {
    static char *text;
    free(text);
    text = json_dumps(value, JSON_COMPACT);
    json_decref(value);
    return text;
}

const char *page_catalogue(void) { return answer(describe_catalogue()); }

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
void page_start_files(void) { start_file_list(&page); }
void page_add_file(const char *path) { add_file(&page, path); }
void page_open_files(void) { open_file_list(&page); }
void page_reload(void) { reload_file(&page); }

typedef struct row_search {
    int rows_before;
    menu_row found;
} row_search;

static void keep_if_wanted(void *context, const menu_row *row) {
    row_search *search = context;
    if (search->rows_before-- == 0) search->found = *row;
}

void page_menu(int row, int step, double share) {
    row_search search = {row, .found.kind = MENU_FACT};
    forget_option(&page.view.asked, "frames");
    visit_menu(&page, keep_if_wanted, &search);
    use_menu_row(&page, &search.found, step, share);
}

void page_view_from(int side) {
    use_menu_row(&page, &(menu_row){MENU_CHOICE, .act = look_from_side, .which = side}, 1, 0);
}

void page_tour(int step) { go_to_tour_step(&page, SDL_clamp(step, 0, TOUR_STEPS)); }

void page_resize(int width, int height) {
    SDL_SetWindowSize(page.display.window, width, height);
    page.stale = true;
}

void page_key(const char *name, const char *place, bool down, bool shifted, bool repeated,
              bool with_ctrl) {
    SDL_Keysym key = {SDL_GetScancodeFromName(place), SDL_GetKeyFromName(name),
                      .mod = (shifted ? KMOD_LSHIFT : KMOD_NONE) |
                             (with_ctrl ? KMOD_LCTRL : KMOD_NONE)};
    handle_event(&page, &(SDL_Event){.key = {down ? SDL_KEYDOWN : SDL_KEYUP, .repeat = repeated,
                                             .keysym = key}});
    page.quit = false;
}

void page_pointer(int change, int button, int x, int y, int clicks) {
    static int before[2];
    SDL_Event event = {.button = {change > 0 ? SDL_MOUSEBUTTONDOWN : SDL_MOUSEBUTTONUP,
                                  .button = (uint8_t)button, .clicks = (uint8_t)clicks, .x = x,
                                  .y = y}};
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

const char *page_turn(void) {
    adj_error f;
    int64_t before = page.frames_shown;
    SDL_FlushEvents(SDL_FIRSTEVENT, SDL_LASTEVENT);
    bool saves = page.wants_screenshot;
    if ((!has_shown_its_frames(&page) || page.loading.under_way || saves) &&
        !take_turn(&page, due_s, &f))
        say_failure(&page.notice, &f);
    due_s = has_shown_its_frames(&page) ? INFINITY : next_turn_s(&page);
    json_t *report =
        describe_turn(&page, page.frames_shown != before, saves && !page.wants_screenshot, due_s);
    page.command[0] = 0;
    return answer(report);
}
