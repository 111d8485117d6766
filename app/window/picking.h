/* The user picks pixels: one to inspect, and those that the microscope shows. */
#ifndef PICKING_H
#define PICKING_H

#include "session.h"

/* (x, y) is in the frame. With `same_triangle`, the inspector keeps its triangle even if another is
 * seen there. */
void inspect_pixel(session *w, int x, int y, bool same_triangle);
void close_inspection(session *w);

/* Call it after drawing. If no triangle is seen at the inspected pixel, it has the inspector keep
 * the last one that was, and returns true. */
bool keep_inspected_triangle(session *w);

/* About the pointer, or without one the inspected pixel. 1 is life size. */
void set_zoom(session *w, int zoom);
void zoom_by_notches(session *w, double notches);
void pan_zoom(session *w, double across_pixels, double down_pixels);

#endif
