/* What the renderer's debug hooks reported about one frame. */
#ifndef STUDY_H
#define STUDY_H

#include "base/maths.h"
#include "options/choices.h"
#include "panel.h"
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

enum { MOST_PASSES = 32 };

typedef struct study {
    uint32_t overlays;
    int width, height, tiles_across, quads_across;
    adj_debug debug;
    adj_stats stats;
    adj_pass_stats passes[MOST_PASSES]; /* the stats' own, since the renderer's do not last */
    span_log *spans;                    /* NULL unless the frame is traced */
    float slow_tile_ms;                 /* the top of the cost overlay's scale */
    adj_inspection inspection;
    ink inspected_colour;

    tile_record *tiles;
    adj_id *ids;        /* of what is seen */
    uint8_t *quads;     /* quad_fates */
    uint8_t *box_edges; /* for each pixel, like the next */
    uint8_t *overdraw;
    uint8_t *shortcuts;

    /* For the step-through: every decision about the picked triangle. */
    adj_level step;
    adj_id picked;
    adj_square *squares;
    size_t square_capacity;
    atomic_size_t square_count;

    adj_shot shot;           /* settled */
    float nearest, farthest; /* of the distances in the picture */
    float linear[256];       /* of each sRGB code */
} study;

/* Hooks the study to a frame. False if there is no memory for its records. `spans`, if given, gets
 * its trace. */
bool study_begin(study *s, const study_options *wanted, span_log *spans, adj_frame *frame);

/* Call it each time that the frame has been drawn. */
void study_conclude(study *s);

/* Hooks it instead to the squares of the triangle that the last frame's inspection found. */
bool study_pick(study *s, adj_level step);
void study_end(study *s);

/* The part of a tile that is in the picture. */
rect tile_rect(const study *s, uint32_t tile);

#endif
