/* From the numbers in a glTF file, at rest or animated, to the renderer's fields. */
#ifndef MODEL_SCENE_ANIMATED_FIELDS_H
#define MODEL_SCENE_ANIMATED_FIELDS_H

#include "scene.h"

/* The renderer reads zero as "the default", so a real zero becomes too small to see. */
static inline float not_zero(float x) { return x != 0 ? x : 1e-12f; }

void set_animated_field(field_conversion kind, const float *numbers, uint32_t count, float *field);

#endif
