/* Gathers a soup's polygons one at a time. */
#ifndef READ_SOUP_POLYGONS_H
#define READ_SOUP_POLYGONS_H

#include "model/read/shared/containers.h"
#include "soup.h"

typedef struct polygon_corner {
    uint32_t indices[ATTRIBUTES]; /* the position's is in range; any other may be ADJ_NONE */
} polygon_corner;

/* Start it zeroed. */
typedef struct polygon_list {
    list corners[ATTRIBUTES], marks, materials;
    list line_ends;
    uint32_t line_material;
} polygon_list;

/* Two corners make a line. */
void add_polygon(loader *l, polygon_list *to, const polygon_corner *corners, size_t count,
                 uint32_t material);

/* Joins each hole to the outline by a cut, so that all are one polygon. They are lists of corners.
 */
void join_holes(loader *l, const vec3 *positions, list *outline, list *holes, size_t hole_count);

/* Gives the node parts. The soup has its values and its materials, and gets the rest here. */
void add_polygons(loader *l, const polygon_list *polygons, soup *s, node *n);

#endif
