#include "inspector.h"

#include "microscope.h"
#include "pixel_story.h"
#include "pixels.h"

#include <string.h>

enum { LOUPE_LINES = 9, DIGITS = 6 };

static void mark_pixel(const canvas *c, const debug_report *s, magnifier m) {
    const adj_inspection *i = &s->inspection;
    rect r = magnified(m, (rect){(int)i->x, (int)i->y, 1, 1});
    for (int ring = -1; ring <= 2; ring++)
        outline_rect(
            c, (rect){r.x - ring, r.y - ring, r.width + 1 + 2 * ring, r.height + 1 + 2 * ring},
            ring == -1 || ring == 2 ? NIGHT : WHITE);
}

/* At two standard deviations: a circle, through the Cholesky factor of the covariance. */
static void outline_splat(const canvas *c, const adj_screen_splat *g, magnifier m) {
    enum { SIDES = 48 };
    double xx = sqrt((double)g->covariance[0]), yx = g->covariance[1] / xx,
           yy = sqrt(fmax(g->covariance[2] - yx * yx, 0)), points[SIDES][2];
    for (int i = 0; i < SIDES; i++) {
        double u = 2 * cosine((double)i / SIDES), v = 2 * adj_sine((double)i / SIDES);
        points[i][0] = m.offset[0] + m.zoom * (g->centre[0] + xx * u);
        points[i][1] = m.offset[1] + m.zoom * (g->centre[1] + yx * u + yy * v);
    }
    for (int i = 0; i < SIDES; i++)
        draw_line(c, points[i], points[(i + 1) % SIDES], c->text_size / 8.0, YELLOW);
}

static void draw_loupe(const canvas *whole, const debug_report *s, rect room, cutting near) {
    int cell = (room.height - 4) / LOUPE_ROWS;
    rect area = {room.x + (room.width - cell * LOUPE_COLUMNS) / 2, room.y + 4, cell * LOUPE_COLUMNS,
                 cell * LOUPE_ROWS};
    canvas c = clipped_to(*whole, area);
    int left = (int)s->inspection.x - LOUPE_COLUMNS / 2,
        top = (int)s->inspection.y - LOUPE_ROWS / 2;
    magnifier m = {cell, {area.x - cell * left, area.y - cell * top}};
    paste_magnified(&c, m, near);
    draw_microscope(&c, s, m);
    if (has_splat(s)) outline_splat(&c, &s->details.splat, m);
    mark_pixel(&c, s, m);
}

static double largest_of(const double *values, size_t count) {
    double largest = 0;
    for (size_t i = 0; i < count; i++) largest = fmax(largest, fabs(values[i]));
    return largest;
}

/* The vertices as columns, with x and y measured from the sample. The numbers are then small enough
 * to check by hand, and each edge's value at the sample is just its c. */
static void measure_from_sample(const debug_report *s, double matrix[3][3], double adjugate[3][3]) {
    const adj_pixel_details *d = &s->details;
    for (int i = 0; i < 9; i++)
        matrix[i / 3][i % 3] = d->matrix[i / 3][i % 3] -
                               (i < 6 ? s->inspection.sample[i / 3] * d->matrix[2][i % 3] : 0);
    for (int i = 0; i < 3; i++) {
        const double *row = d->adjugate[i];
        double value = row[0] * s->inspection.sample[0] + row[1] * s->inspection.sample[1] + row[2];
        memcpy(adjugate[i], (double[]){row[0], row[1], s->inspection.on_edge[i] ? 0 : value},
               sizeof adjugate[i]);
    }
}

/* None if they are all whole. */
static int decimals_of(const double *values, size_t count, int digits) {
    bool are_whole = true;
    for (size_t i = 0; i < count; i++)
        are_whole &= fabs(values[i] - round(values[i])) < 1e-5 * fabs(values[i]) + 1e-12 &&
                     fabs(values[i]) < 1000;
    return are_whole ? 0 : decimals_for(largest_of(values, count), digits);
}

static void describe_matrices(panel *p, const debug_report *s) {
    static const char *const rows[] = {"x w", "y w", "w"};
    const adj_pixel_details *d = &s->details;
    double matrix[3][3], adjugate[3][3];
    measure_from_sample(s, matrix, adjugate);
    add_text(p, "x and y are measured from the sample.");
    add_heading(p, "Matrix\tvertex 0\tvertex 1\tvertex 2");
    for (int k = 0; k < 3; k++) {
        int decimals = decimals_of((const double *)matrix + (k < 2 ? 0 : 6), k < 2 ? 6 : 3, DIGITS);
        add_key(p, 0, "%s\t%s\t%s\t%s", rows[k], fixed_point(matrix[k][0], decimals).text,
                fixed_point(matrix[k][1], decimals).text, fixed_point(matrix[k][2], decimals).text);
    }
    int decimals = decimals_of((const double *)adjugate, 9, DIGITS - 1);
    add_heading(p, "Adjugate\ta\tb\tc");
    for (int k = 0; k < 3; k++) {
        add_key(
            p, corner_inks[k], "edge %d\t%s\t%s\t%s", k, fixed_point(adjugate[k][0], decimals).text,
            fixed_point(adjugate[k][1], decimals).text, fixed_point(adjugate[k][2], decimals).text);
        if (!d->edge_passes[k] && d->determinant != 0) highlight_row(p, VERMILION);
    }
    add_text(p, "The determinant is %s. An edge's value here is %s.",
             fixed_point(d->determinant, decimals_of(&d->determinant, 1, DIGITS - 1)).text,
             d->determinant < 0 ? "−c" : "c");
}

