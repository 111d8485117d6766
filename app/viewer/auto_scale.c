#include "auto_scale.h"

#include "base/statistics.h"

#include <math.h>

/* The slowest frame that is put up with at each scale. Sharpness is given up only under 30 fps, and
 * the more of it would go, the slower the view must be. */
static const double tolerated_ms[] = {33, 36, 42, 55, INFINITY};

static float scale_of(int eighths_off) { return 1 - (float)eighths_off / 8; }

float present_scale(const auto_scale *s, adj_target full) {
    return full.width < 64 || full.height < 64 ? 1 : scale_of(s->eighths_off);
}

/* It goes by the median of several frames, so a hiccup changes nothing; or of three very slow ones.
 * It grows only with time to spare, so that the picture does not pulse. */
void adapt_scale(auto_scale *s, double frame_ms) {
    s->recent_ms[s->count++] = frame_ms;
    double median = percentile(s->recent_ms, (size_t)s->count, 0.5);
    if (s->count < (median > 100 ? 3 : SCALE_FRAMES)) return;
    s->count = 0;
    double growth = scale_of(s->eighths_off - 1) / scale_of(s->eighths_off);
    if (median > tolerated_ms[s->eighths_off])
        s->eighths_off++;
    else if (s->eighths_off && median * growth * growth < 0.95 * tolerated_ms[s->eighths_off - 1])
        s->eighths_off--;
}
