/* Smooth noise from 0 to 1 that repeats when u or v grows by one. */
#ifndef SCENES_NOISE_H
#define SCENES_NOISE_H

#include "base/maths.h"

/* `cells` to a side must be a power of two. Each further octave is twice as fine. */
float fractal_noise(float u, float v, uint32_t cells, int octaves);

#endif
