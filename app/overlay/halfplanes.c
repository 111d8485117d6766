#include "halfplanes.h"

#include "pixels.h"
#include "typeface.h"

enum { REGIONS = 8 };

/* By a bit for each edge that fails. */
static const struct {
    ink colour;
    const char *meaning;
} regions[REGIONS] = {{WHITE, "inside"},
                      {ORANGE, "edge 0 fails"},
                      {SKY_BLUE, "edge 1 fails"},
                      {PURPLE, "edges 0 and 1 fail"},
                      {GREEN, "edge 2 fails"},
                      {YELLOW, "edges 0 and 2 fail"},
                      {BLUE, "edges 1 and 2 fail"},
                      {VERMILION, "behind the eye"}};

/* At the pixel's first sample. For a triangle that is near the screen these sums are exact. */
static unsigned failing_edges(const debug_report *s, int x, int y) {
    const adj_inspection *i = &s->inspection;
    double across = x + (i->sample[0] - i->x), down = y + (i->sample[1] - i->y);
    unsigned failing = 0;
    for (int k = 0; k < 3; k++) {
        const double *e = i->edges[k];
        double value = e[0] * across + e[1] * down + e[2];
        bool owns_ties =
            s->debug.what_if == ADJ_WHAT_IF_TIES_ALL ||
            (s->debug.what_if != ADJ_WHAT_IF_TIES_NONE && (e[0] > 0 || (e[0] == 0 && e[1] > 0)));
        failing |= (unsigned)(value < 0 || (value == 0 && !owns_ties)) << k;
    }
    return failing;
}

static bool has_edges(const debug_report *s) {
    return has_triangle(s) && s->details.determinant != 0;
}

void paint_halfplanes(const debug_report *s, const canvas *c) {
    if (!has_edges(s)) return;
    for (int y = 0; y < s->height; y++) {
        for (int x = 0; x < s->width; x++) {
            unsigned failing = failing_edges(s, x, y);
            plot(c, x, y, faded(regions[failing].colour, failing ? 0.42f : 0.7f));
        }
    }
}

static const char *sign_of(unsigned failing, int edge) { return failing >> edge & 1 ? "−" : "+"; }

static void draw_signs(const canvas *c, unsigned failing, int x, int y) {
    int cell = c->line_height;
    rect box = {x - 3 * cell / 2, y - cell / 2, 3 * cell, cell};
    if (!is_free(c, box)) return;
    fill_rect(c, box, faded(NIGHT, 0.85f));
    for (int k = 0; k < 3; k++)
        draw_text(c, box.x + k * cell + (cell - text_width(c, sign_of(failing, k))) / 2, box.y,
                  sign_of(failing, k), corner_inks[k]);
}

static unsigned region_at(const debug_report *s, int x, int y) {
    return failing_edges(s, pixel_at(s->lens, 0, x), pixel_at(s->lens, 1, y));
}

/* Each is in the middle of what the panels leave of its region, if that is large enough. */
void label_halfplanes(const debug_report *s, const canvas *c) {
    enum { LEAST_POINTS = 40 };
    if (!has_edges(s)) return;
    canvas large = with_text_size(*c, c->text_size * 3 / 2);
    int step = c->text_size;
    int64_t sums[REGIONS][3] = {{0}};
    for (int y = step / 2; y < s->height; y += step) {
        for (int x = step / 2; x < s->width; x += step) {
            if (!is_free(c, (rect){x, y, 1, 1})) continue;
            int64_t *sum = sums[region_at(s, x, y)];
            sum[0] += x;
            sum[1] += y;
            sum[2]++;
        }
    }
    for (unsigned i = 0; i < REGIONS; i++) {
        if (sums[i][2] < LEAST_POINTS) continue;
        int x = (int)(sums[i][0] / sums[i][2]), y = (int)(sums[i][1] / sums[i][2]);
        if (region_at(s, x, y) == i) draw_signs(&large, i, x, y);
    }
}

void explain_halfplanes(const debug_report *s, panel *legend) {
    static const unsigned order[REGIONS] = {0, 1, 2, 4, 3, 5, 6, 7};
    if (!has_edges(s)) add_text(legend, "inspect a pixel to choose a triangle");
    if (!has_edges(s)) return;
    for (const unsigned *i = order; i < order + REGIONS; i++)
        add_key(legend, regions[*i].colour, "%s\t%s %s %s", regions[*i].meaning, sign_of(*i, 0),
                sign_of(*i, 1), sign_of(*i, 2));
}
