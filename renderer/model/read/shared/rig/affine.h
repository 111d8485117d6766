/* Transforms as FBX and Collada build them up, in doubles. */
#ifndef READ_RIG_AFFINE_H
#define READ_RIG_AFFINE_H

#include "model/read/shared/loader.h"

typedef struct affine {
    double m[16]; /* column by column */
} affine;

#define NO_TRANSFORM ((affine){{1, [5] = 1, [10] = 1, [15] = 1}})

/* `inner` acts first. */
affine affine_product(affine outer, affine inner);
affine translation_by(const double offset[3]);
affine scaling_by(const double factors[3]);
affine rotation_about(const double axis[3], double degrees);
affine transposed(affine a);
bool is_identity(affine a);

/* Any shear is lost. */
transform decomposed(affine a);

void to_floats(affine a, mat4 out);

#endif
