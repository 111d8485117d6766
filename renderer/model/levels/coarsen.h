/* One group's step up the hierarchy. In: its pieces. Out: coarser ones. */
#ifndef LEVELS_COARSEN_H
#define LEVELS_COARSEN_H

#include "sharing.h"

/* A group may have this many vertices, and twice as many triangles. Points have no border to keep,
 * so their groups are smaller. */
enum { GROUP_VERTICES = 8192, GROUP_POINTS = 2048 };

typedef struct coarsened {
    array pieces; /* none if the group could not be made coarser */
    error_sphere bounds;
} coarsened;

/* One thread's scratch memory. Free it. */
struct workbench *make_workbench(void);

void coarsen_triangles(const family *f, const piece *pieces, size_t count,
                       const sharing_table *sharing, struct workbench *bench, coarsened *out);

/* In thin_points.c. */
void coarsen_points(const family *f, const piece *pieces, size_t count, coarsened *out);

#endif
