#include "tested_corners.h"

#include "pixels.h"
#include "typeface.h"

typedef struct corner {
    double x, y, value;
} corner;

/* With `sign` 1 it is the pixel's centre at which the edge is greatest, and with -1 least. */
static corner find_corner(const double edge[3], const adj_square *q, double sign) {
    double x = q->x + (sign * edge[0] > 0 ? q->width - 0.5 : 0.5),
           y = q->y + (sign * edge[1] > 0 ? q->height - 0.5 : 0.5);
    return (corner){x, y, edge[0] * x + edge[1] * y + edge[2]};
}

/* The label is on the side away from the square's middle. */
static void mark_corner(const canvas *c, magnifier m, const adj_square *q, corner at, ink colour,
                        int decimals) {
    double x = m.offset[0] + m.zoom * at.x, y = m.offset[1] + m.zoom * at.y,
           radius = c->text_size / 3.5;
    draw_disc(c, x, y, radius + 1.5, WHITE);
    draw_disc(c, x, y, radius, colour);
    grouped label = fixed_point(at.value, decimals);
    int width = text_width(c, label.text) + 6, gap = c->text_size / 2;
    rect box = {(int)x + (at.x > q->x + 1 ? gap : -gap - width),
                (int)y + (at.y > q->y + 1 ? gap : -gap - c->line_height), width, c->line_height};
    fill_rect(c, box, faded(NIGHT, 0.85f));
    draw_text(c, box.x + 3, box.y, label.text, WHITE);
}

void show_tested_corners(const canvas *c, const debug_report *s, const adj_square *square,
                         panel *p) {
    corner most[3], least[3];
    int deciding = 0;
    for (int k = 0; k < 3; k++) {
        most[k] = find_corner(s->inspection.edges[k], square, 1);
        least[k] = find_corner(s->inspection.edges[k], square, -1);
        const corner *by = square->verdict == ADJ_REJECTED ? most : least;
        if (by[k].value < by[deciding].value) deciding = k;
    }
    int decimals = most[deciding].value - least[deciding].value < 100 ? 2 : 0;
    rect outline = magnified(s->lens, (rect){square->x, square->y, square->width, square->height});
    outline_rect(c, outline, WHITE);
    mark_corner(c, s->lens, square, most[deciding], corner_inks[deciding], decimals);
    mark_corner(c, s->lens, square, least[deciding], corner_inks[deciding], decimals);
    add_heading(p, "white square\t\tgreatest\tleast\t");
    for (int k = 0; k < 3; k++)
        add_key(p, corner_inks[k], "edge %d\t\t%s\t%s\t%s", k,
                fixed_point(most[k].value, decimals).text,
                fixed_point(least[k].value, decimals).text,
                most[k].value < 0    ? "outside"
                : least[k].value < 0 ? "crosses"
                                     : "inside");
}
