/* Text on a canvas. With no font installed it takes up room and draws nothing. */
#ifndef TYPEFACE_H
#define TYPEFACE_H

#include "canvas.h"

typedef struct typeface typeface;

/* The font is not looked for until some text is drawn. NULL is a typeface with no font. */
typeface *typeface_create(void);
void typeface_destroy(typeface *face);

/* For the canvases that are made from now on. 0 is 100. */
void set_text_percent(typeface *face, int percent);

canvas canvas_on(adj_target target, typeface *face);

/* UTF-8, with (x, y) the top left of its line. Both return its width. */
int draw_text(const canvas *c, int x, int y, const char *text, ink colour);
int text_width(const canvas *c, const char *text);

#endif
