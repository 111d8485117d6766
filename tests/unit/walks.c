/* Seeded random walks over the keys, the controls, the mouse, the tour and the window's size. After
 * each move, the view's own options must draw the same picture afresh. */
#include "base/messages.h" /* before cmocka makes a macro of fail() */
#include "options/parse.h"
#include "support/support.h"
#include "window/actions.h"
#include "window/address.h"
#include "window/bindings.h"
#include "window/controls.h"
#include "window/file_actions.h"
#include "window/keyboard.h"
#include "window/loop.h"
#include "window/menu.h"
#include "window/showing.h"

static session w;
static picture fresh;

static void press(SDL_Keycode key, bool shifted) {
    SDL_Keysym pressed = {.sym = key & ~CTRL_KEY,
                          .mod = (shifted ? KMOD_LSHIFT : 0) | (key & CTRL_KEY ? KMOD_LCTRL : 0)};
    handle_event(&w, &(SDL_Event){.key = {SDL_KEYDOWN, .keysym = pressed}});
    w.quit = false;
}

static void settle(void) {
    adj_error f;
    do {
        CHECK_THAT(take_turn(&w, 1, &f), "%s", f.text);
        if (w.loading.under_way) SDL_Delay(5);
    } while (w.loading.under_way || w.stale);
}

/* These tell of time, which is never the same twice, or would only take long. */
static bool is_left_alone(const binding *b) {
    bool timed =
        b->act == toggle_overlay && (b->which == OVERLAY_COST || b->which == OVERLAY_THREADS);
    return !b->act || timed || b->act == toggle_refining || b->act == cycle_traversal ||
           b->act == step_file;
}

static void press_any_key(void) {
    uint32_t count = 0;
    while (bindings[count].what) count++;
    const binding *b = &bindings[random_below(count)];
    if (!is_left_alone(b))
        press(b->backwards && random_below(2) ? b->backwards : b->key, !random_below(4));
}

static void use_any_control(void) {
    static const char *const changes[][2] = {{"scene", "triangle"},
                                             {"scene", "fan"},
                                             {"scene", "cut"},
                                             {"scene", ""},
                                             {"scene", ""},
                                             {"overlay", "+halfplanes"},
                                             {"overlay", "-halfplanes"},
                                             {"overlay", "+uv"},
                                             {"zoom", "12"},
                                             {"zoom", ""},
                                             {"inspect", "70,50"},
                                             {"inspect", "9999,2"},
                                             {"inspect", ""},
                                             {"step", "pixels"},
                                             {"step", ""},
                                             {"what-if", "nearest"},
                                             {"msaa", "4"},
                                             {"shading", "nonsense"},
                                             {"show-pass", "picture"},
                                             {"show-pass", "shadow"},
                                             {"environment", "no such file"},
                                             {"animation", "7"}};
    const char *const *change = changes[random_below(COUNT_OF(changes))];
    set_control(&w, change[0], change[1]);
}

static void use_the_mouse(void) {
    int x = (int)random_below(w.display.picture.width),
        y = (int)random_below(w.display.picture.height);
    uint8_t button = random_below(3) ? SDL_BUTTON_LEFT : SDL_BUTTON_RIGHT;
    int across = (int)random_below(41) - 20, down = (int)random_below(41) - 20;
    handle_event(&w,
                 &(SDL_Event){.button = {SDL_MOUSEBUTTONDOWN, .button = button, .x = x, .y = y}});
    w.gesture.dragging_handle |= handles_of(&w).corners && random_below(2);
    if (random_below(2))
        handle_event(&w, &(SDL_Event){.motion = {SDL_MOUSEMOTION, .state = 1U << (button - 1),
                                                 x + across, y + down, across, .yrel = down}});
    handle_event(&w, &(SDL_Event){.button = {SDL_MOUSEBUTTONUP, .button = button,
                                             .clicks = random_below(3) ? 1 : 2, .x = x, .y = y}});
    if (!random_below(3))
        handle_event(&w,
                     &(SDL_Event){.wheel = {SDL_MOUSEWHEEL, .preciseY = random_between(-3, 3)}});
}

typedef struct row_lottery {
    uint32_t entered;
    menu_row winner;
} row_lottery;

static void enter_row(void *context, const menu_row *row) {
    row_lottery *lottery = context;
    if (!random_below(++lottery->entered)) lottery->winner = *row;
}

static void use_any_row(void) {
    row_lottery lottery = {0};
    visit_menu(&w, enter_row, &lottery);
    use_menu_row(&w, &lottery.winner, random_below(4) ? 1 : -1, random_between(0, 1));
}

static void make_any_move(void) {
    static const int quick_steps[] = {0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 12};
    uint32_t kind = random_below(24);
    if (kind < 8) press_any_key();
    if (kind >= 8 && kind < 12) use_any_control();
    if (kind >= 12 && kind < 17) use_the_mouse();
    if (kind == 17)
        SDL_SetWindowSize(w.display.window, 100 + (int)random_below(120),
                          80 + (int)random_below(80));
    if (kind >= 20) use_any_row();
    if (kind == 18 || kind == 19)
        go_to_tour_step(&w, quick_steps[random_below(COUNT_OF(quick_steps))]);
    set_paused(&w, true);
    settle();
}

