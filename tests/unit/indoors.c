/* The viewer turns the probes on indoors, and adapts its exposure. */
#include "support/driver.h"
#include "viewer/action_table.h"

#define ROOM (SOURCE_ROOT "/tests/bench/rooms/study.glb")

static session s;
static viewer *const v = &s.viewer;
static char copied[QUERY_SIZE];

static bool copy_text(void *user, const char *text) {
    (void)user;
    snprintf(copied, sizeof copied, "%s", text);
    return true;
}

static void wait_for_light(void) {
    do settle(&s);
    while (is_light_settling(&v->indoors, &v->port));
}

static double mean_green(adj_target t) {
    double sum = 0;
    for (uint32_t i = 0; i < t.width * t.height; i++) sum += pixel_of(t, i, 0)[1];
    return sum / (t.width * t.height);
}

TEST(a_room_seen_from_outside_has_no_probes) {
    start_driving(&s, "paused", ROOM);
    wait_for_light();
    CHECK(v->port.picture.settled.look.bounce != ADJ_ON &&
          !v->port.picture.lighting.probes.counts[0]);
    stop_driving(&s);
}

TEST(indoors_it_ends_on_the_picture_that_its_copied_options_give) {
    start_driving(&s, "paused&eye=-2.7,1.5,1.5&target=0.5,1,-1.2&fov=70&environment=white", ROOM);
    v->host.copy_text = copy_text;
    list_actions(&v->host, &v->actions);
    wait_for_light();
    press(&s, WITH_CTRL | 'c', false);
    const char *exposure = strstr(copied, "--exposure ");
    CHECK_THAT(exposure && strstr(copied, "--bounce on"), "%s", copied);

    picture_options options = *asked_picture(&v->port);
    options.view.look.bounce = ADJ_ON;
    options.view.look.has_exposure = true;
    options.view.look.exposure_stops =
        exposure ? strtod(exposure + strlen("--exposure "), NULL) : 0;
    CHECK(options.view.look.exposure_stops > 1);
    picture fresh;
    failure f = {0};
    adj_target seen = screenshot_of(&s), again = make_target(seen.width, seen.height);
    again.depth = NULL;
    again.ids = NULL;
    CHECK(picture_start(&fresh, &options, &f));
    fresh.content = v->port.picture.content;
    CHECK(draw_scene(&fresh, (moment){0}, again, &f));
    CHECK(!memcmp(again.pixels, seen.pixels, 4 * (size_t)seen.width * seen.height));
    CHECK_NEAR(mean_green(seen), 102, 15);
    fresh.content = (content){0};
    picture_stop(&fresh);

    adj_shot *shot = take_camera(&v->port);
    shot->eye[0] = 2;
    release_camera(&v->port);
    double stops = v->port.picture.adapted.stops;
    CHECK(take_turn(&s, 0, &f) != TURN_FAILED && !is_filling(&v->port));
    wait_for_light();
    CHECK(v->port.picture.adapted.stops > stops + 1); /* the back room is darker */
    stop_driving(&s);
}

RUN_TESTS(cmocka_unit_test(a_room_seen_from_outside_has_no_probes),
          cmocka_unit_test(indoors_it_ends_on_the_picture_that_its_copied_options_give))
