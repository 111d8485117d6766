/* Lines of real text, in a rectangle of the terminal's cells. */
#ifndef TERMINAL_PANE_H
#define TERMINAL_PANE_H

#include "overlay/panel.h"

#include <glib.h>

enum { PANE_COLUMNS = 44 };

typedef struct pane_line {
    char text[400];
    ink swatch; /* of a square before it; or 0 */
    bool is_bold;
} pane_line;

typedef GArray pane;

/* Give it to g_array_unref(). */
static inline pane *new_pane(void) { return g_array_new(FALSE, TRUE, sizeof(pane_line)); }

PRINTF_LIKE(3) void add_line(pane *p, bool is_bold, const char *format, ...);
/* Breaks it between words. */
void add_wrapped(pane *p, const char *text, ink swatch, int columns);
/* With one text at the left of a line and the other at its right. */
void add_spread(pane *p, bool is_bold, const char *left, const char *right, int columns);
/* Its text in aligned columns, without its drawings. */
void add_panel_text(pane *p, const panel *from);

/* Appends the sequences that draw the lines from `first` on, and that blank the rest of the box. */
void print_pane(const pane *p, int first, rect box, GString *out);

#endif
