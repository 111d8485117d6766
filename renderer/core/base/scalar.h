/* Small scalar helpers. Minimum and maximum return their second argument when either is NaN. */
#ifndef ADJ_BASE_SCALAR_H
#define ADJ_BASE_SCALAR_H

#include <assert.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LENGTH_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PI 3.14159265358979323846f

static inline int32_t min_i(int32_t a, int32_t b) { return a < b ? a : b; }
static inline int32_t max_i(int32_t a, int32_t b) { return a > b ? a : b; }
static inline uint32_t min_u(uint32_t a, uint32_t b) { return a < b ? a : b; }
static inline uint32_t max_u(uint32_t a, uint32_t b) { return a > b ? a : b; }
static inline float min_f(float a, float b) { return a < b ? a : b; }
static inline float max_f(float a, float b) { return a > b ? a : b; }
static inline double min_d(double a, double b) { return a < b ? a : b; }
static inline double max_d(double a, double b) { return a > b ? a : b; }
static inline float clamp_f(float x, float low, float high) { return min_f(max_f(x, low), high); }

/* More light than any scene has, and little enough that its square and its sums are finite. */
#define MOST_LIGHT 1e12f

/* NaN becomes 0. */
static inline float bounded_light(float x) {
    return isnan(x) ? 0 : clamp_f(x, -MOST_LIGHT, MOST_LIGHT);
}

static inline uint32_t divide_up(uint32_t a, uint32_t b) { return a / b + (a % b != 0); }

static inline uint32_t lowest_bit(uint64_t bits) {
    assert(bits != 0);
    return (uint32_t)__builtin_ctzll(bits);
}

static inline uint32_t count_bits(uint32_t bits) {
#if defined(__x86_64__) && !defined(__POPCNT__) /* where the built-in would be a call */
    if (bits < 16) return 0x4332322132212110ULL >> 4 * bits & 15;
#endif
    return (uint32_t)__builtin_popcount(bits);
}

static inline double dot3d(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline float dot3(const float a[3], const float b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline void cross3(const float a[3], const float b[3], float out[3]) {
    out[0] = a[1] * b[2] - a[2] * b[1];
    out[1] = a[2] * b[0] - a[0] * b[2];
    out[2] = a[0] * b[1] - a[1] * b[0];
}

/* Leaves a vector with no direction as it is, and returns false. */
static inline bool normalize3(float v[3]) {
    double length = sqrt((double)v[0] * v[0] + (double)v[1] * v[1] + (double)v[2] * v[2]);
    if (!(length > 0 && length < INFINITY)) return false;
    double scale = 1 / length;
    for (int i = 0; i < 3; i++) v[i] = (float)(v[i] * scale);
    return true;
}

/* Two unit vectors that make a right-handed frame (x, y, z) with the unit vector z. */
static inline void frame_about(const float z[3], float x[3], float y[3]) {
    bool steep = fabsf(z[1]) > 0.99f;
    cross3((float[]){steep ? 1 : 0, steep ? 0 : 1, 0}, z, x);
    normalize3(x);
    cross3(z, x, y);
}

static inline bool all_zero(const float *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (values[i] != 0) return false;
    return true;
}

#endif
