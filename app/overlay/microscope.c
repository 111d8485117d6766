#include "microscope.h"

#include "pixels.h"

enum { LEAST_ZOOM_FOR_GRID = 4, LEAST_ZOOM_FOR_SAMPLES = 8, LEAST_ZOOM_FOR_FOUR_SAMPLES = 14 };

void draw_pixel_grid(const canvas *c, magnifier m, rect pixels) {
    if (m.zoom < LEAST_ZOOM_FOR_GRID) return;
    rect all = magnified(m, pixels);
    ink colour = faded(0xff808890, m.zoom < LEAST_ZOOM_FOR_SAMPLES ? 0.25f : 0.5f);
    for (int x = 0; x <= pixels.width; x++)
        fill_rect(c, (rect){magnified(m, (rect){.x = pixels.x + x}).x, all.y, 1, all.height},
                  colour);
    for (int y = 0; y <= pixels.height; y++)
        fill_rect(c, (rect){all.x, magnified(m, (rect){.y = pixels.y + y}).y, all.width, 1},
                  colour);
}

static bool has_room_for(magnifier m, uint32_t samples) {
    return m.zoom >= (samples > 1 ? LEAST_ZOOM_FOR_FOUR_SAMPLES : LEAST_ZOOM_FOR_SAMPLES);
}

void draw_sample(const canvas *c, magnifier m, double x, double y, uint32_t samples, ink colour) {
    if (!has_room_for(m, samples)) return;
    double radius = fmax(m.zoom / (samples > 1 ? 16 : 10), 1.1);
    draw_disc(c, m.offset[0] + m.zoom * x, m.offset[1] + m.zoom * y, 1.15 * radius + 0.5, NIGHT);
    draw_disc(c, m.offset[0] + m.zoom * x, m.offset[1] + m.zoom * y, radius, colour);
}

static void draw_samples(const canvas *c, const close_up *up, magnifier m) {
    static const double rotated_grid[4][2] = {
        {0.375, 0.125}, {0.875, 0.375}, {0.125, 0.625}, {0.625, 0.875}};
    rect area = close_up_area(up);
    if (!has_room_for(m, up->samples)) return;
    for (int y = area.y; y < area.y + area.height; y++) {
        for (int x = area.x; x < area.x + area.width; x++) {
            for (uint32_t k = 0; k < up->samples; k++) {
                const double *at = up->samples > 1 ? rotated_grid[k] : (double[]){0.5, 0.5};
                draw_sample(c, m, x + at[0], y + at[1], up->samples,
                            triangle_ink(owner_at(up, x, y, k)));
            }
        }
    }
}

static void draw_true_edges(const canvas *c, const close_up *up, magnifier m, double width,
                            ink colour) {
    for (size_t i = 0; i < up->triangle_count; i++) {
        const owning_triangle *t = &up->triangles[i];
        for (int k = 0; k < 3; k++)
            draw_homogeneous_line(c, m, close_up_area(up), t->corners[k], t->corners[(k + 1) % 3],
                                  width, colour);
    }
}

void draw_edges(const canvas *c, const debug_report *s, magnifier m) {
    if (!has_triangle(s)) return;
    for (int k = 0; k < 3; k++) {
        const double *e = s->inspection.edges[k];
        const double line[3] = {e[0], e[1],
                                e[2] * m.zoom - e[0] * m.offset[0] - e[1] * m.offset[1]};
        draw_equation(c, line, c->text_size / 3.5, faded(NIGHT, 0.7f));
        draw_equation(c, line, c->text_size / 7.0, corner_inks[k]);
    }
}

void draw_microscope(const canvas *c, const debug_report *s, magnifier m) {
    const close_up *up = &s->close_up;
    double width = fmin(0.6 + m.zoom / 24, c->text_size / 8.0);
    draw_pixel_grid(c, m, pixels_in(m, c->clip, s->width, s->height));
    if (!up->hook.owners) return;
    if (m.zoom >= LEAST_ZOOM_FOR_SAMPLES) draw_true_edges(c, up, m, width + 2, faded(NIGHT, 0.5f));
    draw_true_edges(c, up, m, width, faded(WHITE, m.zoom < LEAST_ZOOM_FOR_SAMPLES ? 0.5f : 0.9f));
    if (shows(s->overlays, OVERLAY_INSPECTOR)) draw_edges(c, s, m);
    if (s->wanted.dots != ADJ_OFF) draw_samples(c, up, m);
}

void explain_microscope(const debug_report *s, panel *legend) {
    const close_up *up = &s->close_up;
    add_heading(legend, "Zoom %d× on pixel %d, %d", s->wanted.zoom[0], s->wanted.zoom[1],
                s->wanted.zoom[2]);
    if (!up->hook.owners) return;
    add_key(legend, WHITE, "a line: a triangle's true edge");
    if (s->wanted.dots == ADJ_OFF) return;
    if (!has_room_for(s->lens, up->samples)) {
        add_key(legend, 0, "zoom further to see the samples");
        return;
    }
    add_key(legend, triangle_ink((adj_id){0, 0}), "a dot: a sample, in its triangle's colour");
    add_key(legend, SLATE, "a sample that no triangle owns");
}
