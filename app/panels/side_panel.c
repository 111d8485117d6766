#include "side_panel.h"

#include "viewer/actions.h"

#include <stdlib.h>

/* In sizes of the text. */
enum { PANEL_WIDTH = 19, FOLDED_WIDTH = 11, KEY_WIDTH = 4 };

enum { LINES_A_NOTCH = 3 };

/* Goes down the rows to measure them, to draw them or to find the one under the pointer. */
typedef struct layout {
    const side_panel *panel;
    const int *pointer;
    canvas canvas;
    int x, width, y;
    bool draws;
    menu_row hit; /* with no label */
    rect hit_area;
} layout;

static int padding_of(const canvas *c) { return c->text_size * 2 / 3; }

/* The bytes of as much as fits on a line, broken after a space if there is one. */
static size_t fit_line(const canvas *c, const char *text, int room) {
    char line[256];
    size_t fitted = 0, to_space = 0, length = strlen(text);
    if (length < sizeof line && text_width(c, text) <= room) return length;
    for (size_t end = 1; end <= length && end < sizeof line; end++) {
        if ((text[end] & 0xc0) == 0x80) continue;
        snprintf(line, sizeof line, "%.*s", (int)end, text);
        if (fitted && text_width(c, line) > room) break;
        fitted = end;
        if (strchr(" _|/", text[end - 1])) to_space = end;
    }
    return to_space ? to_space : fitted ? fitted : length;
}

static bool is_control(const menu_row *row, control_kind kind) {
    return row->kind == MENU_CONTROL && row->action.does->control == kind;
}

static void draw_mark(const canvas *c, const menu_row *row, double x, double y) {
    double size = c->text_size * 0.36;
    rect square = {(int)(x - size), (int)(y - size), (int)(2 * size), (int)(2 * size)};
    if (is_control(row, CONTROL_SWITCH))
        (row->on ? fill_rect : outline_rect)(c, square, row->on ? SKY_BLUE : GREY);
    if (row->kind == MENU_VALUE || is_control(row, CONTROL_CHOICE))
        draw_disc(c, x, y, row->on ? size : size / 2, row->on ? SKY_BLUE : SLATE);
    if (row->kind != MENU_HEADING) return;
    for (int side = -1; side <= 1; side += 2) {
        const double along = 0.4 * size, out = 0.8 * side * size;
        draw_line(c, row->on ? (double[]){x, y + along} : (double[]){x + along, y},
                  row->on ? (double[]){x + out, y - along} : (double[]){x - along, y + out},
                  c->text_size / 9.0, GREY);
    }
}

static rect track_of(const canvas *c, rect area) {
    int end = c->text_size / 2;
    return (rect){area.x + end, area.y + area.height - c->line_height * 5 / 8, area.width - 2 * end,
                  max_int(c->text_size / 4, 2)};
}

static void draw_slider(const canvas *c, rect area, double share) {
    rect track = track_of(c, area), done = track;
    done.width = (int)(share * track.width);
    fill_rect(c, track, SLATE);
    fill_rect(c, done, SKY_BLUE);
    draw_disc(c, track.x + done.width, track.y + track.height / 2.0, c->text_size * 0.42, WHITE);
}

/* Returns the height. A long label takes more lines, so that a name is never cut short. */
static int draw_row_text(const canvas *c, const menu_row *row, rect area, bool draws) {
    const char *keys = row->can_be_alone ? "only" : row->keys.text;
    bool has_mark = row->kind != MENU_FACT && row->kind != MENU_SLIDER;
    int gap = c->text_size / 2, left = area.x + (row->depth + has_mark) * (c->text_size + gap / 2);
    int key_x = area.x + area.width - text_width(c, keys);
    int value_x = (*keys ? key_x - gap : key_x) - text_width(c, row->state.text);
    int room = value_x - gap - left, y = area.y;
    if (room < area.width / 4) { /* the value goes on a line of its own */
        room = key_x - gap - left;
        value_x = -1;
    }
    if (draws) {
        draw_mark(c, row, left - c->text_size * 0.75, y + c->line_height / 2.0);
        draw_text(c, key_x, y, keys, row->can_be_alone ? SKY_BLUE : 0xff7f8894);
        if (value_x >= 0) draw_text(c, value_x, y, row->state.text, ORANGE);
    }
    for (const char *rest = row->label; *rest; y += c->line_height) {
        char line[256];
        size_t length = fit_line(c, rest, room);
        snprintf(line, sizeof line, "%.*s", (int)length, rest);
        if (draws) draw_text(c, left, y, line, row->kind == MENU_HEADING ? WHITE : 0xffc5ccd6);
        rest += length;
    }
    if (draws && value_x < 0) draw_text(c, left, y, row->state.text, ORANGE);
    return y - area.y + (value_x < 0 ? c->line_height : 0);
}

static void lay_out_row(void *context, const menu_row *row) {
    layout *l = context;
    const canvas *c = &l->canvas;
    int margin = c->text_size / (row->kind == MENU_HEADING ? 4 : 8);
    rect area = {l->x, l->y + margin, l->width, 0};
    area.height =
        draw_row_text(c, row, area, false) + (row->kind == MENU_SLIDER ? c->line_height : 0);
    rect whole = {c->clip.x, l->y, c->clip.width, area.height + 2 * margin};
    l->y += whole.height;
    bool pointed_at = is_inside(whole, l->pointer[0], l->pointer[1]) &&
                      is_inside(c->clip, l->pointer[0], l->pointer[1]) && row->kind != MENU_FACT;
    if (pointed_at) {
        l->hit = *row;
        l->hit.label = NULL;
        l->hit_area = area;
    }
    if (!l->draws || l->y < c->clip.y || whole.y > c->clip.y + c->clip.height) return;
    if (pointed_at && l->panel->is_pointed_at) fill_rect(c, whole, faded(WHITE, 0.09f));
    draw_row_text(c, row, area, true);
    if (row->kind == MENU_SLIDER) draw_slider(c, area, row->share);
}

