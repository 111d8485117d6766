#include "debug_report.h"

#include "base/statistics.h"

#include <stdlib.h>
#include <string.h>

rect tile_rect(const debug_report *s, uint32_t tile) {
    int x = (int)tile % s->tiles_across * ADJ_TILE_SIZE;
    int y = (int)tile / s->tiles_across * ADJ_TILE_SIZE;
    canvas picture = {.clip = {0, 0, s->width, s->height}};
    return clipped_to(picture, (rect){x, y, ADJ_TILE_SIZE, ADJ_TILE_SIZE}).clip;
}

/* It counts pixels, since only the hierarchy accepts a tile whole. */
static void mark_tile(const debug_report *s, const adj_square *square) {
    tile_record *tile = &s->tiles[square->tile];
    tile_fate fate = SEARCHED_IN_VAIN;
    if (square->kept) {
        if (square->id.draw != tile->latest.draw || square->id.triangle != tile->latest.triangle)
            tile->covered = 0;
        tile->latest = square->id;
        tile->covered += __builtin_popcount(square->kept);
        rect area = tile_rect(s, square->tile);
        fate = tile->covered == area.width * area.height ? INSIDE_A_TRIANGLE : PARTLY_COVERED;
    }
    if (fate > tile->fate) tile->fate = fate;
}

static void mark_quads(const debug_report *s, const adj_square *square) {
    static const quad_fate fates[][3] = {
        [ADJ_LEVEL_TILE] = {UNTOUCHED, UNTOUCHED, TILE_ACCEPTED},
        [ADJ_LEVEL_BLOCK] = {BLOCK_REJECTED, UNTOUCHED, BLOCK_ACCEPTED},
        [ADJ_LEVEL_QUAD] = {QUAD_REJECTED, UNTOUCHED, QUAD_ACCEPTED},
        [ADJ_LEVEL_PIXELS] = {UNTOUCHED, QUAD_TESTED, UNTOUCHED},
    };
    quad_fate fate = fates[square->level][square->verdict];
    /* Spans have no levels above the quads that they fill. */
    if (s->debug.traversal == ADJ_TRAVERSAL_SCANLINE && square->verdict == ADJ_ACCEPTED)
        fate = QUAD_ACCEPTED;
    if (!fate) return;
    for (int y = square->y; y < square->y + square->height && y < s->height; y += ADJ_QUAD_SIZE) {
        for (int x = square->x; x < square->x + square->width && x < s->width; x += ADJ_QUAD_SIZE) {
            uint8_t *quad = &s->quads[y / ADJ_QUAD_SIZE * s->quads_across + x / ADJ_QUAD_SIZE];
            if (fate > *quad) *quad = (uint8_t)fate;
        }
    }
}

void count_kept_pixels(const adj_square *quad, int width, uint8_t *counts) {
    for (int bit = 0; bit < 16; bit++) {
        if (!(quad->kept >> bit & 1)) continue;
        uint8_t *count = &counts[(quad->y + bit / 4) * width + quad->x + bit % 4];
        if (*count < UINT8_MAX) ++*count;
    }
}

static void on_square(void *user, const adj_square *square) {
    const debug_report *s = user;
    if (square->level == ADJ_LEVEL_TILE && square->verdict == ADJ_REJECTED) return;
    if (shows(s->overlays, OVERLAY_TILES) && square->level != ADJ_LEVEL_BOX) mark_tile(s, square);
    if (s->boxes.marks && square->level == ADJ_LEVEL_BOX)
        note_box(&s->boxes, square, tile_rect(s, square->tile));
    if (s->overdraw && square->level == ADJ_LEVEL_PIXELS)
        count_kept_pixels(square, s->width, s->overdraw);
    if (s->quads) mark_quads(s, square);
}

static void on_picked_square(void *user, const adj_square *square) {
    debug_report *s = user;
    size_t index = s->square_count++;
    if (index < s->square_capacity) s->squares[index] = *square;
}

static void on_tile(void *user, const adj_tile_report *report) {
    tile_record *tile = &((debug_report *)user)->tiles[report->tile];
    tile->thread = report->thread;
    tile->time_ms = (float)report->time_ms;
}

