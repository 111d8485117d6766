#include "scaler.h"

#include "base/statistics.h"

#include <SDL.h>
#include <stdlib.h>

/* The slowest frame that is put up with at each scale. Sharpness is given up only under 30 fps, and
 * the more of it would go, the slower the view must be. */
static const double tolerated_ms[] = {33, 36, 42, 55, INFINITY};

static float scale_of(int eighths_off) { return 1 - (float)eighths_off / 8; }

adj_target scaled_target(scaler *s, adj_target full) {
    if (!s->eighths_off || full.width < 64 || full.height < 64) return full;
    adj_target small = {.width = (uint32_t)((float)full.width * scale_of(s->eighths_off)),
                        .height = (uint32_t)((float)full.height * scale_of(s->eighths_off)),
                        .format = full.format};
    size_t size = 4 * (size_t)full.width * full.height;
    if (size > s->capacity) {
        free(s->pixels);
        s->pixels = malloc(size);
        s->capacity = s->pixels ? size : 0;
    }
    small.pixels = s->pixels;

    return small.pixels ? small : full;
}

static SDL_Surface *surface_on(adj_target t) {
    return SDL_CreateRGBSurfaceWithFormatFrom(t.pixels, (int)t.width, (int)t.height, 32,
                                              4 * (int)t.width, SDL_PIXELFORMAT_RGB888);
}

void stretch(adj_target small, adj_target full) {
    SDL_Surface *from = surface_on(small), *to = surface_on(full);
    if (from && to) SDL_SoftStretchLinear(from, NULL, to, NULL);
    SDL_FreeSurface(from);
    SDL_FreeSurface(to);
}

/* It goes by the median of several frames, so a hiccup changes nothing; or of three very slow ones.
 * It grows only with time to spare, so that the picture does not pulse. */
void adapt_scale(scaler *s, double frame_ms) {
    s->recent_ms[s->count++] = frame_ms;
    double median = percentile(s->recent_ms, (size_t)s->count, 0.5);
    if (s->count < (median > 100 ? 3 : SCALER_FRAMES)) return;
    s->count = 0;
    double growth = scale_of(s->eighths_off - 1) / scale_of(s->eighths_off);
    if (median > tolerated_ms[s->eighths_off])
        s->eighths_off++;
    else if (s->eighths_off && median * growth * growth < 0.95 * tolerated_ms[s->eighths_off - 1])
        s->eighths_off--;
}
