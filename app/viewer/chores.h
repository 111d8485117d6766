/* What would freeze the viewer on a large model, and so is done on other threads: building its
 * levels of detail, measuring it, and finding its edges and caps. */
#ifndef VIEWER_CHORES_H
#define VIEWER_CHORES_H

#include "host.h"
#include "notice.h"
#include "task.h"
#include "viewport.h"

typedef enum chore_kind { CHORE_LEVELS, CHORE_MEASURES, CHORE_AIDS, CHORE_KINDS } chore_kind;

typedef struct chore {
    task task;
    content content; /* a copy, which gets the result */
    adj_view view;   /* of that, for measures and aids */
    adj_node_override *overrides;
    uint32_t threads;
    failure failure;
    bool has_succeeded;
} chore;

/* All that decides the edges and the caps, but for the camera. Unused parts are zero. */
typedef struct aids_request {
    const adj_stage *composer;
    adj_switch edges, caps;
    double crease_deg, planes[ADJ_MAX_CLIP_PLANES][4];
    uint64_t parts; /* a hash of which are shown */
} aids_request;

typedef struct chores {
    chore each[CHORE_KINDS];
    bool has_given_up_levels;
    uint64_t measured_parts; /* a hash of which were shown */

    /* A composer keeps the edges and the caps. So the picture lends its own to that chore, and
     * draws with a spare one meanwhile. */
    adj_stage *other_composer;
    const adj_stage *stand_in; /* that the picture was given */
    aids_request started, finished;
} chores;

/* Starts those that the view needs, stops those that it no longer does, and takes their results. */
void tend_chores(chores *c, viewport *w, const host *h, notice *n, bool is_moving);

/* Call it before the picture's content changes. It waits for them. */
void stop_chores(chores *c, viewport *w);

/* Of those that the user asked for: whether any is under way; and giving them up. */
bool is_user_waiting(const chores *c);
void give_up_chores(chores *c, viewport *w);

bool has_chores(const chores *c, const viewport *w);

/* Whether the edges and the caps must be left out for now. */
bool are_aids_pending(const chores *c, const viewport *w);

/* From here on, measuring a model or finding its edges takes about a tenth of a second, and an
 * exact frame takes longer than one with levels of detail. */
enum { LARGE_MODEL = 400000 };
static inline bool is_large(const content *e) {
    return e->model && e->facts->triangles + e->facts->points - e->facts->splats >= LARGE_MODEL;
}

#endif
