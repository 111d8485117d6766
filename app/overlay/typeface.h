/* Text on a canvas. With no font installed it takes up room and draws nothing. */
#ifndef TYPEFACE_H
#define TYPEFACE_H

#include "canvas.h"

typedef struct typeface typeface;

/* The font is not looked for until some text is drawn. NULL is a typeface with no font. */
typeface *typeface_create(void);
void typeface_destroy(typeface *face);

/* Whether some text was left out for that reason. */
bool text_ran_out_of_memory(const typeface *face);

/* For the canvases that are made from now on. 0 is 100. */
void set_text_percent(typeface *face, int percent);
/* For a picture that is shown much smaller than its pixels. */
void set_least_text_size(typeface *face, int pixels);

/* For a front end whose pictures are too coarse for text. It is given each panel, which is not
 * drawn. */
struct panel;
typedef struct panel_taker {
    void (*take)(void *user, const struct panel *p);
    void *user;
} panel_taker;
void divert_panels(typeface *face, panel_taker taker);
panel_taker taker_of(const typeface *face);

canvas canvas_on(adj_target target, typeface *face);

/* UTF-8, with (x, y) the top left of its line. Both return its width. */
int draw_text(const canvas *c, int x, int y, const char *text, ink colour);
int text_width(const canvas *c, const char *text);

#endif
