/* The story of one pixel. */
#ifndef DEBUG_INSPECT_H
#define DEBUG_INSPECT_H

#include "exact_sample.h"

/* Keeps only what the caller gave, and says that nothing is there. */
void adj_begin_inspection(const pass *p, adj_inspection *out);

/* Fills in all that concerns one triangle. */
void adj_inspect_triangle(const lone_triangle *t, adj_inspection *out);

#endif
