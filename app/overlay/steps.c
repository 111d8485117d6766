#include "steps.h"

#include "microscope.h"
#include "tested_corners.h"

static const ink verdict_inks[3] = {
    [ADJ_REJECTED] = SLATE, [ADJ_SPLIT] = ORANGE, [ADJ_ACCEPTED] = SKY_BLUE};

typedef struct tally {
    rect box;
    /* Of squares; at the last level, of tested pixels. */
    uint64_t verdicts[ADJ_LEVEL_PIXELS + 1][3];
} tally;

static size_t square_count(const debug_report *s) {
    return s->square_count < s->square_capacity ? s->square_count : s->square_capacity;
}

static bool tests_squares(const debug_report *s) {
    return s->debug.traversal == ADJ_TRAVERSAL_HIERARCHICAL;
}

static tally add_up(const debug_report *s) {
    tally t = {{0}, {{0}}};
    for (const adj_square *q = s->squares; q < s->squares + square_count(s); q++) {
        uint64_t *counts = t.verdicts[q->level], inside = (uint64_t)__builtin_popcount(q->covered);
        if (q->level == ADJ_LEVEL_BOX) {
            t.box = (rect){q->x, q->y, q->width, q->height};
        } else if (q->level != ADJ_LEVEL_PIXELS) {
            counts[q->verdict] += tests_squares(s);
        } else if (q->verdict == ADJ_SPLIT && s->debug.traversal != ADJ_TRAVERSAL_SCANLINE) {
            counts[ADJ_ACCEPTED] += inside;
            counts[ADJ_REJECTED] += 16 - inside;
        }
    }
    return t;
}

static const char *lesson_of(adj_traversal how, adj_level level) {
    static const char *const hierarchy[] = {"The simple way would test every pixel in it.",
                                            "Each edge is tested at two corners of a tile.",
                                            "Only split tiles are opened, 16 blocks at once.",
                                            "Only split blocks are opened, 16 quads at once.",
                                            "Only split quads have their pixels tested."};
    static const char *const pixels[] = {
        [ADJ_TRAVERSAL_BBOX] = "Every quad that meets the box has its pixels tested.",
        [ADJ_TRAVERSAL_SCANLINE] = "Each edge is followed down the rows, and the spans are filled.",
        [ADJ_TRAVERSAL_SCREEN] = "Every pixel of the screen is tested."};
    if (how == ADJ_TRAVERSAL_HIERARCHICAL) return hierarchy[level];
    return level == ADJ_LEVEL_BOX || level == ADJ_LEVEL_PIXELS
               ? pixels[how]
               : "Only the hierarchical traversal tests squares.";
}

static void describe(panel *p, const debug_report *s, const tally *t, adj_level last) {
    static const char *const titles[] = {"the bounding box", "tiles of 64×64", "blocks of 16×16",
                                         "quads of 4×4", "pixels"};
    uint64_t tests = 0;
    add_heading(p, "Step %d of 5: %s", last + 1, titles[last]);
    add_text(p, "%s", lesson_of(s->debug.traversal, last));
    add_heading(p, "\trejected\tsplit\taccepted\ttests");
    for (adj_level level = ADJ_LEVEL_TILE; level <= ADJ_LEVEL_PIXELS; level++) {
        const uint64_t *n = t->verdicts[level];
        if (level <= last) tests += n[0] + n[1] + n[2];
        if (level > last)
            add_text(p, "%s\t·\t·\t·\t·", step_names[level]);
        else if (n[0] + n[1] + n[2] == 0)
            add_text(p, "%s\t\t\t\tnone", step_names[level]);
        else
            add_text(p, "%s\t%s\t%s\t%s\t%s", step_names[level], group_digits(n[0]).text,
                     group_digits(n[1]).text, group_digits(n[2]).text,
                     group_digits(n[0] + n[1] + n[2]).text);
    }
    add_heading(p, "so far\t\t\t\t%s", group_digits(tests).text);
    add_text(p, "whole box\t\t\t\t%s",
             group_digits((uint64_t)t->box.width * (uint64_t)t->box.height).text);
}

