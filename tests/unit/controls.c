/* The viewer's controls against their keys, and its stack of modes. */
#include "options/parse.h"
#include "options/query.h"
#include "support/driver.h"
#include "viewer/action_table.h"
#include "viewer/input.h"
#include "viewer/menu.h"

static session by_key, by_control;

static const struct {
    const char *address, *model;
} states[] = {
    {"scene=fan&paused", NULL},
    {"scene=fan&paused&inspect=84,56", NULL},
    {"scene=fan&paused&inspect=2,2", NULL}, /* an empty pixel */
    {"scene=fan&paused&inspect=84,56&zoom=8,84,56", NULL},
    {"scene=fan&paused&inspect=84,56&show-pass=picture", NULL},
    {"scene=fan&paused&inspect=84,56&step=blocks", NULL},
    {"paused&time=0.4&overlay=normals&refine=0", MODEL},
};

static view_state first_view;
static mode_stack first_modes;

static void start_both(size_t state) {
    start_driving(&by_key, states[state].address, states[state].model);
    start_driving(&by_control, states[state].address, states[state].model);
    first_view = by_key.viewer.port.view;
    first_modes = by_key.viewer.modes;
}

static void go_back(session *s) {
    show_view(&s->viewer.port, &first_view);
    s->viewer.modes = first_modes;
    settle(s);
}

static void check_both_agree(size_t state, const char *id) {
    const mode_stack *a = &by_key.viewer.modes, *b = &by_control.viewer.modes;
    query of_key = options_of(&by_key), of_control = options_of(&by_control);
    CHECK_THAT(!strcmp(of_key.text, of_control.text),
               "from %s, the key of %s gives %s and its control gives %s", states[state].address,
               id, of_key.text, of_control.text);
    CHECK_THAT(a->count == b->count &&
                   !memcmp(a->modes, b->modes, (size_t)a->count * sizeof *a->modes),
               "from %s, %s leaves other modes open", states[state].address, id);
    go_back(&by_key);
    go_back(&by_control);
}

static void stop_both(void) {
    stop_driving(&by_key);
    stop_driving(&by_control);
}

typedef struct row_search {
    const char *id;
    menu_row found;
} row_search;

static void keep_if_wanted(void *context, const menu_row *row) {
    row_search *search = context;
    if (row->kind == MENU_CONTROL && row->action.id == search->id) search->found = *row;
}

/* False if the panel has no such row, whether its sections are as they start or the other way. */
static bool click_row(session *s, const char *id) {
    row_search search = {.id = id};
    visit_menu(&(menu){0}, &s->viewer, keep_if_wanted, &search);
    visit_menu(&(menu){~0U}, &s->viewer, keep_if_wanted, &search);
    if (search.found.action.id) use_menu_row(&s->panel.menu, &s->viewer, &search.found, 1, 0);
    settle(s);
    return search.found.action.id;
}

TEST(every_row_of_the_panel_does_what_its_key_does) {
    for (size_t state = 0; state < COUNT_OF(states); state++) {
        start_both(state);
        for (const action *a = by_key.viewer.actions.rows; a->label; a++) {
            if (!a->key || !a->does->control || a->has_own_rows) continue;
            press(&by_key, a->key, false);
            CHECK_THAT(click_row(&by_control, a->id), "%s has no row", a->id);
            check_both_agree(state, a->id);
        }
        stop_both();
    }
}

TEST(choosing_from_a_list_is_the_same_as_pressing_its_key_that_often) {
    static const char *const lists[] = {"channel",  "traversal",  "what-if", "show-pass", "shading",
                                        "tone-map", "anisotropy", "section", "up-axis"};
    for (size_t state = 0; state < COUNT_OF(states); state++) {
        start_both(state);
        for (size_t i = 0; i < COUNT_OF(lists); i++) {
            const action *a = find_action(&by_key.viewer, lists[i]);
            press(&by_key, a->key, false);
            choose(&by_control, a->id, state_of(&by_key.viewer, a).text);
            check_both_agree(state, a->id);
        }
        stop_both();
    }
}

TEST(choosing_a_step_is_the_same_as_enter_and_the_arrows) {
    static const bool can_step[] = {false, true, false, true, true};
    for (size_t state = 0; state < COUNT_OF(can_step); state++) {
        start_both(state);
        press(&by_key, KEY_ENTER, false);
        for (int i = ADJ_LEVEL_BOX; i < ADJ_LEVEL_PIXELS; i++) press(&by_key, KEY_RIGHT, false);
        choose(&by_control, "step", "pixels");
        const debug_options *o = asked_debug(&by_control.viewer.port);
        CHECK(o->step == (can_step[state] ? ADJ_LEVEL_PIXELS : UNSET) && !o->shown_pass &&
              o->zoom[0] == UNSET);
        check_both_agree(state, "step");
        stop_both();
    }
}

