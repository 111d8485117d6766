/* The panels that say what to press: the help, and the tour's. */
#ifndef PANELS_GUIDES_H
#define PANELS_GUIDES_H

#include "viewer/viewer.h"

void draw_help(viewer *v, const canvas *c);

/* The tour's panel stays in its corner, and the others keep clear of this box. */
rect box_of_tour(viewer *v);
void draw_tour(viewer *v);

#endif
