/* Matrices in double precision, so that a distant model and the camera beside it cancel before
 * anything is rounded to float. cglm is not used here: it fuses multiply-adds on some CPUs. */
#ifndef ADJ_BASE_MATRIX_H
#define ADJ_BASE_MATRIX_H

typedef struct matrix {
    double m[4][4]; /* [row][column] */
} matrix;

/* From the API's column-major floats, where all zeros means the identity. */
matrix adj_matrix_from(const float columns[16]);
matrix adj_matrix_product(const matrix *a, const matrix *b);

/* The cofactors of the upper left 3x3, which transform normals; returns its determinant. */
double adj_matrix_cofactors(const matrix *a, double cofactors[3][3]);

/* The root mean square of the lengths of its three axes. */
float adj_matrix_scale(const matrix *a);

/* The homogeneous point that the x, y and w rows all take to zero: the centre of projection. Its
 * sign is such that a triangle with normal n at point p faces it if n . (xyz - p * w) > 0. */
void adj_matrix_eye(const matrix *a, double eye[4]);

#endif
