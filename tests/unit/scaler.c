/* When a slow window gives up sharpness. */
#include "viewer/auto_scale.h"

#include "support/check.h"

/* A frame's time goes with its pixels, but for a hiccup in every fifth. */
static long rows_after(auto_scale *s, uint32_t rows, double refresh_s, double full_ms) {
    adj_target full = {.width = 2 * rows, .height = rows};
    for (int i = 0; i < 900; i++) {
        double scale = present_scale(s, full);
        adapt_scale(s, full, refresh_s, full_ms * scale * scale + (i % 5 ? 0 : 200));
    }
    return lround((double)present_scale(s, full) * rows);
}

TEST(under_720_rows_half_size_is_a_last_resort_and_full_size_comes_back) {
    auto_scale s = {0};
    CHECK(rows_after(&s, 720, 0, 30) == 720);
    CHECK(rows_after(&s, 720, 0, 40) == 630);
    CHECK(rows_after(&s, 720, 0, 70) == 540);
    CHECK(rows_after(&s, 720, 0, 130) == 450);
    CHECK(rows_after(&s, 720, 0, 400) == 360);
    CHECK(rows_after(&s, 720, 0, 25) == 720);
}

TEST(down_to_720_rows_it_keeps_up_with_the_display_at_up_to_60_fps) {
    auto_scale s = {0};
    CHECK(rows_after(&s, 1080, 1.0 / 144, 16) == 1080);
    CHECK(rows_after(&s, 1080, 1.0 / 30, 30) == 1080);
    CHECK(rows_after(&s, 1080, 1.0 / 60, 20) == 945);
    CHECK(rows_after(&s, 1080, 1.0 / 60, 70) == 720);
    CHECK(rows_after(&s, 1080, 1.0 / 60, 80) == 630);
    CHECK(rows_after(&s, 2160, 1.0 / 60, 200) == 720);
    CHECK(rows_after(&s, 2160, 1.0 / 60, 9000) == 540);
    CHECK(rows_after(&s, 2160, 1.0 / 60, 10) == 2160);
}

/* As when the full picture no longer fits in the cache. */
TEST(a_size_that_is_slower_than_its_pixels_suggest_is_seldom_tried) {
    adj_target full = {.width = 1920, .height = 1080};
    auto_scale s = {0};
    int changes = 0;
    for (int i = 0; i < 600; i++) {
        float before = present_scale(&s, full);
        adapt_scale(&s, full, 0, before == 1 ? 20 : 10);
        changes += present_scale(&s, full) != before;
    }
    CHECK(changes >= 1 && changes <= 5);
}

RUN_TESTS(cmocka_unit_test(under_720_rows_half_size_is_a_last_resort_and_full_size_comes_back),
          cmocka_unit_test(down_to_720_rows_it_keeps_up_with_the_display_at_up_to_60_fps),
          cmocka_unit_test(a_size_that_is_slower_than_its_pixels_suggest_is_seldom_tried))
