/* Refines a still view a pass at a time, in a picture of its own that no overlay is drawn on. */
#ifndef VIEWER_REFINER_H
#define VIEWER_REFINER_H

#include "view/picture.h"

enum { WINDOW_PASSES = 64 }; /* unless the command line says how many */

typedef struct refiner {
    adj_target image;
    uint32_t iterations; /* that it holds; zero it when the view changes */
    bool drawing;
} refiner;

/* Draws the next pass, at the size of `full`. After a failure it starts again. */
bool refine_further(refiner *r, picture *p, moment when, adj_target full, failure *f);

/* Not if it is the wrong size, or still worse than the real-time frame. */
bool can_show_refined(const refiner *r, uint32_t wanted, adj_target full);

#endif
