/* The signs of one triangle's three edge equations, over the whole picture. */
#ifndef OVERLAY_HALFPLANES_H
#define OVERLAY_HALFPLANES_H

#include "hierarchy.h"

overlay_painter paint_halfplanes;
overlay_legend explain_halfplanes;

/* Writes the signs in each region, once the picture has been magnified. */
void label_halfplanes(const debug_report *s, const canvas *c);

#endif
