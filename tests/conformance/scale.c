/* The pass that follows the picture, against Catmull and Rom's cubic in double precision. */
#include "support/support.h"

static double cubic(double d) {
    d = fabs(d);
    return d < 1 ? (1.5 * d - 2.5) * d * d + 1 : d < 2 ? ((2.5 - 0.5 * d) * d - 4) * d + 2 : 0;
}

static double filtered_along_row(adj_target from, double x, int row, int channel) {
    double sum = 0;
    uint32_t y = (uint32_t)fmin(fmax(row, 0), from.height - 1);
    for (int i = (int)floor(x) - 1; i <= (int)floor(x) + 2; i++)
        sum +=
            cubic(x - i) * pixel_of(from, (uint32_t)fmin(fmax(i, 0), from.width - 1), y)[channel];
    return fmax(sum, 0);
}

static double enlarged(adj_target from, adj_target to, uint32_t column, uint32_t row, int channel) {
    double x = (column + 0.5) * from.width / to.width - 0.5,
           y = (row + 0.5) * from.height / to.height - 0.5, sum = 0;
    for (int j = (int)floor(y) - 1; j <= (int)floor(y) + 2; j++)
        sum += cubic(y - j) * filtered_along_row(from, x, j, channel);
    return fmin(fmax(sum, 0), 255);
}

static adj_frame pixels_only(uint32_t width, uint32_t height) {
    adj_frame f = busy_frame(width, height);
    f.target = (adj_target){f.target.pixels, width, .height = height};
    return f;
}

TEST(a_scaled_frame_is_the_smaller_one_enlarged) {
    static const float scales[] = {0.25f, 0.5f, 0.75f, 0.9f};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        adj_frame full = pixels_only(540, 300), small = full;
        small.target =
            pixels_only((uint32_t)lroundf(540 * scales[i]), (uint32_t)lroundf(300 * scales[i]))
                .target;
        full.scale = scales[i];
        render(&full);
        render(&small);
        double worst = 0, total = 0;
        for (uint32_t at = 0; at < 4 * 540 * 300; at++) {
            uint32_t x = at / 4 % 540, y = at / 4 / 540;
            double error = fabs(pixel_of(full.target, x, y)[at % 4] -
                                enlarged(small.target, full.target, x, y, (int)(at % 4)));
            worst = fmax(worst, error);
            total += error;
        }
        /* Rows are weighed in 128ths, which can move a full contrast by 2 of 255. */
        CHECK_THAT(worst < 3 && total / (4 * 540 * 300) < 0.25, "at %g it is off by up to %g",
                   (double)scales[i], worst);
    }
}

TEST(it_has_the_same_bytes_everywhere_and_is_the_last_pass) {
    adj_frame first = pixels_only(333, 141), f = first;
    adj_stats stats;
    first.scale = f.scale = 0.7f;
    f.target = pixels_only(333, 141).target;
    f.stats = &stats;
    render(&first);
    for (adj_isa isa = ADJ_ISA_PORTABLE; isa <= ADJ_ISA_NEON; isa++) {
        if (!adj_isa_supported(isa)) continue;
        CHECK(adj_render(renderer_with(isa % 2 ? 1 : 3, isa), &f) == ADJ_OK);
        CHECK(!memcmp(f.target.pixels, first.target.pixels, (size_t)4 * 333 * 141));
        CHECK(!strcmp(stats.passes[stats.pass_count - 1].name, "scale"));
    }
}

TEST(a_frames_passes_are_those_that_the_api_lists_and_in_that_order) {
    adj_stats stats;
    adj_frame f = busier_frame(96, 64);
    f.stats = &stats;
    render(&f);
    uint32_t found = 0;
    for (uint32_t i = 0; adj_pass_at(i); i++) {
        CHECK(*adj_pass_at(i)->summary);
        found +=
            found < stats.pass_count && !strcmp(adj_pass_at(i)->name, stats.passes[found].name);
    }
    CHECK(found == stats.pass_count && found > 5);
}

TEST(a_scale_that_cannot_be_used_is_named) {
    adj_error error;
    adj_frame wrong[] = {pixels_only(8, 8), busy_frame(8, 8)};
    wrong[0].scale = 0.1f;
    wrong[1].scale = 0.5f; /* with depth and ids */
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        wrong[i].error = &error;
        CHECK(adj_render(renderer_with(1, ADJ_ISA_AUTO), &wrong[i]) == ADJ_ERROR_ARGUMENT &&
              !strncmp(error.text, "scale: ", 7));
    }
}

RUN_TESTS(cmocka_unit_test(a_scaled_frame_is_the_smaller_one_enlarged),
          cmocka_unit_test(it_has_the_same_bytes_everywhere_and_is_the_last_pass),
          cmocka_unit_test(a_frames_passes_are_those_that_the_api_lists_and_in_that_order),
          cmocka_unit_test(a_scale_that_cannot_be_used_is_named))
