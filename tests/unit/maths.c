/* The model library's elementary functions and keyframe interpolation, against the C library's. */
#include "model/scene/animation.h"
#include "support/check.h"

TEST(elementary_functions_agree_with_libm) {
    for (int i = -2000; i < 2000; i++) {
        double x = i * 0.00317;
        CHECK_NEAR(adj_sine(x), sin(x * TURN), 1e-12);
        CHECK_NEAR(cosine(x), cos(x * TURN), 1e-12);
        CHECK_NEAR(adj_angle_of(3 * cos(x), 3 * sin(x)) * TURN, atan2(sin(x), cos(x)), 1e-9);
        CHECK_NEAR(adj_raise(fabs(x) + 0.01, 2.4) / pow(fabs(x) + 0.01, 2.4), 1, 1e-8);
    }
}

static transform play(property what, interpolation how, const float *values, double time_s) {
    node n = {0};
    transform now = {0};
    track t = {&n, what, how, 2, what == ROTATION ? 4 : 3, (float[]){1, 3}, .values = values};
    play_animation(&(animation){.duration_s = 4, .tracks = &t, .track_count = 1}, time_s, &now,
                   (float[1]){0});
    return now;
}

TEST(keyframes_are_held_stepped_blended_and_looped) {
    const float values[] = {10, 0, 0, 20, 0, 0};
    CHECK(play(TRANSLATION, LINEAR, values, 0.5).translation[0] == 10);
    CHECK(play(TRANSLATION, LINEAR, values, 3.5).translation[0] == 20);
    CHECK(play(TRANSLATION, LINEAR, values, 1.5).translation[0] == 12.5);
    CHECK(play(TRANSLATION, LINEAR, values, 9.5).translation[0] == 12.5);
    CHECK(play(TRANSLATION, LINEAR, values, -2.5).translation[0] == 12.5);
    CHECK(play(SCALE, STEP, values, 2.9).scale[0] == 10 &&
          play(SCALE, STEP, values, 3).scale[0] == 20);
}

TEST(a_spline_is_the_hermite_cubic) {
    const float values[18] = {99, [3] = 1, [6] = 2, [9] = -3, [12] = 5, [15] = 99};
    double t = 0.25;
    double expected = (2 * t * t * t - 3 * t * t + 1) * 1 + 2 * (t * t * t - 2 * t * t + t) * 2 +
                      (-2 * t * t * t + 3 * t * t) * 5 + 2 * (t * t * t - t * t) * -3;
    CHECK_NEAR(play(TRANSLATION, CUBIC_SPLINE, values, 1.5).translation[0], expected, 1e-6);
}

TEST(rotations_take_the_shorter_arc_at_an_even_speed) {
    const float values[] = {0, 0, 0, 1, 0, -sinf(1.2f), 0, -cosf(1.2f)};
    CHECK_NEAR(play(ROTATION, LINEAR, values, 1.5).rotation[1], sin(0.3), 1e-6);
}

RUN_TESTS(cmocka_unit_test(elementary_functions_agree_with_libm),
          cmocka_unit_test(keyframes_are_held_stepped_blended_and_looped),
          cmocka_unit_test(a_spline_is_the_hermite_cubic),
          cmocka_unit_test(rotations_take_the_shorter_arc_at_an_even_speed))
