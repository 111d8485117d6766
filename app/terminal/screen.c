#include "screen.h"

/* The pixels that are drawn for a cell of blocks, and the most that kitty is sent, which it
 * enlarges. */
enum { BLOCK_WIDTH = 4, BLOCK_HEIGHT = 8, MOST_KITTY_PIXELS = 1280 * 720 };

static void take_panel(void *user, const panel *p) { add_panel_text(((screen *)user)->panels, p); }

void start_screen(screen *s, graphics_kind graphics, viewer *v) {
    *s = (screen){graphics, s->size, .panels = new_pane(), .sent_text = g_string_new("")};
    if (graphics == GRAPHICS_BLOCKS)
        divert_panels(v->port.picture.typeface, (panel_taker){take_panel, s});
}

void end_screen(screen *s, viewer *v) {
    if (s->panels) g_array_unref(s->panels);
    if (s->sent_text) g_string_free(s->sent_text, TRUE);
    free_pixels(v->port.image.pixels);
}

static void choose_cell_pixels(const screen *s, rect cells, int out[2]) {
    out[0] = s->graphics == GRAPHICS_BLOCKS ? BLOCK_WIDTH : s->size.cell_width;
    out[1] = s->graphics == GRAPHICS_BLOCKS ? BLOCK_HEIGHT : s->size.cell_height;
    double excess = sqrt((double)cells.width * out[0] * cells.height * out[1] / MOST_KITTY_PIXELS);
    if (s->graphics != GRAPHICS_KITTY || excess <= 1) return;
    int width = max_int((int)(out[0] / excess), 1);
    out[1] = (int)lround((double)out[1] * width / out[0]);
    out[0] = width;
}

bool fit_screen(screen *s, viewer *v, failure *f) {
    bool has_side = s->shows_controls || s->panels->len || tour_step_of(&v->port);
    int side = has_side ? min_int(PANE_COLUMNS, s->size.columns * 2 / 3) : 0, cell[2];
    s->picture =
        (rect){0, 0, max_int(s->size.columns - side, 1), max_int(s->size.rows - STATUS_ROWS, 1)};
    s->side = (rect){s->picture.width + 1, 0, max_int(side - 1, 0), s->picture.height};
    choose_cell_pixels(s, s->picture, cell);
    const int size[2] = {min_int(s->picture.width * cell[0], ADJ_MAX_SIZE),
                         min_int(s->picture.height * cell[1], ADJ_MAX_SIZE)};
    adj_target image = v->port.image, before = image;
    if ((int)image.width == size[0] && (int)image.height == size[1]) return true;
    if (!allocate_target(size, &image, f)) return false;
    set_image(v, image, 1);
    free_pixels(before.pixels);
    return true;
}

static guint64 hash_picture(adj_target t) {
    guint64 hash = 1;
    for (size_t i = 0; i < (size_t)t.width * t.height; i++)
        hash = (hash ^ hash >> 29 ^ ((const uint32_t *)t.pixels)[i]) * 0x9e3779b97f4a7c15U;
    return hash;
}

/* In as many columns as fit. */
static void print_help(screen *s, viewer *v, GString *out) {
    pane *lines = new_pane();
    int columns = max_int(s->size.columns / HELP_COLUMNS, 1), rows = s->picture.height;
    list_help(v, lines);
    int beyond = (int)lines->len - columns * rows;
    s->scrolled_lines = clamp_int(s->scrolled_lines, 0, max_int(beyond + 1, 0));
    if (beyond > s->scrolled_lines) {
        g_array_set_size(lines, (guint)(s->scrolled_lines + columns * rows - 1));
        add_line(lines, true, "PgDn or the wheel shows more");
    }
    for (int k = 0; k < columns; k++)
        print_pane(lines, s->scrolled_lines + k * rows,
                   (rect){k * HELP_COLUMNS, 0, min_int(HELP_COLUMNS, s->size.columns), rows}, out);
    g_array_unref(lines);
}

static void print_side(screen *s, session *shown, GString *out) {
    pane *lines = new_pane();
    if (tour_step_of(&shown->viewer.port)) list_tour(&shown->viewer, lines);
    g_array_append_vals(lines, s->panels->data, s->panels->len);
    s->controls_line = (int)lines->len;
    if (s->shows_controls) list_controls(shown, lines);
    s->scrolled_lines =
        clamp_int(s->scrolled_lines, 0, max_int((int)lines->len - s->side.height, 0));
    if (s->side.width) print_pane(lines, s->scrolled_lines, s->side, out);
    g_array_unref(lines);
}

static GString *print_text(screen *s, session *shown, double fps) {
    GString *text = g_string_new("");
    pane *status = new_pane();
    if (is_open(&shown->viewer.modes, MODE_HELP))
        print_help(s, &shown->viewer, text);
    else
        print_side(s, shown, text);
    list_status(&shown->viewer, fps, s->size.columns - 1, status);
    print_pane(status, 0, (rect){0, s->picture.height, s->size.columns - 1, STATUS_ROWS}, text);
    g_array_unref(status);
    return text;
}

/* The text follows the picture, since a row of sixels may reach a little past that. */
bool show_screen(screen *s, session *shown, double fps) {
    const viewer *v = &shown->viewer;
    rect picture = is_open(&v->modes, MODE_HELP) ? (rect){0} : s->picture;
    bool must_clear = !s->is_cleared || memcmp(&picture, &s->sent_picture, sizeof picture) != 0;
    guint64 hash = picture.width ? hash_picture(v->port.image) : 0;
    GString *text = print_text(s, shown, fps);
    bool sends_picture = picture.width && (must_clear || hash != s->sent_hash);
    bool sends = must_clear || sends_picture || !g_string_equal(text, s->sent_text);
    if (sends) send_text("\033[?2026h"); /* so that all is shown at once */
    if (must_clear) remove_picture(s->graphics);
    if (must_clear) send_text("\033[0m\033[2J");
    if (sends_picture) send_picture(s->graphics, v->port.image, picture.width, picture.height);
    if (sends) send_text(text->str);
    if (sends) send_text("\033[0m\033[?2026l");
    g_string_free(s->sent_text, TRUE);
    s->sent_text = text;
    s->sent_hash = hash;
    s->sent_picture = picture;
    s->is_cleared = true;
    return sends;
}
