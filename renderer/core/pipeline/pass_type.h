/* The columns of the table of passes, which is in passes/table.h. */
#ifndef PIPELINE_PASS_TYPE_H
#define PIPELINE_PASS_TYPE_H

#include "casters.h"
#include "core/state/map_image.h"
#include "worker.h"

enum { MAX_CASCADES = 5 };

/* A sphere for a map of its own. */
typedef struct cascade {
    float centre[3], radius;
} cascade;

/* The shadow of the key light, which several passes share. */
typedef struct shadow_aim {
    sphere casters;                 /* with no radius if there are no shadows at all */
    int32_t size;                   /* of the shadow map; 0 if there is no key light */
    float direction[3];             /* that the light travels, before any jitter */
    float axes[3][3];               /* right, up, and towards the light */
    cascade cascades[MAX_CASCADES]; /* for any directional light, the smallest first */
    uint32_t cascade_count;
    uint64_t signature; /* of all this but the casters */
} shadow_aim;

/* What a row is given when its turn comes. */
typedef struct pass_context {
    adj_renderer *renderer;
    const struct pass_type *type;
    const pass *camera; /* the picture's view, from which the others are made */
    const shadow_aim *shadow;
    pass_outputs *inputs; /* a copy of just those that the row reads */
    void *output;         /* the member of pass_outputs that the row writes */
    buffer *memory;       /* its own, which lasts from frame to frame */
    adj_stats *stats;
    bool is_read_later; /* a later pass of this frame reads the picture that it writes */
    keeping keeping;    /* of what its memory holds; its output must be laid out in any case */
} pass_context;

/* One member of pass_outputs. */
typedef struct output_field {
    size_t offset, size;
} output_field;

#define OUTPUT(member) \
    { offsetof(pass_outputs, member), sizeof(__typeof__(((pass_outputs *)0)->member)[1]) }

/* A batch that has been shaded, and the runs of one layer that it came from. */
typedef struct shaded_runs {
    int32_t layer_index;
    const run *runs, *end;
    const prepared_draw *draw;
    const batch *batch;
    const shaded *colours;
} shaded_runs;

enum { MAX_PASS_INPUTS = 12 };

typedef struct pass_type {
    adj_pass_facts facts;
    bool (*is_needed)(const pass_context *c);
    output_field reads[MAX_PASS_INPUTS]; /* it ends at the first with no size */
    output_field writes;
    pass_rules rules; /* these and write_tile are for a row that draws the scene */
    bool can_be_kept; /* from frame to frame: it reads only what frame/signature.c covers */
    /* Lays out its output, and calls adj_run_pass() for each view that it needs. */
    adj_status (*draw)(const pass_context *c);
    /* Puts a finished tile in the output. `s` is NULL for an empty tile. */
    void (*write_tile)(const tile *t, const tile_samples *s, worker *w);
    /* Describes one of the maps of its output. Only a row with `draws_several` is asked for any but
     * the first. A row that writes the picture has none. */
    map_image (*image)(const void *output, uint32_t index);
    bool draws_several;
    /* If given, it takes each shaded batch in place of compositing. */
    void (*write_batch)(const tile *t, const shaded_runs *s);
} pass_type;

#endif
