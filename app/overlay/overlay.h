/* What an overlay is. table.c has a row for each. */
#ifndef OVERLAY_OVERLAY_H
#define OVERLAY_OVERLAY_H

#include "base/keys.h"
#include "panel.h"

#include <adjugate_debug.h>

/* Their order is only that in which they are listed. */
typedef enum overlay_id {
    OVERLAY_TILES,
    OVERLAY_BLOCKS,
    OVERLAY_BOXES,
    OVERLAY_COST,
    OVERLAY_THREADS,
    OVERLAY_SHORTCUTS,
    OVERLAY_HALFPLANES,
    OVERLAY_WIREFRAME,
    OVERLAY_OVERDRAW,
    OVERLAY_DEPTH,
    OVERLAY_BARYCENTRIC,
    OVERLAY_NORMALS,
    OVERLAY_TRIANGLES,
    OVERLAY_MIPS,
    OVERLAY_CLUSTERS,
    OVERLAY_LOD,
    OVERLAY_PROBES,
    OVERLAY_COLOUR,
    OVERLAY_ROUGHNESS,
    OVERLAY_METALNESS,
    OVERLAY_UV,
    OVERLAY_MAPPED_NORMALS,
    OVERLAY_STATS,
    OVERLAY_TIMELINE,
    OVERLAY_INSPECTOR,
    OVERLAY_SIDE_VIEW,
    OVERLAY_DIMENSIONS,
    OVERLAY_SKELETON,
    OVERLAY_DIFFERENCES,
    OVERLAY_COUNT
} overlay_id;

/* Each is a bit, so that several can be asked about at once. */
typedef enum overlay_kind {
    TINT_OVERLAY = 1,    /* colours parts of a picture that has been made grey */
    LINE_OVERLAY = 2,    /* draws lines on the surfaces */
    SURFACE_OVERLAY = 4, /* gives every surface a new colour, so only one can be seen at a time */
    MARK_OVERLAY = 8,    /* marks places in the model's own space */
    PANEL_OVERLAY = 16,
    TIMING_OVERLAY = 32, /* a panel that tells of time, and is left out of screenshots */
    SCENE_OVERLAY = 64,  /* adds draws to the frame */
    PIXEL_OVERLAY = 128, /* marks some pixels, and leaves the rest of the picture as it is */
    PIPELINE_OVERLAYS = TINT_OVERLAY | LINE_OVERLAY | SURFACE_OVERLAY
} overlay_kind;

typedef struct debug_report debug_report;

typedef void overlay_shader(const debug_report *s, const adj_fragment_report *fragment,
                            float colour[3]);
typedef void overlay_painter(const debug_report *s, const canvas *c);
typedef void overlay_legend(const debug_report *s, panel *legend);

typedef struct overlay {
    const char *name;  /* for --overlay */
    const char *label; /* of its key and its control; default: its name */
    const char *title; /* of its legend */
    key key;
    overlay_kind kind;
    int layer;            /* it is drawn over those with a lower one */
    bool of_one_triangle; /* the inspected one, or else the very first */
    adj_channel channel;  /* that `recolour` is given in place of the finished colour */
    overlay_shader *recolour;
    overlay_painter *paint;
    overlay_legend *explain;
} overlay;

/* Those that a picture shows, from the lowest layer up. */
typedef struct overlay_stack {
    const overlay *layers[OVERLAY_COUNT];
    int count;
    unsigned kinds;
    bool of_one_triangle; /* any of them is */
} overlay_stack;

static inline bool shows(uint32_t overlays, overlay_id id) { return overlays >> id & 1; }

#endif
