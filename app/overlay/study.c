#include "study.h"

#include "base/statistics.h"

#include <stdlib.h>
#include <string.h>

rect tile_rect(const study *s, uint32_t tile) {
    int x = (int)tile % s->tiles_across * ADJ_TILE_SIZE;
    int y = (int)tile / s->tiles_across * ADJ_TILE_SIZE;
    canvas picture = {.clip = {0, 0, s->width, s->height}};
    return clipped_to(picture, (rect){x, y, ADJ_TILE_SIZE, ADJ_TILE_SIZE}).clip;
}

/* It counts pixels, since only the hierarchy accepts a tile whole. */
static void mark_tile(const study *s, const adj_square *square) {
    tile_record *tile = &s->tiles[square->tile];
    tile_fate fate = SEARCHED_IN_VAIN;
    if (square->covered) {
        if (square->id.draw != tile->latest.draw || square->id.triangle != tile->latest.triangle)
            tile->covered = 0;
        tile->latest = square->id;
        tile->covered += __builtin_popcount(square->covered);
        rect area = tile_rect(s, square->tile);
        fate = tile->covered == area.width * area.height ? INSIDE_A_TRIANGLE : PARTLY_COVERED;
    }
    if (fate > tile->fate) tile->fate = fate;
}

static void mark_quads(const study *s, const adj_square *square) {
    static const quad_fate fates[][3] = {
        [ADJ_LEVEL_TILE] = {UNTOUCHED, UNTOUCHED, TILE_ACCEPTED},
        [ADJ_LEVEL_BLOCK] = {BLOCK_REJECTED, UNTOUCHED, BLOCK_ACCEPTED},
        [ADJ_LEVEL_QUAD] = {QUAD_REJECTED, UNTOUCHED, QUAD_ACCEPTED},
        [ADJ_LEVEL_PIXELS] = {UNTOUCHED, QUAD_TESTED, UNTOUCHED},
    };
    quad_fate fate = fates[square->level][square->verdict];
    for (int y = square->y; fate && y < square->y + square->height && y < s->height;
         y += ADJ_QUAD_SIZE) {
        for (int x = square->x; x < square->x + square->width && x < s->width; x += ADJ_QUAD_SIZE) {
            uint8_t *quad = &s->quads[y / ADJ_QUAD_SIZE * s->quads_across + x / ADJ_QUAD_SIZE];
            if (fate > *quad) *quad = (uint8_t)fate;
        }
    }
}

/* Only the part inside the reporting tile, which is this thread's alone. */
static void mark_box(const study *s, const adj_square *box) {
    int left = (int)box->tile % s->tiles_across * ADJ_TILE_SIZE;
    int top = (int)box->tile / s->tiles_across * ADJ_TILE_SIZE;
    int right = box->x + box->width - 1, bottom = box->y + box->height - 1;
    for (int y = box->y > top ? box->y : top; y <= bottom && y < top + ADJ_TILE_SIZE; y++)
        for (int x = box->x > left ? box->x : left; x <= right && x < left + ADJ_TILE_SIZE; x++)
            if (x == box->x || x == right || y == box->y || y == bottom)
                s->box_edges[y * s->width + x] = 1;
}

static void count_coverage(const study *s, const adj_square *quad) {
    for (int bit = 0; bit < 16; bit++) {
        if (!(quad->covered >> bit & 1)) continue;
        uint8_t *count = &s->overdraw[(quad->y + bit / 4) * s->width + quad->x + bit % 4];
        if (*count < UINT8_MAX) ++*count;
    }
}

static void on_square(void *user, const adj_square *square) {
    const study *s = user;
    if (square->level == ADJ_LEVEL_TILE && square->verdict == ADJ_REJECTED) return;
    if (shows(s->overlays, OVERLAY_TILES) && square->level != ADJ_LEVEL_BOX) mark_tile(s, square);
    if (s->box_edges && square->level == ADJ_LEVEL_BOX) mark_box(s, square);
    if (s->overdraw && square->level == ADJ_LEVEL_PIXELS) count_coverage(s, square);
    if (s->quads) mark_quads(s, square);
}

static void on_picked_square(void *user, const adj_square *square) {
    study *s = user;
    size_t index = s->square_count++;
    if (index < s->square_capacity) s->squares[index] = *square;
}

static void on_tile(void *user, const adj_tile_report *report) {
    tile_record *tile = &((study *)user)->tiles[report->tile];
    tile->thread = report->thread;
    tile->time_ms = (float)report->time_ms;
}

