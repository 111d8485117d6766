/* What the model library and the program need beyond cglm, or in its place. Its trigonometry, its
 * quaternions and its 4x4 products round differently on each instruction set, which would change
 * pixels. The order of every sum here is part of the picture. */
#ifndef MATHS_TRANSFORMS_H
#define MATHS_TRANSFORMS_H

#include <adjugate_model.h>
#include <cglm/affine.h> /* and not all of cglm.h, which is slower to compile */
#include <cglm/mat3.h>
#include <cglm/vec2.h>

#define TURN 6.283185307179586 /* radians */

/* Angles are in turns. */
static inline double cosine(double turns) { return adj_sine(turns - floor(turns) + 0.25); }

/* Also brings `q` to unit length. */
static inline void axes_of_rotation(versor q, mat3 axes) {
    float length = sqrtf((q[0] * q[0] + q[2] * q[2]) + (q[1] * q[1] + q[3] * q[3]));
    for (int i = 0; i < 4; i++) q[i] = length == 0 ? (float)(i == 3) : q[i] / length;
    float two = 2 / sqrtf((q[0] * q[0] + q[1] * q[1]) + (q[2] * q[2] + q[3] * q[3]));
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3;
        float first = q[j < k ? j : k], second = q[j < k ? k : j];
        float shared = two * first * second, spin = two * q[3] * q[i];
        axes[i][i] = 1 - two * first * first - two * second * second;
        axes[j][k] = shared + spin;
        axes[k][j] = shared - spin;
    }
}

static inline void turn_further(versor q, const versor by) {
    const float terms[4][4] = {{q[3], -q[2], q[1], -q[0]},
                               {q[2], q[3], -q[0], -q[1]},
                               {-q[1], q[0], q[3], -q[2]},
                               {q[0], q[1], q[2], q[3]}};
    for (int i = 0; i < 4; i++)
        q[i] =
            by[3] * terms[3][i] + by[0] * terms[0][i] + by[1] * terms[1][i] + by[2] * terms[2][i];
}

/* `out` is neither of the others. */
static inline void multiply_matrices(mat4 a, mat4 b, mat4 out) {
    for (int column = 0; column < 4; column++) {
        const float *by = b[column];
        for (int i = 0; i < 4; i++)
            out[column][i] = a[0][i] * by[0] + a[1][i] * by[1] + a[2][i] * by[2] + a[3][i] * by[3];
    }
}

static inline float moved_coordinate(mat4 m, const vec3 point, int k) {
    return m[3][k] + m[2][k] * point[2] + m[1][k] * point[1] + m[0][k] * point[0];
}

#endif
