#include "differences.h"

/* With few enough pixels to mark, each gets a ring, for one pixel alone is hard to find. */
enum { MOST_RINGS = 300, RING_RADIUS = 5 };

static const struct {
    ink colour;
    const char *meaning;
} kinds[DIFFERENCE_COUNT] = {[MISSED] = {0xffff3030, "missed"},
                             [DOUBLED] = {YELLOW, "doubled"},
                             [OUTSIDE_ALL] = {WHITE, "drawn outside every triangle"},
                             [WRONG_TRIANGLE] = {0xffff60ff, "given to the wrong triangle"}};

void paint_differences(const debug_report *s, const canvas *c) {
    if (!s->differences) return;
    bool has_rings =
        !is_zoomed(s) &&
        (uint64_t)s->width * (uint64_t)s->height - s->compared.counts[NO_DIFFERENCE] <= MOST_RINGS;
    for (int y = 0; y < s->height; y++) {
        for (int x = 0; x < s->width; x++) {
            difference d = s->differences[y * s->width + x];
            if (d == NO_DIFFERENCE) continue;
            plot(c, x, y, kinds[d].colour);
            if (has_rings)
                outline_rect(c,
                             (rect){x - RING_RADIUS, y - RING_RADIUS, 2 * RING_RADIUS + 1,
                                    2 * RING_RADIUS + 1},
                             faded(kinds[d].colour, 0.8f));
        }
    }
}

void explain_differences(const debug_report *s, panel *legend) {
    const comparison *c = &s->compared;
    if (!s->differences) {
        add_text(legend, "No rasterizer of yours is running; --rasterizer names one.");
        return;
    }
    for (difference d = MISSED; d < DIFFERENCE_COUNT; d++)
        add_key(legend, kinds[d].colour, "%s\t\t%s", kinds[d].meaning,
                group_digits(c->counts[d]).text);
    add_heading(legend, "On one thread\tyours\texact");
    add_text(legend, "time, ms\t%.2f\t%.2f", c->ms[OWN_RASTERIZER], c->ms[EXACT_RASTERIZER]);
    add_text(legend, "pixels tested\t%s\t%s", group_digits(c->pixel_tests[OWN_RASTERIZER]).text,
             group_digits(c->pixel_tests[EXACT_RASTERIZER]).text);
    add_text(legend, "squares tested\t%s\t", group_digits(c->square_tests).text);
}

caption describe_differences(const comparison *c) {
    return described("pixels missed: %s; doubled: %s; outside every triangle: %s; given to the "
                     "wrong triangle: %s",
                     group_digits(c->counts[MISSED]).text, group_digits(c->counts[DOUBLED]).text,
                     group_digits(c->counts[OUTSIDE_ALL]).text,
                     group_digits(c->counts[WRONG_TRIANGLE]).text);
}
