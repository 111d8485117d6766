#include "matrix.h"

#include "scalar.h"

matrix adj_matrix_from(const float columns[16]) {
    bool identity = all_zero(columns, 16);
    matrix out;
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            out.m[row][column] = identity ? (double)(row == column) : columns[4 * column + row];
    return out;
}

matrix adj_matrix_product(const matrix *a, const matrix *b) {
    matrix out;
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            out.m[row][column] = a->m[row][0] * b->m[0][column] + a->m[row][1] * b->m[1][column] +
                                 a->m[row][2] * b->m[2][column] + a->m[row][3] * b->m[3][column];
    return out;
}

static void cross(const double *a, const double *b, double out[3]) {
    out[0] = a[1] * b[2] - a[2] * b[1];
    out[1] = a[2] * b[0] - a[0] * b[2];
    out[2] = a[0] * b[1] - a[1] * b[0];
}

static double cofactors_of(const double *const rows[3], double out[3][3]) {
    for (int i = 0; i < 3; i++) cross(rows[(i + 1) % 3], rows[(i + 2) % 3], out[i]);
    return rows[0][0] * out[0][0] + rows[0][1] * out[0][1] + rows[0][2] * out[0][2];
}

double adj_matrix_cofactors(const matrix *a, double cofactors[3][3]) {
    return cofactors_of((const double *const[]){a->m[0], a->m[1], a->m[2]}, cofactors);
}

/* The rows are [A | t], so the point is (-inverse(A) t, 1), here times -det(A). */
void adj_matrix_eye(const matrix *a, double eye[4]) {
    double c[3][3];
    eye[3] = -cofactors_of((const double *const[]){a->m[0], a->m[1], a->m[3]}, c);
    for (int i = 0; i < 3; i++)
        eye[i] = c[0][i] * a->m[0][3] + c[1][i] * a->m[1][3] + c[2][i] * a->m[3][3];
}

float adj_matrix_scale(const matrix *a) {
    double sum = 0;
    for (int i = 0; i < 9; i++) sum += a->m[i / 3][i % 3] * a->m[i / 3][i % 3];
    return (float)sqrt(sum / 3);
}
