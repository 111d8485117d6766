/* Where a plane cuts surfaces: the cut's segments, the loops that they make, and the area inside.
 */
#ifndef SHAPE_SECTION_H
#define SHAPE_SECTION_H

#include "model/base/array.h"
#include "surface.h"

/* From its first point to its second, with the solid on one and the same side of all. */
typedef vec3 segment[2];

/* Adds those of a surface, with these positions, after the transform. `plane` is in its own space.
 * Each end then slides along its edge, to where the plane's equation is `level` if it can. */
void slice_surface(const surface *s, const vec3 *positions, const double plane[4], double level,
                   const float transform[16], array *segments);

/* Moves to `loose` the segments that are in no closed loop, and makes the ends of the rest meet
 * exactly. */
void keep_loops(array *segments, array *loose);

/* Cuts loops in two along a line in their plane, and closes each half's loops along it. The halves
 * overlap a little. Returns false if no line makes both much smaller. Free their items anyway. */
bool halve_loops(const array *segments, const vec3 normal, array halves[2]);

/* Adds triangles, three points each, that cover all that the loops wind around. The loops lie in a
 * plane with that normal. */
void fill_loops(const array *segments, const vec3 normal, array *corners);

#endif
