/* Vectors of 3D vectors, and the few functions beyond + - * / and sqrt. */
#ifndef ADJ_SIMD_MATHS_H
#define ADJ_SIMD_MATHS_H

#include "core/base/scalar.h"
#include "simd.h"

typedef struct v3 {
    vf x, y, z;
} v3;

INLINE v3 v3_splat(const float v[3]) {
    return (v3){vf_splat(v[0]), vf_splat(v[1]), vf_splat(v[2])};
}
INLINE v3 v3_grey(vf v) { return (v3){v, v, v}; }
INLINE v3 v3_add(v3 a, v3 b) { return (v3){a.x + b.x, a.y + b.y, a.z + b.z}; }
INLINE v3 v3_sub(v3 a, v3 b) { return (v3){a.x - b.x, a.y - b.y, a.z - b.z}; }
INLINE v3 v3_mul(v3 a, v3 b) { return (v3){a.x * b.x, a.y * b.y, a.z * b.z}; }
INLINE v3 v3_scale(v3 a, vf s) { return v3_mul(a, v3_grey(s)); }
INLINE v3 v3_mix(v3 a, v3 b, vf t) { return v3_add(a, v3_scale(v3_sub(b, a), t)); }
INLINE vf v3_dot(v3 a, v3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
INLINE vf v3_largest(v3 a) { return vf_max(vf_max(a.x, a.y), a.z); }
INLINE v3 v3_abs(v3 a) { return (v3){vf_abs(a.x), vf_abs(a.y), vf_abs(a.z)}; }
INLINE v3 v3_saturate(v3 a) { return (v3){vf_saturate(a.x), vf_saturate(a.y), vf_saturate(a.z)}; }
INLINE v3 v3_cross(v3 a, v3 b) {
    return (v3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* A zero vector stays zero. */
INLINE vf inverse_length(v3 a) { return 1 / vf_sqrt(v3_dot(a, a) + 1e-36f); }
INLINE v3 v3_normalize(v3 a) { return v3_scale(a, inverse_length(a)); }

/* Rescales a vector of any size so that products of it neither overflow nor vanish. */
INLINE v3 v3_rescale(v3 a) { return v3_scale(a, 1 / (v3_largest(v3_abs(a)) + 1e-36f)); }

INLINE vf row_times_vector(const float row[3], v3 v) {
    return row[0] * v.x + row[1] * v.y + row[2] * v.z;
}
INLINE vf row_times_point(const float row[4], v3 p) { return row_times_vector(row, p) + row[3]; }
INLINE v3 transform_point(const float m[3][4], v3 p) {
    return (v3){row_times_point(m[0], p), row_times_point(m[1], p), row_times_point(m[2], p)};
}
INLINE v3 transform_direction(const float m[3][4], v3 v) {
    return (v3){row_times_vector(m[0], v), row_times_vector(m[1], v), row_times_vector(m[2], v)};
}
INLINE v3 transform_vector(const float m[3][3], v3 v) {
    return (v3){row_times_vector(m[0], v), row_times_vector(m[1], v), row_times_vector(m[2], v)};
}

INLINE vf vf_with_sign(vf magnitude, vf sign) {
    return (vf)((vi)magnitude | ((vi)sign & INT32_MIN));
}
INLINE vi vi_if(vmask m, vi v) { return vi_select(m, v, vi_splat(0)); }
INLINE vf vf_if(vmask m, vf v) { return vf_select(m, v, vf_splat(0)); }
INLINE v3 v3_if(vmask m, v3 v) { return (v3){vf_if(m, v.x), vf_if(m, v.y), vf_if(m, v.z)}; }
INLINE vi vi_abs(vi v) { return vi_max(v, -v); }

/* For positive, finite x; good to 2e-6. The series is that of atanh, about a mantissa of one. */
INLINE vf vf_log2(vf x) {
    vi exponent = ((vi)x - 0x3f3504f3) >> 23;
    vf mantissa = (vf)((vi)x - vi_shift_up(exponent, 23));
    vf t = (mantissa - 1) / (mantissa + 1), tt = t * t;
    return vf_from_int(exponent) + t * (2.885390f + tt * (0.961585f + tt * 0.595780f));
}

/* Good to 6e-5 of the result. */
INLINE vf vf_exp2(vf x) {
    x = vf_clamp(x, -100, 100);
    vi whole = vi_round(x);
    vf f = x - vf_from_int(whole);
    vf y = 1 + f * (0.693147f + f * (0.240227f + f * (0.055504f + f * 0.009618f)));
    return (vf)((vi)y + vi_shift_up(whole, 23));
}

/* Good to 1e-3. */
INLINE vf vf_cosine(vf turns) {
    vf x = 0.25f - vf_abs(turns - vf_floor(turns + 0.5f)), xx = x * x;
    return x * (6.28129f + xx * (-41.0957f + xx * 73.5871f));
}

INLINE v3 v3_exp2(v3 x) { return (v3){vf_exp2(x.x), vf_exp2(x.y), vf_exp2(x.z)}; }
INLINE v3 v3_select(vmask m, v3 yes, v3 no) {
    return (v3){vf_select(m, yes.x, no.x), vf_select(m, yes.y, no.y), vf_select(m, yes.z, no.z)};
}
INLINE v3 v3_negate(v3 a) { return (v3){-a.x, -a.y, -a.z}; }

#endif
