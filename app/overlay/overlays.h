/* The one table of overlays. */
#ifndef OVERLAYS_H
#define OVERLAYS_H

#include "panel.h"

#include <adjugate_debug.h>

typedef enum overlay_id {
    OVERLAY_TILES,
    OVERLAY_BLOCKS,
    OVERLAY_BOXES,
    OVERLAY_COST,
    OVERLAY_THREADS,
    OVERLAY_WIREFRAME,
    OVERLAY_OVERDRAW,
    OVERLAY_DEPTH,
    OVERLAY_BARYCENTRIC,
    OVERLAY_NORMALS,
    OVERLAY_TRIANGLES,
    OVERLAY_MIPS,
    OVERLAY_STATS,
    OVERLAY_INSPECTOR,
    OVERLAY_COUNT
} overlay_id;

enum {
    PIPELINE_OVERLAYS = (1 << OVERLAY_STATS) - 1,
    /* Each of these gives every surface a new colour, so only one can be seen at a time. */
    SURFACE_OVERLAYS = (1 << OVERLAY_STATS) - (1 << OVERLAY_OVERDRAW)
};

struct study;

typedef struct overlay {
    const char *name, *title;
    void (*recolour)(const struct study *s, const adj_fragment_report *fragment, float colour[3]);
    void (*paint)(const struct study *s, const canvas *c);
    void (*explain)(const struct study *s, panel *legend);
} overlay;

extern const overlay overlays[OVERLAY_COUNT];

static inline bool shows(uint32_t bits, overlay_id id) {
    return bits != UINT32_MAX && bits >> id & 1;
}

#endif
