#include "auto_scale.h"

#include "base/statistics.h"

#include <math.h>

/* Down to this many rows, sharpness is given up to keep up with the display, at up to 60 fps. */
enum { SHARP_ROWS = 720, FASTEST_FPS = 60, PATIENT_JUDGEMENTS = 20 };

/* A step is an eighth of the size. Below SHARP_ROWS these are the slowest frames that are put up
 * with at each step: sharpness is then given up only under 30 fps, and the more of it would go, the
 * slower the view must be. */
#define STEP 0.875
static const double tolerated_below_ms[] = {33, 36, 42, 55, INFINITY};

#define LEAST_SCALE 0.25

static double sharp_scale(adj_target full) {
    return fmax(fmin((double)SHARP_ROWS / full.height, 1), LEAST_SCALE);
}

/* The last of them ends on just SHARP_ROWS. */
static int sharp_steps(adj_target full) {
    return (int)ceil(log(sharp_scale(full)) / log(STEP) - 0.3);
}

static double scale_at(int steps, adj_target full) {
    int below = steps - sharp_steps(full);
    if (steps == 0) return 1;
    return below < 0 ? pow(STEP, steps) : fmax(sharp_scale(full) * (1 - below / 8.0), LEAST_SCALE);
}

static double tolerated_ms(int steps, adj_target full, double refresh_s) {
    const int last = sizeof tolerated_below_ms / sizeof *tolerated_below_ms - 1;
    int below = steps - sharp_steps(full);
    if (below < 0) return 1000 * fmax(refresh_s, 1.0 / FASTEST_FPS);
    return scale_at(steps, full) > LEAST_SCALE ? tolerated_below_ms[below < last ? below : last]
                                               : INFINITY;
}

float present_scale(const auto_scale *s, adj_target full) {
    return full.width < 64 || full.height < 64 ? 1 : (float)scale_at(s->steps_down, full);
}

/* If all of a frame's time went with its pixels. That errs on the safe side both ways. */
static double expected_ms(double now_ms, int from, int to, adj_target full) {
    double ratio = scale_at(to, full) / scale_at(from, full);
    return now_ms * ratio * ratio;
}

/* It goes by the median of several frames, so a hiccup changes nothing; or of three very slow ones.
 * So that the picture does not pulse, it grows only with time to spare, and waits long before it
 * tries again a size that has just proved too slow. */
void adapt_scale(auto_scale *s, adj_target full, double refresh_s, double frame_ms) {
    s->recent_ms[s->count++] = frame_ms;
    double median = percentile(s->recent_ms, (size_t)s->count, 0.5);
    if (s->count < (median > 100 ? 3 : SCALE_FRAMES)) return;
    int from = s->steps_down, to = from;
    while (expected_ms(median, from, to, full) > tolerated_ms(to, full, refresh_s)) to++;
    if (s->patience > 0) s->patience--;
    if (to > from && s->has_just_grown) {
        s->too_slow_steps = from + 1;
        s->patience = PATIENT_JUDGEMENTS;
    }
    bool may_grow = to == from && from > 0 && !(s->patience > 0 && from == s->too_slow_steps);
    s->has_just_grown = may_grow && expected_ms(median, from, from - 1, full) <
                                        0.95 * tolerated_ms(from - 1, full, refresh_s);
    s->steps_down = s->has_just_grown ? from - 1 : to;
    s->count = 0;
}
