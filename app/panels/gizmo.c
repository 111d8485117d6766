#include "gizmo.h"

#include "overlay/typeface.h"

#include <stdlib.h>

/* In sizes of the text. */
#define ARM 2.3f
#define DISC 0.68f

static int by_nearness(const void *a, const void *b) {
    const gizmo_end *first = a, *second = b;
    if (first->at[2] != second->at[2]) return first->at[2] < second->at[2] ? -1 : 1;
    return (int)first->side - (int)second->side;
}

void find_gizmo_ends(const debug_report *s, gizmo_end ends[GIZMO_ENDS]) {
    /* By the axis of the frame's world that the eye is on, and then its sign. */
    static const adj_side sides[3][2] = {{ADJ_SIDE_RIGHT, ADJ_SIDE_LEFT},
                                         {ADJ_SIDE_TOP, ADJ_SIDE_BOTTOM},
                                         {ADJ_SIDE_FRONT, ADJ_SIDE_BACK}};
    for (int i = 0; i < GIZMO_ENDS; i++) {
        gizmo_end *end = &ends[i];
        *end = (gizmo_end){i / 2, i % 2, .side = ADJ_SIDE_DEFAULT};
        for (int k = 0; k < 3; k++) {
            float along = (float)s->to_model[4 * k + end->axis] * (end->is_negative ? -1.0f : 1);
            if (fabsf(along) < 0.5f) continue;
            for (int row = 0; row < 3; row++) end->at[row] = along * s->camera.view[4 * k + row];
            end->side = sides[k][(along < 0) != (end->at[2] > 0.9999f)];
        }
    }
    qsort(ends, GIZMO_ENDS, sizeof *ends, by_nearness);
}

static double place_of(rect box, const gizmo_end *end, int k) {
    double half = box.width / 2.0, arm = half * ARM / (ARM + DISC);
    return k ? box.y + half - arm * end->at[1] : box.x + half + arm * end->at[0];
}

rect draw_gizmo(const debug_report *s, const canvas *c) {
    static const ink inks[] = {VERMILION, GREEN, BLUE};
    int width = (int)(2 * (ARM + DISC) * (float)c->text_size), margin = c->text_size * 3 / 4;
    rect box = find_room(c, (rect){margin, c->clip.height - margin - width, width, width}, margin);
    take_room(c, box);
    gizmo_end ends[GIZMO_ENDS];
    find_gizmo_ends(s, ends);
    const double centre[2] = {box.x + width / 2.0, box.y + width / 2.0},
                 radius = DISC * (float)c->text_size;
    draw_disc(c, centre[0], centre[1], width / 2.0 + 2, faded(NIGHT, 0.3f));
    for (const gizmo_end *end = ends; end < ends + GIZMO_ENDS; end++) {
        const double at[2] = {place_of(box, end, 0), place_of(box, end, 1)};
        const char name[] = {"XYZ"[end->axis], 0};
        if (!end->is_negative) draw_line(c, centre, at, c->text_size / 7.0, inks[end->axis]);
        draw_disc(c, at[0], at[1], end->is_negative ? 0.8 * radius : radius, inks[end->axis]);
        if (end->is_negative)
            draw_disc(c, at[0], at[1], 0.6 * radius, faded(NIGHT, 0.75f));
        else
            draw_text(c, (int)lround(at[0] - text_width(c, name) / 2.0),
                      (int)lround(at[1] - c->line_height / 2.0), name, WHITE);
    }
    return box;
}

/* Between the ends, it is the isometric view. */
adj_side side_at(const debug_report *s, rect box, int x, int y) {
    if (!is_inside(box, x, y)) return ADJ_SIDE_DEFAULT;
    gizmo_end ends[GIZMO_ENDS];
    find_gizmo_ends(s, ends);
    for (int i = GIZMO_ENDS; i--;)
        if (hypot(place_of(box, &ends[i], 0) - x, place_of(box, &ends[i], 1) - y) <
            box.width * 0.6 * DISC / (ARM + DISC))
            return ends[i].side;
    return ADJ_SIDE_ISOMETRIC;
}
