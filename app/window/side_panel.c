#include "side_panel.h"

#include "bindings.h"
#include "menu.h"

/* In sizes of the text. */
enum { PANEL_WIDTH = 19, FOLDED_WIDTH = 11, KEY_WIDTH = 4 };

enum { LINES_A_NOTCH = 3 };

/* Goes down the rows to measure them, to draw them or to find the one under the pointer. */
typedef struct layout {
    session *w;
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

static void draw_mark(const canvas *c, const menu_row *row, double x, double y) {
    double size = c->text_size * 0.36;
    rect square = {(int)(x - size), (int)(y - size), (int)(2 * size), (int)(2 * size)};
    if (row->kind == MENU_SWITCH)
        (row->on ? fill_rect : outline_rect)(c, square, row->on ? SKY_BLUE : GREY);
    if (row->kind == MENU_CHOICE)
        draw_disc(c, x, y, row->on ? size : size / 2, row->on ? SKY_BLUE : SLATE);
    for (int side = -1; side <= 1 && row->kind == MENU_HEADING; side += 2) {
        const double along = 0.4 * size, out = 0.8 * side * size;
        draw_line(c, row->on ? (double[]){x, y + along} : (double[]){x + along, y},
                  row->on ? (double[]){x + out, y - along} : (double[]){x - along, y + out},
                  c->text_size / 9.0, GREY);
    }
}

static rect track_of(const canvas *c, rect area) {
    int end = c->text_size / 2;
    return (rect){area.x + end, area.y + area.height - c->line_height * 5 / 8, area.width - 2 * end,
                  SDL_max(c->text_size / 4, 2)};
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
    const char *key = row->other ? row->other : row->key.text;
    bool has_mark = row->kind != MENU_FACT && row->kind != MENU_SLIDER;
    int gap = c->text_size / 2, left = area.x + (row->depth + has_mark) * (c->text_size + gap / 2);
    int key_x = area.x + area.width - text_width(c, key);
    int value_x = (*key ? key_x - gap : key_x) - text_width(c, row->value.text);
    int room = value_x - gap - left, y = area.y;
    if (room < area.width / 4) { /* the value goes on a line of its own */
        room = key_x - gap - left;
        value_x = -1;
    }
    if (draws) {
        draw_mark(c, row, left - c->text_size * 0.75, y + c->line_height / 2.0);
        draw_text(c, key_x, y, key, row->other ? SKY_BLUE : 0xff7f8894);
        if (value_x >= 0) draw_text(c, value_x, y, row->value.text, ORANGE);
    }
    for (const char *rest = row->label; *rest; y += c->line_height) {
        char line[256];
        size_t length = fit_line(c, rest, room);
        snprintf(line, sizeof line, "%.*s", (int)length, rest);
        if (draws) draw_text(c, left, y, line, row->kind == MENU_HEADING ? WHITE : 0xffc5ccd6);
        rest += length;
    }
    if (draws && value_x < 0) draw_text(c, left, y, row->value.text, ORANGE);
    return y - area.y + (value_x < 0 ? c->line_height : 0);
}

static void lay_out_row(void *context, const menu_row *row) {
    layout *l = context;
    const canvas *c = &l->canvas;
    const gesture *g = &l->w->gesture;
    int margin = c->text_size / (row->kind == MENU_HEADING ? 4 : 8);
    rect area = {l->x, l->y + margin, l->width, 0};
    area.height =
        draw_row_text(c, row, area, false) + (row->kind == MENU_SLIDER ? c->line_height : 0);
    rect whole = {c->clip.x, l->y, c->clip.width, area.height + 2 * margin};
    l->y += whole.height;
    bool pointed_at = is_inside(whole, g->pointer[0], g->pointer[1]) &&
                      is_inside(c->clip, g->pointer[0], g->pointer[1]) && row->kind != MENU_FACT;
    if (pointed_at) {
        l->hit = *row;
        l->hit.label = NULL;
        l->hit_area = area;
    }
    if (!l->draws || l->y < c->clip.y || whole.y > c->clip.y + c->clip.height) return;
    if (pointed_at && l->w->panel.is_pointed_at) fill_rect(c, whole, faded(WHITE, 0.09f));
    draw_row_text(c, row, area, true);
    if (row->kind == MENU_SLIDER) draw_slider(c, area, row->share);
}

static ACTION(toggle_folding) {
    if (step) w->panel.unfolded = is_panel_folded(w) ? ADJ_ON : ADJ_OFF;
    return (state){""};
}

static layout lay_out(session *w, rect box, bool draws) {
    canvas c = clipped_to(canvas_on(w->display.picture, w->picture.typeface), box);
    int pad = padding_of(&c);
    layout l = {
        w, c, box.x + pad, box.width - 2 * pad, box.y - w->panel.scrolled_pixels, .draws = draws};
    lay_out_row(
        &l,
        &(menu_row){MENU_HEADING, "Controls", .on = !is_panel_folded(w), .act = toggle_folding,
                    .key = described("%.8s key", label_of(w, binding_for(SDLK_BACKQUOTE)).text)});
    if (!is_panel_folded(w)) visit_menu(w, lay_out_row, &l);
    return l;
}

void place_panel(session *w) {
    side_panel *p = &w->panel;
    p->box = (rect){0};
    if (!has_furniture(w)) return;
    canvas c = canvas_on(w->display.picture, NULL);
    int margin = c.text_size * 3 / 4,
        width = (is_panel_folded(w) ? FOLDED_WIDTH : PANEL_WIDTH) * c.text_size;
    rect box = {c.clip.width - margin - width, margin, width, c.clip.height - 2 * margin};
    if (box.x < 0 || box.height < c.line_height) return;
    p->full_height = lay_out(w, box, false).y + p->scrolled_pixels - box.y;
    box.height = SDL_min(box.height, p->full_height);
    p->scrolled_pixels = SDL_clamp(p->scrolled_pixels, 0, p->full_height - box.height);
    p->box = box;
}

static void paint(session *w, const canvas *c) {
    const side_panel *p = &w->panel;
    fill_rect(c, p->box, faded(NIGHT, 0.84f));
    lay_out(w, p->box, true);
    outline_rect(c, p->box, faded(WHITE, 0.14f));
    int thickness = SDL_max(c->text_size / 5, 2);
    if (p->full_height > p->box.height)
        fill_rect(
            c,
            (rect){p->box.x + p->box.width - thickness,
                   p->box.y + (int)((int64_t)p->scrolled_pixels * p->box.height / p->full_height),
                   thickness,
                   SDL_max(p->box.height * p->box.height / p->full_height, c->text_size)},
            GREY);
    w->panel.needs_repainting = false;
}

void draw_side_panel(session *w) {
    side_panel *p = &w->panel;
    canvas c = canvas_on(w->display.picture, w->picture.typeface);
    free(p->beneath.pixels);
    p->beneath = p->box.width ? cut_from(&c, p->box) : (cutting){.pixels = NULL};
    p->needs_repainting = false;
    if (p->box.width) paint(w, &c);
}

void repaint_side_panel(session *w) {
    canvas c = canvas_on(w->display.picture, w->picture.typeface);
    w->panel.needs_repainting = false;
    if (!w->panel.beneath.pixels) return;
    canvas box = clipped_to(c, w->panel.beneath.area);
    paste_magnified(&box, LIFE_SIZE, w->panel.beneath);
    paint(w, &c);
}

static double share_at_pointer(const session *w) {
    const rect *track = &w->panel.track;
    return SDL_clamp((double)(w->gesture.pointer[0] - track->x) / track->width, 0, 1);
}

/* The right button goes backwards, as Shift does with a key. */
static void press_row(session *w, uint8_t button) {
    side_panel *p = &w->panel;
    layout l = lay_out(w, p->box, false);
    bool on_other = l.hit.other &&
                    w->gesture.pointer[0] > l.x + l.width - KEY_WIDTH * l.canvas.text_size * 3 / 4;
    if (!l.hit_area.width) return;
    p->slide = l.hit.slide;
    p->track = track_of(&l.canvas, l.hit_area);
    use_menu_row(w, &l.hit, on_other || button == SDL_BUTTON_RIGHT ? -1 : 1, share_at_pointer(w));
}

bool give_to_panel(session *w, const SDL_Event *event) {
    side_panel *p = &w->panel;
    bool dragged = event->type == SDL_MOUSEMOTION && event->motion.state, was_held = p->is_held;
    bool inside =
        w->gesture.has_pointer && is_inside(p->box, w->gesture.pointer[0], w->gesture.pointer[1]);
    if (event->type == SDL_MOUSEMOTION || event->type == SDL_WINDOWEVENT) {
        p->needs_repainting |= p->is_pointed_at || (inside && !dragged);
        p->is_pointed_at = inside && !dragged;
    }
    if (event->type == SDL_MOUSEBUTTONDOWN || event->type == SDL_MOUSEBUTTONUP) {
        p->is_held = inside && event->type == SDL_MOUSEBUTTONDOWN;
        p->slide = NULL;
        if (p->is_held) press_row(w, event->button.button);
        return was_held || p->is_held;
    }
    if (dragged && p->slide && !w->loading.under_way) p->slide(w, share_at_pointer(w));
    if (event->type != SDL_MOUSEWHEEL) return dragged && p->is_held;
    if (!is_inside(p->box, w->gesture.pointer[0], w->gesture.pointer[1])) return false;
    float line = (float)canvas_on(w->display.picture, NULL).line_height;
    p->scrolled_pixels -= (int)(event->wheel.preciseY * LINES_A_NOTCH * line);
    p->scrolled_pixels = SDL_clamp(p->scrolled_pixels, 0, p->full_height - p->box.height);
    p->needs_repainting = true;
    return true;
}
