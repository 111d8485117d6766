/* Which way each ray bundle goes. Directions are importance sampled: they go where the environment
 * is bright, either way along the axis. */
#ifndef PASSES_BUNDLE_DIRECTIONS_H
#define PASSES_BUNDLE_DIRECTIONS_H

#include "core/objects/environment.h"
#include "core/state/pass_outputs.h"

enum { PDF_ROWS = COARSE_ROWS / 2, PDF_COLUMNS = 2 * COARSE_ROWS };

/* A probability density over the cells of the panorama's upper half, not normalized. */
typedef struct direction_pdf {
    const adj_environment *environment; /* may be NULL */
    float densities[PDF_ROWS][PDF_COLUMNS];
    float row_weights[PDF_ROWS], total_weight; /* densities times shares of the hemisphere */
    float row_heights[PDF_ROWS + 1];           /* y, at the top of each */
} direction_pdf;

void adj_make_direction_pdf(const adj_environment *e, direction_pdf *pdf);

/* Sets a bundle's axis, solid angle and radiance, from that place in a sequence of directions. */
void adj_aim_bundle(const direction_pdf *pdf, uint32_t place, bundle *b);

/* The place of a refinement's bundle number `index`. */
uint32_t adj_shuffled_place(uint32_t index);

#endif