static bool allocate_records(study *s) {
    size_t pixels = (size_t)s->width * (size_t)s->height, rows = (size_t)s->height;
    bool blocks = shows(s->overlays, OVERLAY_BLOCKS);
    bool boxes = shows(s->overlays, OVERLAY_BOXES);
    bool overdraw = shows(s->overlays, OVERLAY_OVERDRAW);
    s->tiles = calloc((size_t)s->tiles_across * (rows / ADJ_TILE_SIZE + 1), sizeof *s->tiles);
    if (blocks) s->quads = calloc((size_t)s->quads_across * (rows / ADJ_QUAD_SIZE + 1), 1);
    if (boxes) s->box_edges = calloc(pixels, 1);
    if (overdraw) s->overdraw = calloc(pixels, 1);
    if (blocks || boxes || overdraw || shows(s->overlays, OVERLAY_TILES))
        s->debug.on_square = on_square;
    if (shows(s->overlays, OVERLAY_SHORTCUTS) &&
        !(s->debug.shortcuts = s->shortcuts = calloc(pixels, 1)))
        return false;
    s->debug.keep_hidden = overdraw;
    s->debug.on_tile = on_tile;
    for (int code = 0; code < 256; code++)
        s->linear[code] = (float)(code <= 10 ? code / 255.0 / 12.92
                                             : adj_raise((code / 255.0 + 0.055) / 1.055, 2.4));
    if (shows(s->overlays, OVERLAY_TILES) && !(s->ids = malloc(pixels * sizeof *s->ids)))
        return false;
    return s->tiles && blocks == !!s->quads && boxes == !!s->box_edges && overdraw == !!s->overdraw;
}

static void on_span(void *user, const adj_span *span) { log_span(((study *)user)->spans, span); }

bool study_begin(study *s, const study_options *wanted, span_log *spans, adj_frame *frame) {
    int width = (int)frame->target.width;
    study_end(s);
    *s = (study){.overlays = wanted->overlays,
                 .width = width,
                 .height = (int)frame->target.height,
                 .tiles_across = (width + ADJ_TILE_SIZE - 1) / ADJ_TILE_SIZE,
                 .quads_across = (width + ADJ_QUAD_SIZE - 1) / ADJ_QUAD_SIZE,
                 .debug = {.traversal = (adj_traversal)wanted->traversal,
                           .what_if = (adj_what_if)wanted->what_if,
                           .user = s,
                           .on_span = spans ? on_span : NULL},
                 .spans = spans,
                 .inspection = {(uint32_t)wanted->inspect[0], (uint32_t)wanted->inspect[1],
                                .id = {ADJ_NONE, ADJ_NONE}}};
    if (s->inspection.x < frame->target.width && s->inspection.y < frame->target.height)
        s->debug.inspection = &s->inspection;
    frame->debug = &s->debug;
    frame->stats = &s->stats;
    bool ready = !(s->overlays & PIPELINE_OVERLAYS) || allocate_records(s);
    frame->target.ids = s->ids;
    return ready;
}

static bool shows_one_triangle(const study *s, rect area) {
    const adj_id *first = &s->ids[area.y * s->width + area.x];
    for (int y = 0; y < area.height; y++)
        for (int x = 0; x < area.width; x++)
            if (memcmp(first, &first[y * s->width + x], sizeof *first) != 0) return false;
    return true;
}

/* The 95th percentile, so that a tile which lost its turn on the processor does not flatten the
 * rest. Empty tiles count only if there are no others. */
static float find_slow_tile_ms(const study *s) {
    double *times = malloc(s->stats.tiles * sizeof *times), slow_ms = 0;
    for (uint32_t i = 0; times && i < s->stats.tiles; i++) times[i] = s->tiles[i].time_ms;
    double busy_share = s->stats.active_tiles ? (double)s->stats.active_tiles / s->stats.tiles : 1;
    if (times) slow_ms = percentile(times, s->stats.tiles, 1 - 0.05 * busy_share);
    free(times);
    return fmaxf((float)slow_ms, 1e-6f);
}

/* A tile is inside a triangle only if nothing else is seen in it. */
static void settle_tile_fates(study *s) {
    for (uint32_t i = 0; i < s->stats.tiles; i++)
        if (s->tiles[i].fate == INSIDE_A_TRIANGLE && !shows_one_triangle(s, tile_rect(s, i)))
            s->tiles[i].fate = PARTLY_COVERED;
}

void study_conclude(study *s) {
    if (s->stats.pass_count > MOST_PASSES) s->stats.pass_count = MOST_PASSES;
    s->stats.passes = memmove(s->passes, s->stats.passes, s->stats.pass_count * sizeof *s->passes);
    if (s->ids) settle_tile_fates(s);
    if (shows(s->overlays, OVERLAY_COST)) s->slow_tile_ms = find_slow_tile_ms(s);
}

bool study_pick(study *s, adj_level step) {
    s->step = step;
    s->picked = s->inspection.id;
    /* A quad may be reported twice, and the larger squares are far fewer. */
    s->square_capacity =
        3 * ((size_t)s->width / ADJ_QUAD_SIZE + 16) * ((size_t)s->height / ADJ_QUAD_SIZE + 16);
    s->squares = calloc(s->square_capacity, sizeof *s->squares);
    s->debug.only = &s->picked;
    s->debug.on_square = on_picked_square;
    s->debug.keep_hidden = true;
    return s->squares != NULL;
}

void study_end(study *s) {
    free(s->ids);
    free(s->tiles);
    free(s->quads);
    free(s->box_edges);
    free(s->overdraw);
    free(s->shortcuts);
    free(s->squares);
    *s = (study){0};
}