static canvas canvas_of(const viewer *v) {
    return canvas_on(v->port.image, v->port.picture.typeface);
}

/* The first row folds the whole panel. */
enum { WHOLE_PANEL = -1 };

static layout lay_out(const side_panel *p, viewer *v, rect box, bool draws) {
    canvas c = clipped_to(canvas_of(v), box);
    int pad = padding_of(&c);
    layout l = {p,
                v->port.pointer,
                c,
                box.x + pad,
                box.width - 2 * pad,
                box.y - p->scrolled_pixels,
                .draws = draws};
    lay_out_row(&l,
                &(menu_row){MENU_HEADING, "Controls",
                            .keys = described("%.8s key", keys_of(v, find_action(v, "panel")).text),
                            .on = is_panel_unfolded(v), .section = WHOLE_PANEL});
    if (is_panel_unfolded(v)) visit_menu(&p->menu, v, lay_out_row, &l);
    return l;
}

void place_panel(side_panel *p, viewer *v, bool is_shown) {
    p->box = (rect){0};
    if (!is_shown) return;
    canvas c = canvas_of(v);
    int margin = c.text_size * 3 / 4,
        width = (is_panel_unfolded(v) ? PANEL_WIDTH : FOLDED_WIDTH) * c.text_size;
    rect box = {c.clip.width - margin - width, margin, width, c.clip.height - 2 * margin};
    if (box.x < 0 || box.height < c.line_height) return;
    p->full_height = lay_out(p, v, box, false).y + p->scrolled_pixels - box.y;
    box.height = min_int(box.height, p->full_height);
    p->scrolled_pixels = clamp_int(p->scrolled_pixels, 0, p->full_height - box.height);
    p->box = box;
}

static void paint(const side_panel *p, viewer *v, const canvas *c) {
    fill_rect(c, p->box, faded(NIGHT, 0.84f));
    lay_out(p, v, p->box, true);
    outline_rect(c, p->box, faded(WHITE, 0.14f));
    if (p->full_height <= p->box.height) return;
    int thickness = max_int(c->text_size / 5, 2),
        top = (int)((int64_t)p->scrolled_pixels * p->box.height / p->full_height),
        length = max_int(p->box.height * p->box.height / p->full_height, c->text_size);
    fill_rect(c, (rect){p->box.x + p->box.width - thickness, p->box.y + top, thickness, length},
              GREY);
}

void draw_side_panel(side_panel *p, viewer *v) {
    canvas c = canvas_of(v);
    free(p->beneath.pixels);
    p->beneath = p->box.width ? cut_from(&c, p->box) : (cutting){.pixels = NULL};
    p->needs_repainting = false;
    if (p->box.width) paint(p, v, &c);
}

void repaint_side_panel(side_panel *p, viewer *v) {
    canvas c = canvas_of(v), box = clipped_to(c, p->beneath.area);
    p->needs_repainting = false;
    if (!p->beneath.pixels) return;
    paste_magnified(&box, LIFE_SIZE, p->beneath);
    paint(p, v, &c);
}

static double share_at(const side_panel *p, int x) {
    return fmin(fmax((double)(x - p->track.x) / p->track.width, 0), 1);
}

/* The right button goes backwards, as Shift does with a key. */
static void press_row(side_panel *p, viewer *v, const event *e) {
    layout l = lay_out(p, v, p->box, false);
    bool on_second_button =
        l.hit.can_be_alone && e->x > l.x + l.width - KEY_WIDTH * l.canvas.text_size * 3 / 4;
    if (!l.hit_area.width) return;
    if (l.hit.section == WHOLE_PANEL) {
        v->panel_unfolded = l.hit.on ? ADJ_OFF : ADJ_ON;
        v->is_stale = true;
        return;
    }
    p->slider = l.hit;
    p->track = track_of(&l.canvas, l.hit_area);
    use_menu_row(&p->menu, v, &l.hit, on_second_button || e->button == RIGHT_BUTTON ? -1 : 1,
                 share_at(p, e->x));
}

static void scroll(side_panel *p, int pixels) {
    p->scrolled_pixels = clamp_int(p->scrolled_pixels + pixels, 0, p->full_height - p->box.height);
    p->needs_repainting = true;
}

bool give_to_panel(side_panel *p, viewer *v, const event *e) {
    bool is_under_pointer = is_inside(p->box, v->port.pointer[0], v->port.pointer[1]),
         was_held = p->is_held;
    switch (e->kind) {
    case EVENT_POINTER_LEAVE:
    case EVENT_POINTER_MOVE:
        p->needs_repainting |= p->is_pointed_at;
        p->is_pointed_at = v->port.has_pointer && is_under_pointer && !e->button;
        p->needs_repainting |= p->is_pointed_at;
        if (e->button && p->slider.slide)
            use_menu_row(&p->menu, v, &p->slider, 1, share_at(p, e->x));
        return e->button && p->is_held;
    case EVENT_BUTTON_DOWN:
    case EVENT_BUTTON_UP:
        p->is_held = is_under_pointer && e->kind == EVENT_BUTTON_DOWN;
        p->slider.slide = NULL;
        if (p->is_held) press_row(p, v, e);
        return was_held || p->is_held;
    case EVENT_WHEEL:
        if (is_under_pointer)
            scroll(p, (int)(-e->notches * LINES_A_NOTCH * (float)canvas_of(v).line_height));
        return is_under_pointer;
    default: return false;
    }
}
