/* The arithmetic of a soft shadow on a flat floor. The scene is drawn from the floor's own point of
 * view, which gives each texel the distance to what is over it. Each then spreads its darkness in
 * proportion to that distance, through an a-trous blur (Dammertz and others, "Edge-Avoiding A-Trous
 * Wavelet Transform for Fast Global Illumination Filtering", 2010). */
#ifndef PASSES_CONTACT_SHADOW_H
#define PASSES_CONTACT_SHADOW_H

#include "core/state/pass.h"

/* The margin is as wide as the longest step of the blur. */
enum {
    BLUR_LEVELS = 6,
    BLUR_MARGIN = 1 << (BLUR_LEVELS - 1),
    BLUR_STRIDE = GROUND_SIZE + 2 * BLUR_MARGIN
};

typedef struct floor_frame {
    const prepared_draw *draw;
    double centre[3], axes[3][3]; /* half of its two sides, and its unit normal */
} floor_frame;

/* The shadow of one source of light. */
typedef struct contact_shadow {
    float depths[GROUND_SIZE][GROUND_SIZE];
    float darkness[BLUR_STRIDE][BLUR_STRIDE];
    float blurred_across[BLUR_STRIDE][BLUR_STRIDE];
    float spread_texels; /* how far darkness spreads from the far plane; 0 if the light is not there
                          */
} contact_shadow;

/* The frame's first shadow catcher. False if there is none, or it is not flat. */
bool adj_find_floor(const pass *camera, floor_frame *floor);

/* The view that slides each point along `to_light` onto the floor. Sets the shadow's spread, for a
 * light that is `softness` wide as an angle. */
matrix adj_floor_projection(const floor_frame *floor, const double to_light[3], float softness,
                            contact_shadow *shadow);

/* From `depths` to `darkness`. It is a job of the pool, whose context is an array of shadows. */
void adj_spread_darkness(void *context, uint32_t index, uint32_t thread);

/* Whether the eye and all the other draws are above the floor, so that it can hide nothing. */
bool adj_is_behind_everything(const pass *camera, const floor_frame *floor);

#endif
