/* When a slow window gives up sharpness. */
#include "viewer/auto_scale.h"

#include "support/check.h"

/* A frame's time goes with its pixels, but for a hiccup in every fifth. */
static int eighths_after(auto_scale *s, double full_ms) {
    for (int i = 0; i < 300; i++) {
        double scale = 1 - s->eighths_off / 8.0;
        adapt_scale(s, full_ms * scale * scale + (i % 5 ? 0 : 200));
    }
    return 8 - s->eighths_off;
}

TEST(half_size_is_a_last_resort_and_full_size_comes_back) {
    auto_scale s = {0};
    CHECK(eighths_after(&s, 30) == 8);
    CHECK(eighths_after(&s, 40) == 7);
    CHECK(eighths_after(&s, 70) == 6);
    CHECK(eighths_after(&s, 130) == 5);
    CHECK(eighths_after(&s, 400) == 4);
    CHECK(eighths_after(&s, 25) == 8);
}

RUN_TESTS(cmocka_unit_test(half_size_is_a_last_resort_and_full_size_comes_back))