/* Of a model, the address says too little, and the options are those of the command line. */
static void check_against_fresh_picture(int move) {
    char text[QUERY_SIZE];
    settings s = settings_of(&w.view, &w.picture.settled.shot);
    if (w.view.model)
        format_query(&s, text);
    else
        write_address(&w, text);
    press(SDLK_p, false);
    settle();
    adj_error f;
    adj_target again, seen = w.screenshot;
    CHECK_THAT(read_address(text, (int)seen.width, (int)seen.height, &s, &w.texts, &f), "%s: %s",
               text, f.text);
    bool same_exhibit =
        fresh.exhibit.facts && !strcmp(fresh.exhibit.facts->name, w.picture.exhibit.facts->name);
    CHECK_THAT(picture_choose(&fresh, &s.common.picture, &f) &&
                   allocate_target(s.common.size, &again, &f) &&
                   (same_exhibit ||
                    picture_load(&fresh, w.view.model, s.common.load, (adj_load_desc){0}, &f)) &&
                   draw_scene(&fresh, moment_of_frame(&s.common.timeline, 0), again, &f),
               "%s: %s", text, f.text);
    draw_overlays(&fresh, again, false);
    bool same = !memcmp(again.pixels, seen.pixels, 4 * (size_t)seen.width * seen.height);
    free_pixels(again.pixels);
    CHECK_THAT(same, "after move %d, %s gives another picture", move, text);
}

static void start(const char *address, const char *model) {
    settings s;
    adj_error f;
    memset(&w, 0, sizeof w);
    w.in_page = true;
    CHECK(read_address(address, 160, 120, &s, &w.texts, &f));
    s.common.models = &model;
    s.common.model_count = model != NULL;
    s.common.picture.machine.threads = 2;
    CHECK(start_session(&w, &s, &f));
    settle();
}

TEST(after_any_walk_the_views_options_give_the_same_picture) {
    enum { WALKS = 6, MOVES = 150 };
    CHECK(picture_start(&fresh, &(picture_options){.machine.threads = 1}, &(adj_error){0}));
    for (uint32_t walk = 0; walk < WALKS; walk++) {
        seed_random(walk + 1);
        start(walk % 2 ? "paused&time=0.4" : "scene=triangle&paused", walk % 2 ? MODEL : NULL);
        for (int move = 0; move < MOVES; move++) {
            make_any_move();
            check_against_fresh_picture(move);
        }
        end_session(&w);
    }
    picture_stop(&fresh);
}

static void check_options_are(const char *expected) {
    char text[QUERY_SIZE];
    settings s = settings_of(&w.view, &w.picture.settled.shot);
    copy_options(&s, &default_settings, "size threads");
    format_query(&s, text);
    CHECK_THAT(!strcmp(text, expected), "%s", text);
}

TEST(leaving_the_tour_or_a_scene_puts_back_the_model_as_it_was) {
    const char *before = "time=0.4&paused&eye=1,2,3&overlay=normals";
    start(before, MODEL);
    const adj_model *model = w.picture.exhibit.model;
    for (int step = 6; step <= 8; step++) {
        go_to_tour_step(&w, step);
        settle();
    }
    press(SDLK_ESCAPE, false);
    settle();
    check_options_are(before);
    set_control(&w, "scene", "fan");
    settle();
    check_options_are("scene=fan&paused&overlay=normals");
    set_control(&w, "scene", "");
    settle();
    check_options_are(before);
    CHECK(w.picture.exhibit.model == model);
    end_session(&w);
}

TEST(a_model_that_is_opened_on_the_tour_has_none_of_the_steps_settings) {
    start("tour=7&scene=floor&what-if=affine&paused&inspect=80,100&step=quads", NULL);
    press(SDLK_k, false);
    CHECK(asked_study(&w)->what_if == ADJ_WHAT_IF_NOTHING);
    press(SDLK_k, false);
    CHECK(asked_study(&w)->what_if == ADJ_WHAT_IF_AFFINE);
    open_model(&w, MODEL);
    check_options_are("");
    end_session(&w);
}

static void check_panels_are_apart(const char *pixel) {
    const taken_room *panels = &w.picture.panels;
    canvas c = canvas_on(w.display.picture, NULL);
    taken_room earlier = {0};
    c.taken = &earlier;
    CHECK(panels->count >= 4); /* the tour's, the pixel's mark and the inspector's two */
    for (int i = 0; i < panels->count; i++) {
        CHECK_THAT(is_free(&c, panels->boxes[i]), "at %s, panel %d covers another", pixel, i);
        take_room(&c, panels->boxes[i]);
    }
}

TEST(the_tours_panel_and_the_inspectors_cover_neither_each_other_nor_the_pixel) {
    static const char *const pixels[] = {"900,350", "640,432",  "640,480",
                                         "800,440", "1000,500", "300,500"};
    start("tour=10&scene=showcase&paused", NULL);
    SDL_SetWindowSize(w.display.window, 1280, 720);
    settle();
    w.in_page = false;
    for (size_t i = 0; i < COUNT_OF(pixels); i++) {
        set_control(&w, "inspect", pixels[i]);
        settle();
        check_panels_are_apart(pixels[i]);
    }
    end_session(&w);
}

RUN_TESTS(
    cmocka_unit_test(after_any_walk_the_views_options_give_the_same_picture),
    cmocka_unit_test(leaving_the_tour_or_a_scene_puts_back_the_model_as_it_was),
    cmocka_unit_test(a_model_that_is_opened_on_the_tour_has_none_of_the_steps_settings),
    cmocka_unit_test(the_tours_panel_and_the_inspectors_cover_neither_each_other_nor_the_pixel))
