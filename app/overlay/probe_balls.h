/* The overlay `probes`: some of those near the eye, as white balls in the scene. */
#ifndef OVERLAY_PROBE_BALLS_H
#define OVERLAY_PROBE_BALLS_H

#include "debug_report.h"

typedef struct probe_balls {
    adj_mesh *mesh;
    adj_draw *draws; /* the frame's own, and then the balls */
    adj_material material;
    const adj_probes *probes;
    float exposure;
} probe_balls;

/* It does nothing to a frame with no probes. False if there is no memory. */
bool add_probe_balls(probe_balls *b, adj_frame *frame);
void release_probe_balls(probe_balls *b);

overlay_legend explain_probes;

#endif
