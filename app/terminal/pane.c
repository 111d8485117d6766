#include "pane.h"

#include "base/maths.h"

/* The bytes of as much as fits in `most` columns. `columns` gets how many that fills. */
static size_t fit_text(const char *text, int most, int *columns) {
    const char *at = text;
    for (*columns = 0; *at; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        int width = g_unichar_iszerowidth(c) ? 0 : g_unichar_iswide(c) ? 2 : 1;
        if (*columns + width > most) break;
        *columns += width;
    }
    return (size_t)(at - text);
}

static int columns_of(const char *text) {
    int columns;
    fit_text(text, INT_MAX, &columns);
    return columns;
}

/* A name from a file must not be taken for a control sequence. */
void add_line(pane *p, bool is_bold, const char *format, ...) {
    pane_line line = {.is_bold = is_bold};
    PRINT_ARGUMENTS(line.text, format);
    adj_make_printable(line.text);
    g_array_append_val(p, line);
}

static pane_line *last_line(pane *p) { return &g_array_index(p, pane_line, p->len - 1); }

void add_wrapped(pane *p, const char *text, ink swatch, int columns) {
    char whole[1024];
    snprintf(whole, sizeof whole, "%s", text);
    for (const char *rest = adj_make_printable(whole); *rest; swatch = 0) {
        size_t length = fit_text(rest, max_int(columns - (swatch ? 2 : 0), 2), &(int){0}),
               to_space = rest[length] ? length : 0;
        while (to_space && rest[to_space - 1] != ' ') to_space--;
        if (to_space) length = to_space;
        add_line(p, false, "%.*s", (int)length, rest);
        last_line(p)->swatch = swatch;
        rest += length;
    }
}

void add_spread(pane *p, bool is_bold, const char *left, const char *right, int columns) {
    char both[2][256];
    int used;
    snprintf(both[0], sizeof both[0], "%s", left);
    snprintf(both[1], sizeof both[1], "%s", right);
    int room = columns - columns_of(adj_make_printable(both[1]));
    size_t length = fit_text(adj_make_printable(both[0]), max_int(room - 1, columns / 3), &used);
    add_line(p, is_bold, "%.*s%*s%s", (int)length, both[0], max_int(room - used, 1), "", both[1]);
}

static gchar **cells_of(const panel_row *row) {
    gchar **cells = g_strsplit(row->text, "\t", PANEL_COLUMNS);
    for (gchar **cell = cells; *cell; cell++) adj_make_printable(*cell);
    return cells;
}

void add_panel_text(pane *p, const panel *from) {
    int widths[PANEL_COLUMNS] = {0};
    for (const panel_row *row = from->rows; row < from->rows + from->count; row++) {
        gchar **cells = cells_of(row);
        for (int k = 0; cells[k] && cells[1]; k++)
            widths[k] = max_int(widths[k], columns_of(cells[k]) + (!k && row->swatch ? 2 : 0));
        g_strfreev(cells);
    }
    for (const panel_row *row = from->rows; row < from->rows + from->count; row++) {
        gchar **cells = cells_of(row);
        if (cells[0] && cells[1]) {
            GString *line = g_string_new(cells[0]);
            int spare = widths[0] - columns_of(cells[0]) - (row->swatch ? 2 : 0);
            for (int k = 1; cells[k]; k++, spare = 0)
                g_string_append_printf(line, "%*s%s", spare + 1 + widths[k] - columns_of(cells[k]),
                                       "", cells[k]);
            add_line(p, row->kind == ROW_HEADING, "%s", line->str);
            last_line(p)->swatch = row->swatch;
            g_string_free(line, TRUE);
        } else if (cells[0]) {
            guint first = p->len;
            add_wrapped(p, cells[0], row->swatch, PANE_COLUMNS - 1);
            for (guint i = first; i < p->len; i++)
                g_array_index(p, pane_line, i).is_bold = row->kind == ROW_HEADING;
        }
        g_strfreev(cells);
    }
    add_line(p, false, "%s", "");
}

/* The nearest of the 6 x 6 x 6 colours that every terminal has. */
static int colour_number(ink colour) {
    int number = 0;
    for (int shift = 16; shift >= 0; shift -= 8)
        number = 6 * number + max_int(((int)(colour >> shift & 0xff) - 35) / 40, 0);
    return 16 + number;
}

void print_pane(const pane *p, int first, rect box, GString *out) {
    for (int y = 0; y < box.height; y++) {
        const pane_line *line = first + y < (int)p->len ? &g_array_index(p, pane_line, first + y)
                                                        : &(pane_line){.swatch = 0};
        int room = max_int(box.width - (line->swatch ? 2 : 0), 0), used;
        size_t length = fit_text(line->text, room, &used);
        g_string_append_printf(out, "\033[%d;%dH\033[0m", box.y + y + 1, box.x + 1);
        if (line->swatch)
            g_string_append_printf(out, "\033[38;5;%dm■\033[0m ", colour_number(line->swatch));
        g_string_append_printf(out, "%s%.*s%*s", line->is_bold ? "\033[1m" : "", (int)length,
                               line->text, room - used, "");
    }
}
