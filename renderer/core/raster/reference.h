/* The whole algorithm with no speed in it. The tests hold every fast path to this. */
#ifndef ADJ_RASTER_REFERENCE_H
#define ADJ_RASTER_REFERENCE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct reference_sample {
    int32_t x, y, sample;
    bool anticlockwise;
    double barycentric[3];
    double depth; /* z/w, not yet tested against the near and far planes */
} reference_sample;

typedef struct reference_screen {
    int32_t width, height, samples;
    void (*on_covered)(void *user, const reference_sample *sample);
    void *user;
} reference_screen;

/* `clip` is three vertices (x, y, z, w). */
void adj_reference_rasterize(const reference_screen *screen, const float clip[12]);

#endif
