/* Walking through a flat that has a door, a stair and a ramp. */
#include "support/driver.h"
#include "viewer/input.h"

#include <unistd.h>

static session s;
static viewer *const v = &s.viewer;
static char path[64];

static FILE *file;
static double scale;
static bool has_z_up;

static void add_corner(double x, double y, double z) {
    fprintf(file, "v %g %g %g\n", scale * x, scale * (has_z_up ? -z : y),
            scale * (has_z_up ? y : z));
}

/* Its top rises by `rise` towards +x. */
static void add_block(double x0, double y0, double z0, double x1, double y1, double z1,
                      double rise) {
    for (int i = 0; i < 8; i++)
        add_corner(i & 4 ? x1 : x0, i & 2 ? y1 + (i & 4 ? rise : 0) : y0, i & 1 ? z1 : z0);
    fputs("f -8 -7 -5 -6\nf -4 -2 -1 -3\nf -8 -4 -3 -7\nf -6 -5 -1 -2\nf -8 -6 -2 -4\nf -7 -3 -1 "
          "-5\n",
          file);
}

/* It is 12 m by 8 m. The wall at z = 0 has a door at x = 1. Behind it a stair at z = -1, and a ramp
 * at z = -3, lead up to a landing 1.8 m high. The side at z = 4 is open, with no ground beyond. */
static void enter_flat(const char *address, double units_a_metre, bool z_up) {
    snprintf(path, sizeof path, "/tmp/adjugate-flat-%d.obj", getpid());
    CHECK((file = fopen(path, "w")));
    scale = units_a_metre;
    has_z_up = z_up;
    add_block(0, -0.2, -4, 12, 0, 4, 0);
    add_block(0, 4.5, -4, 12, 4.7, 4, 0);
    add_block(-0.1, 0, -4, 0, 4.5, 4, 0);
    add_block(12, 0, -4, 12.1, 4.5, 4, 0);
    add_block(0, 0, -4.1, 12, 4.5, -4, 0);
    add_block(0, 0, -0.01, 0.6, 4.5, 0, 0);
    add_block(1.4, 0, -0.01, 12, 4.5, 0, 0);
    for (int i = 0; i < 10; i++) add_block(6.5 + 0.25 * i, 0, -2, 9, 0.18 * (i + 1), -0.01, 0);
    add_block(3, -0.1, -4, 9, 0, -2, 1.8);
    add_block(9, 0, -4, 12, 1.8, -0.01, 0);
    fclose(file);
    start_driving(&s, address, path);
    unlink(path);
}

static const double *eye(void) { return v->port.view.shot.eye; }

static void hold(key k, double seconds, int frames) {
    handle_event(&s, &(event){EVENT_KEY_DOWN, k, .place = k});
    for (int i = 0; i < frames; i++) travel(v, seconds / frames);
    handle_event(&s, &(event){EVENT_KEY_UP, k, .place = k});
    travel(v, 2);
    settle(&s);
}

static void check_eye(double x, double y, double z, double tolerance) {
    CHECK_THAT(fabs(eye()[0] - x) < tolerance && fabs(eye()[1] - y) < tolerance &&
                   fabs(eye()[2] - z) < tolerance,
               "the eye is at %g, %g, %g", eye()[0], eye()[1], eye()[2]);
}

#define START(eye, target) enter_flat("walk&bounce=off&eye=" eye "&target=" target, 1, false)

TEST(the_pace_is_a_walk_at_any_frame_rate_and_the_wheel_changes_it) {
    START("1,3,2", "5,3,2");
    check_eye(1, 1.6, 2, 0.01);
    CHECK(v->port.view.shot.fov_deg >= 60);
    hold('w', 1, 60);
    check_eye(2.4, 1.6, 2, 0.01);
    hold('w', 1, 2);
    check_eye(3.8, 1.6, 2, 0.01);
    handle_event(&s, &(event){EVENT_WHEEL, .notches = 3});
    hold('w', 1, 10);
    check_eye(6.6, 1.6, 2, 0.01);
    stop_driving(&s);
}

