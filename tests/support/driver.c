#include "driver.h"

#include "options/parse.h"

static adj_target screenshot;

static bool keep_screenshot(void *user, adj_target taken, const adj_look *look, caption *message,
                            failure *f) {
    (void)user, (void)look, (void)message;
    free_pixels(screenshot.pixels);
    CHECK(allocate_target((int[]){(int)taken.width, (int)taken.height}, &screenshot, f));
    memcpy(screenshot.pixels, taken.pixels, 4 * (size_t)taken.width * taken.height);
    return true;
}

static bool accept_text(void *user, const char *text) {
    (void)user;
    return *text;
}

void start_driving(session *s, const char *address, const char *model) {
    settings asked;
    failure f = {0};
    memset(s, 0, sizeof *s);
    CHECK_THAT(read_address(address, 160, 120, &asked, &s->viewer.port.texts, &f), "%s",
               f.error.text);
    asked.common.models = &model;
    asked.common.model_count = model != NULL;
    asked.common.picture.machine.threads = 2;
    CHECK(start_viewer(&s->viewer, &asked,
                       &(host){.forgives_mistakes = true,
                               .copy_text = accept_text,
                               .save_picture = keep_screenshot},
                       &f));
    resize(s, 160, 120);
}

void stop_driving(session *s) {
    end_session(s);
    free_pixels(s->viewer.port.image.pixels);
}

void resize(session *s, int width, int height) {
    adj_target image;
    CHECK(allocate_target((int[]){width, height}, &image, &(failure){0}));
    free_pixels(s->viewer.port.image.pixels);
    set_image(&s->viewer, image, 1);
    settle(s);
}

void settle(session *s) {
    const viewer *v = &s->viewer;
    failure f = {0};
    /* A turn that is not due at once moves no time on. */
    do CHECK_THAT(take_turn(s, INFINITY, &f) != TURN_FAILED, "%s", f.error.text);
    while (!v->wants_to_quit && (v->port.is_loading || v->is_stale));
}

void press(session *s, key k, bool is_shifted) {
    handle_event(s, &(event){EVENT_KEY_DOWN, k, k & ~WITH_CTRL, .is_shifted = is_shifted});
    handle_event(s, &(event){EVENT_KEY_UP, k, .place = k & ~WITH_CTRL});
    settle(s);
}

void click(session *s, int x, int y) {
    handle_event(s,
                 &(event){EVENT_BUTTON_DOWN, .x = x, .y = y, .button = LEFT_BUTTON, .clicks = 1});
    handle_event(s, &(event){EVENT_BUTTON_UP, .x = x, .y = y, .button = LEFT_BUTTON, .clicks = 1});
    settle(s);
}

void choose(session *s, const char *id, const char *name) {
    const action *a = find_action(&s->viewer, id);
    int value = 0;
    for (; strncmp(name_of_value(&s->viewer, a, value).text, name, 20) != 0; value++)
        CHECK_THAT(*name_of_value(&s->viewer, a, value).text, "%s has no value %s", id, name);
    set_action(&s->viewer, a, value);
    settle(s);
}

void type_into(session *s, const char *id, const char *text) {
    const action *a = find_action(&s->viewer, id);
    finish_action(&s->viewer, a, a->does->type(call_of(&s->viewer, a), text));
    settle(s);
}

query options_of(session *s) {
    query q;
    settings asked = settings_of(&s->viewer.port.view, &s->viewer.port.picture.settled.shot);
    copy_options(&asked, &default_settings, "size threads");
    format_query(&asked, q.text);
    return q;
}

adj_target screenshot_of(session *s) {
    press(s, 'p', false);
    return screenshot;
}
