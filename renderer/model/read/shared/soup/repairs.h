/* What files leave to their reader. */
#ifndef MODEL_READ_SOUP_REPAIRS_H
#define MODEL_READ_SOUP_REPAIRS_H

#include "soup.h"

/* SketchUp writes each face twice, with a material for each side. Each must then show on its own
 * side only. */
void mark_twins(loader *l, soup *s);

/* Readers cut every polygon into a fan, which is right only for a convex one. */
void cut_concave_polygons(loader *l, soup *s);

/* For the triangles that have a smoothing group and no normals. */
void add_smooth_normals(loader *l, soup *s);

#endif
