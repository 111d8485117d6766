/* Seeded random walks over the keys, the controls, the mouse, the tour and the window's size. After
 * each move, the view's own options must draw the same picture afresh. */
#include "options/parse.h"
#include "overlay/draw.h"
#include "support/driver.h"

static session s;
static viewer *const v = &s.viewer;
static viewport *const w = &s.viewer.port;
static picture fresh;

/* These would only take long. */
static bool is_left_alone(const action *a) {
    static const char *const ids[] = {"refine", "bounce", "overlay=probes", "traversal", "file"};
    for (size_t i = 0; i < COUNT_OF(ids); i++)
        if (a->id && !strcmp(a->id, ids[i])) return true;
    return false;
}

static void press_any_key(void) {
    uint32_t count = 0;
    while (v->actions.rows[count].label) count++;
    const action *a = &v->actions.rows[random_below(count)];
    key k = a->backwards && random_below(2) ? a->backwards : a->key;
    if (!is_left_alone(a)) press(&s, k, !random_below(4));
    v->wants_to_quit = false;
}

static void use_any_control(void) {
    static const char *const choices[][2] = {
        {"scene", "triangle"},    {"scene", "fan"},       {"scene", "cut"}, {"zoom", "12×"},
        {"zoom", "off"},          {"step", "pixels"},     {"step", "off"},  {"what-if", "nearest"},
        {"show-pass", "picture"}, {"show-pass", "shadow"}};
    static const char *const pixels[] = {"70,50", "9999,2", "nonsense", ""};
    uint32_t kind = random_below(8);
    const char *const *chosen = choices[random_below(COUNT_OF(choices))];
    if (kind < 2)
        type_into(&s, "inspect", pixels[random_below(COUNT_OF(pixels))]);
    else if (kind == 2 && own_model_name(&v->contents))
        choose(&s, "scene", own_model_name(&v->contents));
    else
        choose(&s, chosen[0], chosen[1]);
}

static void use_the_mouse(void) {
    int x = (int)random_below(w->image.width), y = (int)random_below(w->image.height);
    button held = random_below(3) ? LEFT_BUTTON : RIGHT_BUTTON;
    handle_event(&s, &(event){EVENT_BUTTON_DOWN, .x = x, .y = y, .button = held});
    if (handles_of(w).corners && random_below(2)) v->input.dragged = DRAGS_CORNER;
    if (random_below(2)) {
        x += (int)random_below(41) - 20;
        y += (int)random_below(41) - 20;
        handle_event(&s, &(event){EVENT_POINTER_MOVE, .x = x, .y = y, .button = held});
    }
    handle_event(&s, &(event){EVENT_BUTTON_UP, .x = x, .y = y, .button = held,
                              .clicks = random_below(3) ? 1 : 2});
    if (!random_below(3)) handle_event(&s, &(event){EVENT_WHEEL, .notches = random_between(-3, 3)});
}

typedef struct row_lottery {
    uint32_t entered;
    menu_row winner;
} row_lottery;

static void enter_row(void *context, const menu_row *row) {
    row_lottery *lottery = context;
    if (!is_left_alone(&row->action) && !random_below(++lottery->entered)) lottery->winner = *row;
}

static void use_any_row(void) {
    row_lottery lottery = {0};
    visit_menu(&s.panel.menu, v, enter_row, &lottery);
    use_menu_row(&s.panel.menu, v, &lottery.winner, random_below(4) ? 1 : -1, random_between(0, 1));
}

static void make_any_move(void) {
    static const int quick_steps[] = {0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 12};
    uint32_t kind = random_below(24);
    if (kind < 8) press_any_key();
    if (kind >= 8 && kind < 12) use_any_control();
    if (kind >= 12 && kind < 17) use_the_mouse();
    if (kind == 17) resize(&s, 100 + (int)random_below(120), 80 + (int)random_below(80));
    if (kind >= 20) use_any_row();
    if (kind == 18 || kind == 19)
        go_to_tour_step(&v->contents, quick_steps[random_below(COUNT_OF(quick_steps))]);
    if (is_open(&v->modes, MODE_TYPING)) press(&s, KEY_ENTER, false);
    /* These two tell of time, which is never the same twice. */
    asked_debug(w)->overlays &= ~(1U << OVERLAY_COST | 1U << OVERLAY_THREADS);
    set_paused(w, true);
    redraw(w);
    settle(&s);
}

