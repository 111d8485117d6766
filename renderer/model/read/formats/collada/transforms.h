/* A Collada node is placed by a list of steps, such as <rotate>, any number of which may be
 * animated. */
#ifndef MODEL_READ_COLLADA_TRANSFORMS_H
#define MODEL_READ_COLLADA_TRANSFORMS_H

#include "document.h"
#include "model/read/shared/rig/affine.h"
#include "model/read/shared/rig/curve.h"

typedef struct transform_step {
    double rest[16]; /* as the file lists them */
    curve *curves;   /* 16, in the animation that is being read; or NULL */
} transform_step;

/* NULL unless the element is one. */
transform_step *step_of(const collada_file *f, xml *e);

/* From 16 numbers, row by row. Without them it does nothing. */
affine matrix_at(number_list numbers, size_t index);

affine place_at_rest(const collada_file *f, const xml *node_element);
/* A transform_sampler for an element that has been placed at rest. */
affine place_element(const void *node_element, double time_s);

#endif
