/* The user picks pixels: one to inspect, and those that the microscope shows. */
#ifndef VIEWER_PICKING_H
#define VIEWER_PICKING_H

#include "viewport.h"

/* (x, y) is in the frame. With `same_triangle`, the inspector keeps its triangle even if another is
 * seen there. */
void inspect_pixel(viewport *w, int x, int y, bool same_triangle);
void close_inspection(viewport *w);

/* Call it after drawing. If no triangle is seen at the inspected pixel, it has the inspector keep
 * the last one that was, and returns true. */
bool keep_inspected_triangle(viewport *w);

/* The zooms that are offered, and the first of them that is at least so large. */
enum { ZOOM_RUNGS = 12 };
extern const int zoom_ladder[ZOOM_RUNGS];
int rung_of_zoom(double zoom);

/* About the pointer, or without one the inspected pixel. 1 is life size. */
void set_zoom(viewport *w, int zoom);
void zoom_by_notches(viewport *w, double notches);
void pan_zoom(viewport *w, double across_pixels, double down_pixels);

#endif
