/* A lower render scale for a view that moves too slowly at full size. */
#ifndef VIEWER_AUTO_SCALE_H
#define VIEWER_AUTO_SCALE_H

#include <adjugate.h>

enum { SCALE_FRAMES = 15 };

/* Zero is full size. */
typedef struct auto_scale {
    int eighths_off;
    double recent_ms[SCALE_FRAMES]; /* at this scale */
    int count;
} auto_scale;

float present_scale(const auto_scale *s, adj_target full);
void adapt_scale(auto_scale *s, double frame_ms);

#endif
