/* The distances and diameters that the user has measured. */
#ifndef OVERLAY_MEASUREMENTS_H
#define OVERLAY_MEASUREMENTS_H

#include "base/caption.h"
#include "debug_report.h"

/* That a file states, or else that its format prescribes. It may be NULL. */
const char *unit_of(const adj_model_facts *facts);

/* The length. In a view straight along an axis, as a plan is, it is the length in that plane. */
caption describe_distance(const debug_report *s, const double ends[2][3]);
/* Its parts along each axis, and the whole length if the first left that out. It is empty if it
 * runs along one axis. */
caption describe_its_parts(const debug_report *s, const double ends[2][3]);
caption describe_diameter(const debug_report *s, const double ends[2][3]);

overlay_painter draw_measurements;

#endif