static bool allocate_records(debug_report *s) {
    size_t pixels = (size_t)s->width * (size_t)s->height, rows = (size_t)s->height;
    bool blocks = shows(s->overlays, OVERLAY_BLOCKS);
    bool boxes = shows(s->overlays, OVERLAY_BOXES);
    bool overdraw = shows(s->overlays, OVERLAY_OVERDRAW);
    size_t tiles = (size_t)s->tiles_across * (rows / ADJ_TILE_SIZE + 1);
    s->tiles = calloc(tiles, sizeof *s->tiles);
    if (blocks) s->quads = calloc((size_t)s->quads_across * (rows / ADJ_QUAD_SIZE + 1), 1);
    if (boxes && !begin_box_outlines(&s->boxes, s->width, s->height, tiles)) return false;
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
    return s->tiles && blocks == !!s->quads && overdraw == !!s->overdraw;
}

static void on_span(void *user, const adj_span *span) {
    log_span(((debug_report *)user)->spans, span);
}

static void on_triangle(void *user, adj_id id, const double matrix[3][3]) {
    offer_triangle(&((debug_report *)user)->close_up, id, matrix);
}

static void on_fragment(void *user, const adj_fragment_report *fragment, float colour[3]) {
    const debug_report *s = user;
    for (int i = 0; i < s->stack.count; i++)
        if (s->stack.layers[i]->recolour) s->stack.layers[i]->recolour(s, fragment, colour);
}

static void hook_recolouring(debug_report *s) {
    for (int i = 0; i < s->stack.count; i++) {
        const overlay *o = s->stack.layers[i];
        if (o->recolour) s->debug.on_fragment = on_fragment;
        if (o->channel) s->debug.channel = o->channel;
    }
}

static void hook_inspection(debug_report *s) {
    const debug_options *o = &s->wanted;
    bool named = o->inspected_triangle[0] != UNSET;
    s->inspection.id = (adj_id){ADJ_NONE, ADJ_NONE};
    if (!inspects_pixel(s) && !s->stack.of_one_triangle) return;
    if (named)
        s->named_triangle =
            (adj_id){(uint32_t)o->inspected_triangle[0], (uint32_t)o->inspected_triangle[1]};
    if (named || !inspects_pixel(s)) s->inspection.triangle = &s->named_triangle;
    s->inspection.details = &s->details;
    s->inspection.texel = &s->texel;
    s->debug.inspection = &s->inspection;
    if (!inspects_pixel(s)) return;
    s->inspection.x = (uint32_t)o->inspect[0];
    s->inspection.y = (uint32_t)o->inspect[1];
    s->details = (adj_pixel_details){s->history, .history_capacity = MOST_HISTORY};
}

/* A refinement has no samples of its own to tell of. */
static bool hook_close_up(debug_report *s, const adj_frame *frame) {
    const debug_options *o = &s->wanted;
    rect all = {0, 0, s->width, s->height};
    rect area = {o->inspect[0] - LOUPE_COLUMNS / 2, o->inspect[1] - LOUPE_ROWS / 2, LOUPE_COLUMNS,
                 LOUPE_ROWS};
    s->lens = is_zoomed(s) ? magnifier_on(all, o->zoom[0], o->zoom[1], o->zoom[2]) : LIFE_SIZE;
    bool wanted = is_zoomed(s) ? o->legends != ADJ_OFF
                               : inspects_pixel(s) && shows(s->overlays, OVERLAY_INSPECTOR);
    if (!wanted || frame->refinement.passes || o->step != UNSET || o->shown_pass) return true;
    if (!begin_close_up(&s->close_up,
                        pixels_in(s->lens, is_zoomed(s) ? all : area, s->width, s->height),
                        frame->samples ? frame->samples : 1))
        return false;
    s->close_up.hook.on_triangle = on_triangle;
    s->debug.close_up = &s->close_up.hook;
    return true;
}

