/* From a soup to a scene's parts. */
#ifndef MODEL_READ_SOUP_PARTS_H
#define MODEL_READ_SOUP_PARTS_H

#include "soup.h"

/* Keeps the digits of a model that is far from zero, given a sample of its points. */
void choose_soup_origin(loader *l, soup *s, const double (*sample)[3], size_t count);

/* From three doubles each. Unless it is to be skinned, a soup far from zero gets an origin. */
void take_positions(loader *l, soup *s, const double *numbers, size_t count, bool is_skinned);

void allocate_values(loader *l, soup *s, attribute a, size_t count);

/* Refuses a number of triangles that is past the limit. */
void allocate_triangles(loader *l, soup *s, size_t count);
uint32_t *allocate_corners(loader *l, const soup *s);

/* Gives the node a part for each material; or each of the soup's own nodes, if it has `owners`. */
void add_soup(loader *l, soup *s, node *n);

/* Points or lines, on a node of their own. Without indices, every vertex is one in turn. */
void add_loose_part(loader *l, const soup *s, adj_topology topology, const uint32_t *indices,
                    size_t count, uint32_t material);

#endif
