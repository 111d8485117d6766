/* A pixel's history: each triangle that covers it, and what became of it. */
#ifndef DEBUG_HISTORY_H
#define DEBUG_HISTORY_H

#include "exact_sample.h"

/* Adds the triangle to the inspection's history, if it covers a sample of the pixel. The tile loop
 * must have noted who owns them. */
void adj_add_to_history(const lone_triangle *t);

void adj_insert_in_history(const pass *p, adj_history_entry entry, adj_pixel_details *d);

#endif
