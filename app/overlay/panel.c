#include "panel.h"

#include "base/messages.h"
#include "typeface.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { PARAGRAPH_LINES = 8 };

typedef struct cells {
    char text[sizeof(panel_row){0}.text];
    const char *each[PANEL_COLUMNS];
    int count;
} cells;

static panel_row *add_row(panel *p, row_kind kind, ink swatch) {
    panel_row *row = &p->rows[p->count < PANEL_ROWS ? p->count++ : PANEL_ROWS - 1];
    *row = (panel_row){.kind = kind, .swatch = swatch};
    return row;
}

void add_heading(panel *p, const char *format, ...) {
    PRINT_ARGUMENTS(add_row(p, ROW_HEADING, 0)->text, format);
}
void add_text(panel *p, const char *format, ...) {
    PRINT_ARGUMENTS(add_row(p, ROW_TEXT, 0)->text, format);
}
void add_key(panel *p, ink swatch, const char *format, ...) {
    PRINT_ARGUMENTS(add_row(p, ROW_KEY, swatch)->text, format);
}
void add_ramp(panel *p, const char *format, ...) {
    PRINT_ARGUMENTS(add_row(p, ROW_RAMP, 0)->text, format);
}

const panel_row *add_space(panel *p, int lines) {
    panel_row *row = add_row(p, ROW_SPACE, 0);
    row->lines = lines;
    return row;
}

void highlight_row(panel *p, ink colour) { p->rows[p->count - 1].highlight = colour; }

static void split(const panel_row *row, cells *out) {
    memcpy(out->text, row->text, sizeof out->text);
    out->count = 0;
    for (char *rest = out->text; rest && out->count < PANEL_COLUMNS;) {
        out->each[out->count++] = rest;
        if ((rest = strchr(rest, '\t'))) *rest++ = 0;
    }
}

static int indent_of(const canvas *c, const panel_row *row) {
    return row->kind == ROW_KEY ? c->line_height : 0;
}

static int height_of(const canvas *c, const panel *p, const panel_row *row) {
    if (row->kind == ROW_SPACE) return row->lines * c->line_height;
    if (row->kind == ROW_RAMP) return c->line_height * 7 / 4;
    return row->kind == ROW_HEADING && row > p->rows ? c->line_height * 3 / 2 : c->line_height;
}

/* Returns the width of the widest row. Each column's width includes the gap before it. */
static int measure_columns(const canvas *c, const panel *p, int widths[PANEL_COLUMNS]) {
    int widest = p->least_width * c->line_height, total = 0;
    for (const panel_row *row = p->rows; row < p->rows + p->count; row++) {
        cells parts;
        split(row, &parts);
        for (int k = 0; k < parts.count; k++) {
            int width = text_width(c, parts.each[k]) + (k ? c->text_size : indent_of(c, row));
            int *room = parts.count == 1 ? &widest : &widths[k];
            if (width > *room) *room = width;
        }
    }
    for (int k = p->group_columns; k && k < PANEL_COLUMNS && widths[k]; k += p->group_columns)
        widths[k - 1] += c->text_size;
    for (int k = 0; k < PANEL_COLUMNS; k++) total += widths[k];
    if (total < widest) widths[0] += widest - total;
    return total < widest ? widest : total;
}

static void draw_row(const canvas *c, const panel *p, const panel_row *row,
                     const int widths[PANEL_COLUMNS]) {
    rect r = row->area;
    int y = r.y + r.height - c->line_height, side = c->text_size * 5 / 6;
    if (row->highlight)
        fill_rect(c, (rect){r.x - side / 3, y, r.width + 2 * (side / 3), c->line_height},
                  faded(row->highlight, 0.45f));
    if (row->kind == ROW_KEY)
        fill_rect(c, (rect){r.x, y + (c->line_height - side) / 2, side, side}, row->swatch);
    if (row->kind == ROW_RAMP)
        for (int i = 0; i < r.width; i++)
            fill_rect(c, (rect){r.x + i, r.y + c->line_height / 6, 1, c->line_height / 2},
                      ramp((float)i / (float)r.width));
    cells parts;
    split(row, &parts);
    for (int k = 0, x = r.x; k < parts.count; x += widths[k++]) {
        bool left = !k || p->left_aligned >> k & 1;
        int end = row->kind == ROW_RAMP ? r.x + r.width : x + widths[k];
        int at =
            left ? x + (k ? c->text_size : indent_of(c, row)) : end - text_width(c, parts.each[k]);
        bool bright = row->kind == ROW_HEADING || (p->left_aligned ? k % 3 != 1 : k > 0);
        ink colour = bright ? WHITE : 0xffc5ccd6;
        if (p->group_columns && (k + 1) % p->group_columns == 0) colour = ORANGE;
        if (k && p->group_columns && k % p->group_columns == 0)
            fill_rect(c, (rect){x - c->text_size / 2, r.y, 1, r.height}, faded(WHITE, 0.2f));
        if (row->kind == ROW_HEADING && p->left_aligned) colour = SKY_BLUE;
        draw_text(c, at, y, parts.each[k], colour);
    }
}

static int distance_from_side(const canvas *c, rect box) {
    int left = box.x - c->clip.x, right = c->clip.width - box.width - left;
    return left < right ? left : right;
}