TEST(escape_closes_only_the_top_mode_and_quits_when_there_is_none) {
    static const mode opened[] = {MODE_TOUR, MODE_FLYING, MODE_INSPECTOR, MODE_ZOOM, MODE_HELP};
    session *s = &by_key;
    start_driving(s, "scene=fan&paused&panel=off", NULL);
    press(s, 'w', false);
    press(s, 'f', false);
    click(s, 80, 60);
    press(s, KEY_UP, false);
    press(s, 'h', false);
    for (int count = COUNT_OF(opened); count; count--) {
        CHECK(s->viewer.modes.count == count &&
              !memcmp(s->viewer.modes.modes, opened, (size_t)count * sizeof *opened));
        CHECK(tour_step_of(&s->viewer.port) == 1);
        press(s, KEY_ESCAPE, false);
        CHECK(!s->viewer.wants_to_quit);
    }
    CHECK(!strcmp(options_of(s).text, "scene=fan&paused&panel=off"));
    press(s, KEY_ESCAPE, false);
    CHECK(s->viewer.wants_to_quit);
    stop_driving(s);
}

/* How far the eye goes while a key is held for a tenth of a second. */
static void hold(session *s, key k, vec3 way) {
    adj_shot before = *take_camera(&s->viewer.port);
    handle_event(s, &(event){EVENT_KEY_DOWN, k, .place = k});
    travel(&s->viewer, 0.1);
    handle_event(s, &(event){EVENT_KEY_UP, k, .place = k});
    settle(s);
    for (int i = 0; i < 3; i++)
        way[i] = (float)(take_camera(&s->viewer.port)->eye[i] - before.eye[i]);
}

TEST(flying_keeps_its_keys_until_it_is_closed) {
    session *s = &by_key;
    viewer *v = &s->viewer;
    vec3 way;
    start_driving(s, "paused&view=front&hide=1", MODEL);
    CHECK(!strcmp(keys_of(v, find_action(v, "quit")).text, "Q") &&
          !*keys_of(v, find_action(v, "fly-up")).text);
    press(s, 'f', false);
    CHECK(!*keys_of(v, find_action(v, "quit")).text &&
          !strcmp(keys_of(v, find_action(v, "fly-up")).text, "Q E"));
    hold(s, 'q', way);
    CHECK(!v->wants_to_quit && way[1] < 0);
    press(s, 'r', false);
    hold(s, 'w', way);
    CHECK(!tour_step_of(&v->port) && way[2] < 0);
    CHECK(strstr(options_of(s).text, "hide"));
    press(s, WITH_CTRL | 'a', false);
    CHECK(!strstr(options_of(s).text, "hide"));
    press(s, KEY_ESCAPE, false);
    CHECK(!v->wants_to_quit && !v->modes.count);
    press(s, 'q', false);
    CHECK(v->wants_to_quit);
    stop_driving(s);
}

TEST(only_the_option_that_is_to_blame_is_dropped) {
    static const char *const mistakes[][2] = {
        {"animation", "7"},    {"camera", "3"}, {"variant", "none such"},
        {"hide", "none such"}, {"only", "99"},  {"environment", "no such file"}};
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        session *s = &by_key;
        start_driving(s, "paused&overlay=normals&exposure=1", MODEL);
        query before = options_of(s);
        failure f = {0};
        CHECK_THAT(set_named_option(&s->viewer.port.view.asked, mistakes[i][0], mistakes[i][1],
                                    &s->viewer.port.texts, &f),
                   "%s", f.error.text);
        redraw(&s->viewer.port);
        settle(s);
        CHECK_THAT(!strcmp(options_of(s).text, before.text), "%s leaves %s", mistakes[i][0],
                   options_of(s).text);
        stop_driving(s);
    }
}

TEST(every_key_is_in_the_manual) {
    static char manual[1 << 16];
    FILE *file = fopen(SOURCE_ROOT "/docs/controls.md", "r");
    CHECK(file && fread(manual, 1, sizeof manual - 1, file) && !fclose(file));
    action_list all;
    list_actions(&(host){0}, &all);
    for (const action *a = all.rows; a->label; a++) {
        if (!a->key) continue;
        caption row = described("| %s%s%s", a->backwards ? name_of_key(a->backwards).text : "",
                                a->backwards ? " " : "", name_of_key(a->key).text);
        CHECK_THAT(strstr(manual, described("%s |", row.text).text) ||
                       strstr(manual, described("%s,", row.text).text),
                   "it has no row '%s'", row.text);
    }
}

TEST(a_number_whose_low_bytes_are_zero_still_counts_as_given) {
    start_driving(&by_key, "paused&lod=2&exposure=0", MODEL);
    query now = options_of(&by_key);
    CHECK_THAT(strstr(now.text, "lod=2") && strstr(now.text, "exposure=0"), "%s", now.text);
    stop_driving(&by_key);
}

RUN_TESTS(cmocka_unit_test(a_number_whose_low_bytes_are_zero_still_counts_as_given),
          cmocka_unit_test(every_key_is_in_the_manual),
          cmocka_unit_test(every_row_of_the_panel_does_what_its_key_does),
          cmocka_unit_test(choosing_from_a_list_is_the_same_as_pressing_its_key_that_often),
          cmocka_unit_test(choosing_a_step_is_the_same_as_enter_and_the_arrows),
          cmocka_unit_test(escape_closes_only_the_top_mode_and_quits_when_there_is_none),
          cmocka_unit_test(flying_keeps_its_keys_until_it_is_closed),
          cmocka_unit_test(only_the_option_that_is_to_blame_is_dropped))
