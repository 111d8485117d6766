/* What takes long on a large model is done in the background, and can be cancelled. */
#include "overlay/draw.h"
#include "support/driver.h"
#include "viewer/menu.h"

#include <unistd.h>

static session s;
static viewer *const v = &s.viewer;
static char path[] = "/tmp/adjugate-ball-XXXXXX.stl";

/* An STL of 423,200 triangles. */
static void start_with_large_ball(const char *address) {
    adj_mesh_desc ball = sphere(230);
    memcpy(path + sizeof path - 11, "XXXXXX.stl", 11);
    FILE *file = fdopen(mkstemps(path, 4), "wb");
    const uint32_t header[21] = {[20] = ball.index_count / 3};
    CHECK(file && fwrite(header, sizeof header, 1, file));
    for (size_t t = 0; t < ball.index_count / 3; t++) {
        char record[50] = {0};
        for (size_t k = 0; k < 3; k++)
            memcpy(record + 12 * (k + 1), ball.positions + (size_t)3 * ball.indices[3 * t + k], 12);
        CHECK(fwrite(record, sizeof record, 1, file));
    }
    CHECK(!fclose(file));
    start_driving(&s, address, path);
    unlink(path);
    v->host.spare_threads = 1;
}

static bool is_under_way(chore_kind kind) {
    return v->contents.chores.each[kind].task.is_under_way;
}

static void wait_for_chores(void) {
    do {
        usleep(5000);
        settle(&s);
    } while (has_chores(&v->contents.chores, &v->port));
}

static void check_against_fresh_picture(void) {
    picture fresh;
    failure f = {0};
    adj_target seen = screenshot_of(&s), again = make_target(seen.width, seen.height);
    again.depth = NULL;
    again.ids = NULL;
    CHECK(picture_start(&fresh, asked_picture(&v->port), &f));
    fresh.content = v->port.picture.content;
    CHECK(draw_scene(&fresh, (moment){0}, again, &f));
    CHECK(!memcmp(again.pixels, seen.pixels, 4 * (size_t)seen.width * seen.height));
    fresh.content = (content){0};
    picture_stop(&fresh);
}

TEST(edges_and_caps_are_found_in_the_background_and_escape_cancels_that) {
    start_with_large_ball("paused&lod=off&plain&shading=lambert&clip-plane=0,0,-1,0.2");
    press(&s, WITH_CTRL | 'e', false);
    CHECK(is_under_way(CHORE_AIDS) && top_mode(&v->modes) == MODE_WAITING);
    press(&s, KEY_ESCAPE, false);
    wait_for_chores();
    CHECK(!v->wants_to_quit && !v->modes.count && asked_look(&v->port)->edges == ADJ_OFF);
    check_against_fresh_picture();

    press(&s, WITH_CTRL | 'e', false);
    press(&s, WITH_CTRL | 'k', false);
    press(&s, 'j', false); /* which replaces the composer that stands in */
    wait_for_chores();
    CHECK(v->port.picture.settled.look.edges == ADJ_ON &&
          v->port.picture.settled.look.caps == ADJ_ON);
    check_against_fresh_picture();
    stop_driving(&s);
}

static void keep_area(void *area, const menu_row *row) {
    if (!strcmp(row->label, "area")) *(caption *)area = row->state;
}

/* With every section that starts closed opened. */
static caption area_in_menu(void) {
    caption area = NO_CAPTION;
    s.panel.menu.toggled_sections = ~0U;
    visit_menu(&s.panel.menu, v, keep_area, &area);
    return area;
}

TEST(measures_and_levels_arrive_from_the_background_and_stop_when_the_model_goes) {
    start_with_large_ball("paused&plain");
    CHECK(!strcmp(area_in_menu().text, "being measured"));
    settle(&s);
    CHECK(is_under_way(CHORE_MEASURES) && is_under_way(CHORE_LEVELS));
    choose(&s, "scene", "fan");
    CHECK(!has_chores(&v->contents.chores, &v->port));
    choose(&s, "scene", own_model_name(&v->contents));
    wait_for_chores();
    CHECK(v->port.picture.content.has_levels);
    CHECK_NEAR(strtod(area_in_menu().text, NULL), 4 * 3.14159, 0.01);
    stop_driving(&s);
}

RUN_TESTS(
    cmocka_unit_test(edges_and_caps_are_found_in_the_background_and_escape_cancels_that),
    cmocka_unit_test(measures_and_levels_arrive_from_the_background_and_stop_when_the_model_goes))
