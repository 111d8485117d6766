/* A splat as it lands on the screen, which is what its slot holds.
 *
 * At an offset (dx, dy) from its centre, let u = across (dx + shear dy) and v = down dy. Then u^2 +
 * v^2 is the Gaussian's exponent, in the units of FALLOFF_SCALE below, and alpha follows from level
 * - u^2 - v^2. */
#ifndef SPLATS_PROJECTED_SPLAT_H
#define SPLATS_PROJECTED_SPLAT_H

#include "core/state/pass.h"

typedef struct projected_splat {
    float x, y; /* in pixels from the top left corner */
    float across, shear, down, level;
    uint32_t red_and_green; /* in halves, out of SPLAT_COLOUR_ONE */
    float blue;
} projected_splat;

enum { SPLAT_COLOUR_ONE = 4096 };

_Static_assert(sizeof(projected_splat) == SLOT_FLOATS * sizeof(float), "it fills a slot");

static inline projected_splat *splats_of(const pass *p) { return (void *)p->slots.shapes; }

/* 2^e is (g^2 + FALLOFF_FLOOR)^8, where g = FALLOFF_SCALE (e + FALLOFF_SHIFT). That is a parabola,
 * fitted to 2^(e/8) for e from -8 to 0. It is good to 0.004, and takes five operations where
 * vf_exp2() takes fifteen. */
#define FALLOFF_SCALE 0.05340823f
#define FALLOFF_SHIFT 14.866891f
#define FALLOFF_FLOOR 0.36908446f

/* A splat ends where its alpha is 1/255, and never hides quite all. */
#define FAINTEST_LEVEL (FALLOFF_SCALE * (FALLOFF_SHIFT - 7.994353f))
#define MOST_SPLAT_ALPHA 0.99f

/* Takes a squared number of standard deviations to the units of a level: e^(-q / 2) is 2^(-0.72 q).
 */
#define LEVEL_PER_VARIANCE (FALLOFF_SCALE * 0.7213475f)

/* Added to its variance along each axis, in square pixels, so that none falls between pixels. */
#define SPLAT_BLUR 0.3f

#endif
