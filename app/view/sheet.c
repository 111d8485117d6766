#include "sheet.h"

#include "overlay/draw.h"

/* Row by row. The first and the last two are orthographic, at one scale. */
static const struct {
    adj_side side;
    const char *title;
} views[4] = {{ADJ_SIDE_TOP, "Top"},
              {ADJ_SIDE_ISOMETRIC, "Isometric"},
              {ADJ_SIDE_FRONT, "Front"},
              {ADJ_SIDE_RIGHT, "Right"}};

#define ROOM_FOR_DIMENSIONS 1.4

static adj_target quarter_of(adj_target whole, uint32_t index) {
    uint32_t left = index % 2 * (whole.width / 2), top = index / 2 * (whole.height / 2);
    return (adj_target){(uint32_t *)whole.pixels + (size_t)top * whole.width + left,
                        index % 2 ? whole.width - left : whole.width / 2,
                        index / 2 ? whole.height - top : whole.height / 2,
                        4 * (ptrdiff_t)whole.width, .format = whole.format};
}

static adj_shot shot_of(const picture *p, uint32_t index) {
    return (adj_shot){.up_axis = p->options.view.shot.up_axis,
                      .side = views[index].side,
                      .projection = ADJ_ORTHOGRAPHIC};
}

static bool find_scale(picture *p, moment when, adj_target target, double *half_height,
                       failure *f) {
    for (uint32_t i = 0; i < COUNT_OF(views); i++) {
        adj_shot shot = shot_of(p, i);
        when.shot = &shot;
        when.bare = true;
        if (!compose_scene(p, when, &(adj_frame){.target = quarter_of(target, 0)}, f)) return false;
        if (views[i].side != ADJ_SIDE_ISOMETRIC)
            *half_height = fmax(*half_height, ROOM_FOR_DIMENSIONS * p->settled.shot.half_height);
    }
    return true;
}

static bool draw_quarter(picture *p, moment when, adj_target whole, uint32_t index,
                         double half_height, failure *f) {
    adj_shot shot = shot_of(p, index);
    adj_target target = quarter_of(whole, index);
    uint32_t *overlays = &p->options.debug.overlays, before = *overlays;
    when.shot = &shot;
    if (shot.side != ADJ_SIDE_ISOMETRIC) {
        shot.half_height = half_height;
        *overlays |= 1U << OVERLAY_DIMENSIONS;
    }
    bool drawn = draw_scene(p, when, target, f);
    *overlays = before;
    if (!drawn) return false;
    canvas c = with_text_size(canvas_on(target, p->typeface), canvas_on(whole, NULL).text_size);
    draw_report(&c, &p->report, false);
    draw_text(&c, c.text_size * 2 / 3, c.text_size / 2, views[index].title, WHITE);
    return true;
}

/* A face that is seen square on has nothing but its edges to show its shape, so they are on. */
bool draw_sheet(picture *p, moment when, adj_target target, failure *f) {
    adj_look *look = &p->options.view.look;
    double half_height = 0;
    if (!look->edges) look->edges = ADJ_ON;
    if (!look->floor) look->floor = ADJ_OFF;
    when.orbit_deg = 0;
    if (!find_scale(p, when, target, &half_height, f)) return false;
    for (uint32_t i = 0; i < COUNT_OF(views); i++)
        if (!draw_quarter(p, when, target, i, half_height, f)) return false;
    canvas c = canvas_on(target, NULL);
    fill_rect(&c, (rect){c.clip.width / 2, 0, 1, c.clip.height}, NIGHT);
    fill_rect(&c, (rect){0, c.clip.height / 2, c.clip.width, 1}, NIGHT);
    return true;
}