static void give_verdict(panel *p, const debug_report *s) {
    const adj_pixel_details *d = &s->details;
    const bool *on_edge = s->inspection.on_edge;
    int failures = !d->edge_passes[0] + !d->edge_passes[1] + !d->edge_passes[2];
    int failed = !d->edge_passes[0]   ? 0
                 : !d->edge_passes[1] ? 1
                                      : 2,
        tied = on_edge[0]   ? 0
               : on_edge[1] ? 1
                            : 2;
    const char *rule =
        s->debug.what_if == ADJ_WHAT_IF_TIES_ALL || s->debug.what_if == ADJ_WHAT_IF_TIES_NONE
            ? "broken"
            : "top-left";
    if (d->determinant == 0)
        add_text(p, "The triangle has no area, and covers nothing.");
    else if (!failures && on_edge[tied])
        add_text(p, "Inside: it is on edge %d, and the %s rule takes it.", tied, rule);
    else if (!failures)
        add_text(p, "Inside: all three are positive.");
    else if (failures == 1 && on_edge[failed])
        add_text(p, "Outside: it is on edge %d, and the %s rule leaves it.", failed, rule);
    else if (failures == 1)
        add_text(p, "Outside: edge %d fails.", failed);
    else if (failures == 2)
        add_text(p, "Outside: edges %d and %d fail.", failed, d->edge_passes[2] ? 1 : 2);
    else
        add_text(p, "Outside: all three fail, for this part is behind the eye.");
    highlight_row(p, failures ? VERMILION : GREEN);
}

static void describe_splat(panel *p, const debug_report *s) {
    const adj_screen_splat *g = &s->details.splat;
    const float *c = g->covariance;
    add_heading(p, "Splat %u of draw %u", s->inspection.id.triangle, s->inspection.id.draw);
    add_text(p, "centre\t\t%s\t%s", fixed_point(g->centre[0], 2).text,
             fixed_point(g->centre[1], 2).text);
    add_key(p, YELLOW, "covariance S\t\t%s\t%s", fixed_point(c[0], 2).text,
            fixed_point(c[1], 2).text);
    add_text(p, "\t\t%s\t%s", fixed_point(c[1], 2).text, fixed_point(c[2], 2).text);
    add_text(p, "colour\t%s\t%s\t%s", fixed_point(g->colour[0], 3).text,
             fixed_point(g->colour[1], 3).text, fixed_point(g->colour[2], 3).text);
    add_text(p, "opacity\t\t\t%s", fixed_point(g->opacity, 3).text);
    add_text(p, "Its alpha here is %s: the opacity times exp(−d S⁻¹ d / 2).",
             fixed_point(g->alpha, 3).text);
}

static bool has_other_owner(const adj_pixel_details *d) {
    for (uint32_t k = 1; k < d->sample_count; k++)
        if (d->owners[k].draw != ADJ_NONE) return true;
    return false;
}

static bool both_panels_have_room(canvas c, const panel *p, const debug_report *s, float side) {
    taken_room trial = c.taken ? *c.taken : (taken_room){0};
    c.taken = &trial;
    rect first = find_room(&c, box_of_panel(&c, p, (anchor){side, 0}), panel_margin(&c));
    if (!is_free(&c, first)) return false;
    take_room(&c, first);
    return is_free(&c,
                   find_room(&c, box_of_pixel_story(&c, s, (anchor){side, 1}), panel_margin(&c)));
}

void draw_inspector(const canvas *c, const debug_report *s, cutting near) {
    const adj_inspection *i = &s->inspection;
    rect around = magnified(s->lens, is_zoomed(s) ? (rect){(int)i->x - 1, (int)i->y - 1, 3, 3}
                                                  : close_up_area(&s->close_up));
    if (!is_zoomed(s) || !s->close_up.hook.owners) draw_edges(c, s, s->lens);
    if (has_splat(s)) outline_splat(c, &s->details.splat, s->lens);
    if (is_zoomed(s))
        mark_pixel(c, s, s->lens);
    else
        outline_rect(c, (rect){around.x - 1, around.y - 1, around.width + 2, around.height + 2},
                     WHITE);
    take_room(c, around);

    panel p = {.least_width = 20};
    add_heading(&p, "Pixel %u, %u, sampled at x = %.8g, y = %.8g", i->x, i->y, i->sample[0],
                i->sample[1]);
    const panel_row *loupe = is_zoomed(s) ? NULL : add_space(&p, LOUPE_LINES);
    if (has_triangle(s)) {
        add_heading(&p, "Triangle %u of draw %u, %s face", i->id.triangle, i->id.draw,
                    i->front_facing ? "front" : "back");
        describe_matrices(&p, s);
        give_verdict(&p, s);
    } else if (has_splat(s)) {
        describe_splat(&p, s);
    } else if (has_other_owner(&s->details)) {
        add_heading(&p, "No triangle covers this sample");
        add_text(&p, "One covers other samples of the pixel, which is on its outline.");
    } else {
        add_heading(&p, "No triangle is seen here");
    }
    float side = around.x > s->width * 3 / 5 ? 0 : 1;
    canvas fitted = *c;
    while (fitted.text_size > LEAST_TEXT_SIZE && !both_panels_have_room(fitted, &p, s, side))
        fitted = with_text_size(fitted, fitted.text_size - 1);
    draw_panel(&fitted, &p, (anchor){side, 0});
    if (loupe) draw_loupe(&fitted, s, loupe->area, near);
    draw_pixel_story(&fitted, s, (anchor){side, 1});
}