/* Of a model, the address says too little, and the options are those of the command line. */
static void check_against_fresh_picture(int move) {
    char text[QUERY_SIZE];
    settings asked = settings_of(&w->view, &w->picture.settled.shot);
    if (w->view.model)
        format_query(&asked, text);
    else
        write_address(w, text);
    failure f = {0};
    adj_target again, seen = screenshot_of(&s);
    CHECK_THAT(read_address(text, (int)seen.width, (int)seen.height, &asked, &w->texts, &f),
               "%s: %s", text, f.error.text);
    bool same_content =
        fresh.content.facts && !strcmp(fresh.content.facts->name, w->picture.content.facts->name);
    CHECK_THAT(picture_choose(&fresh, &asked.common.picture, &f) &&
                   allocate_target(asked.common.size, &again, &f) &&
                   (same_content || picture_load(&fresh, w->view.model, asked.common.load,
                                                 (adj_load_desc){0}, &f)) &&
                   (lod_wanted(&fresh) <= 0 || build_levels(&fresh.content, NULL, &f)) &&
                   draw_scene(&fresh, moment_of_frame(&asked.common.timeline, 0), again, &f),
               "%s: %s", text, f.error.text);
    draw_overlays(&fresh, again, false);
    bool same = !memcmp(again.pixels, seen.pixels, 4 * (size_t)seen.width * seen.height);
    free_pixels(again.pixels);
    CHECK_THAT(same, "after move %d, %s gives another picture", move, text);
}

TEST(after_any_walk_the_views_options_give_the_same_picture) {
    enum { WALKS = 6, MOVES = 150 };
    CHECK(picture_start(&fresh, &(picture_options){.machine.threads = 1}, &(failure){0}));
    for (uint32_t walk = 0; walk < WALKS; walk++) {
        seed_random(walk + 1);
        start_driving(&s, walk % 2 ? "paused&time=0.4" : "scene=triangle&paused",
                      walk % 2 ? MODEL : NULL);
        for (int move = 0; move < MOVES; move++) {
            make_any_move();
            check_against_fresh_picture(move);
        }
        stop_driving(&s);
    }
    picture_stop(&fresh);
}

static void check_options_are(const char *expected) {
    query now = options_of(&s);
    CHECK_THAT(!strcmp(now.text, expected), "%s", now.text);
}

TEST(leaving_the_tour_or_a_scene_puts_back_the_model_as_it_was) {
    const char *before = "time=0.4&paused&eye=1,2,3&overlay=normals";
    start_driving(&s, before, MODEL);
    const adj_model *model = w->picture.content.model;
    for (int step = 6; step <= 8; step++) {
        go_to_tour_step(&v->contents, step);
        settle(&s);
    }
    press(&s, KEY_ESCAPE, false);
    check_options_are(before);
    choose(&s, "scene", "fan");
    check_options_are("scene=fan&paused&overlay=normals");
    choose(&s, "scene", own_model_name(&v->contents));
    check_options_are(before);
    CHECK(w->picture.content.model == model);
    stop_driving(&s);
}

TEST(a_model_that_is_opened_on_the_tour_has_none_of_the_steps_settings) {
    start_driving(&s, "tour=7&scene=floor&what-if=affine&paused&inspect=80,100&step=quads", NULL);
    press(&s, 'k', false);
    CHECK(asked_debug(w)->what_if == ADJ_WHAT_IF_NOTHING);
    press(&s, 'k', false);
    CHECK(asked_debug(w)->what_if == ADJ_WHAT_IF_AFFINE);
    open_model(&v->contents, MODEL);
    check_options_are("");
    stop_driving(&s);
}

static void check_panels_are_apart(const char *pixel) {
    const taken_room *panels = &w->picture.panels;
    canvas c = canvas_on(w->image, NULL);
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
    start_driving(&s, "tour=10&scene=showcase&paused", NULL);
    resize(&s, 1280, 720);
    for (size_t i = 0; i < COUNT_OF(pixels); i++) {
        type_into(&s, "inspect", pixels[i]);
        check_panels_are_apart(pixels[i]);
    }
    stop_driving(&s);
}

RUN_TESTS(
    cmocka_unit_test(after_any_walk_the_views_options_give_the_same_picture),
    cmocka_unit_test(leaving_the_tour_or_a_scene_puts_back_the_model_as_it_was),
    cmocka_unit_test(a_model_that_is_opened_on_the_tour_has_none_of_the_steps_settings),
    cmocka_unit_test(the_tours_panel_and_the_inspectors_cover_neither_each_other_nor_the_pixel))