static void add_colour_keys(panel *p) {
    add_space(p, 1);
    add_key(p, YELLOW, "bounding box");
    add_key(p, verdict_inks[ADJ_REJECTED], "rejected: outside one edge");
    add_key(p, verdict_inks[ADJ_SPLIT], "split: an edge crosses it");
    add_key(p, verdict_inks[ADJ_ACCEPTED], "accepted: inside all three edges");
    add_key(p, WHITE, "a tested pixel that is inside");
}

/* Whole squares of a level are in view, unless the triangle would be lost in them. */
static int grid_in_view(rect box, adj_level last) {
    int grid = last <= ADJ_LEVEL_BLOCK ? ADJ_TILE_SIZE : ADJ_QUAD_SIZE;
    while (grid > ADJ_QUAD_SIZE && 2 * box.width < grid && 2 * box.height < grid) grid /= 4;
    return grid;
}

static magnifier fit(rect box, rect room, adj_level last) {
    int grid = grid_in_view(box, last);
    int left = box.x / grid * grid;
    int top = box.y / grid * grid;
    int width = (box.x + box.width + grid - 1) / grid * grid - left;
    int height = (box.y + box.height + grid - 1) / grid * grid - top;
    double zoom = 0.94 * fmin((double)room.width / width, (double)room.height / height);
    zoom = zoom > 1 ? floor(fmin(zoom, 80)) : zoom > 0.85 ? 1 : zoom;
    return (magnifier){zoom,
                       {floor(room.x + room.width / 2.0 - zoom * (left + width / 2.0)),
                        floor(room.y + room.height / 2.0 - zoom * (top + height / 2.0))}};
}

/* Of the split squares of a level, the one that is nearest to the inspected pixel; or of any
 * others, if there are none. A quad of pixels must cover some. */
static const adj_square *nearest_square(const debug_report *s, adj_level level) {
    const adj_square *nearest = NULL;
    double least = INFINITY;
    for (const adj_square *q = s->squares; q < s->squares + square_count(s); q++) {
        double across = q->x + q->width / 2.0 - s->inspection.sample[0],
               down = q->y + q->height / 2.0 - s->inspection.sample[1];
        double distance =
            across * across + down * down + 1e-3 * q->y + 1e-8 * q->x; /* they come in any order */
        bool is_crossed =
            q->verdict == ADJ_SPLIT && (level != ADJ_LEVEL_PIXELS || q->covered != 0xffff);
        if (!is_crossed) distance += 1e9;
        if (q->level != level || (level == ADJ_LEVEL_PIXELS && !q->covered) || distance >= least)
            continue;
        least = distance;
        nearest = q;
    }
    return nearest;
}

/* The last two steps are of things too small to see in the whole of a large triangle. They close in
 * on the tested quad that is nearest to the inspected pixel. */
static magnifier choose_lens(const debug_report *s, rect box, rect room, adj_level last) {
    magnifier whole = fit(box, room, last);
    int zoom = (int)fmax(s->height / (last == ADJ_LEVEL_PIXELS ? 40.0 : 140.0), 2);
    const adj_square *nearest = nearest_square(s, ADJ_LEVEL_PIXELS);
    if (last < ADJ_LEVEL_QUAD || !nearest || whole.zoom >= zoom) return whole;
    return magnifier_on(room, zoom, nearest->x + 2, nearest->y + 2);
}

static void lighten_triangle(const canvas *c, magnifier m, rect box, const adj_inspection *i) {
    box = clipped_to(*c, box).clip;
    for (int y = box.y; y < box.y + box.height; y++) {
        for (int x = box.x; x < box.x + box.width; x++) {
            double at[2] = {(x + 0.5 - m.offset[0]) / m.zoom, (y + 0.5 - m.offset[1]) / m.zoom};
            bool inside = true;
            for (int k = 0; k < 3; k++)
                inside &= i->edges[k][0] * at[0] + i->edges[k][1] * at[1] + i->edges[k][2] > 0;
            if (inside) plot(c, x, y, faded(WHITE, 0.3f));
        }
    }
}

