#include "affine.h"

#include "model/read/shared/text/number_list.h"

affine affine_product(affine outer, affine inner) {
    affine out = {{0}};
    for (int i = 0; i < 16; i++)
        for (int k = 0; k < 4; k++) out.m[i] += outer.m[4 * k + i % 4] * inner.m[i / 4 * 4 + k];
    return out;
}

affine translation_by(const double offset[3]) {
    return (affine){{1, [5] = 1, [10] = 1, [12] = offset[0], offset[1], offset[2], 1}};
}

affine scaling_by(const double factors[3]) {
    return (affine){{factors[0], [5] = factors[1], [10] = factors[2], [15] = 1}};
}

/* Rodrigues's formula. */
affine rotation_about(const double axis[3], double degrees) {
    double length = sqrt(dot_doubles(axis, axis));
    affine out = NO_TRANSFORM;
    if (degrees == 0 || !(length > 0 && fabs(degrees) < 1e12)) return out;
    double c = cosine(degrees / 360), s = adj_sine(degrees / 360);
    const double n[3] = {axis[0] / length, axis[1] / length, axis[2] / length};
    for (int column = 0; column < 3; column++) {
        for (int row = 0; row < 3; row++) {
            double across =
                row == column ? c : (row == (column + 1) % 3 ? s : -s) * n[3 - row - column];
            out.m[4 * column + row] = across + (1 - c) * n[row] * n[column];
        }
    }
    return out;
}

affine transposed(affine a) {
    affine out;
    for (int i = 0; i < 16; i++) out.m[i] = a.m[i % 4 * 4 + i / 4];
    return out;
}

bool is_identity(affine a) {
    for (int i = 0; i < 16; i++)
        if (a.m[i] != (i % 5 == 0)) return false;
    return true;
}

/* Shepperd's way, from the largest of the four components. */
static void rotation_of_axes(const double axes[3][3], versor out) {
    double squares[4], trace = axes[0][0] + axes[1][1] + axes[2][2];
    int largest = 3;
    for (int i = 3; i >= 0; i--) {
        squares[i] = 1 + (i == 3 ? trace : 2 * axes[i][i] - trace);
        if (squares[i] > squares[largest]) largest = i;
    }
    for (int i = 0; i < 4; i++) {
        int other = i == 3 ? largest : i, next = (other + 1) % 3, last = (other + 2) % 3;
        double product = i == largest             ? squares[i]
                         : i == 3 || largest == 3 ? axes[next][last] - axes[last][next]
                                                  : axes[i][largest] + axes[largest][i];
        out[i] = as_float(product / (2 * sqrt(squares[largest])));
    }
}

/* An axis of no length takes its direction from the other two. */
transform decomposed(affine a) {
    transform t = {{a.m[12], a.m[13], a.m[14]}, .rotation = {0, 0, 0, 1}};
    double axes[3][3], across[3];
    cross_doubles(a.m + 4, a.m + 8, across);
    bool mirrors = dot_doubles(a.m, across) < 0;
    int lost = 0;
    for (size_t i = 0; i < 3; i++) {
        double length = sqrt(dot_doubles(a.m + 4 * i, a.m + 4 * i)) * (mirrors && i == 0 ? -1 : 1);
        t.scale[i] = as_float(length);
        lost += t.scale[i] == 0;
        for (size_t k = 0; k < 3; k++) axes[i][k] = t.scale[i] != 0 ? a.m[4 * i + k] / length : 0;
    }
    for (int i = 0; i < 3; i++)
        if (t.scale[i] == 0) cross_doubles(axes[(i + 1) % 3], axes[(i + 2) % 3], axes[i]);
    if (lost < 2) rotation_of_axes((const double(*)[3])axes, t.rotation);
    return t;
}

void to_floats(affine a, mat4 out) {
    for (int i = 0; i < 16; i++)
        out[i / 4][i % 4] = i % 4 == 3 ? (float)(i == 15) : as_float(a.m[i]);
}
