/* Times the frames of one scene. */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include "commands/progress.h"
#include "settings/settings.h"
#include "view/picture.h"

enum { STAGE_COUNT = 7, REFERENCE_SAMPLES = 9 };

/* Where `bench --window` shows its frames. */
typedef struct screen {
    void *context;
    bool (*begin)(void *context, adj_target *target, failure *f);
    bool (*present)(void *context, failure *f);
} screen;

/* A frame's time is the sum of its parts. */
typedef struct frame_times {
    double start_s, total_ms;
    double serial_ms, pose_ms, present_ms;
    double pass_ms[MOST_PASSES]; /* in the order of the run's pass_names */
} frame_times;

typedef struct timings {
    frame_times *frames;
    size_t count;
    const char
        *pass_names[MOST_PASSES]; /* of all that ran, in their order; the picture is among them */
    uint32_t pass_count;
    double stages_ms[STAGE_COUNT]; /* summed over the frames, like the counts in `totals` */
    adj_stats totals;              /* its threads and instruction set are the last frame's */
    double reference_ms[REFERENCE_SAMPLES];
    double processor_share; /* the mean of find_processor_share(), between the frames */
    uint32_t size[2];
    double load_ms;
    bool presented;
} timings;

extern const char *const stage_names[STAGE_COUNT];

typedef struct timing_job {
    const settings *settings; /* whose timeline has its number of frames */
    picture *picture;         /* with its content on show */
    const screen *screen;     /* may be NULL */
    progress_bar *bar;
    bool traced;
} timing_job;

/* Free the frames, even after a failure. */
bool time_frames(const timing_job *job, timings *out, failure *f);

#endif
