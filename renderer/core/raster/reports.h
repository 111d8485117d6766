/* What the rasterizer tells the on_square hook. Each stage has one function here, which it calls
 * from one place. */
#ifndef RASTER_REPORTS_H
#define RASTER_REPORTS_H

#include "core/geometry/vertex.h"
#include "far.h"
#include "open_cluster.h"

/* Binning: the tiles in a row, from `column` on, that a triangle's box meets and its edges do not.
 */
static void report_binning(const pass *p, const bin_entry *model, uint32_t triangle,
                           uint32_t rejected_lanes, int32_t column, int32_t row) {
    for (; rejected_lanes; rejected_lanes &= rejected_lanes - 1) {
        int32_t x = column + (int32_t)lowest_bit(rejected_lanes);
        report(p, (adj_square){identify(p, model->draw, model->cluster, triangle), ADJ_LEVEL_TILE,
                               ADJ_REJECTED, x * TILE, row * TILE, TILE, TILE,
                               (uint32_t)(row * p->tiles_across + x), 0, 0});
    }
}

/* Setup keeps only the part of it that is in the tile. */
static box whole_box(const open_cluster *o, uint32_t survivor) {
    const pass *p = o->tile.pass;
    int32_t bytes = o->survivors.corners[survivor];
    if (survivor >= o->survivors.near_count) {
        snapped_vertex snapped[3];
        adj_snap_corners(o->draw, &o->vertices, (uint32_t)bytes, snapped);
        return adj_exact_bounds(p, &o->vertices, (uint32_t)bytes, snapped, &(float){0});
    }
    corners c = fetch_corners(o->draw, &o->vertices, vi_splat(bytes));
    boxes b = clip_boxes(bound_corners(grid_from(p, 0, 0), &c), screen_box(p));
    return (box){b.left[0], b.top[0], b.right[0], b.bottom[0]};
}

/* Setup: each survivor's bounding box. */
static void report_setup(const open_cluster *o) {
    for (uint32_t i = 0; i < o->survivors.count; i++) {
        box b = whole_box(o, i);
        report(o->tile.pass,
               (adj_square){identify_survivor(o, i), ADJ_LEVEL_BOX, ADJ_SPLIT, b.left, b.top,
                            b.right - b.left + 1, b.bottom - b.top + 1, o->tile.index, 0, 0});
    }
}

/* (x, y) is in quads from the tile's corner. */
static adj_square square_of(const open_cluster *o, uint32_t survivor, adj_level level,
                            adj_verdict verdict, int32_t x, int32_t y) {
    const tile *t = &o->tile;
    int32_t size = level == ADJ_LEVEL_TILE ? TILE : level == ADJ_LEVEL_BLOCK ? BLOCK : QUAD;
    return (adj_square){identify_survivor(o, survivor),
                        level,
                        verdict,
                        t->x + x * QUAD,
                        t->y + y * QUAD,
                        size,
                        size,
                        .tile = t->index};
}

/* The blocks and quads that the coarse stage tested for one triangle, in the order of the tests. */
typedef struct coarse_log {
    struct {
        uint8_t level, verdict, x, y;
    } squares[16 + TILE_QUADS * TILE_QUADS];
    uint32_t count;
} coarse_log;

INLINE void log_square(coarse_log *log, adj_level level, adj_verdict verdict, int32_t x,
                       int32_t y) {
    assert(log->count < LENGTH_OF(log->squares));
    log->squares[log->count].level = (uint8_t)level;
    log->squares[log->count].verdict = (uint8_t)verdict;
    log->squares[log->count].x = (uint8_t)x;
    log->squares[log->count++].y = (uint8_t)y;
}

/* Coarse: a triangle's verdict on the tile, and on the squares below it. */
static void report_coarse(const open_cluster *o, uint32_t survivor, adj_verdict of_tile,
                          const coarse_log *log) {
    report(o->tile.pass, square_of(o, survivor, ADJ_LEVEL_TILE, of_tile, 0, 0));
    for (uint32_t k = 0; k < log->count; k++)
        report(o->tile.pass, square_of(o, survivor, log->squares[k].level, log->squares[k].verdict,
                                       log->squares[k].x, log->squares[k].y));
}

/* Fine: the pixels of a quad that are covered, and those of them that the planes keep. */
static void report_fine(const open_cluster *o, uint32_t survivor, size_t quad, bool is_whole,
                        uint32_t covered, uint32_t kept) {
    adj_square square =
        square_of(o, survivor, ADJ_LEVEL_PIXELS, is_whole ? ADJ_ACCEPTED : ADJ_SPLIT,
                  (int32_t)(quad % TILE_QUADS), (int32_t)(quad / TILE_QUADS));
    square.covered = (uint16_t)covered;
    square.kept = (uint16_t)kept;
    report(o->tile.pass, square);
}

#endif
