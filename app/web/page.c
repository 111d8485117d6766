#include "page.h"

#include "report.h"
#include "viewer/actions.h"
#include "viewer/address.h"
#include "viewer/behaviours.h"

#include <stdlib.h>

static session page;
static viewer *const shown = &page.viewer;
static double due_s;
static turn_news news;

static const char *answer(json_t *value) {
    static char *text;
    free(text);
    text = json_dumps(value, JSON_COMPACT);
    json_decref(value);
    return text;
}

static bool is_browsers_key(key k) {
    return k == KEY_TAB || k == KEY_F0 + 5 || k == KEY_F0 + 11 || k == KEY_F0 + 12;
}

/* Only the page can reach the clipboard, or save a file, so these two keep things for the report.
 */
static bool keep_text_to_copy(void *user, const char *text) {
    (void)user, (void)text;
    news.copies = true;
    return true;
}

static bool keep_screenshot(void *user, adj_target picture, const adj_look *look, caption *message,
                            failure *f) {
    (void)user, (void)look, (void)message;
    if (!allocate_target((int[]){(int)picture.width, (int)picture.height}, &news.screenshot, f))
        return false;
    memcpy(news.screenshot.pixels, picture.pixels, 4 * (size_t)picture.width * picture.height);
    return true;
}

static bool resize(int width, int height) {
    adj_target image;
    failure f;
    if (!allocate_target(
            (int[]){clamp_int(width, 1, ADJ_MAX_SIZE), clamp_int(height, 1, ADJ_MAX_SIZE)}, &image,
            &f))
        return false;
    free_pixels(shown->port.image.pixels);
    set_image(shown, image, 1);
    return true;
}

bool page_start(const char *address, unsigned most_threads, int width, int height) {
    const host browser = {.is_embedded = true,
                          .forgives_mistakes = true,
                          .has_own_controls = true,
                          .spare_threads = most_threads > 1,
                          .keeps_key = is_browsers_key,
                          .copy_text = keep_text_to_copy,
                          .save_picture = keep_screenshot};
    failure mistake = {0}, f = {0};
    settings s;
    bool whole = read_address(address, width, height, &s, &shown->port.texts, &mistake);
    uint32_t *threads = &s.common.picture.machine.threads;
    if (!*threads || *threads > most_threads) *threads = most_threads;
    if (!start_viewer(shown, &s, &browser, &f) || !resize(width, height)) return false;
    if (!whole) say_failure(&shown->notice, &mistake);
    return true;
}

void page_go(const char *address) {
    viewport *w = &shown->port;
    failure mistake = {0};
    settings s;
    if (!read_address(address, (int)w->image.width, (int)w->image.height, &s, &w->texts, &mistake))
        say_failure(&shown->notice, &mistake);
    bool is_back_at_model =
        !s.common.load.scene && !s.window.tour && own_model_name(&shown->contents);
    if (is_back_at_model) {
        open_scene(&shown->contents, NULL);
    } else if (s.window.tour) {
        go_to_tour_step(&shown->contents, s.window.tour);
    } else {
        view_state v = view_from(&s, NULL);
        show_view(w, &v);
    }
    redraw(w);
}

const char *page_catalogue(void) { return answer(describe_catalogue(shown)); }

/* A control takes over from an address that asked for a number of frames. */
static void take_control(void) {
    forget_option(&shown->port.view.asked, "frames");
    shown->notice.text[0] = 0;
}

void page_set(const char *id, int value) {
    take_control();
    set_action(shown, find_action(shown, id), value);
}

void page_press(const char *id, int step) {
    if (has_content(&shown->port)) page_set(id, next_value(shown, find_action(shown, id), step));
}

void page_type(const char *id, const char *text) {
    const action *a = find_action(shown, id);
    take_control();
    finish_action(shown, a, a->does->type(call_of(shown, a), text));
}

typedef struct row_search {
    const char *name;
    menu_row found;
} row_search;

static void keep_if_wanted(void *context, const menu_row *row) {
    row_search *search = context;
    if (!strcmp(name_of_row(row).text, search->name)) search->found = *row;
}

void page_menu(const char *name, int step, double share) {
    row_search search = {name, .found.kind = MENU_FACT};
    take_control();
    visit_menu(&page.panel.menu, shown, keep_if_wanted, &search);
    use_menu_row(&page.panel.menu, shown, &search.found, step, share);
}

void page_view_from(int side) {
    set_action(shown, &(action){.label = "", .does = &look_from_side, .which = side}, 1);
}

void page_start_files(void) { start_file_list(&shown->contents); }
void page_add_file(const char *path) { add_file(&shown->contents, path); }
void page_open_files(void) { open_file_list(&shown->contents); }
void page_reload(void) { reload_file(&shown->contents); }
void page_resize(int width, int height) { resize(width, height); }

void page_key(const char *name, const char *place, bool down, bool shifted, bool repeated,
              bool with_ctrl) {
    handle_event(&page, &(event){down ? EVENT_KEY_DOWN : EVENT_KEY_UP,
                                 key_named(name) | (with_ctrl ? WITH_CTRL : 0), key_named(place),
                                 shifted, .is_repeat = repeated});
}

void page_pointer(int change, int held, int x, int y, int clicks, float density) {
    shown->port.density = density;
    event_kind kind = !change      ? EVENT_POINTER_MOVE
                      : change > 0 ? EVENT_BUTTON_DOWN
                                   : EVENT_BUTTON_UP;
    handle_event(&page, &(event){kind, .x = x, .y = y, .button = (button)held, .clicks = clicks});
}

void page_least_text(int pixels) {
    set_least_text_size(shown->port.picture.typeface, pixels);
    shown->is_stale = true;
}

void page_wheel(float notches) { handle_event(&page, &(event){EVENT_WHEEL, .notches = notches}); }

const char *page_turn(void) {
    failure f = {0};
    int64_t frames_before = shown->pacing.frames_shown;
    free_pixels(news.screenshot.pixels);
    news.screenshot.pixels = NULL;
    bool has_work =
        !has_shown_its_frames(shown) || shown->port.is_loading || shown->wants_screenshot;
    if (has_work && take_turn(&page, due_s, &f) == TURN_FAILED) say_failure(&shown->notice, &f);
    news.has_picture = shown->pacing.frames_shown != frames_before;
    json_t *report = describe_turn(&page, &news);
    /* Only now is it known, since listing the menu may have asked for measures. */
    due_s = has_shown_its_frames(shown) ? INFINITY : next_turn_s(shown);
    json_object_set_new(report, "waitMs",
                        json_real(isinf(due_s) ? -1 : fmax(1000 * (due_s - clock_s()), 0)));
    news.copies = false;
    return answer(report);
}
