/* Four views in one picture, laid out as on a third-angle drawing, with the model's dimensions. */
#ifndef VIEW_SHEET_H
#define VIEW_SHEET_H

#include "picture.h"

/* In place of both draw_scene() and draw_overlays(). */
bool draw_sheet(picture *p, moment when, adj_target target, failure *f);

#endif
