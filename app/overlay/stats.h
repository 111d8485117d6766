/* The stats panel. */
#ifndef STATS_H
#define STATS_H

#include "study.h"

enum { HISTORY_FRAMES = 120, STAGE_COUNT = 7 };

typedef struct frame_history {
    double frame_ms[HISTORY_FRAMES]; /* a ring */
    uint32_t count;
    double fps;  /* as shown on the screen; 0 if frames do not follow each other */
    float scale; /* of the picture's sides, if it was drawn smaller */
} frame_history;

void record_frame(frame_history *h, double frame_ms);
void draw_stats(const canvas *c, const study *s, const frame_history *h);

extern const char *const stage_names[STAGE_COUNT];
void stage_times(const adj_stats *s, double ms[STAGE_COUNT]);

/* Sorts the values, and gives the one that `share` of them do not exceed. */
double percentile(double *values, size_t count, double share);

#endif
