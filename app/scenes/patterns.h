/* Painters of the repeating textures that more than one scene uses. */
#ifndef SCENES_PATTERNS_H
#define SCENES_PATTERNS_H

#include "set.h"

painter paint_marble, paint_bricks, paint_tiles, paint_checks;

/* The marble's brightness alone, near 1. */
float marble_tone(float u, float v);

#endif
