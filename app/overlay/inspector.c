#include "inspector.h"

#include "pixels.h"

enum { LOUPE_COLUMNS = 17, LOUPE_ROWS = 9, LOUPE_LINES = 9 };

void draw_edges(const canvas *c, const adj_inspection *i, double zoom, const double offset[2]) {
    for (int k = 0; k < 3 && i->id.draw != ADJ_NONE; k++) {
        const double *e = i->edges[k];
        const double line[3] = {e[0], e[1], e[2] * zoom - e[0] * offset[0] - e[1] * offset[1]};
        draw_equation(c, line, c->text_size / 4.0, faded(NIGHT, 0.6f));
        draw_equation(c, line, c->text_size / 9.0, corner_inks[k]);
    }
}

static void draw_loupe(const canvas *whole, rect area, const adj_inspection *i,
                       ink near[LOUPE_ROWS][LOUPE_COLUMNS]) {
    int cell = (area.height - 4) / LOUPE_ROWS;
    area = (rect){area.x + (area.width - cell * LOUPE_COLUMNS) / 2, area.y + 4,
                  cell * LOUPE_COLUMNS, cell * LOUPE_ROWS};
    canvas c = clipped_to(*whole, area);
    int left = (int)i->x - LOUPE_COLUMNS / 2, top = (int)i->y - LOUPE_ROWS / 2;
    double offset[2] = {area.x - cell * left, area.y - cell * top};
    for (int y = 0; y < LOUPE_ROWS; y++) {
        for (int x = 0; x < LOUPE_COLUMNS; x++) {
            rect r = {area.x + x * cell, area.y + y * cell, cell, cell};
            fill_rect(&c, r, near[y][x] | 0xff000000);
            outline_rect(&c, (rect){r.x, r.y, cell + 1, cell + 1}, faded(NIGHT, 0.25f));
            draw_disc(&c, r.x + cell * (i->sample[0] - i->x), r.y + cell * (i->sample[1] - i->y),
                      cell / 14.0, faded(GREY, 0.8f));
        }
    }
    draw_edges(&c, i, cell, offset);
    outline_rect(&c,
                 (rect){area.x + LOUPE_COLUMNS / 2 * cell, area.y + LOUPE_ROWS / 2 * cell, cell + 1,
                        cell + 1},
                 WHITE);
    draw_disc(&c, offset[0] + cell * i->sample[0], offset[1] + cell * i->sample[1], cell / 4.5,
              NIGHT);
    draw_disc(&c, offset[0] + cell * i->sample[0], offset[1] + cell * i->sample[1], cell / 7.0,
              WHITE);
}

static void describe_triangle(panel *p, const adj_inspection *i) {
    add_heading(p, "Triangle %u of draw %u, %s face", i->id.triangle, i->id.draw,
                i->front_facing ? "front" : "back");
    add_text(p, "clip space\tx\ty\tz\tw");
    for (int k = 0; k < 3; k++)
        add_key(p, corner_inks[k], "vertex %d\t%.4g\t%.4g\t%.4g\t%.4g", k, i->clip[k][0],
                i->clip[k][1], i->clip[k][2], i->clip[k][3]);
    add_heading(p, "Edges: e = a x + b y + c");
    add_text(p, "\ta\tb\tc\te here");
    for (int k = 0; k < 3; k++)
        add_key(p, corner_inks[k], "edge %d\t%.4g\t%.4g\t%.6g\t%.5g", k, i->edges[k][0] + 0,
                i->edges[k][1] + 0, i->edges[k][2] + 0, i->edge_values[k]);
    bool tie = i->on_edge[0] || i->on_edge[1] || i->on_edge[2];
    add_text(p, "%s",
             tie ? "On an edge: the top-left tie rule decided."
                 : "All three are positive: inside, with no tie.");
    add_heading(p, "Interpolated");
    add_text(p, "barycentric\t%.3f\t%.3f\t%.3f", i->barycentric[0], i->barycentric[1],
             i->barycentric[2]);
    add_text(p, "z/w and w\t%.4g\t%.4g", i->depth, i->w);
}

void draw_inspector(const canvas *c, const study *s) {
    const adj_inspection *i = &s->inspection;
    ink near[LOUPE_ROWS][LOUPE_COLUMNS], colour = s->inspected_colour;
    for (int y = 0; y < LOUPE_ROWS; y++)
        for (int x = 0; x < LOUPE_COLUMNS; x++)
            near[y][x] =
                ink_at(c, (int)i->x + x - LOUPE_COLUMNS / 2, (int)i->y + y - LOUPE_ROWS / 2);
    draw_edges(c, i, 1, (double[2]){0});
    outline_rect(c,
                 (rect){(int)i->x - LOUPE_COLUMNS / 2 - 1, (int)i->y - LOUPE_ROWS / 2 - 1,
                        LOUPE_COLUMNS + 2, LOUPE_ROWS + 2},
                 WHITE);

    panel p = {.least_width = LOUPE_COLUMNS};
    add_heading(&p, "Pixel %u, %u, sampled at %g, %g", i->x, i->y, i->sample[0], i->sample[1]);
    const panel_row *loupe = add_space(&p, LOUPE_LINES);
    if (i->id.draw == ADJ_NONE)
        add_heading(&p, "No triangle covers it");
    else
        describe_triangle(&p, i);
    add_key(&p, colour | 0xff000000, "colour\t%u\t%u\t%u", colour >> 16 & 255, colour >> 8 & 255,
            colour & 255);
    draw_panel(c, &p, (anchor){(int)i->x > s->width * 2 / 3 ? 0.28f : 1, 0});
    draw_loupe(c, loupe->area, i, near);
}
