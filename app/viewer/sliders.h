/* The panel's sliders for the lens and the light. */
#ifndef VIEWER_SLIDERS_H
#define VIEWER_SLIDERS_H

#include "viewport.h"

typedef struct slider {
    const char *label;
    double (*share)(viewport *w); /* from 0 to 1 */
    void (*slide)(viewport *w, double share);
    caption (*describe)(viewport *w);
} slider;

/* The last has no label. */
extern const slider sliders[];

#endif
