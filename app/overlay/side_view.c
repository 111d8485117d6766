#include "side_view.h"

#include "pixels.h"
#include "typeface.h"

enum { DIAGRAM_LINES = 11 };

/* A point is how far it is in front of the eye, and how far above it. */
typedef struct diagram {
    double corners[3][2];
    double slope, half_height; /* the top of the view is slope * distance + half_height */
    double eye[2], scale;      /* on the canvas */
} diagram;

static diagram lay_out(const debug_report *s, rect area) {
    const adj_shot *shot = &s->shot;
    bool flat = shot->half_height > 0;
    diagram d = {.slope = flat ? 0 : adj_sine(shot->fov_deg / 720) / cosine(shot->fov_deg / 720),
                 .half_height = shot->half_height};
    double least = 0, most = 0, highest = 0;
    for (int i = 0; i < 3; i++) {
        const double *clip = s->inspection.clip[i];
        d.corners[i][0] =
            flat ? shot->far_plane + clip[2] * (shot->near_plane - shot->far_plane) : clip[3];
        d.corners[i][1] = clip[1] * (flat ? d.half_height : d.slope);
        least = fmin(least, d.corners[i][0]);
        most = fmax(most, d.corners[i][0]);
        highest = fmax(highest, fabs(d.corners[i][1]));
    }
    least = fmin(least, -0.4 * most);
    d.scale = fmin(0.84 * area.width / (most - least), 0.4 * area.height / highest);
    d.eye[0] = area.x + area.width / 2.0 - d.scale * (least + most) / 2;
    d.eye[1] = area.y + area.height / 2.0;
    return d;
}

static void place(const diagram *d, const double point[2], double out[2]) {
    out[0] = d->eye[0] + d->scale * point[0];
    out[1] = d->eye[1] - d->scale * point[1];
}

static bool is_in_triangle(const diagram *d, double ahead, double up) {
    int positive = 0;
    for (int i = 0; i < 3; i++) {
        const double *from = d->corners[i], *to = d->corners[(i + 1) % 3];
        positive += (to[0] - from[0]) * (up - from[1]) > (to[1] - from[1]) * (ahead - from[0]);
    }
    return positive % 3 == 0;
}

static void shade_regions(const canvas *c, const diagram *d) {
    for (int y = c->clip.y; y < c->clip.y + c->clip.height; y++) {
        for (int x = c->clip.x; x < c->clip.x + c->clip.width; x++) {
            double ahead = (x + 0.5 - d->eye[0]) / d->scale, up = (d->eye[1] - y - 0.5) / d->scale;
            bool in_view = ahead > 0 && fabs(up) < d->slope * ahead + d->half_height;
            if (in_view) plot(c, x, y, faded(SKY_BLUE, 0.22f));
            if (is_in_triangle(d, ahead, up))
                plot(c, x, y,
                     ahead < 0 ? faded(VERMILION, 0.9f) : faded(WHITE, in_view ? 0.8f : 0.3f));
        }
    }
}

static void draw_diagram(const canvas *c, const diagram *d) {
    double at[3][2], size = c->text_size;
    int eye_x = (int)d->eye[0], eye_y = (int)d->eye[1];
    shade_regions(c, d);
    fill_rect(c, (rect){eye_x, c->clip.y, 1, c->clip.height}, GREY);
    draw_text(c, eye_x + c->text_size / 3, c->clip.y, "in front", GREY);
    draw_text(c, eye_x - c->text_size / 3 - text_width(c, "behind"), c->clip.y, "behind", GREY);
    for (int i = 0; i < 3; i++) place(d, d->corners[i], at[i]);
    for (int i = 0; i < 3; i++)
        draw_line(c, at[(i + 1) % 3], at[(i + 2) % 3], size / 8, corner_inks[i]);
    for (int i = 0; i < 3; i++) {
        draw_disc(c, at[i][0], at[i][1], size * 0.42, corner_inks[i]);
        if (d->corners[i][0] < 0) draw_disc(c, at[i][0], at[i][1], size * 0.24, NIGHT);
    }
    draw_disc(c, d->eye[0], d->eye[1], size * 0.5, WHITE);
    draw_disc(c, d->eye[0] + size * 0.15, d->eye[1], size * 0.25, NIGHT);
    draw_text(c, eye_x - c->text_size * 3 / 4 - text_width(c, "eye"), eye_y - c->line_height / 2,
              "eye", WHITE);
}

void draw_side_view(const debug_report *s, const canvas *c) {
    panel p = {.least_width = 19};
    add_heading(&p, "From the side");
    const panel_row *space = has_triangle(s) ? add_space(&p, DIAGRAM_LINES) : NULL;
    if (!space) add_text(&p, "inspect a pixel to choose a triangle");
    if (space) {
        for (int k = 0; k < 3; k++) {
            double w = s->inspection.clip[k][3];
            add_key(&p, corner_inks[k], "vertex %d\tw = %s", k, fixed_point(w, 2).text);
        }
    }
    draw_panel(c, &p, (anchor){1, 0});
    if (!space) return;
    diagram d = lay_out(s, space->area);
    canvas inside = clipped_to(*c, space->area);
    if (d.scale > 0 && d.scale < 1e30) draw_diagram(&inside, &d);
}
