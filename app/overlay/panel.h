/* A box of text in columns. Rows are collected first, and the box is then fitted to them. */
#ifndef PANEL_H
#define PANEL_H

#include "base/messages.h"
#include "canvas.h"

enum { PANEL_ROWS = 64, PANEL_COLUMNS = 9, LEAST_TEXT_SIZE = 7 };

typedef enum row_kind { ROW_TEXT, ROW_HEADING, ROW_KEY, ROW_RAMP, ROW_SPACE } row_kind;

typedef struct panel_row {
    row_kind kind;
    char text[256];        /* tabs divide the columns; a row with none spans them all */
    ink swatch, highlight; /* either may be 0 */
    int lines;             /* of a space */
    rect area;             /* where it was drawn */
} panel_row;

typedef struct panel {
    panel_row rows[PANEL_ROWS];
    int count;
    unsigned left_aligned; /* a bit for each column after the first that is not set to the right */
    int group_columns; /* a gap and a rule follow each so many, the last of them a state; or 0 */
    int least_width;   /* in lines */
} panel;

/* Where a panel goes: 0 is the left or top, and 1 the right or bottom. */
typedef struct anchor {
    float x, y;
} anchor;

PRINTF_LIKE(2) void add_heading(panel *p, const char *format, ...);
PRINTF_LIKE(2) void add_text(panel *p, const char *format, ...);
PRINTF_LIKE(3) void add_key(panel *p, ink swatch, const char *format, ...);
/* The colour ramp, with labels for its two ends divided by a tab. */
PRINTF_LIKE(2) void add_ramp(panel *p, const char *format, ...);
/* Text that is broken into lines, none wider than the canvas. The swatch may be 0. */
void add_paragraph(panel *p, const canvas *c, const char *text, ink swatch, size_t most_letters);
/* Room for a drawing. Its `area` is set when the panel is drawn. */
const panel_row *add_space(panel *p, int lines);

/* Tints the row that was last added. */
void highlight_row(panel *p, ink colour);

/* Inside a panel, and between two. */
int panel_margin(const canvas *c);

/* A free place near the one that is wanted; or that one, if there is none. */
rect find_room(const canvas *c, rect wanted, int gap);

bool panel_fits(const canvas *c, const panel *p);

/* Where it is drawn if nothing is in its way. */
rect box_of_panel(const canvas *c, const panel *p, anchor where);

/* It moves aside for room that is taken, if it can, and then takes its own. */
rect draw_panel(const canvas *c, panel *p, anchor where);

/* A line or a few of text in a box of its own, broken to fit the canvas. */
void draw_notice(const canvas *c, const char *text, ink swatch, anchor where);

#endif
