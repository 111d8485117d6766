/* What the renderer's debug hooks reported about one frame. */
#ifndef OVERLAY_DEBUG_REPORT_H
#define OVERLAY_DEBUG_REPORT_H

#include "base/maths.h"
#include "box_outlines.h"
#include "close_up.h"
#include "magnifier.h"
#include "overlay.h"
#include "settings/choices.h"
#include "span_log.h"

#include <stdatomic.h>

/* The most that any triangle made of a tile. */
typedef enum tile_fate {
    EMPTY,
    SEARCHED_IN_VAIN,
    PARTLY_COVERED,
    INSIDE_A_TRIANGLE,
    TILE_FATE_COUNT
} tile_fate;

typedef struct tile_record {
    tile_fate fate;
    adj_id latest; /* the triangle being drawn, and the pixels that it has covered so far */
    int covered;
    uint32_t thread;
    float time_ms;
} tile_record;

/* The deepest that any triangle had to go at a quad. */
typedef enum quad_fate {
    UNTOUCHED,
    BLOCK_REJECTED,
    QUAD_REJECTED,
    TILE_ACCEPTED,
    BLOCK_ACCEPTED,
    QUAD_ACCEPTED,
    QUAD_TESTED,
    QUAD_FATE_COUNT
} quad_fate;

/* What the user's own rasterizer made of a pixel. */
typedef enum difference {
    NO_DIFFERENCE,
    MISSED,
    DOUBLED,
    OUTSIDE_ALL,
    WRONG_TRIANGLE,
    DIFFERENCE_COUNT
} difference;

enum { OWN_RASTERIZER, EXACT_RASTERIZER };

typedef struct comparison {
    uint64_t counts[DIFFERENCE_COUNT];
    double ms[2];
    uint64_t pixel_tests[2], square_tests;
} comparison;

enum { MOST_PASSES = 32, MOST_HISTORY = 1024, LOUPE_COLUMNS = 15, LOUPE_ROWS = 7 };

struct debug_report {
    debug_options wanted; /* for the frame's size */
    uint32_t overlays;    /* that are shown, like the next */
    overlay_stack stack;
    const struct frame_history *times;
    int width, height, tiles_across, quads_across;
    adj_debug debug;
    adj_stats stats;
    adj_pass_stats passes[MOST_PASSES]; /* the stats' own, since the renderer's do not last */
    span_log *spans;                    /* NULL unless the frame is traced */
    float slow_tile_ms;                 /* the top of the cost overlay's scale */

    adj_inspection inspection;
    adj_id named_triangle;
    adj_pixel_details details;
    adj_shown_texel texel;
    adj_history_entry history[MOST_HISTORY];
    ink inspected_colour;
    uint32_t node;     /* of the inspected triangle, or ADJ_NONE */
    close_up close_up; /* of the zoom, or else of the inspector's loupe */
    magnifier lens;    /* that the picture is shown through */

    tile_record *tiles;
    adj_id *ids;    /* of what is seen */
    uint8_t *quads; /* quad_fates */
    box_outlines boxes;
    uint8_t *overdraw; /* for each pixel, like the next */
    uint8_t *shortcuts;
    uint8_t *differences; /* NULL unless the user's own rasterizer drew the frame */
    comparison compared;

    /* For the step-through: every decision about the picked triangle. */
    adj_id picked;
    adj_square *squares;
    size_t square_capacity;
    atomic_size_t square_count;

    adj_shot shot;       /* settled */
    double to_model[16]; /* from the frame's world to the model's, column by column */
    bool anisotropic;
    adj_camera camera;
    const adj_stage *composer; /* that composed the frame */
    const adj_model_facts *facts;
    double low[3], high[3]; /* of the parts that are shown */
    adj_probes_facts probes;
    float nearest, farthest; /* of the distances in the picture */
    float linear[256];       /* of each sRGB code */
};

/* Hooks the report to a frame. False if there is no memory for its records. `spans`, if given, gets
 * its trace. */
bool begin_report(debug_report *s, const debug_options *wanted, overlay_stack stack,
                  span_log *spans, adj_frame *frame);

/* Call it each time that the frame has been drawn. */
void finish_report(debug_report *s);

/* Hooks it instead to the squares of the triangle that the last frame's inspection found. */
bool report_picked_triangle(debug_report *s);
void end_report(debug_report *s);

static inline bool inspects_pixel(const debug_report *s) { return s->wanted.inspect[0] != UNSET; }
static inline bool has_splat(const debug_report *s) {
    return s->inspection.id.draw != ADJ_NONE && s->details.is_splat;
}
static inline bool has_triangle(const debug_report *s) {
    return s->inspection.id.draw != ADJ_NONE && !s->details.is_splat;
}
static inline bool is_zoomed(const debug_report *s) { return s->wanted.zoom[0] != UNSET; }

static inline bool is_inside_triangle(const adj_pixel_details *d) {
    return d->edge_passes[0] && d->edge_passes[1] && d->edge_passes[2];
}

/* A point of the frame's world in the model's; or with `w` 0, a direction. */
void to_model_space(const debug_report *s, const double point[3], double w, double out[3]);

/* By its choice of --show-pass. NULL if the frame did not run it. */
const adj_pass_stats *find_pass(const debug_report *s, int pass);

/* Adds 1 to the count of each pixel that a quad keeps. */
void count_kept_pixels(const adj_square *quad, int width, uint8_t *counts);

/* The part of a tile that is in the picture. */
rect tile_rect(const debug_report *s, uint32_t tile);

#endif
