/* The multi-material painting of PrusaSlicer and its descendants. */
#ifndef MODEL_READ_THREEMF_PAINT_H
#define MODEL_READ_THREEMF_PAINT_H

#include <stdint.h>

/* The extruder that paints most of a triangle, from 1; 0 for the part's own. */
uint32_t painted_extruder(const char *code);

#endif