/* It tries those that are against something taken, or the canvas's other side. The place should be
 * near, but above all it should not stray into the middle of the picture. */
rect find_room(const canvas *c, rect wanted, int gap) {
    rect best = wanted;
    int least_cost = INT_MAX;
    if (c->taken) {
        for (int i = -2; i < 2 * c->taken->count; i++) {
            for (int k = -1; k < 2 * c->taken->count; k++) {
                rect box = wanted;
                const rect *beside = &c->taken->boxes[i < 0 ? 0 : i / 2],
                           *level = &c->taken->boxes[k / 2];
                if (i == -1) box.x = 2 * c->clip.x + c->clip.width - wanted.width - wanted.x;
                if (i >= 0)
                    box.x = i % 2 ? beside->x + beside->width + gap : beside->x - gap - box.width;
                if (k >= 0)
                    box.y = k % 2 ? level->y + level->height + gap : level->y - gap - box.height;
                int strayed = distance_from_side(c, box) - distance_from_side(c, wanted);
                int cost = abs(box.x - wanted.x) + 2 * abs(box.y - wanted.y) +
                           (strayed > 0 ? 3 * strayed : 0);
                if (cost >= least_cost || !is_free(c, box)) continue;
                least_cost = cost;
                best = box;
            }
        }
    }
    return best;
}

int panel_margin(const canvas *c) { return c->text_size * 3 / 4; }

static rect measure_panel(const canvas *c, const panel *p, int widths[PANEL_COLUMNS]) {
    rect box = {.width = measure_columns(c, p, widths) + 2 * panel_margin(c),
                .height = 2 * panel_margin(c)};
    for (int i = 0; i < p->count; i++) box.height += height_of(c, p, &p->rows[i]);
    return box;
}

bool panel_fits(const canvas *c, const panel *p) {
    rect box = measure_panel(c, p, (int[PANEL_COLUMNS]){0});
    return box.width + 2 * panel_margin(c) <= c->clip.width &&
           box.height + 2 * panel_margin(c) <= c->clip.height;
}

rect box_of_panel(const canvas *c, const panel *p, anchor where) {
    rect box = measure_panel(c, p, (int[PANEL_COLUMNS]){0});
    int pad = panel_margin(c);
    box.x = c->clip.x + pad + (int)(where.x * (float)(c->clip.width - box.width - 2 * pad));
    box.y = c->clip.y + pad + (int)(where.y * (float)(c->clip.height - box.height - 2 * pad));
    return box;
}

rect draw_panel(const canvas *c, panel *p, anchor where) {
    int widths[PANEL_COLUMNS] = {0}, pad = panel_margin(c);
    if (!p->count) return (rect){0};
    measure_columns(c, p, widths);
    rect box = find_room(c, box_of_panel(c, p, where), pad);
    panel_taker taker = taker_of(c->typeface);
    if (taker.take) taker.take(taker.user, p);
    if (taker.take) box.y = c->clip.y + 2 * c->clip.height; /* whatever is drawn in it is lost */
    take_room(c, box);
    fill_rect(c, box, faded(NIGHT, 0.9f));
    outline_rect(c, box, faded(WHITE, 0.14f));
    for (int i = 0, y = box.y + pad; i < p->count; y += p->rows[i++].area.height) {
        p->rows[i].area = (rect){box.x + pad, y, box.width - 2 * pad, height_of(c, p, &p->rows[i])};
        draw_row(c, p, &p->rows[i], widths);
    }
    return box;
}

void add_paragraph(panel *p, const canvas *c, const char *text, ink swatch, size_t most_letters) {
    size_t room = (size_t)(c->clip.width * 3 / 2 / c->text_size);
    room = room < 8 ? 8 : room > most_letters ? most_letters : room;
    for (int line = 0; *text && line < PARAGRAPH_LINES; line++) {
        size_t length = strnlen(text, room), to_space = text[length] ? length : 0;
        while (to_space && text[to_space - 1] != ' ') to_space--;
        if (to_space) length = to_space;
        if (swatch)
            add_key(p, line ? 0 : swatch, "%.*s", (int)length, text);
        else
            add_text(p, "%.*s", (int)length, text);
        text += length;
    }
}

static bool has_room_at_its_height(const canvas *c, const panel *p, anchor where) {
    rect wanted = box_of_panel(c, p, where);
    rect found = find_room(c, wanted, panel_margin(c));
    return found.y == wanted.y && is_free(c, found);
}

/* Shorter lines may fit between two other panels, where long ones would have to pass them. */
static size_t letters_of_notice(const canvas *c, const char *text, ink swatch, anchor where) {
    enum { MOST_LETTERS = 100, LEAST_LETTERS = 30, STEP = 10 };
    for (size_t letters = MOST_LETTERS; letters >= LEAST_LETTERS; letters -= STEP) {
        panel p = {0};
        add_paragraph(&p, c, text, swatch, letters);
        if (p.count < PARAGRAPH_LINES && has_room_at_its_height(c, &p, where)) return letters;
    }
    return MOST_LETTERS;
}

void draw_notice(const canvas *c, const char *text, ink swatch, anchor where) {
    panel p = {0};
    add_paragraph(&p, c, text, swatch, letters_of_notice(c, text, swatch, where));
    draw_panel(c, &p, where);
}