TEST(a_thin_wall_stops_a_walker_who_then_slides_along_it) {
    START("3,1.6,1", "3,1.6,0");
    hold('w', 4, 2);
    check_eye(3, 1.6, 0.2, 0.03);
    stop_driving(&s);
    START("3,1.6,1", "4,1.6,0");
    hold('w', 4, 100);
    check_eye(3 + 4 * 1.4 * sqrt(0.5), 1.6, 0.22, 0.1);
    hold('w', 10, 100);
    check_eye(11.8, 1.6, 0.2, 0.05);
    stop_driving(&s);
}

TEST(a_door_lets_a_walker_through_even_one_who_brushes_its_frame) {
    START("0.72,1.6,1", "0.72,1.6,0");
    hold('w', 2, 60);
    CHECK(eye()[2] < -1.5);
    stop_driving(&s);
}

TEST(a_stair_and_a_ramp_can_be_climbed_and_come_down) {
    START("5,1.6,-1", "6,1.6,-1");
    hold('w', 4, 40);
    check_eye(10.6, 3.4, -1, 0.02);
    hold('s', 4, 40);
    check_eye(5, 1.6, -1, 0.02);
    stop_driving(&s);
    START("2,1.6,-3", "3,1.6,-3");
    hold('w', 6, 40);
    check_eye(10.4, 3.4, -3, 0.02);
    stop_driving(&s);
}

TEST(nobody_walks_off_the_model) {
    START("5,1.6,2", "5,1.6,3");
    hold('w', 5, 20);
    check_eye(5, 1.6, 4, 0.1);
    stop_driving(&s);
}

TEST(with_no_eye_it_starts_on_the_floor_indoors_whatever_the_unit_and_the_up_axis) {
    static const double scales[] = {1, 100, 1000};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        bool z_up = i == 2;
        enter_flat(z_up ? "walk&bounce=off&up-axis=z" : "walk&bounce=off", scales[i], z_up);
        CHECK(is_open(&v->modes, MODE_WALKING));
        CHECK_THAT(fabs(eye()[z_up ? 2 : 1] / scales[i] - 1.6) < 0.01, "at %g",
                   eye()[z_up ? 2 : 1]);
        CHECK(eye()[0] > 0.2 * scales[i] && eye()[0] < 11.8 * scales[i]);
        stop_driving(&s);
    }
}

TEST(a_click_on_a_floor_stands_there_and_one_on_a_wall_does_not) {
    enter_flat("panel=off&bounce=off&view=top&half-height=6&clip-plane=0,-1,0,2.5", 1, false);
    press(&s, WITH_CTRL | 'f', false);
    CHECK(!v->port.view.steered);
    click(&s, 60, 80); /* a pixel is a tenth of a metre, about the middle */
    check_eye(4, 1.6, 2, 0.15);
    CHECK(!strstr(options_of(&s).text, "clip-plane"));
    click(&s, 80, 60);
    check_eye(4, 1.6, 2, 0.15);
    press(&s, KEY_ESCAPE, false);
    CHECK(!v->modes.count && !strstr(options_of(&s).text, "walk"));
    stop_driving(&s);
}

TEST(the_atrium_has_a_floor_and_walls) {
    start_driving(&s, "scene=atrium&paused&walk&bounce=off", NULL);
    const adj_model_facts *facts = v->port.picture.content.facts;
    double height = eye()[1];
    CHECK(is_open(&v->modes, MODE_WALKING) && height > 1.5 && height < 1.9);
    hold('d', 30, 60);
    CHECK(fabs(eye()[1] - height) < 0.5 && eye()[0] > facts->low[0] && eye()[0] < facts->high[0] &&
          eye()[2] > facts->low[2] && eye()[2] < facts->high[2]);
    stop_driving(&s);
}

RUN_TESTS(
    cmocka_unit_test(the_pace_is_a_walk_at_any_frame_rate_and_the_wheel_changes_it),
    cmocka_unit_test(a_thin_wall_stops_a_walker_who_then_slides_along_it),
    cmocka_unit_test(a_door_lets_a_walker_through_even_one_who_brushes_its_frame),
    cmocka_unit_test(a_stair_and_a_ramp_can_be_climbed_and_come_down),
    cmocka_unit_test(nobody_walks_off_the_model),
    cmocka_unit_test(with_no_eye_it_starts_on_the_floor_indoors_whatever_the_unit_and_the_up_axis),
    cmocka_unit_test(a_click_on_a_floor_stands_there_and_one_on_a_wall_does_not),
    cmocka_unit_test(the_atrium_has_a_floor_and_walls))
