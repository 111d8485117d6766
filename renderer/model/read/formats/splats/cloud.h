/* Gaussian splats as every format's reader gives them. */
#ifndef MODEL_READ_SPLATS_CLOUD_H
#define MODEL_READ_SPLATS_CLOUD_H

#include "model/read/shared/loader.h"

enum { MOST_DEGREE = 3, MOST_HARMONICS = 15 };

/* The arrays mean what those of adj_splats do. */
typedef struct splat_cloud {
    size_t count;
    uint32_t degree;
    bool antialiased;
    vec3 *centres, *scales;
    float (*rotations)[4], (*colours)[4];
    vec3 *harmonics; /* harmonic_count() for each splat */
} splat_cloud;

/* After the constant one. */
static inline size_t harmonic_count(uint32_t degree) { return degree * (degree + 2); }

/* The constant harmonic is 1 / (2 sqrt(pi)). */
static inline float colour_of_constant_term(double term) {
    return (float)(0.5 + 0.28209479177387814 * term);
}

static inline float exponential(double x) { return (float)power_of_two(x * 1.4426950408889634); }

splat_cloud allocate_splats(loader *l, size_t count, uint32_t degree);

/* Puts back the component of a unit quaternion that is left out, which is the largest. */
void complete_quaternion(const float others[3], size_t missing, float out[4]);

void give_splats(loader *l, const splat_cloud *cloud, adj_mesh_desc *geometry);

/* For a file that holds nothing else. */
void add_splats(loader *l, const splat_cloud *cloud);

#endif