bool begin_report(debug_report *s, const debug_options *wanted, overlay_stack stack,
                  span_log *spans, adj_frame *frame) {
    int width = (int)frame->target.width, height = (int)frame->target.height;
    end_report(s);
    s->wanted = debug_options_at_size(*wanted, width, height);
    s->overlays = wanted->overlays;
    s->stack = stack;
    s->width = width;
    s->height = height;
    s->tiles_across = (width + ADJ_TILE_SIZE - 1) / ADJ_TILE_SIZE;
    s->quads_across = (width + ADJ_QUAD_SIZE - 1) / ADJ_QUAD_SIZE;
    s->debug =
        (adj_debug){.traversal = (adj_traversal)wanted->traversal,
                    .what_if = (adj_what_if)wanted->what_if,
                    .user = s,
                    .on_span = spans ? on_span : NULL,
                    .shown_pass = wanted->shown_pass ? shown_pass_name(wanted->shown_pass) : NULL};
    s->spans = spans;
    s->anisotropic = frame->anisotropy > 1;
    s->camera = frame->camera;
    hook_inspection(s);
    hook_recolouring(s);
    frame->debug = &s->debug;
    frame->stats = &s->stats;
    bool ready =
        hook_close_up(s, frame) && (!(s->stack.kinds & PIPELINE_OVERLAYS) || allocate_records(s));
    frame->target.ids = s->ids;
    return ready;
}

void to_model_space(const debug_report *s, const double point[3], double w, double out[3]) {
    const double *m = s->to_model;
    for (int k = 0; k < 3; k++)
        out[k] = m[k] * point[0] + m[4 + k] * point[1] + m[8 + k] * point[2] + m[12 + k] * w;
}

const adj_pass_stats *find_pass(const debug_report *s, int pass) {
    for (uint32_t i = 0; i < s->stats.pass_count; i++)
        if (!strcmp(s->passes[i].name, shown_pass_name(pass))) return &s->passes[i];
    return NULL;
}

static bool is_all_one_triangle(const debug_report *s, rect area) {
    const adj_id *first = &s->ids[area.y * s->width + area.x];
    for (int y = 0; y < area.height; y++)
        for (int x = 0; x < area.width; x++)
            if (memcmp(first, &first[y * s->width + x], sizeof *first) != 0) return false;
    return true;
}

/* The 95th percentile, so that a tile which lost its turn on the processor does not flatten the
 * rest. Empty tiles count only if there are no others. */
static float find_slow_tile_ms(const debug_report *s) {
    double *times = malloc(s->stats.tiles * sizeof *times), slow_ms = 0;
    if (times)
        for (uint32_t i = 0; i < s->stats.tiles; i++) times[i] = s->tiles[i].time_ms;
    double busy_share = s->stats.active_tiles ? (double)s->stats.active_tiles / s->stats.tiles : 1;
    if (times) slow_ms = percentile(times, s->stats.tiles, 1 - 0.05 * busy_share);
    free(times);
    return fmaxf((float)slow_ms, 1e-6f);
}

/* A tile is inside a triangle only if nothing else is seen in it. */
static void settle_tile_fates(debug_report *s) {
    for (uint32_t i = 0; i < s->stats.tiles; i++)
        if (s->tiles[i].fate == INSIDE_A_TRIANGLE && !is_all_one_triangle(s, tile_rect(s, i)))
            s->tiles[i].fate = PARTLY_COVERED;
}

void finish_report(debug_report *s) {
    if (s->stats.pass_count > MOST_PASSES) s->stats.pass_count = MOST_PASSES;
    s->stats.passes = memmove(s->passes, s->stats.passes, s->stats.pass_count * sizeof *s->passes);
    if (s->ids) settle_tile_fates(s);
    if (s->boxes.marks) finish_box_outlines(&s->boxes);
    sort_triangles(&s->close_up);
    if (shows(s->overlays, OVERLAY_COST)) s->slow_tile_ms = find_slow_tile_ms(s);
}

bool report_picked_triangle(debug_report *s) {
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

void end_report(debug_report *s) {
    free(s->ids);
    free(s->tiles);
    free(s->quads);
    end_box_outlines(&s->boxes);
    end_close_up(&s->close_up);
    free(s->overdraw);
    free(s->shortcuts);
    free(s->differences);
    free(s->squares);
    memset(s, 0, sizeof *s);
}
