/* A view of the frame in which its pixels are larger. */
#ifndef OVERLAY_MAGNIFIER_H
#define OVERLAY_MAGNIFIER_H

#include "canvas.h"

/* Point (x, y) of the frame is at zoom (x, y) + offset. */
typedef struct magnifier {
    double zoom, offset[2];
} magnifier;

#define LIFE_SIZE ((magnifier){1, {0, 0}})

/* With the top left corner of pixel (x, y) at the centre of `area`. */
magnifier magnifier_on(rect area, int zoom, int x, int y);

rect magnified(magnifier m, rect pixels);

/* The pixel of the frame that is at a place in the view, along one axis. */
int pixel_at(magnifier m, int axis, int place);

/* Those of a frame of that size that `area` shows. */
rect pixels_in(magnifier m, rect area, int width, int height);

/* Between two points (x w, y w, w) of the frame. It draws just the part that is in `area`, which
 * leaves out all that is behind the eye. */
void draw_homogeneous_line(const canvas *c, magnifier m, rect area, const double from[3],
                           const double to[3], double width, ink colour);

/* Some pixels of a picture, which can be drawn back onto it. Free them in the end. */
typedef struct cutting {
    rect area;
    uint32_t *pixels; /* NULL if there was no memory */
} cutting;

cutting cut_from(const canvas *c, rect area);

/* Fills the canvas's clip, with NIGHT beyond the cutting. */
void paste_magnified(const canvas *c, magnifier m, cutting from);

/* Both of those, for the whole picture and any floats of light that it has. */
void magnify_picture(const canvas *c, magnifier m);

#endif
