/* What is drawn over fat pixels: their grid, their samples, and the true edges of the triangles. */
#ifndef OVERLAY_MICROSCOPE_H
#define OVERLAY_MICROSCOPE_H

#include "debug_report.h"

/* Within the canvas's clip, where the report's close-up has been magnified by `m`. */
void draw_microscope(const canvas *c, const debug_report *s, magnifier m);
void explain_microscope(const debug_report *s, panel *legend);

/* Lines between those pixels, unless they would be too close to see between. */
void draw_pixel_grid(const canvas *c, magnifier m, rect pixels);

/* (x, y) is in the frame's pixels. Nothing is drawn unless there is room. */
void draw_sample(const canvas *c, magnifier m, double x, double y, uint32_t samples, ink colour);

/* The inspected triangle's three edges, as whole lines. */
void draw_edges(const canvas *c, const debug_report *s, magnifier m);

#endif
