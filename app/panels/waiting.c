#include "waiting.h"

/* Until anything is done, a short bar goes to and fro. */
static void draw_bar(const canvas *c, rect area, int thousandths) {
    const double period_s = 1.5;
    rect track = {area.x, area.y + area.height / 2, area.width, area.height / 4}, bar = track;
    bar.width = thousandths ? track.width * thousandths / 1000 : track.width / 4;
    if (!thousandths) bar.x += (int)(fmod(clock_s() / period_s, 1) * (track.width - bar.width));
    fill_rect(c, track, SLATE);
    fill_rect(c, bar, SKY_BLUE);
}

void draw_loading(const loading *l, const canvas *c) {
    int done = l->task.thousandths;
    char name[128];
    snprintf(name, sizeof name, "%.100s", base_name(l->name));
    panel p = {.least_width = 14};
    add_heading(&p, "%s", adj_make_printable(name));
    add_text(&p, "%s", !l->from_file || done >= 500 ? "building meshes and textures" : "reading");
    const panel_row *space = add_space(&p, 1);
    draw_panel(c, &p, (anchor){0.5f, 0.5f});
    draw_bar(c, space->area, done);
}

void draw_refining(const refiner *r, uint32_t wanted, const canvas *c) {
    panel p = {0};
    add_text(&p, "refining: %u of %u", r->iterations, wanted);
    draw_panel(c, &p, (anchor){0.5f, 1});
}
