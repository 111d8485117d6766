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

void draw_chores(const chores *all, const canvas *c) {
    static const char *const doings[CHORE_KINDS] = {[CHORE_LEVELS] = "building levels of detail",
                                                    [CHORE_MEASURES] = "measuring; Esc cancels",
                                                    [CHORE_AIDS] =
                                                        "finding edges and caps; Esc cancels"};
    const panel_row *spaces[CHORE_KINDS] = {0};
    panel p = {.least_width = 14};
    bool any = false;
    for (chore_kind kind = 0; kind < CHORE_KINDS; kind++) {
        if (!all->each[kind].task.is_under_way || all->each[kind].task.is_cancelled) continue;
        add_text(&p, "%s", doings[kind]);
        spaces[kind] = add_space(&p, 1);
        any = true;
    }
    if (any) draw_panel(c, &p, (anchor){0.5f, 0});
    for (chore_kind kind = 0; kind < CHORE_KINDS; kind++)
        if (spaces[kind]) draw_bar(c, spaces[kind]->area, all->each[kind].task.thousandths);
}

void draw_filling(float share, const canvas *c) {
    panel p = {.least_width = 14};
    add_text(&p, "%s", "finding the bounced light");
    const panel_row *space = add_space(&p, 1);
    draw_panel(c, &p, (anchor){0.5f, 0});
    draw_bar(c, space->area, 1 + (int)(999 * share));
}

void draw_refining(const refiner *r, uint32_t wanted, const canvas *c) {
    panel p = {0};
    add_text(&p, "refining: %u of %u", r->iterations, wanted);
    draw_panel(c, &p, (anchor){0.5f, 1});
}