static void draw_tested_samples(const canvas *c, const debug_report *s) {
    const adj_pixel_details *d = &s->details;
    for (const adj_square *q = s->squares; q < s->squares + square_count(s); q++) {
        rect r = clipped_to(*c, magnified(s->lens, (rect){q->x, q->y, q->width, q->height})).clip;
        if (q->level != ADJ_LEVEL_PIXELS || q->verdict != ADJ_SPLIT || r.width <= 0 ||
            r.height <= 0)
            continue;
        for (uint32_t k = 0; k < 16 * d->sample_count; k++) {
            int x = q->x + (int)(k % 4) - (int)s->inspection.x,
                y = q->y + (int)(k / 4 % 4) - (int)s->inspection.y;
            draw_sample(c, s->lens, x + d->sample_positions[k / 16][0],
                        y + d->sample_positions[k / 16][1], d->sample_count,
                        q->covered >> k % 16 & 1 ? WHITE : SLATE);
        }
    }
}

static void draw_square(const canvas *c, magnifier m, const adj_square *q, adj_level last) {
    rect r = magnified(m, (rect){q->x, q->y, q->width, q->height});
    if (q->level != ADJ_LEVEL_PIXELS) {
        bool opened = q->verdict == ADJ_SPLIT && q->level < last;
        float strength = r.height > c->clip.height / 3 ? 0.2f
                         : q->verdict == ADJ_REJECTED  ? 0.4f
                                                       : 0.6f;
        if (!opened) fill_rect(c, r, faded(verdict_inks[q->verdict], strength));
        if (r.width > 5) outline_rect(c, r, faded(verdict_inks[q->verdict], opened ? 0.3f : 0.7f));
        return;
    }
    if (q->verdict != ADJ_SPLIT) return;
    for (int bit = 0; bit < 16; bit++) {
        r = magnified(m, (rect){q->x + bit % 4, q->y + bit / 4, 1, 1});
        if (r.width > 4) r = (rect){r.x + 1, r.y + 1, r.width - 2, r.height - 2};
        fill_rect(c, r, q->covered >> bit & 1 ? faded(WHITE, 0.9f) : faded(ORANGE, 0.4f));
    }
}

void draw_steps(const canvas *c, debug_report *s) {
    adj_level last = (adj_level)s->wanted.step;
    tally t = add_up(s);
    if (!t.box.width) {
        draw_notice(c, "This triangle is not drawn, so it has no steps.", 0, (anchor){1, 0});
        return;
    }
    int panel_width = 20 * c->line_height;
    rect room = {0, 0, s->width > 2 * panel_width ? s->width - panel_width : s->width, s->height};
    if (!is_zoomed(s)) s->lens = choose_lens(s, t.box, room, last);
    magnifier m = s->lens;
    magnify_picture(c, m);
    mute(c);
    fill_rect(c, c->clip, faded(NIGHT, 0.45f));
    for (adj_level level = ADJ_LEVEL_TILE; level <= last; level++)
        for (const adj_square *q = s->squares; q < s->squares + square_count(s); q++)
            if (q->level == level && (tests_squares(s) || level == ADJ_LEVEL_PIXELS))
                draw_square(c, m, q, last);
    rect box = magnified(m, t.box);
    if (last == ADJ_LEVEL_BOX) fill_rect(c, box, faded(YELLOW, 0.2f));
    if (m.zoom > 3 && last < ADJ_LEVEL_PIXELS) lighten_triangle(c, m, box, &s->inspection);
    if (m.zoom >= 12) draw_pixel_grid(c, m, t.box);
    outline_rect(c, box, YELLOW);
    if (last < ADJ_LEVEL_QUAD || m.zoom > 3) draw_edges(c, s, m);
    if (last == ADJ_LEVEL_PIXELS) draw_tested_samples(c, s);
    panel p = {.least_width = 18};
    describe(&p, s, &t, last);
    bool is_of_squares = tests_squares(s) && last > ADJ_LEVEL_BOX && last < ADJ_LEVEL_PIXELS;
    const adj_square *example = is_of_squares ? nearest_square(s, last) : NULL;
    if (example) show_tested_corners(c, s, example, &p);
    add_colour_keys(&p);
    draw_panel(c, &p, (anchor){1, 0});
}
