/* A lower render scale for a view that moves too slowly at full size. */
#include "window.h"

#include <stdlib.h>

/* Stretching and presenting take the rest of a 60th of a second. */
#define BUDGET_MS 13.0
#define TOLERATED_MS 20.0 /* at full size: a sharp picture is worth a few frames */
#define LEAST_SCALE 0.5f

adj_target scaled_target(scaler *s, adj_target full) {
    if (s->scale >= 1 || full.width < 64 || full.height < 64) return full;
    adj_target small = {.width = (uint32_t)((float)full.width * s->scale),
                        .height = (uint32_t)((float)full.height * s->scale),
                        .format = full.format};
    size_t size = 4 * (size_t)full.width * full.height;
    if (size > s->capacity) {
        free(s->pixels);
        s->pixels = malloc(size);
        s->capacity = s->pixels ? size : 0;
    }
    small.pixels = s->pixels;
    small.pitch = 4 * (ptrdiff_t)small.width;
    return small.pixels ? small : full;
}

static SDL_Surface *surface_on(adj_target t) {
    return SDL_CreateRGBSurfaceWithFormatFrom(t.pixels, (int)t.width, (int)t.height, 32,
                                              (int)t.pitch, SDL_PIXELFORMAT_RGB888);
}

void stretch(adj_target small, adj_target full) {
    SDL_Surface *from = surface_on(small), *to = surface_on(full);
    if (from && to) SDL_SoftStretchLinear(from, NULL, to, NULL);
    SDL_FreeSurface(from);
    SDL_FreeSurface(to);
}

/* It moves in eighths, and only when well past the budget, so that the picture does not pulse. */
void adapt_scale(scaler *s, double frame_ms) {
    s->smoothed_ms += 0.08 * (frame_ms - s->smoothed_ms);
    float larger = s->scale + 0.125f;
    bool slow =
        s->smoothed_ms > (s->scale < 1 ? 1.2 * BUDGET_MS : TOLERATED_MS) && s->scale > LEAST_SCALE;
    bool quick = s->scale < 1 && s->smoothed_ms * (larger * larger) / (s->scale * s->scale) <
                                     (larger < 1 ? BUDGET_MS : 0.85 * TOLERATED_MS);
    if (!slow && !quick) return;
    s->scale = slow ? s->scale - 0.125f : larger;
    s->smoothed_ms = BUDGET_MS;
}
