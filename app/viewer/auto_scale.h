/* A lower render scale for a view that moves too slowly at full size. */
#ifndef VIEWER_AUTO_SCALE_H
#define VIEWER_AUTO_SCALE_H

#include <adjugate.h>

enum { SCALE_FRAMES = 15 };

/* Zero is full size. */
typedef struct auto_scale {
    int steps_down;
    int too_slow_steps; /* 1 more than those at which it was last too slow just after growing */
    int patience;       /* the judgements that must pass before it tries those again */
    bool has_just_grown;
    double recent_ms[SCALE_FRAMES]; /* at this scale */
    int count;
} auto_scale;

float present_scale(const auto_scale *s, adj_target full);

/* `refresh_s` is the display's period, or 0. */
void adapt_scale(auto_scale *s, adj_target full, double refresh_s, double frame_ms);

#endif
