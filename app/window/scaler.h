/* A lower render scale for a view that moves too slowly at full size. */
#ifndef WINDOW_SCALER_H
#define WINDOW_SCALER_H

#include <adjugate.h>

enum { SCALER_FRAMES = 15 };

/* Zero is full size. */
typedef struct scaler {
    int eighths_off;
    double recent_ms[SCALER_FRAMES]; /* at this scale */
    int count;
    void *pixels;
    size_t capacity;
} scaler;

adj_target scaled_target(scaler *s, adj_target full);
void stretch(adj_target small, adj_target full);
void adapt_scale(scaler *s, double frame_ms);

#endif
