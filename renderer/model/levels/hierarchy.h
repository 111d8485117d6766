/* Builds a family's levels of detail, as in Cignoni and others, "Batched Multi Triangulation"
 * (2005), and Karis, Stubbe and Wihlidal, "Nanite: A Deep Dive" (2021).
 *
 * Each round sorts the clusters into groups of neighbours, and makes each group coarser without
 * moving its border. The next round draws other borders, so that the last ones can be simplified in
 * turn. */
#ifndef LEVELS_HIERARCHY_H
#define LEVELS_HIERARCHY_H

#include "model/base/work.h"
#include "piece.h"

/* Its triangles or points. It is 0 if the family is too small to gain. */
uint64_t size_of_family(const family *f);

/* The work's steps for each of those. */
#define STEPS_PER_PRIMITIVE 1.4

/* Gives levels, or NULL, for each member. `worker` is the calling thread's number in the work.
 * False if it was cancelled or there is no memory, and the caller must then destroy any that were
 * made. */
bool build_hierarchy(const family *f, work *w, uint32_t worker, uint32_t threads, adj_levels **out);

#endif
