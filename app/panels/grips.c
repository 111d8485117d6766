#include "grips.h"

#include "overlay/model_marks.h"
#include "overlay/pixels.h"
#include "viewer/section_plane.h"

/* A corner behind the eye projects to the far side of the centre, and is drawn hollow. */
void draw_handles(handles h, const canvas *c) {
    if (!h.corners) return;
    for (int i = 0; i < 3; i++) {
        vec3 at;
        project_handle(h, i, at);
        double radius = c->text_size * 0.55;
        draw_disc(c, at[0], at[1], radius * 1.3, WHITE);
        draw_disc(c, at[0], at[1], radius, corner_inks[i]);
        if (at[2] < 0) draw_disc(c, at[0], at[1], radius * 0.6, NIGHT);
    }
}

void draw_section(viewport *w, const canvas *c) {
    const debug_report *drawn = &w->picture.report;
    if (!has_section(w) || drawn->squares || drawn->wanted.shown_pass) return;
    double corners[4][3], centre[3], at[2];
    find_section_outline(w, corners, centre);
    for (int i = 0; i < 4; i++)
        draw_model_line(c, drawn, corners[i], corners[(i + 1) % 4], SKY_BLUE);
    if (!find_on_screen(drawn, centre, at)) return;
    draw_disc(c, at[0], at[1], c->text_size * 0.72, WHITE);
    draw_disc(c, at[0], at[1], c->text_size * 0.55, BLUE);
}
