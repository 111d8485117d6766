/* The stats panel. */
#ifndef STATS_H
#define STATS_H

#include "debug_report.h"

enum { HISTORY_FRAMES = 120 };

typedef struct frame_history {
    double frame_ms[HISTORY_FRAMES]; /* a ring */
    uint32_t count;
    double fps;  /* as shown on the screen; 0 if frames do not follow each other */
    float scale; /* of the picture's sides, if it was drawn smaller */
} frame_history;

void record_frame(frame_history *h, double frame_ms);
void draw_stats(const debug_report *s, const canvas *c);

/* A row for each pass that ran, with its colour and time. */
void add_pass_keys(panel *p, const adj_stats *stats);

#endif
